import { MessageChannel, Worker } from "node:worker_threads";
import { wrap, type Endpoint } from "comlink";

import { Debouncer } from "../timing";
import type { EditorService as Service } from "./service";

/** The service as seen from another thread. Callbacks go through comlink's `proxy`. */
export type RemoteService = {
  [Name in keyof Service]: (
    ...args: Parameters<Service[Name]>
  ) => Promise<Awaited<ReturnType<Service[Name]>>>;
};

export interface ThreadOptions {
  /** The built `worker.ts`. */
  readonly script: string;
  readonly idleMilliseconds: number;
  readonly log: (message: string) => void;
}

interface Started {
  readonly worker: Worker;
  readonly service: RemoteService;
  /** Rejects each call that is still unanswered. */
  readonly pending: Set<(error: Error) => void>;
}

/**
 * The core, in a thread that starts with the first call, ends when it has been idle for a while,
 * and starts again after it died.
 */
export class Thread {
  private thread: Started | undefined;
  private holds = 0;
  private readonly idle: Debouncer;
  private readonly deathListeners = new Set<() => void>();

  constructor(private readonly options: ThreadOptions) {
    this.idle = new Debouncer(options.idleMilliseconds);
  }

  async call<T>(ask: (service: RemoteService) => Promise<T>): Promise<T> {
    const { service, pending } = (this.thread ??= this.start());
    const hold = this.hold();
    let fail!: (error: Error) => void;
    try {
      return await new Promise<T>((resolve, reject) => {
        pending.add((fail = reject));
        ask(service).then(resolve, reject);
      });
    } finally {
      pending.delete(fail);
      hold.dispose();
    }
  }

  /** Keeps the thread, and so its traces, until disposed. `onDeath` hears that they were lost. */
  hold(onDeath?: () => void): { dispose(): void } {
    this.holds++;
    this.idle.cancel();
    if (onDeath) this.deathListeners.add(onDeath);
    return {
      dispose: () => {
        if (onDeath) this.deathListeners.delete(onDeath);
        if (--this.holds === 0 && this.thread) this.idle.schedule(() => this.stop("was idle"));
      },
    };
  }

  /** Ends the thread, whatever it is doing. `reason` follows "The inspector's worker". */
  kill(reason: string): void {
    this.stop(reason);
    for (const listener of this.deathListeners) listener();
  }

  dispose(): void {
    this.stop("was stopped");
  }

  private start(): Started {
    const { port1, port2 } = new MessageChannel();
    const worker = new Worker(this.options.script, {
      workerData: port2,
      transferList: [port2],
      // Parsers and rules recurse as deeply as the user's code nests.
      resourceLimits: { stackSizeMb: 64 },
    });
    const died = (reason: string) => {
      if (this.thread?.worker === worker) this.kill(`died: ${reason}`);
    };
    worker.on("error", (error) => died(error.message));
    worker.on("exit", (status) => died(`it ended with status ${status}`));
    this.options.log("The inspector's worker started.");
    // Node's ports are event targets, which its type declarations leave out.
    return { worker, service: wrap<Service>(port1 as unknown as Endpoint), pending: new Set() };
  }

  /** The engines' workers are children of the thread, and end with it. */
  private stop(reason: string): void {
    const { thread } = this;
    this.thread = undefined;
    this.idle.cancel();
    if (!thread) return;
    const message = `The inspector's worker ${reason}.`;
    this.options.log(message);
    for (const fail of thread.pending) fail(new Error(message));
    void thread.worker.terminate();
  }
}
