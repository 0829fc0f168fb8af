import type { AnyNode } from "acorn";
import { forEachChild, isFunction, memberName } from "../../syntax/tree";
import { type Binding, declarationsOf } from "../code/bindings";
import { requiredBy } from "../code/imports";
import { moduleOf, parentOf, textOf, variableOf } from "../code/module";
import { isEnum, keyName } from "../code/typescript";
import { isInBody, isLifted, type Excerpt } from "../excerpt";

/** A use of a name that is declared outside the code being copied. */
export interface Reference {
  /** An identifier, or `namespace.member`. */
  readonly node: AnyNode;
  readonly binding: Binding;
  /** It is read as soon as the code is, and not when some function is called. */
  readonly isEager: boolean;
}

export interface Contents {
  readonly references: Reference[];
  /** The property names that the code mentions: only such members of a class are needed. */
  readonly memberNames: Set<string>;
  /** Declarators that the snippet declares elsewhere. */
  readonly removed: AnyNode[];
}

const cache = new WeakMap<Excerpt, Map<AnyNode, Contents>>();

export function contentsOf(excerpt: Excerpt, root: AnyNode): Contents {
  const known = cache.get(excerpt) ?? new Map<AnyNode, Contents>();
  cache.set(excerpt, known);
  if (!known.has(root)) known.set(root, readContents(excerpt, root));
  return known.get(root)!;
}

/** More files were loaded, so names may mean something else now. */
export function forgetContents(excerpt: Excerpt): void {
  cache.delete(excerpt);
}

function readContents(excerpt: Excerpt, root: AnyNode): Contents {
  const contents: Contents = { references: [], memberNames: new Set(), removed: [] };
  const visit = (node: AnyNode, isEager: boolean): void => {
    if ((node.type as string) === "Decorator") return;
    if (
      node !== root &&
      node.type === "VariableDeclarator" &&
      (requiredBy(node) || isLifted(excerpt, node))
    ) {
      contents.removed.push(node);
      return;
    }
    const binding = bindingAt(excerpt, node);
    if (binding && !isLocal(excerpt, binding, root)) {
      contents.references.push({ node, binding, isEager });
      return;
    }
    const name = mentionedName(node);
    if (name !== undefined) contents.memberNames.add(name);
    if (isEnum(node)) {
      visit((node as AnyNode as { id: AnyNode }).id, isEager);
      const outer = contents.references.length;
      for (const { initializer } of node.members) if (initializer) visit(initializer, isEager);
      // In an initializer, a bare name may be another member.
      const members = node.members.map(({ id }) => keyName(id));
      const used = contents.references.splice(outer);
      contents.references.push(...used.filter((one) => !members.includes(textOf(one.node))));
      return;
    }
    const isLater = isFunction(node) || (node.type === "PropertyDefinition" && !node.static);
    forEachChild(node, (child) => visit(child, isEager && !isLater));
  };
  visit(root, true);
  return contents;
}

export function mentionedName(node: AnyNode): string | undefined {
  if (node.type === "PrivateIdentifier") return `#${node.name}`;
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  return node.type === "Property" ? keyName(node.key, node.computed) : memberName(node);
}

function bindingAt(excerpt: Excerpt, node: AnyNode): Binding | undefined {
  if (node.type === "MemberExpression") {
    const name = memberName(node);
    const isHung =
      excerpt.extent !== "program" &&
      node.object.type === "Identifier" &&
      excerpt.workspace.constructorAt(textOf(node));
    if (isHung) return isHung;
    const owner = name === undefined ? undefined : bindingAt(excerpt, node.object);
    // A namespace that runs as it is written keeps its members to itself.
    const isIntact =
      owner &&
      excerpt.extent === "program" &&
      declarationsOf(owner).some((each) => isInBody(excerpt, each));
    return owner && !isIntact ? excerpt.workspace.memberOf(owner, name!) : undefined;
  }
  if (!/^(JSX)?Identifier$/.test(node.type) || isShorthandKey(node)) return undefined;
  return variableOf(node) || moduleOf(node).undeclared.has(node)
    ? excerpt.workspace.bindingOf(node)
    : undefined;
}

function isShorthandKey(node: AnyNode): boolean {
  const parent = parentOf(node);
  return (
    parent?.type === "Property" && parent.shorthand && parent.key === node && parent.value !== node
  );
}

function isLocal(excerpt: Excerpt, binding: Binding, root: AnyNode): boolean {
  if (binding.kind !== "variable") return false;
  const { scope, identifiers, defs } = binding.variable;
  // The scope of a namespace has no place in the text.
  const { start = -1, end = -1 } = scope.block as { start?: number; end?: number };
  const isWithin = root.start <= start && end <= root.end && scope.type !== "module";
  if (!isWithin || moduleOf(identifiers[0] as AnyNode) !== moduleOf(root)) return false;
  const declaration = defs[0]?.node as AnyNode;
  return defs[0]?.type !== "Variable" || !parentOf(declaration) || !isLifted(excerpt, declaration);
}
