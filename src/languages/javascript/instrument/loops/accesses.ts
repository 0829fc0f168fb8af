import type { AnyNode } from "acorn";
import { isFunction, memberName, methodCall, unwrap, walk } from "../../syntax/tree";
import type { Source } from "../source";
import { integerOf } from "./linear";

const READS = new Set(["at", "item", "charAt", "charCodeAt", "codePointAt"]);

/** A use of one slot: `a[i]`, `a.at(i)`, `a.item(i)`, `a.splice(i, …)`. */
export interface Access {
  readonly node: AnyNode;
  readonly object: AnyNode;
  readonly index: AnyNode;
  readonly kind: "read" | "write" | "removal" | "insertion";
}

export function accessOf(source: Source, node: AnyNode): Access | undefined {
  if (node.type === "MemberExpression") {
    if (!node.computed || memberName(node) !== undefined) return undefined;
    const kind = isOverwritten(source, node) ? "write" : "read";
    return { node, object: node.object, index: node.property, kind };
  }
  const call = methodCall(node);
  const [index, count] = call?.args ?? [];
  if (!call || !index || index.type === "SpreadElement") return undefined;
  const object = receiverOf(node)!;
  if (READS.has(call.name)) return { node, object, index, kind: "read" };
  if (call.name !== "splice") return undefined;
  return { node, object, index, kind: count && integerOf(count) === 0 ? "insertion" : "removal" };
}

/** As it is written, with any type assertion. */
export function receiverOf(call: AnyNode): AnyNode | undefined {
  const callee = call.type === "CallExpression" ? unwrap(call.callee) : undefined;
  return callee?.type === "MemberExpression" ? callee.object : undefined;
}

/** Whether the expression is given a value without first being read. */
export function isOverwritten(source: Source, expression: AnyNode): boolean {
  const node = source.outermost(expression);
  const parent = source.parentOf(node);
  switch (parent?.type) {
    case "AssignmentExpression":
      return parent.left === node && parent.operator === "=";
    case "AssignmentPattern":
    case "ForOfStatement":
    case "ForInStatement":
      return parent.left === node;
    case "Property":
      return parent.value === node && source.parentOf(parent)?.type === "ObjectPattern";
    default:
      return parent?.type === "ArrayPattern" || parent?.type === "RestElement";
  }
}

/** Visits the code that runs as part of `root`, and not the functions and classes that it makes. */
export function walkInline(root: AnyNode, visit: (node: AnyNode) => void): void {
  walk(root, (node) => {
    if (isFunction(node) || node.type === "ClassBody" || node.type === "WithStatement")
      return false;
    visit(node);
  });
}

/** In the order of the text. */
export function accessesIn(source: Source, roots: readonly AnyNode[]): Access[] {
  const accesses: Access[] = [];
  for (const root of roots) {
    walkInline(root, (node) => {
      const access = accessOf(source, node);
      if (access) accesses.push(access);
    });
  }
  return accesses.sort((a, b) => a.index.start - b.index.start);
}
