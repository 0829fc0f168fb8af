import type { Place } from "../source/file";

export type StrategyId =
  | "as-written"
  | "live-length"
  | "cached-length"
  | "fail-fast"
  | "copy"
  | "reverse"
  | "hold-cursor"
  | "compact"
  | "compact-no-cleanup"
  | "swap-last"
  | "new-array";

export interface StrategyResult {
  readonly id: StrategyId;
  readonly title: string;
  /** Where this way of iterating is met. */
  readonly metIn: string;
  /** It stands for another runtime or an old version. */
  readonly model: boolean;
  /** Why the strategy does not apply to this loop; the figures below are then empty. */
  readonly notApplicable: string | null;
  /** What must change besides the loop's head, for the code to give this row's result. */
  readonly needs: string | null;
  /** Previews in the order met, cut after 100. */
  readonly visited: readonly string[];
  readonly visitCount: number;
  readonly skipped: readonly string[];
  readonly result: string;
  /** The same three, with each object under the short name that it has in the steps. */
  readonly labels: {
    readonly visited: readonly string[];
    readonly skipped: readonly string[];
    readonly result: string;
  };
  readonly error: string | null;
  readonly moves: number;
  readonly visitsEachOnce: boolean;
  readonly keepsOrder: boolean;
  readonly showsHalfFinished: boolean;
  /** The first step at which it parts from the loop as written; null if it never does. */
  readonly partsAt: number | null;
  /** Counted moves against size, with every element removed. */
  readonly growth: readonly { readonly size: number; readonly moves: number }[];
}

export interface CompareOptions {
  /** By default the first run with a finding, else the first that changes its collection. */
  readonly run?: number;
  /** Leaves each loop by `break` in the round that holds this step of the run as written. */
  readonly breakAtStep?: number;
}

export interface Comparison {
  readonly run: number;
  readonly loop: Place | null;
  readonly collection: string;
  /** The preview of the element at which the loops break, if they were asked to. */
  readonly breaksAt: string | null;
  readonly strategies: readonly StrategyResult[];
}
