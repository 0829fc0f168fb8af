const ERASE_LINE = "\r\x1b[K";
const TERMINAL_INTERVAL_MS = 100;
/** A log keeps every line, so it gets few. */
const LOG_INTERVAL_MS = 10_000;

/** One line on standard error that says how far the work has come. */
export class Progress {
  private shownAt = Date.now();

  /** `isLogged` shows it in a pipe too, for work that is long enough to look like a hang. */
  constructor(private readonly isLogged: boolean) {}

  show(text: string): void {
    const { isTTY } = process.stderr;
    if (!isTTY && !this.isLogged) return;
    if (Date.now() - this.shownAt < (isTTY ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS)) return;
    this.shownAt = Date.now();
    process.stderr.write(isTTY ? ERASE_LINE + text : `${text}\n`);
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write(ERASE_LINE);
  }
}
