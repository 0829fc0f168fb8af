import type { Planner } from "../inspect/plan";
import type { Dialect } from "../source/file";
import type { Instrumented } from "../trace/site";

/** What an inspection needs of a language. */
export interface Language {
  plan: Planner;
  /** Throws `ParseError`. */
  instrument(text: string, dialect: Dialect): Instrumented;
  /** The text to put before and after a loop so that it finds its list prepared. */
  prepare(loop: string, list: string, preparation: Preparation): [before: string, after: string];
}

export type Preparation =
  /** `nil` or `undefined` is added at that end. */
  | { readonly nothingAt: "start" | "end" }
  | { readonly isReversed: true }
  /** That many elements go from the start to the end. */
  | { readonly rotateBy: number };
