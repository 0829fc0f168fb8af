import type { AnyNode } from "acorn";
import type { Classes } from "../../../ir/classes";
import type { Class, Code, Import, Label } from "../../../ir/code";
import { Scope, SELF } from "../../../ir/scope";

export interface Targets {
  readonly exit: Label;
  readonly next?: Label;
}

/** Where in the file the lowering stands. */
export interface Context {
  readonly classes: Classes;
  /** Lowers any node. The parts reach it through here, so that they need not import each other. */
  readonly visit: (node: AnyNode, context: Context) => Code;
  readonly exports: Map<string, Code>;
  readonly includes: Import[];
  /** Names that the file imports from Lodash or Underscore, with the function that each stands for. */
  readonly lodash: Map<string, { readonly name: string; readonly isUnderscore: boolean }>;
  readonly scope: Scope;
  /** Where `var` declares. */
  readonly functionScope: Scope;
  readonly cls: Class;
  readonly returnTo: Label;
  readonly breakTo: Label | null;
  readonly continueTo: Label | null;
  readonly labels: ReadonlyMap<string, Targets>;
}

export function inBlock(context: Context): Context {
  return { ...context, scope: new Scope(context.scope) };
}

/** With an owner, the function has a `this` of its own. */
export function inFunction(context: Context, returnTo: Label, cls: Class | null): Context {
  const scope = new Scope(context.scope);
  if (cls) scope.declare(SELF).selfOf = cls;
  return { ...context, scope, functionScope: scope, returnTo, cls: cls ?? context.cls };
}

export function lower(node: AnyNode, context: Context): Code {
  return context.visit(node, context);
}

export function lowerAll(nodes: readonly (AnyNode | null)[], context: Context): Code[] {
  const lowered: Code[] = [];
  for (const node of nodes) if (node) lowered.push(lower(node, context));
  return lowered;
}
