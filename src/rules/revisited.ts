import { type Change, isSpread } from "../analysis/flow/change";
import { originsOf } from "../analysis/flow/sources";
import { isSame, type Term } from "../ir/term";
import { functionOf } from "../ir/tree";
import { passesGuards } from "../analysis/loops/guards";
import { isLive, readdedIn } from "../analysis/loops/growth";
import { isKeyed } from "../analysis/loops/positions";
import { slipIn } from "../analysis/loops/shifts";
import {
  changingRounds,
  type Pass,
  type LoopAnalysis,
  type AnalyzedTraversal,
} from "../analysis/loops/analyze";
import { about, type Prediction, route, type Rule, say, walkedName } from "./prediction";
import type { Sentence } from "../trace/view";

export const revisited: Rule = function* (_program, analyses) {
  for (const { analysis, traversal, pass, round } of changingRounds(analyses)) {
    if (!round.goesOn) continue;
    const name = { code: walkedName(analysis) };
    const predict = (
      change: Change,
      message: Sentence,
      why: Sentence,
      isCertain = true,
    ): Prediction => ({
      rule: "revisited",
      isCertain: isCertain && pass.isCertain,
      ...about(analysis, change),
      message,
      why: [why, ...route(change)],
    });

    const slip = slipIn(round, pass, traversal);
    if (slip?.kind === "revisited") {
      const action = slip.change.removed === 0 ? "Inserting into" : "Removing from";
      yield predict(
        slip.change,
        say`${action} ${name} here moves the current element ahead of the cursor, so the loop visits it again.`,
        say`The change shifts the element being visited the same way that the cursor moves, so the next round meets it once more. If that round makes the same change, the loop never gets past it.`,
        // A loop with no bound of its own, such as a merge of two lists, may mean to compare again.
        slip.isCertain && traversal.isBoundByLength,
      );
    }
    const readded = readdedIn(round, pass, analysis);
    if (readded) {
      yield predict(
        readded,
        say`Deleting the current entry of ${name} and adding it back makes the loop visit it again.`,
        say`A Map or Set is walked in the order in which entries were added. An entry that is deleted and added again goes to the end, ahead of the cursor.`,
      );
    }
    for (const change of round.changes) {
      if (removesEqualsBelow(change, pass, traversal, analysis)) {
        yield predict(
          change,
          say`${name} holds equal elements and ${{ code: change.name }} removes them all, so the loop, which counts down, visits an element twice.`,
          say`Counting down is safe only while nothing below the cursor is removed. An equal element further down goes too, which shifts visited elements back under the cursor.`,
        );
      } else if (appendsOwnResults(change, analysis) && isLive(round, pass, analysis)) {
        yield predict(
          change,
          say`The loop also walks what this recursive call adds to ${name}, so those elements are expanded twice.`,
          say`The call already returns everything below the current element. The loop re-reads the length of ${name}, so it goes on to each of those and adds their results again.`,
        );
      }
    }
  }
};

function removesEqualsBelow(
  change: Change,
  pass: Pass,
  traversal: AnalyzedTraversal,
  { program }: LoopAnalysis,
): boolean {
  const removesByValue =
    change.effect === "remove-value" && traversal.visit.isCurrent(change.value);
  if (traversal.direction > 0 || !removesByValue || isKeyed(pass)) return false;
  return originsOf(traversal.collection, program).some(
    (origin) =>
      origin.kind === "made" && !origin.code.className && hasEqualsApart(origin.items, change),
  );
}

/** Two equal constants, at least one other element, and no guard that spares that constant. */
function hasEqualsApart(items: readonly Term[], change: Change): boolean {
  return items.some((item, at) => {
    const twin = items.findLastIndex((other) => isSame(other, item));
    const hasVisitedAbove = twin < items.length - 1;
    return item.kind === "constant" && twin > at && hasVisitedAbove && passesGuards(item, change);
  });
}

function appendsOwnResults({ effect, value }: Change, { loop, traversal }: LoopAnalysis): boolean {
  const added = effect === "append" && value && isSpread(value) ? value.operands[0] : value;
  const addsMany = effect === "append-all" || added !== value;
  const isRecursive = added?.kind === "result" && added.name === functionOf(loop).name;
  return addsMany && isRecursive && traversal!.visit.isDerived(added);
}
