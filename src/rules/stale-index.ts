import { distance } from "../analysis/flow/arithmetic";
import { type Change, growthOf, siteOf } from "../analysis/flow/change";
import { outdatedSearches } from "../analysis/flow/searches";
import { isSame, mentions, type Term, ZERO } from "../ir/term";
import type { Code } from "../ir/code";
import type { AnalyzedProgram } from "../analysis/program";
import { encloses, partsWhere, precedes } from "../ir/tree";
import { flipped, orderOf } from "../analysis/loops/index-lists";
import { removalsElsewhere } from "../analysis/loops/reentry";
import { repeatedRemovalIn } from "../analysis/loops/repeated";
import { changingRounds, roundsChanging, type LoopAnalysis } from "../analysis/loops/analyze";
import {
  about,
  changedName,
  type Prediction,
  quote,
  route,
  type Rule,
  say,
  walkedName,
} from "./prediction";

const rule = "stale-index";

export const staleIndex: Rule = function* (program, analyses) {
  for (const analysis of analyses) {
    for (const change of analysis.effects.changes) {
      if (!change.at || growthOf([change]) === 0) continue;
      const prediction =
        indexOfCopy(change, analysis) ??
        listOfIndices(change, analysis) ??
        afterWaiting(change, analysis);
      if (prediction) yield prediction;
    }
  }
  yield* removedTwice(analyses);
  yield* searchedEarlier(program);
};

/** Whether a round that makes the change is followed by another, with the cursor moved on. */
function repeats(change: Change, analysis: LoopAnalysis): boolean {
  const rounds = roundsChanging(change.collection, analysis);
  return rounds.some(
    ({ goesOn, advance, changes }) =>
      goesOn &&
      !!advance &&
      growthOf(changes) !== 0 &&
      changes.some(({ code }) => code === change.code) &&
      (change.removed !== 0 || advance === 1),
  );
}

function originalOf(term: Term): Term {
  return term.kind === "copy" && (term.how === "same" || term.how === "mapped")
    ? originalOf(term.of)
    : term;
}

function indexOfCopy(change: Change, analysis: LoopAnalysis): Prediction | undefined {
  const { traversal } = analysis;
  if (!traversal || traversal.direction < 0 || isSame(change.collection, traversal.collection))
    return undefined;
  const isRelated = isSame(originalOf(change.collection), originalOf(traversal.collection));
  const offset = distance(change.at!, traversal.slot);
  if (
    !(isRelated || isMask(change, analysis)) ||
    offset === null ||
    (change.removed !== 0 && offset !== 0) ||
    change.added === null
  )
    return undefined;
  const isMadeInRound =
    change.collection.kind === "copy" && encloses(analysis.loop, change.collection.site);
  if (isMadeInRound || traversal.passes.length > 0 || !repeats(change, analysis)) return undefined;
  const collection = changedName(change.code);
  const [walked, changed] = [{ code: walkedName(analysis) }, { code: collection }];
  return {
    rule,
    isCertain: isRelated,
    ...about(analysis, change, collection),
    message: say`This index belongs to ${walked}. Once ${changed} has shifted, it hits another element there.`,
    why: [
      say`The two start out alike, but only ${changed} shifts. From its first change on, the same index names different elements in each.`,
      ...route(change),
    ],
  };
}

/** The walked list says, slot by slot, what to take out of another that lives through the loop. */
function isMask(change: Change, { traversal }: LoopAnalysis): boolean {
  const { visit } = traversal!;
  const isChosen = change.guards.some(({ test }) => mentions(test, visit.element));
  return (
    isChosen && change.removed === 1 && change.added === 0 && !visit.isDerived(change.collection)
  );
}

function listOfIndices(change: Change, analysis: LoopAnalysis): Prediction | undefined {
  const { traversal, program, loop } = analysis;
  if (!traversal?.visit.isCurrent(change.at) || change.removed === 0 || change.added !== 0)
    return undefined;
  if (
    isSame(change.collection, traversal.collection) ||
    traversal.visit.isDerived(change.collection)
  )
    return undefined;
  const order = flipped(orderOf(traversal.collection, loop.body, program), traversal.direction < 0);
  const isMeant =
    order === "down" || order === "adjusted" || (order === "unknown" && traversal.direction < 0);
  if (isMeant || !repeats(change, analysis)) return undefined;
  const collection = changedName(change.code);
  const [indices, changed] = [{ code: walkedName(analysis) }, { code: collection }];
  return {
    rule,
    isCertain: order !== "unknown" && !listsOtherKeys(traversal.collection, change),
    ...about(analysis, change, collection),
    message:
      order === "unknown"
        ? say`Unless ${indices} runs from high to low, each removal shifts ${changed} and the later indices hit the wrong elements.`
        : say`Each removal shifts ${changed}, so the higher indices in ${indices} hit the wrong elements.`,
    why: [
      say`The indices were all taken before the first removal. Removing at a low one moves every element above it; removing from the top down moves none that is still to go.`,
      ...route(change),
    ],
  };
}

