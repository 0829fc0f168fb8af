// Loops that a reasonable program may mean as they stand. A re-run shows that a fix visits each
// element once, but not that this was wanted, so a fix for one of these is unsafe.
import type { Code } from "../ir/code";
import { encloses } from "../ir/tree";
import { ancestorsOf, spellingOf } from "./loop/code";
import { effectOfJump, guardsOf, isInRound, jumpsIn, runsWhenever } from "./loop/flow";
import type { FaultyLoop, Removal } from "./loop/model";
import { alwaysRemoves, distanceFromCursor, removesLater } from "./loop/removals";
import { planAdvance, planOverrun } from "./loop/slips";

/** Why a fix for this loop is unsafe, in words for the user; null if it is safe. */
export function cautionOf(loop: FaultyLoop): string | null {
  const { rule, name, walked, indexUses, removals } = loop;
  if (rule === "quadratic") return null;
  if (rule === "skipped-pair") {
    return `an element of ${name} that has taken its neighbour would take the next one too`;
  }
  if (planAdvance(loop) && !indexUses.some(({ role }) => role === "element")) {
    return `${loop.head.index!.name} would move by 1, and the loop may have been meant to change something else`;
  }
  if (walked !== "list" || planAdvance(loop) || planOverrun(loop)) return null;
  if (removals.some((removal) => mayBeStride(loop, removal))) {
    return `the loop now takes every second element of ${name}, and would take them all`;
  }
  const shown = indexUses.find(({ role }) => role === "shown");
  return shown
    ? `${spellingOf(loop.file, shown.code)} is printed, stored or handed on, and each fix counts it differently after a removal`
    : null;
}

/** A removal at the index in every round, which is also a way to take every second element. */
function mayBeStride(loop: FaultyLoop, removal: Removal): boolean {
  const { code, slot, isDelegated } = removal;
  if (isDelegated && !alwaysRemoves(loop, removal)) return false;
  const isByIndex = slot !== null && distanceFromCursor(loop, slot) !== undefined;
  const { head } = loop;
  // A condition that only breaks out does not select elements, so it does not count as a guard.
  const ends = (arm: Code | null) =>
    !!arm &&
    jumpsIn(arm).some((jump) => effectOfJump(head, jump) === "exit" && runsWhenever(arm, jump));
  const isExit = ({ parent }: Code) =>
    parent?.kind === "branch" &&
    !encloses(parent, code) &&
    (ends(parent.ifTrue) || ends(parent.ifFalse));
  const isRescue = ancestorsOf(code, head.body).some(
    (each) => each.kind === "attempt" && each.rescues.some((rescue) => encloses(rescue, code)),
  );
  const isInEachRound = isInRound(head, code) && guardsOf(head, code).every(isExit);
  return isByIndex && !removesLater(loop) && isInEachRound && !isRescue;
}
