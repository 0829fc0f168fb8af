import * as prism from "../syntax/tree";
import { type Node, walk } from "../syntax/tree";

export type IndexWrite =
  prism.IndexOperatorWriteNode | prism.IndexOrWriteNode | prism.IndexAndWriteNode;
export type ConditionalLoop = prism.WhileNode | prism.UntilNode;

export function words(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}

export function bare(node: Node): Node {
  if (!(node instanceof prism.ParenthesesNode)) return node;
  const statements = statementsOf(node.body);
  return statements.length === 1 ? bare(statements[0]!) : node;
}

export function statementsOf(body: Node | null): readonly Node[] {
  if (body instanceof prism.StatementsNode) return body.body;
  return body instanceof prism.BeginNode ? statementsOf(body.statements) : [];
}

export function argumentsOf(call: { arguments_: prism.ArgumentsNode | null }): readonly Node[] {
  return call.arguments_?.arguments_ ?? [];
}

/** The node as a call of one of these methods, looking through parentheses. */
export function asCall(node: Node | null | undefined, names: Pick<ReadonlySet<string>, "has">) {
  const inner = node && bare(node);
  return inner instanceof prism.CallNode && names.has(inner.name) ? inner : undefined;
}

/** Larger numbers are no strides or offsets, and would not fit the probe's events. */
const LARGEST_CONSTANT = 1_000_000;

export function integerOf(node: Node | null | undefined): number | undefined {
  const inner = node && bare(node);
  if (!(inner instanceof prism.IntegerNode)) return undefined;
  const value = Number(inner.value);
  return Math.abs(value) <= LARGEST_CONSTANT ? value : undefined;
}

const SUM = words("+ -");
const STEP_BY_NAME = new Map([
  ["succ", 1],
  ["next", 1],
  ["pred", -1],
]);

/** Splits `base + 1 - 3` into the base and the constant that is added. */
export function splitOffset(node: Node): { base: Node; offset: number } {
  const inner = bare(node);
  if (!(inner instanceof prism.CallNode) || !inner.receiver) return { base: inner, offset: 0 };
  const amount = SUM.has(inner.name) ? integerOf(argumentsOf(inner)[0]) : undefined;
  const added = amount === undefined ? STEP_BY_NAME.get(inner.name) : signOf(inner.name) * amount;
  if (added === undefined) return { base: inner, offset: 0 };
  const { base, offset } = splitOffset(inner.receiver);
  return { base, offset: offset + added };
}

export function signOf(operator: string): number {
  return operator === "-" ? -1 : 1;
}

export function isIndexWrite(node: Node): node is IndexWrite {
  return (
    node instanceof prism.IndexOperatorWriteNode ||
    node instanceof prism.IndexOrWriteNode ||
    node instanceof prism.IndexAndWriteNode
  );
}

export function isConditionalLoop(node: Node): node is ConditionalLoop {
  return node instanceof prism.WhileNode || node instanceof prism.UntilNode;
}

export function isConstantNamed(node: Node | null, name: string): boolean {
  const isRooted = node instanceof prism.ConstantPathNode && !node.parent;
  return (isRooted || node instanceof prism.ConstantReadNode) && node.name === name;
}

export function isImmutableLiteral(node: Node): boolean {
  return [
    prism.IntegerNode,
    prism.FloatNode,
    prism.SymbolNode,
    prism.NilNode,
    prism.TrueNode,
    prism.FalseNode,
  ].some((kind) => node instanceof kind);
}

/** An argument that is one value and can stand in parentheses. */
export function isPlainArgument(node: Node): boolean {
  return !(
    (node instanceof prism.ArrayNode && !node.openingLoc) ||
    node instanceof prism.SplatNode ||
    node instanceof prism.KeywordHashNode ||
    node instanceof prism.ForwardingArgumentsNode
  );
}

export function isMethodBoundary(node: Node): boolean {
  return (
    node instanceof prism.DefNode ||
    node instanceof prism.ClassNode ||
    node instanceof prism.ModuleNode ||
    node instanceof prism.SingletonClassNode
  );
}

export function isWithin(inner: Node, outer: Node): boolean {
  return startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

/** In bytes: only for comparing positions. */
export function startOf({ location }: Node): number {
  return location.startOffset;
}

export function endOf({ location }: Node): number {
  return location.startOffset + location.length;
}

/**
 * Visits what runs as ordinary code, parents first. Left out: the operand of `defined?`, whose
 * answer depends on its syntax; patterns; and the value of a shorthand key, which has no text.
 */
export function walkCode(root: Node, visit: (node: Node) => boolean | void): void {
  const patterns = new Set<Node>();
  walk(root, (node) => {
    if (node instanceof prism.DefinedNode || node instanceof prism.ImplicitNode) return false;
    if (patterns.has(node)) return false;
    if ("pattern" in node) patterns.add(node.pattern);
    return visit(node);
  });
}

/** The nodes of a loop's body or test, without the methods that are defined there. */
export function nodesIn(...roots: (Node | null)[]): Node[] {
  const found: Node[] = [];
  for (const root of roots) {
    if (root) walkCode(root, (node) => !isMethodBoundary(node) && found.push(node) > 0);
  }
  return found;
}
