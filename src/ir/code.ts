// The intermediate representation (IR) that each language lowers its syntax to. Everything in it
// is an expression. It keeps where values go, which tests they meet, and which code runs when.
import type { Span } from "../source/file";
import type { Derivation, Mutator, Role, Walker } from "./methods";
import type { Scope, Variable } from "./scope";
import type { Type } from "./type";

/** `entries` is a keyed collection that shifts as a list does, such as `URLSearchParams`. */
export type CollectionType = "list" | "map" | "set" | "entries" | "record" | "text";

/** Stands for one place that a jump can go to. */
export type Label = symbol;

/** A class, a module, or an object literal with methods, as far as one file defines it. */
export interface Class {
  readonly id: number;
  readonly name: string | null;
  /** The name with those of the modules around it, which tells a reopened class from a namesake. */
  path: string | null;
  /** The top scope of its file, where the names of its ancestors are looked up. */
  readonly scope: Scope;
  /** Where the file declares it. */
  declaration: Span | null;
  superName: string | null;
  readonly mixins: string[];
  readonly methods: Map<string, Func>;
  readonly fieldTypes: Map<string, Type>;
  /** Set on the holder of a class's static methods: the class of its instances. */
  instances: Class | null;
}

/** A node and all inside it take the numbers `first` to `last`, which no other file uses. */
interface Node extends Span {
  parent: Code | null;
  first: number;
  last: number;
}

export interface Constant extends Node {
  readonly kind: "constant";
  /** A symbol is its name after a colon, and a pattern is its source between slashes. */
  readonly value: number | string | boolean | null;
  readonly type?: "undefined" | "symbol" | "pattern";
}

export const WHOLE_MODULE = "*";

/** What another file exports under `name`. */
export interface Import extends Node {
  readonly kind: "import";
  readonly specifier: string;
  readonly name: string;
}

export interface Name extends Node {
  readonly kind: "name";
  readonly name: string;
  readonly scope: Scope;
  /** Kept by `variableOf`. */
  variable: Variable | null;
}

/** Every way of asking for a collection's size is the field `length`. */
export interface Field extends Node {
  readonly kind: "field";
  readonly object: Code;
  readonly name: string;
}

export interface Slot extends Node {
  readonly kind: "slot";
  readonly object: Code;
  readonly index: Code;
}

/** Makes a new object: a literal, or an instance of `className` with `items` as arguments. */
export interface Fresh extends Node {
  readonly kind: "fresh";
  readonly type: CollectionType | null;
  readonly items: readonly Code[];
  /** The key of each item, where it has a constant one. */
  readonly keys?: readonly (string | null)[];
  readonly className?: string;
  /** The number of elements, where it is not the number of items. */
  readonly size?: number;
  readonly cls?: Class;
}

/** Puts one value in every slot of a collection, or makes it the default. Gives the collection. */
export interface Repeat extends Node {
  readonly kind: "repeat";
  readonly collection: Code;
  readonly value: Code;
}

export interface CallTraits {
  /** The function that is called, where it is not a method of `receiver`. */
  readonly callee?: Code;
  readonly block?: Code;
  readonly nameSpan?: Span;
  readonly mutator?: Mutator;
  readonly derivation?: Derivation;
  /** It takes nothing, in a language where that is how a field is read. */
  readonly mayRead?: boolean;
  readonly isSuper?: boolean;
  /** The method is chosen at run time, as by `send(name)`. */
  readonly isDynamic?: boolean;
}

export interface Call extends Node {
  readonly kind: "call";
  readonly receiver: Code | null;
  readonly name: string;
  readonly args: readonly Code[];
  readonly traits: CallTraits;
}

export interface FunctionTraits {
  readonly name: string | null;
  readonly exit: Label;
  readonly scope: Scope;
  /** What `this` or `self` names here, unless the function takes it from the code around it. */
  readonly self?: Variable;
  readonly isAsync?: boolean;
  readonly isGenerator?: boolean;
  readonly isGetter?: boolean;
  readonly isConstructor?: boolean;
  /** A Ruby block, which its method is likely to run at once. */
  readonly isBlock?: boolean;
  /** Only its own class may call it. */
  readonly isPrivate?: boolean;
  readonly returns?: Type;
}

