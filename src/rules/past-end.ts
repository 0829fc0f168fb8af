import { overrunOf } from "../analysis/loops/progress";
import type { AnalyzedProgram } from "../analysis/program";
import { type Change, growthOf, removes } from "../analysis/flow/change";
import { constant, isSame, lengthOf, mentions, NOTHING, slotOf } from "../ir/term";
import { repeatedRemovalIn } from "../analysis/loops/repeated";
import { isSamePlace } from "../analysis/loops/counter";
import { shifts } from "../analysis/loops/positions";
import { isLastRound, slipIn } from "../analysis/loops/shifts";
import type { Code } from "../ir/code";
import { partsWhere } from "../ir/tree";
import { changingRounds, type LoopAnalysis } from "../analysis/loops/analyze";
import { about, type Prediction, quote, route, type Rule, say, walkedName } from "./prediction";

export const pastEnd: Rule = function* (program, analyses) {
  yield* overruns(program);
  for (const { analysis, traversal, pass, round } of changingRounds(analyses)) {
    const name = { code: walkedName(analysis) };
    const repeated = repeatedRemovalIn(round, pass, traversal);
    if (
      repeated?.isDereferenced &&
      repeated.isByEquality &&
      traversal.direction < 0 &&
      !testsForEnd(repeated.change, analysis)
    ) {
      yield {
        rule: "past-end",
        isCertain: pass.isCertain,
        ...about(analysis, repeated.change),
        message: say`The inner loop goes on after this removal and reads the same slot of ${name}, which may now lie past the end.`,
        why: [
          say`When the last element is removed, its slot no longer exists. Leave the inner loop once the element is gone.`,
        ],
      };
    }

    const { isIndexed, isBoundByLength, direction, readsElements } = traversal;
    const isFixed = isIndexed && isBoundByLength && direction > 0 && !round.hasBoundMoved;
    if (!isFixed || !readsElements || !round.goesOn || round.advance === null) continue;
    const moving = round.changes.filter((change) => shifts(change, pass));
    const change = moving.find(removes);
    const shrinks = (growthOf(moving) ?? (moving.every(({ added }) => added === 0) ? -1 : 0)) < 0;
    const isGuarded =
      round.changes.some((one) => testsForEnd(one, analysis)) || hasOwnEndTest(analysis);
    if (!change || !shrinks || isGuarded || isLastRound(change, traversal)) continue;
    const alsoSkips = slipIn(round, pass, traversal)?.kind === "skipped";
    yield {
      rule: "past-end",
      isCertain: pass.isCertain && (alsoSkips || !onlyComparesElements(analysis)),
      ...about(analysis, change),
      message: say`${name} shrinks here but the loop's bound was fixed before it, so the loop ${alsoSkips ? "skips elements and " : ""}reads past the end.`,
      why: [
        say`The length of ${name} was read once, before the first round. After a removal the last rounds ask for slots that no longer exist.`,
        ...route(change),
      ],
    };
  }
};

/** A guard that asks whether there is an element at the cursor, or looks at the live length. */
function testsForEnd({ guards }: Change, { traversal, program }: LoopAnalysis): boolean {
  const { collection, slot } = traversal!;
  const element = slotOf(collection, slot);
  return guards.some(({ test, holds }) => {
    if (isSame(test, element)) return holds;
    if (test.kind !== "result") return false;
    const [left, right] = test.operands;
    if (program.library.typeTests.has(test.name) && isSame(left, element)) return holds;
    const isTypeTest = left?.kind === "result" && left.name === "typeof";
    if (isTypeTest && isSame(left.operands[0], element))
      return holds !== isSame(right, constant("undefined"));
    const isNilTest = isSame(left, element) && (test.name === "nil?" || isSame(right, NOTHING));
    return isNilTest ? !holds : mentions(test, lengthOf(collection)) && mentions(test, slot);
  });
}

/** `i < count && i < items.length`, or `i < count && items[i]`. */
function hasOwnEndTest({ loop: { drive } }: LoopAnalysis): boolean {
  if (drive.by !== "test" || drive.test.kind !== "branch") return false;
  const looksAtEnd = (code: Code): code is Code =>
    code.kind === "slot" || (code.kind === "field" && code.name === "length");
  return partsWhere(drive.test, looksAtEnd).length > 0;
}

/** A missing element equals nothing, so the extra rounds of such a loop do no harm. */
function onlyComparesElements({ loop, effects, traversal }: LoopAnalysis): boolean {
  const isCompared = ({ parent }: Code) =>
    parent?.kind === "operation" && (parent.operator === "==" || parent.operator === "!=");
  const usesOf = (read: Code): Code[] => {
    const target = read.parent?.kind === "assign" ? read.parent.target : undefined;
    if (target?.kind !== "name") return [read];
    return partsWhere(loop, (code): code is Code => code !== target && isSamePlace(code, target));
  };
  return effects.reads
    .filter(({ collection }) => isSame(collection, traversal!.collection))
    .every(({ code }) => usesOf(code).every(isCompared));
}

function* overruns(program: AnalyzedProgram): Iterable<Prediction> {
  for (const loop of program.main.loops) {
    const { bound, read } = overrunOf(loop, program) ?? {};
    if (!bound || !read) continue;
    const name = { code: quote(read.object) };
    yield {
      rule: "past-end",
      isCertain: true,
      change: bound,
      via: null,
      loop,
      collection: name.code,
      message: say`This bound is one too far, so ${{ code: quote(read) }} reads past the end of ${name}.`,
      why: [
        say`Slots are counted from 0, so the last one of ${name} is its length minus one. The loop also makes a round for the length itself.`,
      ],
    };
  }
}
