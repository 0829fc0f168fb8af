import type { QuickJSHandle } from "quickjs-emscripten-core";
import type { Batch } from "../../trace/events";
import type { Ending, GuestError, Job, Sink } from "../engine";
import { type LimitName, LimitReached } from "../limits";
import type { Listener, Machine } from "./machine";

const PROGRAM_NAME = "program.js";
const LINE_IN_STACK = /[( ]program\.js:(\d+)/;
/** Promise jobs to run between two looks at the limits. */
const JOBS_AT_A_TIME = 1_000;
const STACK_OVERFLOW = { name: "RangeError", message: "Maximum call stack size exceeded" };

type ErrorParts = [name: string, message: string, stack: string, lineOfThrow?: number];
const OUT_OF_MEMORY: ErrorParts = ["InternalError", "out of memory", ""];

/** Unwinds the event loop with what the guest threw. */
class GuestThrew extends Error {
  constructor(readonly thrown: QuickJSHandle) {
    super("the program threw");
  }
}

type Result<T> = { error: QuickJSHandle } | { error?: undefined; value: T };

function valueOf<T>(result: Result<T>): T {
  if (result.error) throw new GuestThrew(result.error);
  return result.value;
}

/** One run of one job: its program, then its promise jobs and timers until none is left. */
export class Execution implements Listener {
  /** False once the engine was unwound from outside, which leaves its stack in disorder. */
  leftMachineSound = true;
  private deadline = Infinity;
  private limit: LimitName | undefined;
  private failure: { error: unknown } | undefined;
  private isWindingUp = false;
  private hasExited = false;

  constructor(
    private readonly machine: Machine,
    private readonly job: Job,
    private readonly sink: Sink,
  ) {}

  run(support: readonly string[]): Ending {
    this.machine.listener = this;
    const error = this.runToError(support);
    if (this.failure) throw this.failure.error;
    if (this.limit) return { outcome: "stopped", limit: this.limit };
    return error && !this.hasExited ? { outcome: "threw", error } : { outcome: "finished" };
  }

  print(text: string): void {
    if (!this.limit && !this.hasExited) this.deliver(() => this.sink.output(text));
  }

  events(decode: () => Batch): void {
    const isRefused = this.limit === "steps" || this.limit === "trace size";
    if (!isRefused) this.deliver(() => this.sink.events(decode()));
  }

  exit(): void {
    this.hasExited = true;
  }

  shouldStop(): boolean {
    if (this.isWindingUp) return false;
    if (this.machine.isOutOfMemory) this.limit ??= "memory";
    if (performance.now() > this.deadline) this.limit ??= "time";
    // An empty batch asks the sink whether the run was cancelled.
    this.events(() => []);
    return this.limit !== undefined || this.failure !== undefined || this.hasExited;
  }

  /** Nothing is thrown into the guest, which could catch it: the next interrupt ends the run. */
  private deliver(action: () => void): void {
    try {
      if (!this.failure) action();
    } catch (error) {
      if (error instanceof LimitReached) this.limit ??= error.limit;
      else this.failure = { error };
    }
  }

  private runToError(support: readonly string[]): GuestError | undefined {
    try {
      this.runProgram(support);
      return undefined;
    } catch (error) {
      this.windUp();
      if (error instanceof GuestThrew) return this.describe(error.thrown);
      this.leftMachineSound = false;
      // The thread's stack ran out before the engine's own.
      if (error instanceof RangeError) return { ...STACK_OVERFLOW, line: null };
      throw error;
    } finally {
      this.windUp();
    }
  }

  /** Collects the events that are still in the guest, however the program ended. */
  private windUp(): void {
    if (this.isWindingUp) return;
    this.isWindingUp = true;
    if (this.machine.isOutOfMemory) this.limit ??= "memory";
    this.machine.call("end");
  }

  private runProgram(support: readonly string[]): void {
    const { machine, job } = this;
    const { context } = machine;
    context.runtime.setModuleLoader((name) => this.loadModule(name));
    if (!job.isModule) valueOf(machine.call("provideCommonJs"));
    for (const script of support) valueOf(context.evalCode(script, "support", { type: "global" }));

    valueOf(machine.call("begin"));
    this.sink.started();
    this.deadline = performance.now() + job.limits.seconds * 1000;
    const type = job.isModule ? "module" : "global";
    const completion = valueOf(context.evalCode(job.code, PROGRAM_NAME, { type }));
    do {
      this.runQueued("runTicks");
      do this.runPromiseJobs();
      while (!this.shouldStop() && this.runQueued("runTicks"));
      const state = job.isModule ? context.getPromiseState(completion) : undefined;
      if (state?.type === "rejected") throw new GuestThrew(state.error);
      valueOf(machine.call("throwUnhandled", context.false));
    } while (!this.shouldStop() && this.runQueued("runTimer"));
    valueOf(machine.call("throwUnhandled", context.true));
  }

  /** Serves `import()`. The support code words a module for each library that the run has. */
  private loadModule(name: string): string | { error: Error } {
    const { context } = this.machine;
    const result = context.evalCode(`globalThis.__host?.moduleText(${JSON.stringify(name)}) ?? ""`);
    const text = result.error ? "" : context.getString(result.value);
    if (text !== "") return text;
    return { error: new Error(`Cannot find module '${name}': a run has no access to other files`) };
  }

  private runPromiseJobs(): void {
    const { runtime } = this.machine.context;
    while (runtime.hasPendingJob() && !this.shouldStop()) {
      valueOf(runtime.executePendingJobs(JOBS_AT_A_TIME));
    }
  }

  /** Tells whether there was anything to run. */
  private runQueued(queue: "runTicks" | "runTimer"): boolean {
    const { context } = this.machine;
    return valueOf(this.machine.call(queue)).consume((ran) => context.getNumber(ran) === 1);
  }

  private describe(thrown: QuickJSHandle): GuestError | undefined {
    if (this.limit) return undefined;
    const description = this.machine.call("describeError", thrown);
    const [name, message, stack, lineOfThrow] = description.error
      ? OUT_OF_MEMORY
      : (JSON.parse(this.machine.context.getString(description.value)) as ErrorParts);
    if (name === "InternalError" && message === "out of memory") this.limit = "memory";
    const line = LINE_IN_STACK.exec(stack)?.[1];
    return { name, message, line: line === undefined ? (lineOfThrow ?? null) : Number(line) };
  }
}
