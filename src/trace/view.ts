// What the panel, hovers and terminal are given to draw: plain data, in windows of bounded size.
import type { Place } from "../source/file";

/** `code` and `value` hold users' text: a front shows them as text, whatever they contain. */
export type Phrase =
  | string
  | { readonly code: string }
  | { readonly value: string; readonly problem?: boolean }
  | { readonly link: string; readonly place: Place };
export type Sentence = readonly Phrase[];

/**
 * `fault`: a run showed one, and nothing was supposed. `possible`: one shows only under a
 * supposition. `clean`: every change that the loop may reach ran, and did no harm.
 */
export type Conclusion = "fault" | "possible" | "clean" | "inconclusive";

export interface Verdict {
  readonly conclusion: Conclusion;
  /** The headline tells of an error, which is why the verdict is inconclusive. */
  readonly isError?: boolean;
  readonly headline: Sentence;
  /** Why; then further findings, what ended the run, and what the verdict rests on. */
  readonly details: readonly Sentence[];
}

/** One pass of one loop over one collection. */
export interface RunSummary {
  readonly run: number;
  readonly loop: Place | null;
  /** Such as "for…of" or "each_with_index". */
  readonly label: string;
  /** Empty where the loop has none. */
  readonly collection: string;
  /** Which run of its loop this is, from 1, and how many there are. */
  readonly ordinal: number;
  readonly runsOfLoop: number;
  /** The walked collection changes during this run. */
  readonly hasChanges: boolean;
  readonly hasProblem: boolean;
}

/** A value's fields, to a bounded depth and breadth. */
export interface Field {
  readonly name: string;
  readonly preview: string;
  readonly fields?: readonly Field[];
}

/** Something that the loop computes, as it stands after a step. */
export interface Variable {
  /** As the code spells it: `sum`, or `lo < hi` for the loop's test. */
  readonly name: string;
  /** `result`: what the block gave in this round. `value`: what the whole loop gave. */
  readonly role: "variable" | "test" | "result" | "value";
  readonly preview: string;
  readonly fields?: readonly Field[];
  readonly isChanged: boolean;
  /** The code that gave it this value, for the note at the end of that line. */
  readonly place: Place | null;
}

export interface Cell {
  /** Stays with the element as it moves. A compacting walk can show one element in two slots. */
  readonly element: number;
  readonly slot: number;
  /** For an object, what tells it from its neighbours. Sentences call it by the same text. */
  readonly preview: string;
  readonly fields?: readonly Field[];
  readonly key?: string;
  readonly isHole?: boolean;
  /** `stale`: left between a compacting walk's two cursors. */
  readonly state: "unvisited" | "visited" | "skipped" | "revisited" | "stale";
  /** What this very step did to the slot. */
  readonly change?: "inserted" | "overwritten" | "copied";
  /** The preview that an overwrite replaced. */
  readonly was?: string;
  /** Slots that the element moved in this step; negative is left. */
  readonly shift: number;
  /** The round also reads this slot: a window, a neighbour, a slice. */
  readonly isGlanced?: boolean;
  /** For objects: equal numbers are one object. */
  readonly object?: number;
  /** Set where the object is in several slots. Equal numbers, from 1, belong together. */
  readonly link?: number;
  /** A longer preview, to open on demand. */
  readonly detail?: string;
}

export interface Cursor {
  /** May lie one before the first slot, or beyond the last. */
  readonly slot: number;
  /**
   * `other`: a nested, enclosing or interleaved loop on the same collection.
   * `index`: a further variable that indexes it, such as `hi`.
   */
  readonly role: "read" | "write" | "other" | "index";
  readonly label: string;
}

export interface Row {
  readonly name: string;
  readonly shape: "list" | "map" | "set";
  /** Set where the collection is a model of one that the engine lacks. */
  readonly model: string | null;
  readonly length: number;
  readonly lengthBefore: number;
  /** Consecutive slots: a window of the collection. */
  readonly cells: readonly Cell[];
  readonly cursors: readonly Cursor[];
  /** The first few of the elements that this step removed, and how many there are. */
  readonly removed: readonly Cell[];
  readonly removedCount: number;
}

/** A window of an array of arrays that two indices walk. */
export interface Grid {
  readonly name: string;
  readonly height: number;
  /** Consecutive inner arrays. The column's cursor is in the row that it stands in. */
  readonly rows: readonly { readonly slot: number; readonly row: Row }[];
  /** On the rows. */
  readonly cursors: readonly Cursor[];
}

export interface FrameRequest {
  readonly run: number;
  /** From 0; clamped to the steps there are. */
  readonly step: number;
  /** The most cells a row holds. */
  readonly width: number;
  /** The first slot of the walked row; by default the window follows the step. */
  readonly firstSlot?: number;
}

export interface Frame {
  readonly run: RunSummary;
  readonly step: number;
  readonly stepCount: number;
  readonly kind: StepLine["kind"];
  /** The text of the step's line. */
  readonly brief: Sentence;
  readonly sentence: Sentence;
  readonly place: Place | null;
  /** The walked collection, then those built from it or changed beside it. */
  readonly rows: readonly Row[];
  readonly grid?: Grid;
  readonly variables?: readonly Variable[];
  /** The last round whose variables were kept, where later rounds have none. */
  readonly variablesEndAt?: number;
  /** What other code would read from the walked collection now, in the language's notation. */
  readonly observed: string;
  readonly isProblem: boolean;
  readonly previousProblem: number | null;
  readonly nextProblem: number | null;
  /** Steps to mark on the scrubber; thinned out where there are many. */
  readonly problemMarks: readonly number[];
}

export interface StepLine {
  readonly step: number;
  readonly kind: "visit" | "change" | "call" | "supposition" | "end";
  readonly variables?: readonly Variable[];
  /** Terse: "visit 3 · 7 skipped". */
  readonly text: Sentence;
  readonly place: Place | null;
  readonly isProblem: boolean;
  /** A few cells of the walked collection around the cursor; null where the loop has none. */
  readonly row: Row | null;
}

export function plainText(sentence: Sentence): string {
  return sentence.map(phraseText).join("");
}

export function phraseText(phrase: Phrase): string {
  if (typeof phrase === "string") return phrase;
  if ("code" in phrase) return phrase.code;
  return "value" in phrase ? phrase.value : phrase.link;
}

/** Text in backticks becomes code. */
export function withCode(text: string): Sentence {
  return text
    .split("`")
    .flatMap((part, at): Phrase[] => (part === "" ? [] : [at % 2 ? { code: part } : part]));
}
