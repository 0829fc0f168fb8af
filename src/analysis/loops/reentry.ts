// An emitter's loop calls code that it does not know, and that code may call the emitter's `off`.
import { plainValueOf } from "../flow/origins";
import type { OutsideCall } from "../flow/run";
import { originsOf } from "../flow/sources";
import { collectionTypeOf } from "../flow/types";
import { rootOf, type Term } from "../../ir/term";
import type { Assign, Call, Code, Loop, Func } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { addTo } from "../../ir/lists";
import { remembered } from "../memo";
import type { Visit } from "../../ir/library";
import { changedObjectOf, encloses, partsWhere, functionOf, somePart } from "../../ir/tree";
import type { Effect } from "../../ir/methods";
import { isSamePlace } from "./counter";
import type { LoopAnalysis } from "./analyze";

const REMOVING: readonly Effect[] = [
  "splice",
  "remove-at",
  "remove-value",
  "remove-matching",
  "remove-first",
  "remove-last",
];

export interface Reentry {
  readonly callback: Call;
  readonly removal: Code;
}

export function reentriesOf({ program, loop, traversal, effects }: LoopAnalysis): Reentry[] {
  if (!traversal || traversal.direction < 0) return [];
  const calls = effects.outsideCalls.filter(({ isDeferred }) => !isDeferred);
  const listener = calls.find((call) => callsElement(call, traversal.visit));
  const call =
    listener ?? calls.find((one) => notifiesElement(one, loop, traversal.visit, program));
  if (!call) return [];
  return removalsElsewhere(traversal.collection, loop, program)
    .filter((removal) =>
      listener ? picksOneOut(removal, program) : removesArgument(removal, program),
    )
    .filter((removal) => !isCoordinated(removal, loop))
    .map((removal) => ({ callback: call.code, removal }));
}

/** `listener(event)`, `listener.call(this)`, or a function that is kept in the element. */
function callsElement({ callee }: OutsideCall, visit: Visit): boolean {
  const holder = callee?.kind === "field" || callee?.kind === "slot" ? callee.object : null;
  return visit.isCurrent(callee) || visit.isCurrent(holder);
}

/** `observer.update(state)`: a method from outside the file, called for its effect alone. */
function notifiesElement(
  call: OutsideCall,
  { drive }: Loop,
  visit: Visit,
  program: AnalyzedProgram,
): boolean {
  const { parent, traits } = call.code;
  const isStatement = parent?.kind === "sequence" || parent?.kind === "loop";
  const isForEffect = drive.by !== "elements" || drive.walker.isForEffect;
  // A Hash has an `update` too, but so has nearly every observer.
  const isMutator = traits.mutator && traits.mutator.effect !== "put-all";
  const isBuiltIn = isMutator || traits.derivation || program.library.plainMethods.has(call.name);
  return visit.isCurrent(call.receiver) && isStatement && !!isForEffect && !isBuiltIn;
}

/** Its function is handed an element and takes that one out, as `unsubscribe(observer)` does. */
function removesArgument(removal: Code, program: AnalyzedProgram): boolean {
  const first =
    removal.kind === "call" && removal.args[0] && plainValueOf(removal.args[0], program);
  if (!first || removal.kind !== "call" || putsBack(removal, program)) return false;
  if (first.kind === "search") return first.value?.kind === "argument";
  return removal.traits.mutator?.effect === "remove-value" && first.kind === "argument";
}

function putsBack(removal: Call, program: AnalyzedProgram): boolean {
  const fn = functionOf(removal);
  return program.mutations.some((code) => {
    if (code.kind !== "call" || !encloses(fn, code) || !code.receiver) return false;
    const adds = isInsertion(code) || !REMOVING.includes(code.traits.mutator!.effect);
    return adds && isSamePlace(code.receiver, removal.receiver!);
  });
}

