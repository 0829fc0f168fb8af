import * as build from "../../../ir/build";
import type { Code, Label, Class } from "../../../ir/code";
import type { Classes } from "../../../project/program";
import { Scope, SELF } from "../../../ir/scope";
import type { Span } from "../../../source/file";
import type { ParsedRuby } from "../syntax/parse";

/** The name under which a method holds its block. */
export const BLOCK = "&";

/** Where in the file the lowering stands. */
export interface Context {
  readonly spanOf: ParsedRuby["spanOf"];
  readonly classes: Classes;
  readonly scope: Scope;
  /** The class or module that a `def` adds to. */
  readonly cls: Class;
  readonly returnTo: Label;
  readonly breakTo?: Label;
  readonly nextTo?: Label;
}

/** With an owner, the scope has a `self` of its own. */
export function scopeWith(locals: readonly string[], parent: Scope | null, cls?: Class): Scope {
  const scope = new Scope(parent);
  for (const local of locals) scope.declare(local);
  if (cls) scope.declare(SELF).selfOf = cls;
  return scope;
}

export function selfAt(span: Span, context: Context): Code {
  return build.name(span, SELF, context.scope);
}
