import type { Assign, Name, Class } from "./code";
import type { Module } from "./module";
import type { Type } from "./type";

export interface Variable {
  readonly id: number;
  readonly name: string;
  /** In the order of the code. Parameters and loop variables are assigned like any other. */
  readonly writes: Assign[];
  isRead: boolean;
  /** Set for `this`, `self` and a class's name. */
  selfOf: Class | null;
  /** What an annotation says that it holds. */
  type: Type | null;
  /** Set for the name of an interface or of a type alias. */
  definesType: Type | null;
  readonly scope: Scope;
}

/** Counted over all files, so that the variables of two never share a key. */
let variableCount = 0;

export const SELF = "this";

/** Names are looked up only once the whole file is lowered, so hoisting needs no pass of its own. */
export class Scope {
  private variables: Map<string, Variable> | undefined;
  readonly root: Scope;
  /** Set on the top scope, once the file is lowered. */
  module: Module | undefined;

  constructor(readonly parent: Scope | null) {
    this.root = parent?.root ?? this;
  }

  declare(name: string): Variable {
    let variable = this.variables?.get(name);
    if (!variable) {
      variable = {
        id: variableCount++,
        name,
        writes: [],
        isRead: false,
        selfOf: null,
        type: null,
        definesType: null,
        scope: this,
      };
      (this.variables ??= new Map()).set(name, variable);
    }
    return variable;
  }

  /** Declares a name that no program can spell. */
  temporary(): string {
    return this.declare(`%${variableCount}`).name;
  }

  find(name: string): Variable | undefined {
    return this.variables?.get(name) ?? this.parent?.find(name);
  }

  /** A name that nothing declares is a global. */
  resolve(name: string): Variable {
    return this.find(name) ?? this.root.declare(name);
  }
}

export function variableOf(code: Name): Variable {
  return (code.variable ??= code.scope.resolve(code.name));
}
