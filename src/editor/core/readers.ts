// Questions that only read code need no state, so any thread can answer them. One is enough until a
// question takes long; then the others go to a further thread, and the slow one has a deadline.
import { posix } from "node:path";
import type { SourceFile } from "../../source/file";
import { type RemoteService, Thread, type ThreadOptions } from "./thread";

const MOST_THREADS = 3;
/** Fractions of the time limit. `SLOW` is how long a question may hold up the others. */
const SLOW = 1 / 20;
/** A cancelled question may run on for this long, since ending its thread empties the caches. */
const GRACE = 3 / 20;

export interface ReaderOptions extends ThreadOptions {
  /** How long one question may take. */
  readonly patienceMilliseconds: number;
}

/** As VS Code's `CancellationToken`. */
export interface Token {
  readonly isCancellationRequested: boolean;
  onCancellationRequested(listener: () => void): { dispose(): void };
}

export class TookTooLong extends Error {}

interface Question {
  readonly file: SourceFile;
  readonly ask: (service: RemoteService) => Promise<unknown>;
  readonly resolve: (answer: unknown) => void;
  readonly reject: (error: unknown) => void;
  isCancelled: boolean;
}

export class Readers {
  private readonly threads: Thread[];
  private readonly waiting = new Set<Question>();
  private readonly running = new Map<Thread, { question: Question; isSlow: boolean }>();
  /** By path, the text whose analysis ran out of time. It is not tried again until it changes. */
  private readonly hopeless = new Map<string, string>();

  constructor(private readonly options: ReaderOptions) {
    this.threads = Array.from({ length: MOST_THREADS }, () => new Thread(options));
  }

  ask(file: SourceFile, ask: Question["ask"], token?: Token): Promise<unknown> {
    let listening: { dispose(): void } | undefined;
    return new Promise((resolve, reject) => {
      const question = { file, ask, resolve, reject, isCancelled: false };
      const cancel = () => {
        question.isCancelled = true;
        this.waiting.delete(question);
        reject(new Error("The question was cancelled."));
      };
      if (token?.isCancellationRequested) return cancel();
      listening = token?.onCancellationRequested(cancel);
      this.waiting.add(question);
      this.startNext();
    }).finally(() => listening?.dispose());
  }

  dispose(): void {
    for (const { reject } of this.waiting) reject(new Error("The inspector was stopped."));
    this.waiting.clear();
    for (const thread of this.threads) thread.dispose();
  }

  /** One file never takes two threads, or a single bad one would take them all. */
  private startNext(): void {
    const running = [...this.running.values()];
    const thread = this.threads.find((each) => !this.running.has(each));
    if (!thread || running.some(({ isSlow }) => !isSlow)) return;
    for (const question of this.waiting) {
      const { path, text } = question.file;
      if (running.some((other) => other.question.file.path === path)) continue;
      this.waiting.delete(question);
      if (this.hopeless.get(path) !== text) return void this.run(thread, question);
      question.reject(this.tookTooLong(path));
    }
  }

  private async run(thread: Thread, question: Question): Promise<void> {
    const { path, text } = question.file;
    const state = { question, isSlow: false };
    this.running.set(thread, state);
    // Ticks are counted, so that a machine's sleep does not use up the time.
    let ticks = 0;
    const clock = setInterval(() => {
      const share = ++ticks * SLOW;
      state.isSlow = true;
      this.startNext();
      if (question.isCancelled && share >= GRACE) thread.kill(`gave up an old question on ${path}`);
      else if (share >= 1) {
        this.hopeless.set(path, text);
        question.reject(this.tookTooLong(path));
        thread.kill(`ran out of time on ${path}`);
      }
    }, this.options.patienceMilliseconds * SLOW);
    await thread.call(question.ask).then(question.resolve, question.reject);
    clearInterval(clock);
    this.running.delete(thread);
    this.startNext();
  }

  private tookTooLong(path: string): TookTooLong {
    const seconds = this.options.patienceMilliseconds / 1000;
    return new TookTooLong(`Analysing ${posix.basename(path)} took more than ${seconds} seconds.`);
  }
}
