import { reentered } from "./reentered";
import type { Change } from "../analysis/flow/change";
import { originsOf } from "../analysis/flow/sources";
import { isSame, mentions, slotOf, type Term, ZERO } from "../ir/term";
import { encloses, precedes } from "../ir/tree";
import { plainValueOf } from "../analysis/flow/origins";
import { describes } from "../analysis/loops/likeness";
import type { Round } from "../analysis/loops/rounds";
import { isCurrentKey } from "../analysis/loops/positions";
import { changingRounds, type LoopAnalysis } from "../analysis/loops/analyze";
import {
  about,
  type Located,
  type Prediction,
  route,
  type Rule,
  say,
  walkedName,
} from "./prediction";

type Novelty = "new" | "perhaps" | "known";

export const raised: Rule = function* (program, analyses) {
  if (!program.library.refusesNewKeys) return;
  for (const { analysis, traversal, pass, round } of changingRounds(analyses)) {
    if (traversal.isIndexed || traversal.direction < 0 || !pass.isCertain) continue;
    for (const change of round.changes) {
      if (pass.type === "set")
        yield* predict(analysis, change, "member", memberNovelty(change, analysis));
      if (pass.type === "map")
        yield* predict(analysis, change, "key", entryNovelty(change, round, analysis));
    }
  }
  for (const analysis of analyses)
    yield* [...readsThatStore(analysis), ...reentered(analysis, "raised")];
};

function* predict(
  analysis: LoopAnalysis,
  change: Located,
  what: "key" | "member",
  novelty: Novelty,
): Iterable<Prediction> {
  if (novelty === "known") return;
  const name = { code: walkedName(analysis) };
  const label = { code: analysis.loop.label };
  const copy = { code: what === "key" ? "keys" : "to_a" };
  yield {
    rule: "raised",
    isCertain: novelty === "new",
    ...about(analysis, change),
    message:
      novelty === "new"
        ? say`Adding a ${what} to ${name} during ${label} raises a RuntimeError.`
        : say`If this ${what} is not in ${name} yet, adding it during ${label} raises a RuntimeError.`,
    why: [
      say`A Hash or Set may lose entries and have its values replaced while it is walked, but it refuses a new ${what}, even if the loop ends right after. Walk a copy instead, such as ${copy}.`,
      ...route(change),
    ],
  };
}

/** With `Hash.new { |hash, key| hash[key] = [] }`, reading a missing key adds it. */
function* readsThatStore(analysis: LoopAnalysis): Iterable<Prediction> {
  const { traversal, effects } = analysis;
  if (!traversal || traversal.isIndexed) return;
  for (const { code, collection, index, guards } of effects.reads) {
    if (!isSame(collection, traversal.collection) || isCurrentKey(index, traversal.visit)) continue;
    const isKnown = isTakenFromKeys(index, collection) || isPresent(index, guards, analysis);
    if (isKnown || defaultOf(collection, analysis) !== "stored") continue;
    yield* predict(analysis, { code, via: null }, "key", "perhaps");
  }
}

/** A Hash that comes from elsewhere may have any key already. */
function isMadeHere(hash: Term, { program }: LoopAnalysis): boolean {
  return originsOf(hash, program).some(({ kind }) => kind === "made");
}

function defaultOf(hash: Term, { program }: LoopAnalysis): "given" | "stored" | undefined {
  const made = originsOf(hash, program).find(
    (origin) => origin.kind === "made" && origin.code.className,
  );
  if (made?.kind !== "made") return undefined;
  const block = made.code.items.at(-1);
  if (block?.kind !== "function") return made.code.parent?.kind === "repeat" ? "given" : undefined;
  return program.mutations.some((code) => encloses(block, code)) ? "stored" : "given";
}

function memberNovelty(change: Change, analysis: LoopAnalysis): Novelty {
  const { effect, value } = change;
  const adds = effect === "add-member" || effect === "append";
  const { visit } = analysis.traversal!;
  if (!adds || !value || visit.isCurrent(value) || isPresent(value, change.guards, analysis))
    return "known";
  // A literal that is put together from the member's own parts may well equal it.
  return describes(value, visit) ? "perhaps" : "new";
}

