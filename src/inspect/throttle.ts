/** Work that ends sooner than this shows only its result. */
const FIRST_WAIT_MS = 40;
const WAIT_MS = 120;
/** The pause is at least this many times as long as the action took. */
const TIME_SHARE = 8;

/** Runs an action some time after it is asked for, and less often the longer it takes. */
export class Throttle {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private wait = FIRST_WAIT_MS;

  constructor(private readonly action: () => void) {}

  request(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      const start = performance.now();
      this.action();
      this.wait = Math.max(WAIT_MS, TIME_SHARE * (performance.now() - start));
    }, this.wait);
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
