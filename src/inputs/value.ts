// What inference works with. A `Value` is something that has to be made up; every other
// expression is what the code computes from such values.
import type { Class, Code, CollectionType, Func } from "../ir/code";
import type { Variable } from "../ir/scope";

/** `node` and `storage` are a host's objects, which only a language's printer knows more of. */
export type Kind =
  | CollectionType
  | "tuple"
  | "number"
  | "boolean"
  | "symbol"
  | "date"
  | "function"
  | "object"
  | "node"
  | "storage";

export const Evidence = { Weak: 1, Use: 2, Declared: 3 } as const;

export type Scalar = string | number | boolean | null;

export interface Constant {
  readonly is: "constant";
  readonly value: Scalar;
  readonly type?: "undefined" | "symbol" | "pattern";
}

/** An operation that the solver can work out; `operations.ts` lists them. */
export interface Formula {
  readonly is: "formula";
  readonly op: string;
  readonly operands: readonly Expr[];
  readonly size: number;
}

/** A collection or an object that the code makes itself. */
export interface Made {
  readonly is: "made";
  readonly type: Kind | null;
  readonly code?: Code;
  readonly cls?: Class;
  readonly fields: Map<string, Expr>;
  readonly items: Expr[];
  /** What it is a copy or a view of. */
  readonly source?: Expr;
  /** It is of its source's kind, whatever that turns out to be. */
  readonly keepsKind?: boolean;
  /** The tests that an element passed in order to get in. */
  conditions: readonly Condition[];
}

export interface Closure {
  readonly is: "closure";
  readonly fn: Func;
  readonly self: Expr | undefined;
}

/** A name of the language's own, such as `Math` or `Math.abs`. */
export interface Builtin {
  readonly is: "builtin";
  readonly name: string;
}

export type Expr =
  Value | Constant | Formula | Made | Closure | Builtin | { readonly is: "unknown" };

export interface Condition {
  readonly test: Expr;
  readonly holds: boolean;
  /** Where the code asks it. */
  readonly code?: Code;
}

/** Where an input goes. `argument` is no input: it is part of a call that the search makes. */
export type Root =
  | { readonly from: "variable"; readonly variable: Variable; readonly code: Code }
  | { readonly from: "literal" | "expression"; readonly code: Code }
  | { readonly from: "self" | "argument" | "super" };

export type Step = "root" | "field" | "entry" | "element" | "key" | "result" | "decoded";

export class Value {
  readonly is = "value";
  /** The same in each reading of the code, so that one reading can learn from the last. */
  readonly id: string;
  readonly kinds = new Map<Kind, number>();
  /** By name. An entry under a constant key goes by that key's JSON. */
  readonly fields = new Map<string, Value>();
  /** What a function gives, by the constants among its arguments. */
  readonly results = new Map<string, Value>();
  element: Value | undefined;
  key: Value | undefined;
  /** For a text: what it is parsed or split into. */
  decoded: { readonly format: string; readonly value: Value } | undefined;
  root: Root | undefined;
  cls: Class | undefined;

  /** The code makes this object itself, so only its fields can be inputs. */
  exists = false;
  /** What the code gives it before any input does. */
  initial: Expr | undefined;
  /** Other code assigns it too, so the initial value is not the only one that it can have. */
  isReassigned = false;
  /** It comes from a package, or from a name that nothing defines. */
  isExternal = false;
  /** It was read as a variable of its object, and not through a method. */
  isVariable = false;
  /** The code assigns it before it reads it. */
  isOnlyWritten = false;
  /** The only values that it can have, and those that it is likely to. */
  options: readonly Constant[] | undefined;
  examples: readonly Constant[] = [];
  /** What the code tests it for being an instance of. */
  readonly testedClasses: Expr[] = [];
  /** The values that the code takes it to be equal to. */
  readonly peers = new Set<Value>();
  role: "index" | "length" | undefined;
  isTested = false;
  isPromise = false;
  mayBeAbsent = false;
  /** The code asks whether its object has it at all, so a missing one is left out. */
  isOptional = false;
  /** How the code spells a missing value, where it compares this one with that. */
  absent: Constant | undefined;

  /** For a collection. */
  isWalked = false;
  isIndexed = false;
  /** The code calls a method on it that changes a collection. */
  isChanged = false;
  /** The code walks it by a method of its own, such as `forEach`. */
  hasListMethods = false;
  /** The keys that the code looks up in it. */
  readonly lookups: Expr[] = [];
  /** A call that the search makes puts this in, so it is no input. */
  filledWith: Expr | undefined;
  /** Data has to end somewhere: it is left empty, or out. */
  isCutOff = false;

  /** For a function's result: the call that gives it. */
  call: { readonly code: Code; readonly args: readonly Expr[] } | undefined;
  /** Whether the call throws, where the code is ready for that. */
  failure: { readonly flag: Value; readonly errors: readonly string[] } | undefined;
  /** The call runs the function at this position, with these arguments. */
  callback: { readonly position: number; readonly args: readonly Value[] } | undefined;
  /** It ends a loop, so it cannot give the same answer for ever. */
  endsLoop = false;

  constructor(
    readonly name: string,
    readonly step: Step,
    readonly parent: Value | undefined,
    /** How many levels of recursion lay above the code that first used it. */
    readonly level: number,
  ) {
    this.id = `${parent?.id ?? ""}/${step}:${name}`;
  }

  suggest(kind: Kind | undefined, weight: number = Evidence.Use): this {
    if (kind && weight > (this.kinds.get(kind) ?? 0)) this.kinds.set(kind, weight);
    return this;
  }

  /** The kind with the best evidence; of equals, the first that was suggested. */
  get kind(): Kind | undefined {
    let best: Kind | undefined;
    for (const [kind, weight] of this.kinds)
      if (!best || weight > this.kinds.get(best)!) best = kind;
    return best;
  }

  /** Itself, then what holds it, up to its root. */
  get lineage(): Value[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }

  get parts(): Value[] {
    const others = [this.key, this.element, this.decoded?.value, this.failure?.flag];
    return [
      ...this.fields.values(),
      ...this.results.values(),
      ...others,
      ...(this.callback?.args ?? []),
    ].filter((part) => !!part);
  }

  get descendants(): Value[] {
    return [this, ...this.parts.flatMap((part) => part.descendants)];
  }
}

export function isCollection(kind: Kind | null | undefined): boolean {
  return kind === "list" || kind === "set" || kind === "storage" || isTable(kind);
}

export function isTable(kind: Kind | null | undefined): boolean {
  return kind === "map" || kind === "record" || kind === "entries";
}

export function isScalar(kind: Kind | undefined): boolean {
  return (
    kind === "text" ||
    kind === "number" ||
    kind === "boolean" ||
    kind === "symbol" ||
    kind === "date"
  );
}
