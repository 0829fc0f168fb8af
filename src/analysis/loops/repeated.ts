import { type Change, siteOf } from "../flow/change";
import { cursorOf, isSame, mentions, progressOf } from "../../ir/term";
import type { Code } from "../../ir/code";
import { regionOf } from "../../ir/tree";
import type { Round } from "./rounds";
import { positionOf, shifts } from "./positions";
import type { Pass, AnalyzedTraversal } from "./analyze";

/** One round removes twice at the cursor's index, each time meaning the element being visited. */
export interface RepeatedRemoval {
  readonly change: Change;
  /** An inner loop repeats it; otherwise two separate tests each lead to a removal. */
  readonly isInInnerLoop: boolean;
  /** The inner loop looks for an equal value, which it may well find only once. */
  readonly isByEquality: boolean;
  /** The slot is read again between the two. */
  readonly isReread: boolean;
  readonly isDereferenced: boolean;
}

export function repeatedRemovalIn(
  round: Round,
  pass: Pass,
  traversal: AnalyzedTraversal,
): RepeatedRemoval | undefined {
  const [first, change] = round.changes.filter((one) => shifts(one, pass));
  const removesOne = (one: Change) =>
    one.removed === 1 && one.added === 0 && positionOf(one, traversal) === 0;
  if (!first || !change || !removesOne(first) || !removesOne(change)) return undefined;
  const inner =
    first.code === change.code && first.via === change.via ? change.innerLoops.at(-1) : undefined;
  const tests = change.guards.filter(({ test }) => traversal.visit.isDerived(test));
  const comparisons = tests.filter(
    ({ test }) => inner && (mentions(test, cursorOf(inner)) || mentions(test, progressOf(inner))),
  );
  const isSeparate =
    regionOf(siteOf(first)) !== regionOf(siteOf(change)) && change.innerLoops.length === 0;
  if (inner ? comparisons.length === 0 : !isSeparate) return undefined;
  const rereads = pass.run.reads.filter(
    (read) =>
      read.after === first &&
      isSame(read.collection, pass.collection) &&
      isSame(read.index, first.at),
  );
  return {
    change,
    isInInnerLoop: !!inner,
    isByEquality: comparisons.some(
      ({ test, holds }) => holds && test.kind === "result" && test.name === "==",
    ),
    isReread: rereads.length > 0,
    isDereferenced: rereads.some(({ code }) => isDereferenced(code)),
  };
}

function isDereferenced(code: Code): boolean {
  const { parent } = code;
  return parent?.kind === "field" || (parent?.kind === "call" && parent.receiver === code);
}
