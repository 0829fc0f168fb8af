// A loop's text as a flat list of what it does, which each language's instrumenter makes. The
// choice of variables to record, and the test for progress, are worked out from this alone.
import type { Span } from "../../source/file";

/** A variable or a field. One object stands for all its mentions in a loop. */
export interface Named {
  readonly name: string;
  /** An expression that reads it and runs none of the program's code. */
  readonly code: string;
  /** `round`: each round has its own. `inner`: only an inner loop can see it. */
  readonly scope: "outer" | "round" | "inner";
  /** A `for` declares it, so it ends with the loop. */
  readonly isInHead?: boolean;
  readonly isConstant?: boolean;
  /** Code outside the loop's function can assign it. */
  readonly isShared?: boolean;
}

export type Deed =
  /** `measures`: only the length is read. */
  | { readonly kind: "read"; readonly of: Named; readonly measures?: boolean }
  /** `follows`: the variable that it is set to, give or take a constant. `updates`: as in `+=`. */
  | {
      readonly kind: "write";
      readonly of: Named;
      readonly follows?: Named;
      readonly updates?: boolean;
    }
  /** `of[by]`, or `of[by][column]`. `isCertain`: it is a read that every round makes. */
  | {
      readonly kind: "index";
      readonly of: Named;
      readonly by?: Named;
      readonly column?: Named;
      readonly isCertain: boolean;
    }
  /** A change inside an object. `stores`: by an assignment to one slot. */
  | { readonly kind: "change"; readonly of?: Named; readonly stores?: boolean }
  /** An inner loop over this collection. */
  | { readonly kind: "walk"; readonly of: Named }
  /**
   * `look`: a read inside an object. `ask`: a call of a function that changes nothing and does not
   * throw, but may read anything. `call`: any other code runs.
   */
  | { readonly kind: "look" | "ask" | "call" | "jump" };

export type Action<Node> = Deed &
  Span & {
    readonly node: Node;
    /** The conditions in the loop that decide whether it runs. */
    readonly guards: readonly Span[];
    readonly isInInnerLoop: boolean;
  };

export interface LoopText<Node> {
  /** In the order of the text, the outer of two nodes first. */
  readonly actions: readonly Action<Node>[];
  /** The test, and a `for`'s update. */
  readonly head: readonly Span[];
  readonly test?: Span;
  /** The variables that the loop itself fills for each round. */
  readonly parameters: readonly Named[];
  /** The collection under its cursor. */
  readonly walked?: Named;
}
