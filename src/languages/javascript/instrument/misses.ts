// Whether the code around a read allows for its finding nothing.
import type { AnyNode } from "acorn";
import { methodCall } from "../syntax/tree";
import type { Source } from "./source";

const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "**"]);

/** `a[i] ?? 0`, `a[i]?.name`, `if (a[i])`, `a[i] !== last`; or the same of a variable that holds it. */
export function isTestedForNothing(source: Source, read: AnyNode): boolean {
  // `charAt` gives an empty string, which does no harm.
  if (methodCall(read)?.name === "charAt") return true;
  const node = source.outermost(read);
  const parent = source.parentOf(node)!;
  switch (parent.type) {
    case "LogicalExpression":
      return parent.left === node || isTestedForNothing(source, parent);
    case "BinaryExpression":
      return /^[=!]==?$/.test(parent.operator);
    case "UnaryExpression":
      return parent.operator === "!" || parent.operator === "typeof";
    case "MemberExpression":
      return parent.optional;
    case "VariableDeclarator":
    case "AssignmentExpression": {
      const target = parent.type === "VariableDeclarator" ? parent.id : parent.left;
      if (target === node || target.type !== "Identifier" || read.type === "Identifier")
        return false;
      const isCopy = parent.type === "VariableDeclarator" || parent.operator === "=";
      const uses = source.variableOf(target)?.references.filter((use) => !use.isWrite()) ?? [];
      return (
        isCopy && uses.some(({ identifier }) => isTestedForNothing(source, identifier as AnyNode))
      );
    }
    default:
      return parent.type === "SwitchStatement" || ("test" in parent && parent.test === node);
  }
}

/** The read goes into a calculation whose result is kept, and not only compared or looked up. */
export function isCalculatedWith(source: Source, read: AnyNode): boolean {
  const parentOf = (node: AnyNode) => source.parentOf(source.outermost(node))!;
  const isArithmetic = (node: AnyNode) =>
    node.type === "BinaryExpression" && ARITHMETIC.has(node.operator);
  let user = parentOf(read);
  if (read.type !== "MemberExpression" || !isArithmetic(user)) return false;
  const isJoin = "operator" in user && user.operator === "+";
  while (isArithmetic(user)) user = parentOf(user);
  const isStored =
    user.type === "AssignmentExpression" ||
    (user.type === "CallExpression" && /\.push$/.test(source.excerpt(user.callee)));
  return (
    isStored &&
    !(
      isJoin &&
      user.type === "AssignmentExpression" &&
      user.left.type === "Identifier" &&
      user.operator === "="
    )
  );
}
