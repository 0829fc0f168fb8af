// Why a loop that changes its collection is right. The rules keep quiet wherever they are unsure,
// so their silence proves nothing: each change on each path needs a reason of its own here.
import type { Sentence } from "../trace/view";
import { type Change, growthOf } from "../analysis/flow/change";
import { isSame, ZERO } from "../ir/term";
import { partsWhere } from "../ir/tree";
import type { Code } from "../ir/code";
import { plainValueOf } from "../analysis/flow/origins";
import { soughtIn } from "../analysis/loops/likeness";
import type { Round } from "../analysis/loops/rounds";
import { isCurrentKey, isKeyed, positionOf } from "../analysis/loops/positions";
import type { Pass, LoopAnalysis, AnalyzedTraversal } from "../analysis/loops/analyze";
import { changedName, say, walkedName } from "../rules/prediction";

/** The changes to the walked collection, to the one it was copied from, or to the one it drains. */
export function involvedChanges(analysis: LoopAnalysis): Change[] {
  const { traversal, effects } = analysis;
  const walked = traversal?.collection;
  const subjects = traversal
    ? traversal.passes.map(({ collection }) => collection)
    : measuredIn(analysis);
  if (walked?.kind === "copy") subjects.push(walked.of);
  const setsField = ({ effect, code }: Change) => effect === "overwrite" && code.kind === "assign";
  return effects.changes.filter(
    (change) => !setsField(change) && subjects.some((one) => isSame(one, change.collection)),
  );
}

/** The collections whose length or emptiness a `while` loop tests. */
function measuredIn({ loop: { drive }, program }: LoopAnalysis) {
  if (drive.by !== "test") return [];
  const tests = partsWhere(
    drive.test,
    (code): code is Code => code.kind === "field" || code.kind === "call",
  );
  return tests.flatMap((code) => {
    if (code.kind === "field")
      return code.name === "length" ? plainValueOf(code.object, program) : [];
    const isEmptinessTest =
      code.kind === "call" && (code.name === "empty?" || code.name === "any?");
    return isEmptinessTest && code.receiver ? plainValueOf(code.receiver, program) : [];
  });
}

/** Nothing unless every change is known to be harmless. */
export function whySafe(analysis: LoopAnalysis): Sentence[] {
  const { traversal, effects, loop } = analysis;
  const changes = involvedChanges(analysis);
  if (!effects.isComplete || changes.some(({ isDeferred }) => isDeferred)) return [];
  if (changes.length === 0)
    return loop.drive.by === "elements" && loop.drive.mutator && traversal
      ? [compacts(analysis)]
      : [];
  if (!traversal) return whyDrainIsSafe(changes);
  if (traversal.passes.length === 0) return whyCopyIsSafe(changes, analysis);
  const reasons = traversal.passes.flatMap((pass) =>
    pass.rounds
      .filter((round) => round.changes.length > 0)
      .map((round) =>
        pass.run.isComplete ? reasonFor(round, pass, traversal, analysis) : undefined,
      ),
  );
  if (reasons.includes(undefined)) return [];
  return [...new Map(reasons.map((reason) => [JSON.stringify(reason), reason!])).values()];
}

function compacts(analysis: LoopAnalysis): Sentence {
  return say`${{ code: analysis.loop.label }} does the removing itself: it visits each element of ${{ code: walkedName(analysis) }} once, and copies those that stay down over the gaps.`;
}

function whyDrainIsSafe(changes: readonly Change[]): Sentence[] {
  const takesFromEnd = ({ effect }: Change) =>
    effect === "remove-first" || effect === "remove-last";
  if (!changes.every((change) => takesFromEnd(change) && change.guards.length === 0)) return [];
  const name = { code: changedName(changes[0]!.code) };
  return [
    say`The loop drains ${name} from one end and tests its length afresh each round. It keeps no cursor that a shift could upset.`,
  ];
}

function whyCopyIsSafe(changes: readonly Change[], analysis: LoopAnalysis): Sentence[] {
  const { traversal } = analysis;
  const usesOwnIndex = (change: Change) =>
    !soughtIn(change) && traversal!.visit.isDerived(change.at) && growthOf([change]) !== 0;
  if (traversal!.direction > 0 && changes.some(usesOwnIndex)) return [];
  const changed = { code: changedName(changes[0]!.code) };
  return [
    say`The loop walks ${{ code: walkedName(analysis) }}, a separate collection made before the first round. Changing ${changed} moves nothing in it.`,
  ];
}

function reasonFor(
  round: Round,
  pass: Pass,
  traversal: AnalyzedTraversal,
  analysis: LoopAnalysis,
): Sentence | undefined {
  const { changes, goesOn, advance } = round;
  const name = { code: walkedName(analysis) };
  if (isKeyed(pass)) {
    const keepsKeys = ({ effect, at }: Change) =>
      effect === "remove-value" ||
      (effect === "put" && isCurrentKey(at, traversal.visit) && changes.length === 1);
    return changes.every(keepsKeys)
      ? say`Deleting an entry of ${name}, or replacing its value, moves no other entry: the walk goes by entries, not by slots.`
      : undefined;
  }
  if (!goesOn)
    return say`The loop ends right after it changes ${name}, so no later round sees the shifted elements.`;
  if (
    changes.some(
      ({ effect }) => effect === "sort" || effect === "reorder" || effect === "overwrite",
    )
  )
    return undefined;
  if (changes.every((change) => growthOf([change]) === 0)) {
    return say`Elements of ${name} are replaced one for one, so its length stays and nothing shifts.`;
  }
  if (changes.every(({ effect }) => effect === "append" || effect === "append-all")) {
    if (!round.hasBoundMoved || traversal.direction < 0) {
      return say`Appending shifts nothing in ${name}, and the loop fixed its range before the first round, so it does not visit the new elements.`;
    }
    return changes.every(({ guards }) => guards.length > 0)
      ? say`${name} is a worklist. Appending shifts nothing, and the loop goes on to the new elements; it ends once its guard lets no more in.`
      : undefined;
  }
  const [change, other] = changes;
  if (!change || other || change.removed !== 1 || change.added !== 0) return undefined;
  if (
    !traversal.readsElements &&
    !round.hasBoundMoved &&
    traversal.isIndexed &&
    (isSame(change.at, ZERO) || change.effect === "remove-last")
  ) {
    return say`The number of rounds is fixed first, and each takes one element from an end of ${name}. The counter is not used as an index.`;
  }
  const position = positionOf(change, traversal);
  if (traversal.direction < 0 && advance === -1 && position === "current") {
    return say`The loop counts down, so removing the current element shifts only those already visited, as long as ${name} holds no equal element further down.`;
  }
  if (position !== 0 && position !== "current") return undefined;
  if (traversal.direction < 0 && advance === -1)
    return say`The loop counts down, so a removal at the cursor shifts only elements of ${name} that were already visited.`;
  return advance === 0 && round.hasBoundMoved && position === 0
    ? say`After a removal the cursor stays on its slot, so the element that slid into it is visited next, and the bound follows the shorter ${name}.`
    : undefined;
}
