import type { AnyNode } from "acorn";

/** What TypeScript adds to JavaScript's nodes. The parser plugin declares none of it. */
interface Extras {
  readonly declare?: boolean;
  /** Of `constructor(private x)`. */
  readonly parameter?: AnyNode;
}

export interface EnumNode {
  readonly members: readonly { readonly id: AnyNode; readonly initializer?: AnyNode }[];
}

export function extrasOf(node: AnyNode): Extras {
  return node as Extras;
}

export function isEnum(node: AnyNode): node is AnyNode & EnumNode {
  return (node.type as string) === "TSEnumDeclaration";
}

export function isNamespace(node: AnyNode): boolean {
  return (node.type as string) === "TSModuleDeclaration";
}

/** The statements of a program, a block or a namespace, with any `export` taken off. */
export function statementsOf(block: AnyNode): AnyNode[] {
  const { body } = block as { body?: AnyNode | AnyNode[] };
  if (!body) return [];
  if (Array.isArray(body)) return body.map(withoutExport);
  return isNamespace(body) ? [body] : statementsOf(body);
}

export function withoutExport(statement: AnyNode): AnyNode {
  const isExport =
    statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (isExport && statement.declaration ? statement.declaration : statement) as AnyNode;
}

/** A function's parameters as patterns, without TypeScript's `this`. */
export function parametersOf({ params }: { params: readonly AnyNode[] }): AnyNode[] {
  return params
    .map((param) => extrasOf(param).parameter ?? param)
    .filter((param) => param.type !== "Identifier" || param.name !== "this");
}

/** The name of a property, a method or an enum's member. `[Symbol.iterator]` gives "@@iterator". */
export function keyName(key: AnyNode, isComputed = false): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (key.type === "Identifier") return isComputed ? undefined : key.name;
  if (key.type !== "MemberExpression" || key.property.type !== "Identifier") return undefined;
  const isSymbol = key.object.type === "Identifier" && key.object.name === "Symbol";
  return isSymbol ? `@@${key.property.name}` : undefined;
}