/** A function, a method, a block that is not a loop's body, or the whole file. */
export interface Func extends Node, FunctionTraits {
  readonly kind: "function";
  readonly body: Code;
}

export const BLOCK_POSITION = -1;

/** What the nearest function was given. Its body begins by assigning these to its parameters. */
export interface Argument extends Node {
  readonly kind: "argument";
  readonly position: number;
}

/** What the nearest loop hands to its body in this round. */
export interface Given extends Node {
  readonly kind: "given";
  readonly role: Role;
}

export interface Assign extends Node {
  readonly kind: "assign";
  readonly target: Name | Field | Slot;
  readonly value: Code;
  /** `+` for `+=`, `||` for `||=`; null for a plain assignment. */
  readonly operator: string | null;
  /** It gives the old value, as `i++` does. */
  readonly isPostfix: boolean;
}

/** An operator, spelled as in the language, or one of those that `build.ts` names. */
export interface Operation extends Node {
  readonly kind: "operation";
  readonly operator: string;
  readonly operands: readonly Code[];
  /** Set for an `==` or `!=` that converts its operands, as JavaScript's do. `===` is `==` without it. */
  readonly isLoose: boolean;
}

/** A missing arm gives the value of the test, as in `a && b`. */
export interface Branch extends Node {
  readonly kind: "branch";
  readonly test: Code;
  readonly ifTrue: Code | null;
  readonly ifFalse: Code | null;
  /** The test passes for any value that is there, as in `a ?? b`. */
  readonly isNullish: boolean;
}

export interface Sequence extends Node {
  readonly kind: "sequence";
  readonly items: readonly Code[];
  readonly exit: Label | null;
}

/** With no label, it throws. */
export interface Jump extends Node {
  readonly kind: "jump";
  readonly to: Label | null;
  readonly value: Code;
}

export interface Attempt extends Node {
  readonly kind: "attempt";
  readonly body: Code;
  readonly rescues: readonly Code[];
  /** The classes of error that the first rescue names. */
  readonly errors: readonly Span[];
  readonly cleanup: Code | null;
}

export interface Pause extends Node {
  readonly kind: "pause";
  readonly by: "await" | "yield";
  readonly value: Code;
}

export type Drive =
  | {
      readonly by: "elements";
      readonly collection: Code;
      readonly walker: Walker;
      /** What the way of walking tells of the collection: `each_pair` walks a map. */
      readonly type?: CollectionType;
      /** Set where the method also removes elements, as `reject!` does. */
      readonly mutator?: Mutator;
      readonly derivation?: Derivation;
      /** The body is an async callback, which the loop does not wait for. */
      readonly isAsync?: boolean;
    }
  /** Numbers whose highest is worked out from `limit` once, before the first round. */
  | {
      readonly by: "count";
      readonly limit: Code;
      readonly stride: number;
      readonly isInclusive: boolean;
    }
  | {
      readonly by: "test";
      readonly test: Code;
      readonly update: Code | null;
      readonly testsFirst: boolean;
    };

export interface LoopTraits {
  /** `for…of`, `forEach`, `each_with_index`. */
  readonly label: string;
  /** The keyword or the method's name. */
  readonly nameSpan: Span;
  readonly exit: Label;
  readonly next: Label;
  readonly drive: Drive;
}

export interface Loop extends Node, LoopTraits {
  readonly kind: "loop";
  readonly body: Code;
}

export type Code =
  | Constant
  | Import
  | Name
  | Field
  | Slot
  | Fresh
  | Repeat
  | Call
  | Func
  | Argument
  | Given
  | Assign
  | Operation
  | Branch
  | Sequence
  | Jump
  | Attempt
  | Pause
  | Loop;
