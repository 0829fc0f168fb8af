import type { Change } from "../analysis/flow/change";
import { YIELDED } from "../analysis/flow/evaluate";
import { plainValueOf } from "../analysis/flow/origins";
import { callersOf } from "../analysis/flow/callers";
import { moduleOf } from "../ir/module";
import { isSame, rootOf, type Term } from "../ir/term";
import { SPREAD } from "../ir/build";
import type { Code, Loop, Repeat } from "../ir/code";
import type { AnalyzedProgram } from "../analysis/program";
import { changedObjectOf, resultOf, functionOf } from "../ir/tree";
import type { LoopAnalysis } from "../analysis/loops/analyze";
import { changedName, type Prediction, quote, type Rule, say } from "./prediction";
import {
  backtrackingStores,
  frequencyOf,
  mutationsOf,
  outlivesRound,
  overwrites,
  storesOfOneObject,
} from "../analysis/sharing/buffers";
import { slotUseOf } from "../analysis/sharing/slots";

const rule = "aliased";

export const aliased: Rule = function* (program, analyses) {
  for (const repeat of program.main.repeats) yield* filled(repeat, program);
  for (const analysis of analyses) {
    for (const store of storesOfOneObject(analysis)) yield* collected(store, analysis);
    yield* mapped(analysis);
  }
  for (const { store, mutation } of backtrackingStores(program)) {
    yield stored(program, store, null, changedName(store), mutation);
  }
};

function* filled(repeat: Repeat, program: AnalyzedProgram): Iterable<Prediction> {
  const value = plainValueOf(repeat.value, program);
  const collection = plainValueOf(repeat.collection, program);
  const isImmutable =
    value.kind === "sum" || (value.kind === "constant" && typeof value.value !== "string");
  const isFrozen = value.kind === "result" && ["freeze", "Object.freeze"].includes(value.name);
  if (isImmutable || isFrozen || (collection.kind === "made" && collection.code.size === 1)) return;
  const { mutation, isReplaced } = slotUseOf({ code: repeat, collection, value }, program);
  const isKept =
    repeat.parent?.kind !== "loop" &&
    !(repeat.parent?.kind === "call" && repeat.parent.receiver === repeat);
  const written = repeat.value.kind === "repeat" ? repeat.value.collection : repeat.value;
  const isAtRisk = value.kind === "made" && value.site === written && isKept && !isReplaced;
  if (!mutation && !isAtRisk) return;
  const target = repeat.parent?.kind === "assign" ? repeat.parent.target : undefined;
  const name = quote(target ?? (repeat.collection.kind === "fresh" ? repeat : repeat.collection));
  const slots =
    collection.kind === "made" && collection.code.type === "map" ? "missing key" : "slot";
  const shared = { code: quote(repeat.value) };
  yield {
    rule,
    isCertain: !!mutation && !isTiedByName(mutation, program),
    change: repeat,
    via: null,
    loop: null,
    collection: name,
    message: say`Every ${slots} of ${target ? { code: name } : "this collection"} holds the same ${shared}, so a change to one ${mutation ? "shows" : "would show"} in all.`,
    why: [
      say`${shared} is evaluated once, and each ${slots} gets that one object, not a copy of it.`,
      ...(mutation ? [say`${{ code: quote(mutation) }} changes it.`] : []),
    ],
  };
}

/** Another file changes a field of its own objects, which may have only its name in common. */
function isTiedByName(mutation: Code, program: AnalyzedProgram): boolean {
  if (moduleOf(mutation) === program.main) return false;
  const root = rootOf(plainValueOf(changedObjectOf(mutation)!, program));
  return (
    root.kind === "unknown" ||
    (root.kind === "self" &&
      !program.main.classes.all.some((cls) => program.areRelated(cls, root.cls)))
  );
}

