import type { LanguageId } from "../source/file";
import type { Batch } from "../trace/events";
import type { LimitName, Limits } from "./limits";

export interface Job {
  readonly language: LanguageId;
  readonly code: string;
  readonly isModule: boolean;
  /** What to run ahead of the code: an asset's name, or a script as `data:,<text>`. */
  readonly support: readonly string[];
  /** False runs the code with no probe at all, to compare against. */
  readonly traced: boolean;
  readonly limits: Limits;
}

export interface GuestError {
  readonly name: string;
  readonly message: string;
  /** The innermost line of the job's code on the stack. */
  readonly line: number | null;
}

export type Ending =
  | { readonly outcome: "finished" }
  | { readonly outcome: "threw"; readonly error: GuestError }
  | { readonly outcome: "stopped"; readonly limit: LimitName };

/**
 * Takes what a run produces. `events` and `output` throw `LimitReached`, upon which the engine
 * ends the run as stopped, in a way that the user's code cannot catch.
 */
export interface Sink {
  /** Starts the clock: the engine is loaded and the user's code is about to run. */
  started(): void;
  /** Whole events only. */
  events(batch: Batch): void;
  output(text: string): void;
}

export interface Engine {
  /** Runs from a clean state. The worker is terminated if this overruns the time limit. */
  run(job: Job, sink: Sink): Promise<Ending>;
}
