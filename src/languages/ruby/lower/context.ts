import * as build from "../../../ir/build";
import type { Code, Import, Label, Class } from "../../../ir/code";
import type { Classes } from "../../../ir/classes";
import type * as Ruby from "../syntax/tree";
import { Scope, SELF } from "../../../ir/scope";
import type { Span } from "../../../source/file";
import type { ParsedRuby } from "../syntax/parse";

/** The name under which a method holds its block. */
export const BLOCK = "&";

/** Where in the file the lowering stands. */
export interface Context {
  /** Lowers any node. The parts reach it through here, so that they need not import each other. */
  readonly visit: (node: Ruby.Node, context: Context) => Code;
  readonly includes: Import[];
  /** Of the `def`s that follow in the class's body. */
  readonly visibility: { isPrivate: boolean };
  readonly text: string;
  readonly spanOf: ParsedRuby["spanOf"];
  readonly classes: Classes;
  readonly scope: Scope;
  /** The class or module that a `def` adds to. */
  readonly cls: Class;
  /** The method that a `super` here stands in. */
  readonly method?: { readonly name: string; readonly arity: number };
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

export function lower(node: Ruby.Node, context: Context): Code {
  return context.visit(node, context);
}

export function lowerAll(nodes: readonly Ruby.Node[], context: Context): Code[] {
  return nodes.map((node) => lower(node, context));
}

/** A missing body is `nil`. */
export function lowerOr(node: Ruby.Node | null | undefined, span: Span, context: Context): Code {
  return node ? lower(node, context) : build.nothing(span);
}
