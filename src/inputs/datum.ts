// An input as a language's printer gets it: what it is, with nothing left to decide.
import type { Class } from "../ir/code";
import type { Kind, Root, Scalar } from "./value";

export type Datum =
  /** A symbol starts with a colon, and a date is its milliseconds. */
  | { readonly form: "scalar"; readonly kind: Kind | "undefined"; readonly value: Scalar }
  | Collection
  | Table
  | Instance
  | Callable
  | Path
  /** Nothing depends on it, so anything that takes every call will do. */
  | { readonly form: "stand-in"; readonly name: string }
  /** A text that is parsed as `json`, as a `query` or as a `url`. */
  | { readonly form: "encoded"; readonly format: string; readonly value: Datum }
  /** `link` is put in place only once every input has its value. */
  | { readonly form: "promise" | "link"; readonly value: Datum }
  | { readonly form: "fail"; readonly errors: readonly string[] }
  /** A function's answer, by one of its arguments or by a field of that. */
  | {
      readonly form: "choice";
      readonly position: number;
      readonly field: Field | undefined;
      readonly cases: readonly (readonly [keys: readonly Datum[], answer: Datum])[];
      readonly otherwise: Datum;
    }
  | Action;

export interface Collection {
  readonly form: "collection";
  readonly kind: Kind;
  readonly items: readonly Datum[];
  readonly cls?: Class | undefined;
  readonly fields: readonly Field[];
}

export interface Table extends Omit<Collection, "form" | "items"> {
  readonly form: "table";
  readonly entries: readonly (readonly [key: Datum, value: Datum])[];
}

export interface Field {
  readonly name: string;
  readonly value: Datum;
  /** It is a key of a table, and no member of an object. */
  readonly isEntry?: boolean;
  /** The code reads it as a variable of its object, and not through a method. */
  readonly isVariable?: boolean;
  /** The code does not read it: it only tells one element from the next. */
  readonly isLabel?: boolean;
}

export interface Instance {
  readonly form: "object";
  readonly kind: Kind;
  /** One of the program's classes, or the way to one from outside. */
  readonly cls?: Class | Path | undefined;
  /** It is a part of missing code, of this name, and has to take calls that it does not list. */
  readonly standsIn?: string | undefined;
  readonly fields: readonly Field[];
}

export interface Callable {
  readonly form: "function";
  /** What it gives; in turn, where there are several. None where nothing depends on that. */
  readonly answers: readonly Datum[];
  /** What it does first. */
  readonly actions: readonly Action[];
  /** Each call that the code makes of it: its constant arguments, and what it gives. */
  readonly calls: readonly {
    readonly args: readonly (Scalar | undefined)[];
    readonly answer: Datum;
  }[];
  readonly takesArguments: boolean;
  /** Each call has to give the very same object. */
  readonly isSame: boolean;
  /** What tells it from the other functions in its list. */
  readonly label?: string;
}

export type PathStep =
  | { readonly by: "field"; readonly name: string; readonly isVariable: boolean }
  | { readonly by: "call"; readonly args: readonly Datum[] }
  | { readonly by: "key"; readonly key: Datum; readonly kind: Kind }
  | { readonly by: "element" | "own-key"; readonly slot: number; readonly kind: Kind };

/** The way to a value from a root, or from a local variable of an action. */
export interface Path {
  readonly form: "path";
  readonly root: Root | { readonly from: "local"; readonly name: string };
  readonly steps: readonly PathStep[];
}

export type Action =
  | {
      readonly form: "call";
      readonly callee: Path;
      readonly method?: string;
      readonly args: readonly Datum[];
      readonly block?: Datum | undefined;
    }
  /** Runs the function that it is given at this position; below 0, its block. */
  | { readonly form: "call-back"; readonly position: number; readonly args: readonly Datum[] }
  /** Unknown code calls back, once or every time. `element` is held in the local of that name first. */
  | {
      readonly form: "reenter";
      readonly supposes: string;
      readonly repeats: boolean;
      readonly element?: Datum | undefined;
      readonly calls: readonly Action[];
    }
  /** Calls that fill the collection. The first is the local `join`, and leaves its result in `handle`. */
  | { readonly form: "set-up"; readonly calls: readonly Action[] };

export const LOCALS = { element: "element", join: "join", handle: "handle" } as const;

export function local(name: string): Path {
  return { form: "path", root: { from: "local", name }, steps: [] };
}

/** Sorts what a function answers by the answer, so that each is written once. */
export function grouped(
  pairs: readonly (readonly [key: Datum, answer: Datum])[],
): [Datum[], Datum][] {
  const groups = new Map<unknown, [Datum[], Datum]>();
  for (const [key, answer] of pairs) {
    const id = answer.form === "scalar" ? answer.value : answer;
    const group = groups.get(id) ?? [[], answer];
    groups.set(id, group);
    group[0].push(key);
  }
  return [...groups.values()];
}