function* collected(store: Change, analysis: LoopAnalysis): Iterable<Prediction> {
  const { program, loop } = analysis;
  const { code, collection } = store;
  const value = store.value!;
  const isYield = isSame(collection, YIELDED);
  const name = isYield ? "the generator's results" : changedName(code);
  const mutations = mutationsOf(value, analysis);
  if (mutations.length === 0 && (value.kind !== "made" || isYield)) return;
  const frequency = frequencyOf(store, analysis);
  if (frequency === "once") return;
  // A group that is filed under each of its members, or that several rounds add to, is meant so.
  const isIndex = store.effect === "put" && store.at?.kind !== "cursor";
  const needsOverwrite = isIndex || frequency === "often";
  // Setting a field to one constant in every round makes no round differ from the last.
  const varies = (one: Change) => one.effect !== "overwrite" || one.value?.kind !== "constant";
  const inRound = mutations.find((one) => varies(one) && (!needsOverwrite || overwrites(one)));
  // What a group does inside its own methods, as it takes a member, is its own bookkeeping.
  const isGroup = isIndex && isSame(inRound?.frames[0]?.receiver, value);
  const isPlainFill = mutations.length === 0 && frequency === "always";
  const mutation = isPlainFill
    ? slotUseOf({ code, collection, value }, program).mutation
    : inRound?.code;
  if (!mutation) return;
  // A function makes a list for each caller, and the change may be to another caller's.
  const mayBeOthers = isPlainFill && !!analysis.context.caller;
  // Filling only some stretch of slots with one object, as with a ship on a board, may be meant.
  const prediction = stored(program, code, loop, name, mutation, isYield);
  yield {
    ...prediction,
    via: store.via,
    isCertain: isYield
      ? isGathered(loop, program)
      : !isGroup && !mayBeOthers && !(isPlainFill && isIndex && store.at?.kind === "sum"),
  };
}

/** The generator's results are spread into an array somewhere in the file. */
function isGathered(loop: Loop, program: AnalyzedProgram): boolean {
  return callersOf(program, functionOf(loop)).some(({ parent }) =>
    parent?.kind === "operation"
      ? parent.operator === SPREAD
      : parent?.kind === "call" && !!parent.traits.derivation,
  );
}

/** `items.map(() => row)`. */
function* mapped(analysis: LoopAnalysis): Iterable<Prediction> {
  const { program, loop, results } = analysis;
  const [value] = results;
  if (loop.drive.by !== "elements" || !loop.drive.walker.collects || !isOneObject(value, analysis))
    return;
  // As a statement, it is an `each` by another name.
  if (loop.parent?.kind === "sequence" && loop.parent.items.at(-1) !== loop) return;
  const sharing = { code: loop, collection: plainValueOf(loop, program), value };
  const mutation = mutationsOf(value, analysis)[0]?.code ?? slotUseOf(sharing, program).mutation;
  const target = loop.parent?.kind === "assign" ? quote(loop.parent.target) : `${loop.label}(…)`;
  if (mutation) yield stored(program, resultOf(loop.body), loop, target, mutation);
}

function isOneObject(value: Term | undefined, analysis: LoopAnalysis): value is Term {
  const isObject = value?.kind === "made" || value?.kind === "copy" || value?.kind === "argument";
  return (
    isObject &&
    outlivesRound(value, analysis) &&
    analysis.results.every((other) => isSame(other, value))
  );
}

function stored(
  program: AnalyzedProgram,
  change: Code,
  loop: Loop | null,
  collection: string,
  mutation: Code,
  isYield = false,
): Prediction {
  const message = isYield
    ? say`The generator yields the same object each time and keeps changing it, so results that are kept all end up alike.`
    : say`The same object goes into ${{ code: collection }} each time and is changed afterwards, so all those slots end up alike.`;
  const why = say`Storing an object does not copy it. ${{ code: quote(mutation) }} changes the one that is already stored, in every slot that holds it.`;
  return { rule, isCertain: true, change, via: null, loop, collection, message, why: [why] };
}
