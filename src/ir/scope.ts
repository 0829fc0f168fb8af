import type { Assign, Name, Class } from "./code";

export interface Variable {
  readonly id: number;
  readonly name: string;
  /** In the order of the code. Parameters and loop variables are assigned like any other. */
  readonly writes: Assign[];
  isRead: boolean;
  /** Set for `this`, `self` and a class's name. */
  selfOf: Class | null;
}

export const SELF = "this";

/** Names are looked up only once the whole file is lowered, so hoisting needs no pass of its own. */
export class Scope {
  private variables: Map<string, Variable> | undefined;
  private readonly root: Scope;
  private count = 0;

  constructor(readonly parent: Scope | null) {
    this.root = parent?.root ?? this;
  }

  declare(name: string): Variable {
    let variable = this.variables?.get(name);
    if (!variable) {
      variable = { id: this.root.count++, name, writes: [], isRead: false, selfOf: null };
      (this.variables ??= new Map()).set(name, variable);
    }
    return variable;
  }

  /** Declares a name that no program can spell. */
  temporary(): string {
    return this.declare(`%${this.root.count}`).name;
  }

  /** A name that nothing declares is a global. */
  resolve(name: string): Variable {
    return this.variables?.get(name) ?? this.parent?.resolve(name) ?? this.declare(name);
  }
}

export function variableOf(code: Name): Variable {
  return (code.variable ??= code.scope.resolve(code.name));
}
