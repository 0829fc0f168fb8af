// What is made of one diagnostic: the text of each fix, and the edits that let a run be compared
// with a reference.
import type { StrategyId } from "../strategies/comparison";
import type { TextEdit } from "../source/file";

export type LoopFixId =
  | "stop-at-end"
  | "advance"
  | "filter-state"
  | "step-back"
  | "count-first"
  | "top-down"
  | "find-again"
  | "walk-keys"
  | "walk-copy"
  | "one-pass"
  | "walk-backwards"
  | "offset-index"
  | "remove-after"
  | "partition"
  | "new-collection";

export interface Rewrite {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** Overrides the candidate's reading, if this rewrite takes the loop to mean something else. */
  readonly reading?: Reading;
  /** Those of its edits that settle what the loop means, such as a `break`. The reference gets them too. */
  readonly premise?: readonly TextEdit[];
  /**
   * For a fix that builds a new collection: the edits to verify instead, which copy the result back
   * into the old one.
   */
  readonly inPlace?: readonly TextEdit[];
}

/**
 * The ways to visit each element once. The first two agree on most loops.
 * - `live`: in the order in which the elements now stand, each numbered by its present slot.
 * - `snapshot`: in the order and with the numbers that they had at the start. An element that left
 *   together with an equal one, as by Ruby's `delete`, still has its turn.
 * - `pairs`: each element meets each of its neighbours once, so its round repeats after a removal.
 * - `in-range`: the loop has no round that would read beyond the end.
 * - `advancing`: the index moves on after each round that has changed neither it nor the length.
 */
export type Reading = "live" | "snapshot" | "pairs" | "in-range" | "advancing";

/** One kind of fix for one diagnostic. */
export interface Candidate {
  readonly id: LoopFixId | "fresh-slots" | "copy-each-round";
  readonly strategy: StrategyId | null;
  readonly reading: Reading;
  /** Ever more cautious ways to write it. The first that passes its re-run is offered. */
  readonly rewrites: readonly Rewrite[];
}

/** An order of the collection's elements that makes matches adjacent and equal. */
export type Arrangement = "reversed" | "evens-doubled" | "odds-doubled" | "mirrored";

/**
 * How the collection is rearranged just before the loop, to get a further input from the same
 * program.
 */
export interface Variation {
  readonly arrangement: Arrangement | "same";
  /** Set to cut a large collection down to the few elements from this slot on. */
  readonly from: number | null;
  /** It is done to the lists that inner loops walk, so that one round finds two matches. */
  readonly isInner?: boolean;
}

export interface Harness {
  /** The asset that the edits below call into. */
  readonly asset: string;
  /** Insertions around the faulty code that print all the state it can have changed. */
  watch(variation: Variation | null): { before: TextEdit[]; after: TextEdit[] };
  /** The edits that turn the loop into the reference. They share no code with any fix. */
  reference(reading: Reading, visitsAdded: boolean): TextEdit[];
}

export interface Repair {
  readonly candidates: readonly Candidate[];
  readonly harness: Harness;
  readonly arrangements?: readonly Arrangement[];
  /** The length in characters of the function that holds the loop. */
  readonly functionLength?: number;
  /** The loop is in no function. */
  readonly isAtTop?: boolean;
  /** An inner loop repeats a removal, so its list is worth rearranging too. */
  readonly hasInnerLists?: boolean;
  /** Why every fix of this loop is unsafe; null if they can be safe. */
  readonly caution: string | null;
  /** The loop cannot be meant to visit what it adds. */
  readonly passesOverAdded?: boolean;
  /** The names of known libraries whose results the loop uses. No run with a stand-in for one counts. */
  readonly libraries?: readonly string[];
}
