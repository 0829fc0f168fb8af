// TypeScript's types and enums. The parser's plugin declares none of its nodes.
import type { AnyNode } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import type { Scope } from "../../../ir/scope";
import { namedType, type Type } from "../../../ir/type";
import { type Context, lower } from "./context";

interface TypeNode {
  readonly type: string;
  readonly name?: string;
  readonly value?: string | number | boolean;
  readonly id?: TypeNode;
  readonly key?: TypeNode;
  readonly literal?: TypeNode;
  readonly right?: TypeNode;
  readonly typeName?: TypeNode;
  readonly expression?: TypeNode;
  readonly optional?: boolean;
  readonly typeAnnotation?: TypeNode;
  readonly returnType?: TypeNode;
  readonly elementType?: TypeNode;
  readonly elementTypes?: readonly TypeNode[];
  readonly types?: readonly TypeNode[];
  readonly members?: readonly TypeNode[];
  readonly extends?: readonly TypeNode[];
  readonly body?: { readonly body: readonly TypeNode[] };
  readonly typeArguments?: { readonly params: readonly TypeNode[] };
  readonly typeParameters?: { readonly params: readonly TypeNode[] };
  readonly initializer?: AnyNode;
}

const NULL: Type = { kind: "literal", value: null };
const KEYWORD = /^TS(\w+)Keyword$/;
/** These stand for their first argument, as far as its values go. */
const WRAPPERS = new Set([
  "Readonly",
  "Partial",
  "Required",
  "NonNullable",
  "Promise",
  "Omit",
  "Pick",
]);

export function annotationOf(node: AnyNode, scope: Scope): Type | null {
  const { typeAnnotation } = node as TypeNode;
  return typeAnnotation ? typeOf(typeAnnotation, scope) : null;
}

export function resultTypeOf(node: object, scope: Scope): Type | undefined {
  const { returnType } = node as TypeNode;
  return returnType && typeOf(returnType, scope);
}

function typeOf(node: TypeNode, scope: Scope): Type {
  const all = (nodes: readonly TypeNode[] = []) => nodes.map((one) => typeOf(one, scope));
  switch (node.type) {
    case "TSTypeReference":
    case "TSExpressionWithTypeArguments":
    case "TSInterfaceHeritage": {
      const reference = (node.typeName ?? node.expression)!;
      const name = (reference.right ?? reference).name ?? "";
      const args = all((node.typeArguments ?? node.typeParameters)?.params);
      return (WRAPPERS.has(name) && args[0]) || namedType(name, scope, args);
    }
    case "TSArrayType":
      return namedType("Array", scope, all([node.elementType!]));
    case "TSTupleType":
      return { kind: "tuple", items: all(node.elementTypes) };
    case "TSUnionType":
      return { kind: "union", options: all(node.types) };
    case "TSIntersectionType":
      return { kind: "object", members: new Map(), bases: all(node.types) };
    case "TSLiteralType":
      return { kind: "literal", value: node.literal!.value ?? "" };
    case "TSFunctionType":
    case "TSMethodSignature": {
      const result = node.returnType ?? node.typeAnnotation;
      return { kind: "function", result: result ? typeOf(result, scope) : null };
    }
    case "TSTypeLiteral":
    case "TSInterfaceDeclaration":
      return objectType(node.members ?? node.body!.body, all(node.extends), scope);
    case "TSNullKeyword":
    case "TSUndefinedKeyword":
    case "TSVoidKeyword":
      return NULL;
    default: {
      const inner = node.typeAnnotation ?? node.elementType;
      return inner
        ? typeOf(inner, scope)
        : namedType(KEYWORD.exec(node.type)?.[1]?.toLowerCase() ?? "unknown", scope);
    }
  }
}

function objectType(nodes: readonly TypeNode[], bases: readonly Type[], scope: Scope): Type {
  const members = new Map<string, Type>();
  for (const member of nodes) {
    const type = typeOf(member, scope);
    if (member.type === "TSIndexSignature")
      return namedType("Record", scope, [namedType("string", scope), type]);
    const name = member.key?.name ?? member.key?.value;
    if (name !== undefined)
      members.set(String(name), member.optional ? { kind: "union", options: [type, NULL] } : type);
  }
  return { kind: "object", members, bases };
}

/** An interface, a type alias or an enum; nothing for any other node. */
export function lowerTypeDeclaration(node: AnyNode, context: Context): Code | undefined {
  const { type, id, members } = node as TypeNode;
  const { scope } = context;
  if (type === "TSInterfaceDeclaration" || type === "TSTypeAliasDeclaration") {
    scope.declare(id!.name!).definesType = typeOf(node as TypeNode, scope);
    return build.nothing(node);
  }
  if (type !== "TSEnumDeclaration" || !members) return undefined;
  let next = 0;
  const items = members.map(({ initializer }) => {
    const value = initializer ? lower(initializer, context) : build.constant(node, next);
    if (value.kind === "constant") next = Number(value.value) + 1;
    return value;
  });
  const keys = members.map((member) => String(member.id!.name ?? member.id!.value));
  const target = build.name(id as AnyNode, scope.declare(id!.name!).name, scope);
  return build.assign(node, target, build.fresh(node, "record", items, { keys }));
}
