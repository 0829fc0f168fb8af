import type { Kind } from "./value";

/** What a built-in method tells of the values around it. */
export interface Signature {
  /** The kind of its receiver. With `isWeak`, other kinds have this method too. */
  readonly on?: Kind;
  readonly isWeak?: boolean;
  /** Every object has it. */
  readonly isUniversal?: boolean;
  /** The kind of its first argument. */
  readonly takes?: Kind;
  readonly gives?: Kind;
  /** The solver's operation on the receiver and the arguments, or one of inference's own. */
  readonly op?: string;
}

/** A member of a host's object. What it gives is an input too, and the printer builds it. */
export interface HostMember {
  readonly on: Kind;
  /** Objects of other kinds have members of this name too. */
  readonly isWeak?: boolean;
  readonly takes?: Kind;
  readonly gives?: Kind;
  readonly elements?: Kind;
}

/** All that inference has to be told of a language, beyond its IR. */
export interface Vocabulary {
  /** By name. A function of the language's own goes by its path, such as `Math.abs`, or `this.puts`. */
  readonly methods: ReadonlyMap<string, Signature>;
  readonly hostMembers: ReadonlyMap<string, HostMember>;
  /** By the name of a built-in class or type, or by what `typeof` gives. */
  readonly kindByName: ReadonlyMap<string, Kind>;
  /** Whether the language itself provides a name that no file defines. */
  provides(name: string): boolean;
  /** The kind of collection that `table[key]` looks into. */
  readonly table: Kind;
  /** The fields by which generated objects can be told apart, the best first. */
  readonly labels: readonly (readonly [name: string, kind: Kind])[];
  /** Methods that call the function which they are given at once, whatever they belong to. */
  readonly runsCallback: ReadonlySet<string>;
  /** A missing class is stood in for by itself, and only its methods are inputs. */
  readonly standsInByMember: boolean;
  /** An instance is made by its constructor, so fields that depend on its arguments are there too. */
  readonly runsConstructors: boolean;
  /** Whether 0 and the empty text fail a test. */
  readonly isEmptyFalse: boolean;
}
