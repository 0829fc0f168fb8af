// The words in which each language describes its collection methods, in its `library.ts`.

/** What a call does to its receiver. Each comment gives the arguments that the rules read. */
export type Effect =
  | "splice" // index, count, ...elements
  | "remove-at" // index, count = 1
  | "remove-value" // element or key
  | "remove-matching" // a test, or none
  | "remove-first" // count = 1
  | "remove-last" // count = 1
  | "append" // ...elements
  | "append-all" // a collection
  | "prepend" // ...elements
  | "insert-at" // index, ...elements
  | "add-member" // member
  | "put" // index or key, value
  | "put-all" // a keyed collection
  | "truncate" // the new length
  | "clear"
  | "sort"
  | "reorder"
  | "overwrite";

/** It adds at the end or under a key, and so shifts nothing. */
export function isAddition(effect: Effect): boolean {
  return ["append", "append-all", "add-member", "put", "put-all"].includes(effect);
}

export interface Mutator {
  readonly effect: Effect;
  /** Completes "It returns …". */
  readonly returns: string;
}

/** What a callback's parameter receives. */
export type Role = "element" | "index" | "collection" | "other";

export interface Walker {
  readonly roles: readonly Role[];
  readonly direction: 1 | -1;
  /** Whether a walk over an array re-reads the length at each step. */
  readonly length: "live" | "fixed";
  /** The truth of the callback's result that ends the walk, as for `find` and `every`. */
  readonly stopsOn?: boolean;
  /** The callback's result is not used. */
  readonly isForEffect?: boolean;
  /** The callback's results become the elements of a new array. */
  readonly collects?: boolean;
  /** The method itself writes to its receiver, as `reject!` does. */
  readonly inPlace?: boolean;
  /** It removes the elements that fail the callback, not those that pass. */
  readonly keeps?: boolean;
  /** It gives the elements that fail the callback, or tells whether all fail. */
  readonly rejects?: boolean;
  /** What it hands out as the element of a keyed collection, where that is not the value. */
  readonly onTable?: "entry" | "key";
  /** Completes "It returns …". */
  readonly returns: string;
}

/**
 * How a new collection relates to the one it was made from: `same` keeps the order and may leave
 * elements out, `indices` lists the slots upwards, and `mapped` has one new element for each old.
 */
export type Derivation = "same" | "mapped" | "reversed" | "sorted" | "indices" | "other";

/** Builds a table from rows that each give several names, separated by spaces, one entry. */
export function table<T>(...rows: (readonly [names: string, entry: T])[]): ReadonlyMap<string, T> {
  return new Map(rows.flatMap(([names, entry]) => names.split(" ").map((name) => [name, entry])));
}

export function names(...rows: string[]): ReadonlySet<string> {
  return new Set(rows.flatMap((row) => row.split(" ")));
}
