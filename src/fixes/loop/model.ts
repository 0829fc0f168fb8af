// A faulty loop as the fixes see it, in terms of the IR and so the same for every language.
import type { Assign, Code, Func, Loop } from "../../ir/code";
import type { Mutator } from "../../ir/methods";
import type { Variable } from "../../ir/scope";
import type { AnalyzedProgram } from "../../analysis/program";
import type { SourceFile } from "../../source/file";
import type { FindingKind } from "../../trace/finding";

/** What the conditions need to know of a language's library. */
export interface FixLibrary {
  readonly mutators: ReadonlyMap<string, Mutator>;
  /** Methods whose result has each element, or what it maps to, in the slot that it had. */
  readonly wholeCopiers: ReadonlySet<string>;
  /**
   * Modules that only compute, such as `zlib`. A stand-in's made-up result for one is simply wrong.
   */
  readonly computingModules: ReadonlySet<string>;
  /** The language has a method such as `delete_if`, which makes one pass a small edit. */
  readonly hasRemovingWalk: boolean;
}

/** How a `for` or `while` loop moves its own index. */
export interface Counter {
  readonly test: Code;
  /** The test ends the loop when it holds, as in `break if i >= size`. */
  readonly leavesIfTrue: boolean;
  readonly testsFirst: boolean;
  /** What the index is compared with. */
  readonly bound: Code | null;
  /** The index never takes the bound's value. */
  readonly isStrict: boolean;
  /** The test reads the length itself, and not a number taken from it earlier. */
  readonly isLive: boolean;
  /** Where the index moves: in the head's update, in the test (`++i < n`) or in the body. */
  readonly stepsIn: "update" | "test" | "body";
  /** Parts of the body that belong to the head: the closing `i += 1`, and a `break` that is the test. */
  readonly own: readonly Code[];
}

export interface Head {
  readonly loop: Loop;
  /** The code of one round. */
  readonly body: Code;
  /** The function whose body that is, where it is passed by name or to a helper that walks. */
  readonly callback: Func | null;
  /** The walked expression. Null for a loop over numbers that does not name it. */
  readonly collection: Code | null;
  readonly element: Variable | null;
  readonly index: Variable | null;
  /** The index of the first slot: 1 for `with_index(1)`. */
  readonly firstIndex: number;
  /** The callback's own name for the collection. */
  readonly alias: Variable | null;
  /** Negative when going down. */
  readonly stride: number;
  readonly counter: Counter | null;
}

/**
 * - `list`, `keyed`: the collection that the loop changes.
 * - `copy`: a copy of it, whose indices go stale. Rounds that overlap in time count as this too.
 * - `indices`: a list of the slots to remove from it.
 */
export type Walked = "list" | "keyed" | "copy" | "indices";

/**
 * What the body does with the loop's index, at one place.
 * - `element`: reads the current element.
 * - `removal`: names the slot to remove.
 * - `slot`: anything else that must follow the collection, such as a write or a neighbour.
 * - `position`: decides something, or looks into a collection that does not shift.
 * - `shown`: is printed, stored or handed on, so it could mean either.
 * - `moved`: is assigned.
 */
export type IndexRole = "element" | "removal" | "slot" | "position" | "shown" | "moved";

export interface IndexUse {
  readonly code: Code;
  readonly role: IndexRole;
}

export interface Removal {
  readonly code: Code;
  /**
   * - `cursor`: at the loop's index, or at the listed slot in a walk over indices.
   * - `current`: wherever the current element is found.
   * - `passed`: at or behind the cursor in some other way, such as the first slot.
   * - `next`: in the slot after the cursor.
   */
  readonly at: "cursor" | "current" | "passed" | "next" | "elsewhere";
  /** Null where it goes by value, by a test or by an end of the list. */
  readonly slot: Code | null;
  /** Slots lost at or behind the cursor; null where the text does not tell. */
  readonly count: number | null;
  /** It takes out one element and puts none in. */
  readonly isSingle: boolean;
  /** A call of the function that holds the change, which is handed the slot. */
  readonly isDelegated: boolean;
}

/** A loop and the change that makes it faulty, before its body has been analyzed. */
export interface Site {
  readonly file: SourceFile;
  readonly program: AnalyzedProgram;
  readonly rule: FindingKind;
  readonly head: Head;
  /** What the head walks. */
  readonly collection: Code;
  /** Null where the change is in another file, or is not known. */
  readonly change: Code | null;
  /** The call in the body that leads to the change. */
  readonly via: Code | null;
  /** Whether an expression is the collection that changes. */
  isTarget(code: Code | null): boolean;
}

export interface FaultyLoop extends Site {
  readonly library: FixLibrary;
  /** The walked collection in the file's own words, for a title. */
  readonly name: string;
  readonly walked: Walked;
  /** The method that makes the change, wherever that is. */
  readonly changeName: string | null;
  /** An expression for the collection that changes. */
  readonly target: Code;
  readonly removals: readonly Removal[];
  readonly indexUses: readonly IndexUse[];
}

export interface Step {
  readonly code: Assign;
  readonly variable: Variable;
  readonly amount: number;
}
