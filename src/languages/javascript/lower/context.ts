import type { AnyNode } from "acorn";
import type { Label, Class } from "../../../ir/code";
import type { Classes } from "../../../project/program";
import { Scope, SELF, type Variable } from "../../../ir/scope";

export interface Targets {
  readonly exit: Label;
  readonly next?: Label;
}

/** Where in the file the lowering stands. */
export interface Context {
  readonly classes: Classes;
  readonly declared: Map<Variable | string, string>;
  /** Names that the file imports from Lodash, with the function that each stands for. */
  readonly lodash: Map<string, string>;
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

/** A node of the TypeScript plugin, which acorn's types do not know. */
interface TypeNode {
  readonly type: string;
  readonly name?: string;
  readonly typeAnnotation?: TypeNode;
  readonly typeName?: TypeNode;
  readonly elementType?: TypeNode;
  readonly types?: readonly TypeNode[];
}

/** Notes the class in a node's type annotation, if it has one. */
export function noteType(node: AnyNode, holder: Variable | string, context: Context): void {
  const name = classIn((node as TypeNode).typeAnnotation);
  if (name) context.declared.set(holder, name);
}

function classIn(node: TypeNode | undefined): string | undefined {
  if (!node) return undefined;
  if (node.type === "TSArrayType") return "Array";
  if (node.type === "TSUnionType") return node.types?.map(classIn).find(Boolean);
  return node.typeName?.name ?? classIn(node.typeAnnotation);
}
