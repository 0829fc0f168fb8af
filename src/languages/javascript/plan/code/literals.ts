import type { AnyNode } from "acorn";
import { unwrap } from "../../syntax/tree";
import { textOf } from "./module";

/** `3`, `-3`, `"a"`, `` `a` ``, `/a/`, `null` or `undefined`. */
export function isConstant(node: AnyNode): boolean {
  if (node.type === "Identifier") return node.name === "undefined";
  if (node.type === "TemplateLiteral") return node.expressions.length === 0;
  return node.type === "UnaryExpression"
    ? node.operator === "-" && isConstant(node.argument)
    : node.type === "Literal";
}

/** A collection literal that holds data of its own, and is not a copy such as `[...items]`. */
export function isDataLiteral(node: AnyNode): boolean {
  if (node.type === "ArrayExpression")
    return node.elements.some((each) => each && each.type !== "SpreadElement");
  const isWrapped = node.type === "NewExpression" && /^(Set|Map)$/.test(textOf(node.callee));
  return isWrapped && !!node.arguments[0] && isDataLiteral(unwrap(node.arguments[0]));
}

/** Sees through `Object.freeze(…)` and `Object.seal(…)`. */
export function withoutFreeze(node: AnyNode): AnyNode {
  const isFrozen =
    node.type === "CallExpression" && /^Object\.(freeze|seal)$/.test(textOf(node.callee));
  return isFrozen && node.arguments[0] ? unwrap(node.arguments[0]) : node;
}
