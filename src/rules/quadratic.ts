import { type Change, growthOf } from "../analysis/flow/change";
import { originsOf } from "../analysis/flow/sources";
import { isSame, lengthOf, mentions, type Term } from "../ir/term";
import type { AnalyzedProgram } from "../analysis/program";
import { roundsChanging, type LoopAnalysis } from "../analysis/loops/analyze";
import { about, changedName, type Rule, say } from "./prediction";

/** Below this, the moves cost too little to be worth a note. */
const LARGE = 10_000;

export const quadratic: Rule = function* (program, analyses) {
  for (const analysis of analyses) {
    for (const change of analysis.effects.changes) {
      if (!movesTail(change, program)) continue;
      const size = sizeOf(change.collection, program);
      const isPerElement =
        !analysis.traversal || mentions(analysis.traversal.collection, change.collection);
      if (size < LARGE || !isPerElement || !repeats(change, analysis)) continue;
      const collection = changedName(change.code);
      const name = { code: collection };
      yield {
        rule: "quadratic",
        isCertain: false,
        ...about(analysis, change, collection),
        message: say`Each ${{ code: change.name }} moves the later elements of ${name}, which has about ${size.toLocaleString("en")}; one pass would move each at most once.`,
        why: [
          say`A single removal or insertion shifts everything above it. Done for many elements, the moves grow with the square of the length.`,
        ],
      };
    }
  }
};

function movesTail(change: Change, { library }: AnalyzedProgram): boolean {
  const { effect, at, collection, name } = change;
  if (Math.abs(growthOf([change]) ?? 0) !== 1 || library.keyedRemovers.has(name)) return false;
  if (effect === "remove-first" || effect === "prepend") return library.shiftMovesAll;
  return (
    effect !== "add-member" &&
    !isSame(at, lengthOf(collection)) &&
    effect !== "remove-last" &&
    effect !== "truncate"
  );
}

/** The size that the text gives the list where it is made; otherwise 0. */
function sizeOf(list: Term, program: AnalyzedProgram): number {
  if (list.kind === "copy")
    return list.how === "mapped" || list.code.kind === "call" ? sizeOf(list.of, program) : 0;
  return Math.max(
    ...originsOf(list, program).map((origin) => (origin.kind === "made" && origin.code.size) || 0),
  );
}

function repeats({ collection }: Change, analysis: LoopAnalysis): boolean {
  return roundsChanging(collection, analysis).some(
    ({ goesOn, changes }) => goesOn && changes.length > 0,
  );
}
