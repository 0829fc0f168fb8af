import type { Span } from "../source/file";

/** Where the index of a read or a removal comes from, as far as the text shows. */
export type IndexSource =
  /** The unaltered index variable of the loop at site `loop`: `a.splice(i, 1)`, `a[i]`. */
  | { readonly from: "cursor"; readonly loop: number }
  /** A constant away from that variable: `a[i + 1]`. */
  | { readonly from: "neighbour"; readonly loop: number }
  /** That loop's current element: `slots.forEach((slot) => a.splice(slot, 1))`, `a[n]`. */
  | { readonly from: "element"; readonly loop: number }
  /** The end that a drain takes from: its own `shift()` or `pop()`. */
  | { readonly from: "drain"; readonly loop: number }
  /** A variable that holds the result of the search at site `search`, which sends `Locate`. */
  | { readonly from: "search"; readonly search: number }
  /** An unaltered parameter of a helper, as in `removeAt(i)`. */
  | { readonly from: "parameter" };

/** Something that a loop's rounds write, or index a collection by. */
export interface LoopVariable {
  readonly name: string;
  /** It controls the loop, as an index does, so a step shows its value from before the round. */
  readonly steers?: boolean;
  /** Each round has its own. */
  readonly isLocal?: boolean;
  readonly cursor?: {
    /** A position in the site's `indexed`. */
    readonly on: number;
    /** `column`: it is the second index of a grid. `read`: every round reads its slot. */
    readonly use: "read" | "column" | "other";
  };
}

/** What the text tells of a loop's rounds. */
export interface RoundFacts {
  readonly variables?: readonly LoopVariable[];
  /** The names of the collections that variables index. */
  readonly indexed?: readonly string[];
  /** The loop and those inside it may walk an array of arrays. */
  readonly isGrid?: boolean;
  /** `goesOn` is the value that lets a round begin; `isAfter`, that the first round is not tested. */
  readonly test?: Span & {
    readonly code: string;
    readonly goesOn: boolean;
    readonly isAfter: boolean;
  };
  /** What to call a run of the loop, where the site's label is more than that: `times`. */
  readonly method?: string;
  /** The variables to name if the loop makes no progress. */
  readonly stuckOn?: readonly string[];
}

/** An expression or a loop in the instrumented text. A loop's span is the whole loop. */
export interface Site extends Span, RoundFacts {
  /** Short code for a sentence: `numbers.splice(…)`, `grid[y] = …`. */
  readonly label: string;
  /** The collection as the code here spells it: `this.items`. */
  readonly collection?: string;
  /** For a loop, the part to highlight at each visit: its head, without the body. */
  readonly head?: Span;
  /** For a package's loop, such as `$.each`, its name: its model walks by some other method. */
  readonly walker?: string;
  /** For a loop, the slots at the end that its test leaves out: 1 for `i < a.length - 1`. */
  readonly margin?: number;
  /** For a loop, that the text does not tell how far the cursor moves in a round. */
  readonly unevenStride?: boolean;
  /** For a loop, that its body never looks at the round's element. */
  readonly ignoresElement?: boolean;
  /** For such a loop, that it gives the element no name, or `_`: it means only to count. */
  readonly onlyCounts?: boolean;
  /** For a loop, what the code calls its cursor: `i`, or the variable that holds the element. */
  readonly cursorName?: string;
  /** For a loop, that its bound is worked out from the length of the collection that it walks. */
  readonly isBoundByLength?: boolean;
  /** For a loop, that the visit comes only when the body first looks at the collection. */
  readonly visitsLater?: "always" | "at first";
  /** For a loop, that one round takes several elements, as `each_cons` does. */
  readonly takesGroups?: boolean;
  readonly index?: IndexSource;
  /** For a read that may find nothing: the code tests for that, or it is a fault only if it raises. */
  readonly miss?: "tested" | "doubtful";
  /** For a `pop` that no condition guards: whether the code uses what it took. */
  readonly unguardedPop?: "used" | "dropped";
  /** The removal is meant to repeat at one index: right after another, or in a counting loop. */
  readonly repeats?: boolean;
  /** The value stored is a variable, a slot or a removal's result; not a literal or a calculation. */
  readonly verbatim?: boolean;
  /**
   * The value stored is a variable or field that lives longer than one round, so it may be a reused
   * buffer.
   */
  readonly outlivesRound?: boolean;
}

export interface Instrumented {
  /** Each line of the source keeps its number here. */
  readonly code: string;
  readonly isModule: boolean;
  readonly sites: readonly Site[];
}
