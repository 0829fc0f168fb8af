// How a loop's body moves its index variable.
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import {
  bare,
  endOf,
  integerOf,
  isWithin,
  signOf,
  splitOffset,
  startOf,
  statementsOf,
} from "./nodes";
import type { Program } from "./program";
import type { Variable } from "./variables";

export interface Step {
  readonly direction: number;
  /** Signed; nothing where the text does not give it. */
  readonly amount: number | undefined;
}

/** The step that a write makes: `i += 1`, `i = i - 2`, `i += width`. */
export function stepOf({ variables }: Program, write: Node): Step | undefined {
  if ("binaryOperator" in write) {
    if (write.binaryOperator !== "+" && write.binaryOperator !== "-") return undefined;
    const sign = signOf(write.binaryOperator);
    const size = integerOf(write.value);
    if (size === undefined) return { direction: sign, amount: undefined };
    return { direction: Math.sign(sign * size), amount: sign * size };
  }
  const value = valueOf(write);
  const sum = value && splitOffset(value);
  if (!sum || sum.offset === 0 || variables.readBy(sum.base) !== variables.of(write))
    return undefined;
  return { direction: Math.sign(sum.offset), amount: sum.offset };
}

/** The right side of a plain assignment to a variable. */
export function valueOf(write: Node | undefined): Node | undefined {
  const isPlain =
    write instanceof prism.LocalVariableWriteNode ||
    write instanceof prism.InstanceVariableWriteNode;
  return isPlain ? write.value : undefined;
}

/**
 * The index less the value that `variable` had when `body` began. Nothing if the index is not that
 * variable plus a constant, or if the variable may or may not have moved on the way.
 */
export function offsetFrom(
  program: Program,
  variable: Variable,
  body: Node | null,
  index: Node,
): number | undefined {
  const { base, offset } = splitOffset(index);
  if (program.variables.readBy(base) !== variable) return undefined;
  if (!body || !isWithin(index, body)) return offset;
  let total = offset;
  for (const write of variable.writes) {
    if (!isWithin(write, body) || endOf(write) > startOf(index)) continue;
    if (!canReach(program, write, index)) continue;
    const amount = alwaysPrecedes(program, write, index)
      ? stepOf(program, write)?.amount
      : undefined;
    if (amount === undefined) return undefined;
    total += amount;
  }
  return total;
}

/** The earlier node is a whole statement, or its value, in a list that holds the later one. */
export function alwaysPrecedes(program: Program, earlier: Node, later: Node): boolean {
  const parent = program.parentOf(earlier);
  if (!parent || endOf(earlier) > startOf(later)) return false;
  if (parent instanceof prism.StatementsNode && isWithin(later, parent)) return true;
  const isConditional =
    (parent instanceof prism.StatementsNode &&
      !(program.parentOf(parent) instanceof prism.ParenthesesNode)) ||
    parent instanceof prism.AndNode ||
    parent instanceof prism.OrNode;
  return !isConditional && alwaysPrecedes(program, parent, later);
}

function canReach(program: Program, earlier: Node, later: Node): boolean {
  let child = earlier;
  for (const parent of program.ancestorsOf(earlier)) {
    if (isWithin(later, parent)) return !isBranching(parent) || child === parent.predicate;
    if (isJump(statementsOf(parent).at(-1))) return false;
    child = parent;
  }
  return true;
}

export function isBranching(node: Node): node is prism.IfNode | prism.UnlessNode | prism.CaseNode {
  return (
    node instanceof prism.IfNode ||
    node instanceof prism.UnlessNode ||
    node instanceof prism.CaseNode
  );
}

function isJump(node: Node | undefined): boolean {
  const jumps = [prism.NextNode, prism.BreakNode, prism.ReturnNode];
  return node !== undefined && jumps.some((kind) => bare(node) instanceof kind);
}