function entryNovelty(change: Change, round: Round, analysis: LoopAnalysis): Novelty {
  const { effect, at: key, value, code } = change;
  const { visit, collection } = analysis.traversal!;
  if (effect === "put-all") return value?.kind === "made" ? "perhaps" : "new";
  if (effect !== "put" || !key) return "known";
  const earlier = round.changes.slice(0, round.changes.indexOf(change));
  const deletion = earlier.find((one) => one.effect === "remove-value" && isSame(one.value, key));
  // Under a further test, the assignment may be for the entries that stay.
  if (deletion && change.guards.length <= deletion.guards.length) return "new";
  const operator = code.kind === "assign" ? code.operator : null;
  const buildsOnOld =
    (operator !== null && operator !== "||") ||
    (!!value && mentions(value, slotOf(collection, key)));
  const presence = isPresent(key, change.guards, analysis);
  const isOwnKey = analysis.loop.label !== "each_value" && isCurrentKey(key, visit);
  if (isOwnKey || presence || isTakenFromKeys(key, collection)) return "known";
  if (buildsOnOld && !defaultOf(collection, analysis)) return "known";
  const ownKey = analysis.loop.label === "each_key" ? visit.element : slotOf(visit.element, ZERO);
  // A helper converts its argument as a matter of course, and mostly gets the same key back.
  const isConverted =
    !!change.via && key.kind === "result" && analysis.program.library.conversions.has(key.name);
  const isRenamed =
    !isConverted &&
    !(key.kind === "field" && !isSame(rootOfFields(key), ownKey)) &&
    key.kind !== "sum" &&
    mentions(key, ownKey) &&
    (key.kind !== "slot" || !isSame(key.index, ownKey) || earlier.length > 0);
  const isInverted = isSame(value, ownKey) && visit.isDerived(key);
  return presence === false ||
    (operator === "||" && visit.isDerived(key)) ||
    (key.kind === "constant" && (operator === "||" || isMadeHere(collection, analysis))) ||
    isRenamed ||
    isInverted
    ? "new"
    : "perhaps";
}

/** In `owners[id].id`, the key comes from another object, and may be the one it was found by. */
function rootOfFields(term: Term): Term {
  return term.kind === "field" ? rootOfFields(term.object) : term;
}

/** What a guard, the collection's literal or an earlier assignment says of a key. */
function isPresent(
  key: Term,
  guards: Change["guards"],
  { program, traversal, loop }: LoopAnalysis,
): boolean | undefined {
  const { collection } = traversal!;
  const guard = guards.find(({ test }) => {
    const asksForKey = test.kind === "result" && program.library.keyTests.has(test.name);
    return asksForKey
      ? isSame(test.operands[0], collection) && isSame(test.operands[1], key)
      : isSame(test, slotOf(collection, key));
  });
  if (guard || key.kind !== "constant") return guard?.holds;
  const isInLiteral = originsOf(collection, program).some(
    (origin) => origin.kind === "made" && origin.code.keys?.includes(String(key.value)),
  );
  const isAssigned = program.mutations.some(
    (code) =>
      code.kind === "assign" &&
      precedes(code, loop) &&
      code.target.kind === "slot" &&
      isSame(plainValueOf(code.target, program), slotOf(collection, key)),
  );
  return isInLiteral || isAssigned || undefined;
}

/** The key comes from an inner walk over the same collection, or over its keys. */
function isTakenFromKeys(key: Term, collection: Term): boolean {
  if (key.kind !== "slot") return false;
  const element = isSame(key.index, ZERO) ? key.object : key;
  if (element.kind !== "slot" || element.index.kind !== "cursor") return false;
  if (element.index.loop.label === "each_value") return false;
  const { object } = element;
  return isSame(object, collection) || (object.kind === "copy" && isSame(object.of, collection));
}