/** The keys of some other object need not be numbers at all. */
function listsOtherKeys(list: Term, { collection }: Change): boolean {
  return list.kind === "copy" && list.how === "indices" && !isSame(list.of, collection);
}

/** The element is chosen, the code waits, and only then is it removed by its old index. */
function afterWaiting(change: Change, analysis: LoopAnalysis): Prediction | undefined {
  const { program, loop, traversal, effects } = analysis;
  if (change.removed === 0) return undefined;
  const collection = changedName(change.code);
  const name = { code: collection };
  const common = { rule, ...about(analysis, change, collection) } as const;
  if (change.isDeferred) {
    const isAtCursor =
      traversal &&
      isSame(change.collection, traversal.collection) &&
      isSame(change.at, traversal.slot);
    if (!isAtCursor || traversal.direction < 0 || effects.jumped.length > 0) return undefined;
    const message = say`This runs after the loop has moved on. Once another callback has removed from ${name}, its index hits the wrong element.`;
    const why = say`The loop starts every callback without waiting for any. Each keeps the index that its element had at the start, while the earlier removals shift ${name}.`;
    return { ...common, via: null, isCertain: true, message, why: [why] };
  }
  if (!isSame(change.at, ZERO)) return undefined;
  const read = effects.reads.find(
    (one) => isSame(one.collection, change.collection) && isSame(one.index, ZERO),
  );
  const isBetween = (code: Code): code is Code =>
    code.kind === "pause" &&
    !!read &&
    read.code.last <= code.last &&
    precedes(code, siteOf(change));
  if (partsWhere(loop, isBetween).length === 0) return undefined;
  const [rival] = removalsElsewhere(change.collection, loop, program);
  if (!rival) return undefined;
  const message = say`If other code removes from ${name} while the loop waits, this removes an element that was never handled.`;
  const why = say`The loop reads the first element, waits, and then removes whatever is first by now. ${{ code: quote(rival) }} can run in between.`;
  return { ...common, isCertain: false, message, why: [why] };
}

function* removedTwice(analyses: readonly LoopAnalysis[]): Iterable<Prediction> {
  for (const { analysis, traversal, pass, round } of changingRounds(analyses)) {
    const repeated = repeatedRemovalIn(round, pass, traversal);
    if (!repeated || (repeated.isReread && repeated.isByEquality)) continue;
    const { change, isInInnerLoop, isByEquality } = repeated;
    const name = { code: walkedName(analysis) };
    const cause = isInInnerLoop
      ? "If the inner loop matches again"
      : "If the earlier removal has run too";
    yield {
      rule,
      isCertain: pass.isCertain && isInInnerLoop && !isByEquality,
      ...about(analysis, change),
      message: say`${cause}, this removes from ${name} at the same index a second time, and hits another element.`,
      why: [
        say`After the first removal, the slot holds the element that came next. Nothing ends the round at that point, so a second match removes that one too.`,
        ...route(change),
      ],
    };
  }
}

function* searchedEarlier(program: AnalyzedProgram): Iterable<Prediction> {
  for (const { removal, cause } of outdatedSearches(program)) {
    const collection = changedName(removal.code);
    const [name, between] = [{ code: collection }, { code: quote(cause) }];
    const isCertain = cause.kind !== "pause";
    yield {
      rule,
      isCertain,
      change: removal.code,
      via: removal.via,
      loop: null,
      collection,
      message: isCertain
        ? say`This index was found before ${between} shifted ${name}, so it can hit another element.`
        : say`This index was found before ${between}. If ${name} shifts meanwhile, it hits another element.`,
      why: [
        say`A shift moves every element above it to another slot. Look the element up right before removing it.`,
      ],
    };
  }
}
