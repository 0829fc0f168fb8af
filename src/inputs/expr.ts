import type { Condition, Constant, Expr, Kind, Made, Scalar, Value } from "./value";

export const UNKNOWN: Expr = { is: "unknown" };
export const NOTHING: Constant = { is: "constant", value: null, type: "undefined" };
export const TRUE = constant(true);
/** The index of the element that the solver is working on. */
export const SLOT = formula("slot");

export function constant(value: Scalar): Constant {
  return { is: "constant", value };
}

/** A formula that grows too large is given up, since each assignment could double it. */
export function formula(op: string, ...operands: Expr[]): Expr {
  const size = operands.reduce((sum, one) => sum + (one.is === "formula" ? one.size : 1), 1);
  return size > 240 ? UNKNOWN : { is: "formula", op, operands, size };
}

export function made(type: Kind | null, items: Expr[] = [], rest: Partial<Made> = {}): Made {
  return { is: "made", type, items, fields: new Map(), conditions: [], ...rest };
}

export function truthOf({ test, holds }: Condition): Expr {
  return holds ? test : formula("not", test);
}

export function allOf(conditions: readonly Condition[]): Expr {
  return conditions.length === 1
    ? truthOf(conditions[0]!)
    : formula("and", TRUE, ...conditions.map(truthOf));
}

/** These give one of their operands, or something that stands for it. */
const FIRST_CHOICE: Readonly<Record<string, number>> = {
  if: 1,
  or: 0,
  and: 1,
  else: 0,
  "by-slot": 0,
  same: 0,
  lower: 0,
  upper: 0,
  trim: 0,
};

/** The one object that is worth following among those that an expression may give. */
export function objectOf(expr: Expr): Expr {
  const first = expr.is === "formula" ? FIRST_CHOICE[expr.op] : undefined;
  if (expr.is !== "formula" || first === undefined) return expr;
  const choices = expr.operands.slice(first).map(objectOf);
  if (expr.op === "and") return choices.at(-1)!;
  return (
    choices.find(({ is }) => is === "value") ??
    choices.find(
      (one) => one.is === "closure" || (one.is === "made" && (one.items.length > 0 || one.source)),
    ) ??
    choices.find(({ is }) => is === "made") ??
    expr
  );
}

export function valueIn(expr: Expr | undefined): Value | undefined {
  const object = expr && objectOf(expr);
  return object?.is === "value" ? object : undefined;
}

const knownLeaves = new WeakMap<Expr, Expr[]>();

/** What an expression is worked out from. */
export function leavesOf(expr: Expr): Expr[] {
  if (expr.is === "made")
    return expr.source ? [] : expr.items.filter(({ is }) => is === "constant");
  if (expr.is !== "formula" || expr.op === "slot") return [expr];
  return knownLeaves.get(expr) ?? knownLeaves.set(expr, expr.operands.flatMap(leavesOf)).get(expr)!;
}

export function valuesIn(expr: Expr): Value[] {
  return [...new Set(leavesOf(expr).filter((leaf) => leaf.is === "value"))];
}

/** The collection that a copy or a view goes back to. */
export function originalOf(expr: Expr): Expr {
  const object = objectOf(expr);
  return object.is === "made" && object.source ? originalOf(object.source) : object;
}
