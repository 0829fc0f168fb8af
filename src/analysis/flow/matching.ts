import type { PathCondition } from "./path";
import { isSame, type Term } from "../../ir/term";

/** What a passed test such as `candidate.id === item.id` compares the candidate with: `item`. */
export function matchedIn(assumed: readonly PathCondition[], candidate: Term): Term | null {
  for (const { test, holds } of assumed) {
    if (!holds || test.kind !== "result" || test.name !== "==") continue;
    const [left, right] = test.operands as [Term, Term];
    const match = counterpart(left, right, candidate) ?? counterpart(right, left, candidate);
    if (match) return match;
  }
  return null;
}

/**
 * Matches two terms of the same shape. For `own` = `candidate.id` and `other` = `item.id`, gives
 * `item`.
 */
export function counterpart(own: Term, other: Term, candidate: Term): Term | null {
  if (isSame(own, candidate)) return other;
  const isSameField = own.kind === "field" && other.kind === "field" && own.name === other.name;
  const isSameSlot = own.kind === "slot" && other.kind === "slot" && isSame(own.index, other.index);
  return isSameField || isSameSlot ? counterpart(own.object, other.object, candidate) : null;
}
