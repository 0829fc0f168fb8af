import type { Term } from "./term";
import type { CollectionType } from "./code";

/** A call, or an assignment to a field as the call `name=`, with its values worked out. */
export interface Use {
  readonly name: string;
  readonly receiver: Term | null;
  readonly args: readonly Term[];
}

/** A loop in the middle of a round. */
export interface Visit {
  readonly walked: Term;
  readonly element: Term;
  /** Whether a value is the element being visited. */
  isCurrent(value: Term | null | undefined): boolean;
  /** Whether a value is worked out from that element or from its index. */
  isDerived(value: Term | null | undefined): boolean;
  /** Whether one of the file's classes has a method of this name. */
  isDefined(method: string): boolean;
  /** Whether the file calls or reads one of these members on the object. */
  hasMember(object: Term, names: ReadonlySet<string>): boolean;
}

export type ViewEffect = "remove-value" | "insert-at" | "append";

/** What the rules need to know of a language's built-in objects, beyond what lowering tells. */
export interface Library {
  /** A constant or a class that one file defines is seen by all, with no import. */
  readonly sharesGlobals: boolean;
  /** Whether the grammar makes this the name of a constant, which may be a class. */
  namesClass(name: string): boolean;
  /** Whether convention says that a method of this name yields elements to its block. */
  namesIterator(method: string): boolean;
  isBuiltInClass(name: string): boolean;
  /** Whether some built-in value has a method of this name. */
  isBuiltIn(method: string): boolean;
  /** Adding a key to a map or set raises while it is walked, instead of extending the walk. */
  readonly refusesNewKeys: boolean;
  /** Removing the first element moves all the others. */
  readonly shiftMovesAll: boolean;
  /** The method by which a class lets itself be walked. */
  readonly iterator: string;
  /** Methods that remove by key and that no array has. */
  readonly keyedRemovers: ReadonlySet<string>;
  /** Methods that give the index of an element. */
  readonly searches: ReadonlySet<string>;
  /** Methods that give the element which a callback picks out. */
  readonly finders: ReadonlySet<string>;
  /** Methods that read the slot of a key. */
  readonly lookUps: ReadonlySet<string>;
  /** Methods that give a list itself, not a copy of it. */
  readonly identities: ReadonlySet<string>;
  /** Methods that give their receiver as a value of some class, and so often unchanged. */
  readonly conversions: ReadonlySet<string>;
  /** Methods that tell whether a keyed collection has a key. */
  readonly keyTests: ReadonlySet<string>;
  /** Methods and operators that ask what a value is, and that a missing value answers too. */
  readonly typeTests: ReadonlySet<string>;
  /** Methods that always give the same answer for the same value. */
  readonly pureTests: ReadonlySet<string>;
  /** Methods of built-in values, which call none of the program's code. */
  readonly plainMethods: ReadonlySet<string>;
  /** Methods that call their block before they return. */
  readonly blockRunners: ReadonlySet<string>;
  /** Methods that let a coroutine run until it next waits. */
  readonly resumers: ReadonlySet<string>;
  /** Functions that call their first argument some time later. */
  readonly deferrers: ReadonlySet<string>;
  /** Methods whose copy has the type of the original; any other copy is a list. */
  readonly typeKeepers: ReadonlySet<string>;
  readonly typeByClass: ReadonlyMap<string, CollectionType>;
  /** Methods that only one type of collection has. */
  readonly typeByUse: ReadonlyMap<string, CollectionType>;
  /** Fields and methods that give one type of collection. */
  readonly typeByResult: ReadonlyMap<string, CollectionType>;
  /** The names of the uses that may have an `effectOnView`. */
  readonly viewChangers: ReadonlySet<string>;
  /** What a use of another object does to a live view, as in the DOM, at the current element. */
  effectOnView?(use: Use, visit: Visit): ViewEffect | undefined;
}
