// Indices are kept as sums, so that `i + 1 - 1` is known to be `i` in any spelling.
import { OR_DEFAULT } from "../../ir/build";
import { constant, isSame, NOTHING, type Part, resultOf, type Term } from "../../ir/term";

export function numberOf(term: Term | null | undefined): number | null {
  return term?.kind === "constant" && typeof term.value === "number" ? term.value : null;
}

export function partsOf(term: Term): readonly Part[] {
  if (term.kind === "sum") return term.parts;
  return numberOf(term) === null ? [[term, 1]] : [];
}

export function offsetOf(term: Term): number {
  return term.kind === "sum" ? term.offset : (numberOf(term) ?? 0);
}

export function add(left: Term, right: Term, sign: 1 | -1 = 1): Term {
  const byKey = new Map(partsOf(left).map((part) => [part[0].key, part]));
  for (const [term, factor] of partsOf(right)) {
    byKey.set(term.key, [term, (byKey.get(term.key)?.[1] ?? 0) + sign * factor]);
  }
  const parts = [...byKey.values()].filter(([, factor]) => factor !== 0);
  parts.sort(([a], [b]) => (a.key < b.key ? -1 : 1));
  const offset = offsetOf(left) + sign * offsetOf(right);
  const [only] = parts;
  if (!only) return constant(offset);
  if (parts.length === 1 && only[1] === 1 && offset === 0) return only[0];
  const key = `(${parts.map(([term, factor]) => `${factor}*${term.key}`).join("+")}+${offset})`;
  return { kind: "sum", parts, offset, key };
}

/** `left - right`, where that is a known number. */
export function distance(left: Term, right: Term): number | null {
  return numberOf(add(left, right, -1));
}

/** Gives every comparison as `<`, `==` or the negation of one, so that opposite tests are related. */
export function operate(operator: string, operands: readonly Term[]): Term {
  const [left, right] = operands;
  if (left && operator === "!") return negate(left);
  if (!left || !right || operands.length > 2) return resultOf(operator, operands);
  switch (operator) {
    case OR_DEFAULT:
      return isSame(left, NOTHING) ? right : left;
    case "+":
      return isText(left) || isText(right) ? resultOf(operator, operands) : add(left, right);
    case "-":
      return add(left, right, -1);
    case "<":
      return isLess(left, right);
    case ">":
      return isLess(right, left);
    case ">=":
      return negate(isLess(left, right));
    case "<=":
      return negate(isLess(right, left));
    case "==":
      return isEqual(left, right);
    case "!=":
      return negate(isEqual(left, right));
    default:
      return resultOf(operator, operands);
  }
}

function isText(term: Term): boolean {
  if (term.kind === "constant") return typeof term.value === "string";
  return term.kind === "result" && term.name === "+";
}

function isLess(left: Term, right: Term): Term {
  if (leastOf(add(left, right, -1)) >= 0) return constant(false);
  return leastOf(add(right, left, -1)) > 0 ? constant(true) : resultOf("<", [left, right]);
}

/**
 * A lower bound of the term. A loop's index is never negative, so it never equals the -1 of "not
 * found".
 */
function leastOf(term: Term): number {
  const isIndex = ([part, factor]: Part) =>
    factor > 0 &&
    (part.kind === "progress" || (part.kind === "cursor" && part.loop.drive.by === "elements"));
  return partsOf(term).every(isIndex) ? offsetOf(term) : -Infinity;
}

function isEqual(left: Term, right: Term): Term {
  if (left.kind === "constant" && right.kind === "constant")
    return constant(left.key === right.key);
  const isOneSlot =
    left.kind === "slot" &&
    right.kind === "slot" &&
    isSame(left.object, right.object) &&
    isSame(left.index, right.index);
  if (isOneSlot) return constant(isSame(left, right));
  const gap = add(left, right, -1);
  if (leastOf(gap) > 0 || leastOf(add(right, left, -1)) > 0) return constant(false);
  return numberOf(gap) === 0 ? constant(true) : resultOf("==", [left, right]);
}

function negate(term: Term): Term {
  return resultOf("!", [term]);
}

/** The term under any negations, and whether their number is odd. */
export function withoutNegation(term: Term): [term: Term, isNegated: boolean] {
  if (term.kind !== "result" || term.name !== "!") return [term, false];
  const [inner, isNegated] = withoutNegation(term.operands[0]!);
  return [inner, !isNegated];
}
