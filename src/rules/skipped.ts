import { reentered } from "./reentered";
import { isKeyed } from "../analysis/loops/positions";
import { slipIn } from "../analysis/loops/shifts";
import { changingRounds, type LoopAnalysis } from "../analysis/loops/analyze";
import { about, type Prediction, route, type Rule, say, walkedName } from "./prediction";
import type { Change } from "../analysis/flow/change";

export const skipped: Rule = function* (_program, analyses) {
  for (const { analysis, traversal, pass, round } of changingRounds(analyses)) {
    const slip = slipIn(round, pass, traversal);
    if (slip?.kind === "skipped")
      yield shifted(analysis, slip.change, slip.isCertain && pass.isCertain);
    const [only, other] = round.changes;
    const popsAlways = only?.effect === "remove-last" && !other && only.guards.length === 0;
    if (popsAlways && !slip && round.goesOn && !traversal.isIndexed && traversal.direction > 0) {
      yield endsHalfway(analysis, only, false);
    }
    const [reordering, undoing] = round.changes.filter(
      ({ effect }) => effect === "reorder" || effect === "sort",
    );
    if (reordering && !undoing && round.goesOn && traversal.readsElements && !isKeyed(pass)) {
      yield reordered(
        analysis,
        reordering,
        reordering.effect === "reorder" && !traversal.isIndexed,
      );
    }
  }
  for (const analysis of analyses) yield* reentered(analysis, "skipped");
};

function shifted(analysis: LoopAnalysis, change: Change, isCertain: boolean): Prediction {
  const name = { code: walkedName(analysis) };
  const common = { rule: "skipped", isCertain, ...about(analysis, change) } as const;
  const action =
    change.removed === 0 && change.effect !== "put" ? "Inserting into" : "Removing from";
  if (analysis.traversal!.direction < 0) {
    const message = say`${action} ${name} here makes the loop, which counts down, skip an element.`;
    const why = say`After this change the cursor lands below the element whose turn is next, so the loop never visits that one.`;
    return { ...common, message, why: [why, ...route(change)] };
  }
  const { readsElements, visit } = analysis.traversal!;
  if (!readsElements && !visit.isDerived(change.at ?? change.value))
    return endsHalfway(analysis, change, isCertain);
  const message = isCertain
    ? say`${action} ${name} while the loop walks it skips the next element.`
    : say`${action} ${name} while the loop walks it skips an element, if the removed one is not ahead of the cursor.`;
  const why =
    change.effect === "put"
      ? say`The last element of ${name} is moved into a slot that the cursor is about to leave, so the loop never visits it.`
      : say`The removal shifts every later element of ${name} one slot to the left, and the cursor still moves one to the right. The element that slid into the cursor's slot is never visited.`;
  return { ...common, message, why: [why, ...route(change)] };
}

function endsHalfway(analysis: LoopAnalysis, change: Change, isCertain: boolean): Prediction {
  const name = { code: walkedName(analysis) };
  return {
    rule: "skipped",
    isCertain,
    ...about(analysis, change),
    message: say`${name} shrinks while the loop moves towards its end, so the loop ends early and skips the rest.`,
    why: [
      say`Each round moves the cursor up by one and brings the end of ${name} one nearer. The two meet about halfway.`,
      ...route(change),
    ],
  };
}

function reordered(analysis: LoopAnalysis, change: Change, isCertain: boolean): Prediction {
  const name = { code: walkedName(analysis) };
  return {
    rule: "skipped",
    isCertain,
    ...about(analysis, change),
    message: say`Reordering ${name} while the loop walks it can skip some elements and repeat others.`,
    why: [
      say`${{ code: change.name }} works in place. The cursor keeps its slot number while the elements change slots, so one that moves behind it is never visited.`,
      ...route(change),
    ],
  };
}
