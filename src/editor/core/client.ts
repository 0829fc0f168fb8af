import type { SourceFile } from "../../source/file";
import { type ReaderOptions, Readers, type Token } from "./readers";
import { type RemoteService, Thread } from "./thread";

export type { RemoteService };

/** These run nothing and keep nothing, and their first argument is the file. */
const READING = new Set<keyof RemoteService>([
  "silence",
  "unsilenced",
  "check",
  "explain",
  "loops",
  "dialectOf",
]);
const TICKS_OF_PATIENCE = 20;

/**
 * The core, away from the extension host. One thread runs code and keeps the traces. Questions that
 * only read code go to others, so that neither kind waits for the other.
 */
export class Core {
  private readonly runner: Thread;
  private readonly readers: Readers;
  private inspections = 0;
  private runnerCalls = 0;
  private watchdog: NodeJS.Timeout | undefined;

  constructor(private readonly options: ReaderOptions) {
    this.runner = new Thread(options);
    this.readers = new Readers(options);
  }

  /** A number for `Service.inspect`, higher than all before it. */
  nextInspection(): number {
    return ++this.inspections;
  }

  /** `token` cancels the questions that only read. A run is ended by `Service.cancel`. */
  async call<T>(
    ask: (service: RemoteService) => Promise<T>,
    { token }: { token?: Token } = {},
  ): Promise<T> {
    const route = (name: keyof RemoteService, args: unknown[]) => {
      const forward = (service: RemoteService) =>
        (service[name] as (...args: unknown[]) => Promise<unknown>)(...args);
      return READING.has(name)
        ? this.readers.ask(args[0] as SourceFile, forward, token)
        : this.askRunner(forward);
    };
    const get =
      (_: unknown, name: keyof RemoteService & string) =>
      (...args: unknown[]) =>
        route(name, args);
    return ask(new Proxy({}, { get }) as RemoteService);
  }

  /** Keeps the traces until disposed. `onDeath` hears that they were lost. */
  hold(onDeath?: () => void): { dispose(): void } {
    return this.runner.hold(onDeath);
  }

  dispose(): void {
    this.readers.dispose();
    this.runner.dispose();
  }

  private async askRunner<T>(ask: (service: RemoteService) => Promise<T>): Promise<T> {
    if (this.runnerCalls++ === 0) this.watchRunner();
    try {
      return await this.runner.call(ask);
    } finally {
      if (--this.runnerCalls === 0) clearInterval(this.watchdog);
    }
  }

  /**
   * Watches for a hung runner. Runs happen in the engines' threads, so the runner should answer
   * even during a long one.
   */
  private watchRunner(): void {
    const { patienceMilliseconds } = this.options;
    let silentTicks = 0;
    const heard = () => (silentTicks = 0);
    this.watchdog = setInterval(() => {
      if (silentTicks++ === 0) this.runner.call((service) => service.ping()).then(heard, heard);
      else if (silentTicks > TICKS_OF_PATIENCE)
        this.runner.kill(
          `was stopped: analysing the code took more than ${patienceMilliseconds / 1000} seconds`,
        );
    }, patienceMilliseconds / TICKS_OF_PATIENCE);
  }
}