/** Names a place whatever keys lead to it, so that `lists[a]` and `lists.get(b)` are alike. */
function patternOf(term: Term): string {
  if (term.kind === "field") return `${patternOf(term.object)}.${term.name}`;
  if (term.kind === "slot") return `${patternOf(term.object)}[]`;
  return term.kind === "unknown" && term.variable ? `variable${term.variable.id}` : term.key;
}

const removalsByPattern = remembered((program, _key: null) => {
  const removals = new Map<string, Code[]>();
  const note = (code: Code, receiver: Code, name: string, effect: Effect) => {
    if (!REMOVING.includes(effect) || program.library.keyedRemovers.has(name)) return;
    const value = plainValueOf(receiver, program);
    const type = collectionTypeOf(value, program);
    if (type && type !== "list") return;
    const places = value.kind === "argument" ? originsOf(value, program) : [value];
    for (const pattern of new Set(places.map(patternOf))) addTo(removals, pattern, code);
  };
  for (const code of program.mutations) {
    if (code.kind !== "call" || !code.receiver || isInsertion(code)) continue;
    note(code, code.receiver, code.name, code.traits.mutator!.effect);
  }
  for (const loop of program.gather(({ loops }) => loops)) {
    const { drive } = loop;
    if (drive.by === "elements" && drive.mutator)
      note(loop, drive.collection, loop.label, drive.mutator.effect);
  }
  return removals;
});

function isInsertion({ traits, args }: Call): boolean {
  return traits.mutator?.effect === "splice" && args.length > 2;
}

/** Removals from a collection that outlives the loop's function, written in another function. */
export function removalsElsewhere(collection: Term, loop: Loop, program: AnalyzedProgram): Code[] {
  const fn = functionOf(loop);
  if (rootOf(collection).kind === "argument" || collection.kind === "copy") return [];
  const removals = removalsByPattern(program, null).get(patternOf(collection)) ?? [];
  return removals.filter((removal) => {
    const home = functionOf(removal);
    return home !== fn && !!home.parent && !encloses(loop, removal) && !encloses(home, loop);
  });
}

/** It removes a chosen element, as unsubscribing does; a stack's own `pop` is no such thing. */
function picksOneOut(removal: Code, program: AnalyzedProgram): boolean {
  if (removal.kind !== "call") return true;
  const { effect } = removal.traits.mutator!;
  if (effect === "splice") return removal.args.length === 2;
  if (effect !== "remove-first" && effect !== "remove-last") return true;
  const fn = functionOf(removal);
  const fillsGap = (code: Code) =>
    code.kind === "assign" &&
    code.target.kind === "slot" &&
    functionOf(code) === fn &&
    !!removal.receiver &&
    isSamePlace(code.target.object, removal.receiver);
  return effect === "remove-last" && program.mutations.some(fillsGap);
}

/**
 * The remover knows of the loop: it uses a place that the loop's function assigns, such as a
 * `dispatching` flag or the cursor, or it first swaps the list for a copy.
 */
function isCoordinated(removal: Code, loop: Loop): boolean {
  const remover = functionOf(removal);
  const list = changedObjectOf(removal);
  const swapsList = ({ target }: Assign) => list?.kind === "field" && isSamePlace(target, list);
  if (assignmentsIn(remover).some(swapsList)) return true;
  const flags = assignmentsIn(functionOf(loop))
    .filter(({ value, operator }) => value.kind === "constant" || operator !== null)
    .map(({ target }) => target);
  const isFlag = (code: Code) =>
    flags.some((flag) =>
      flag.kind === "field"
        ? code.kind === "field" && code.name === flag.name
        : isSamePlace(flag, code),
    );
  return somePart(remover, isFlag);
}

function assignmentsIn(fn: Func): Assign[] {
  const isOwn = (code: Code): code is Assign =>
    code.kind === "assign" && code.operator !== "||" && functionOf(code) === fn;
  return partsWhere(fn, isOwn);
}
