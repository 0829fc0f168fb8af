// Finds one object that is stored again and again, by a loop's rounds or by a recursion.
import { type Change, removes } from "../flow/change";
import { YIELDED } from "../flow/evaluate";
import { plainValueOf } from "../flow/origins";
import { collectionTypeOf } from "../flow/types";
import { argumentsOf, callersOf } from "../flow/callers";
import { isOutsideClass } from "../flow/callees";
import { cursorOf, isSame, mentions, rootOf, type Term } from "../../ir/term";
import type { Call, Code, Fresh } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { variableOf } from "../../ir/scope";
import { encloses, functionOf } from "../../ir/tree";
import { isSamePlace } from "../loops/counter";
import { roundsChanging, type LoopAnalysis } from "../loops/analyze";

/** Whether a value is the same object in every round. */
export function outlivesRound(term: Term, analysis: LoopAnalysis): boolean {
  const { loop, effects } = analysis;
  switch (term.kind) {
    case "made":
    case "copy":
      return !encloses(loop, term.site);
    case "argument":
    case "self":
      return true;
    case "field":
      return (
        !term.guessedAt &&
        outlivesRound(term.object, analysis) &&
        !effects.changes.some(({ name }) => name === `${term.name}=`) &&
        !isSetByHelper(term.name, analysis)
      );
    default:
      return isSame(term, YIELDED);
  }
}

/** The analysis does not follow a long method, which may give the field a new object each round. */
function isSetByHelper(field: string, { program, loop }: LoopAnalysis): boolean {
  return program
    .writesOfField(field)
    .some((write) => callersOf(program, functionOf(write)).some((call) => encloses(loop, call)));
}

/** The changes that put one and the same object into one collection in round after round. */
export function storesOfOneObject(analysis: LoopAnalysis): Change[] {
  const { effects, program } = analysis;
  return effects.changes.filter(({ effect, value, collection, at }) => {
    const fillsNewSlot =
      effect === "append" ||
      effect === "prepend" ||
      (effect === "put" && !!at && mentions(at, cursorOf(analysis.loop)));
    if (!fillsNewSlot || !value || value.kind === "self" || isSame(value, collection)) return false;
    // Storing a long-lived object, such as a scope or an owner, under many keys is intended.
    if (value.kind === "field" && (effect === "put" || mentions(collection, value))) return false;
    if (!outlivesRound(value, analysis) || !outlivesRound(collection, analysis)) return false;
    const isStack = effects.changes.some(
      (other) => isSame(other.collection, collection) && removes(other),
    );
    return (
      !isStack &&
      (effect === "put" ||
        isSame(collection, YIELDED) ||
        collectionTypeOf(collection, program) === "list")
    );
  });
}

export function mutationsOf(value: Term, { effects }: LoopAnalysis): Change[] {
  const isPart = (term: Term): boolean =>
    isSame(term, value) || ((term.kind === "field" || term.kind === "slot") && isPart(term.object));
  return effects.changes.filter(({ collection, isDeferred }) => !isDeferred && isPart(collection));
}

/**
 * Whether the change replaces the object's contents, as with a reused buffer, rather than adding to
 * them.
 */
export function overwrites({ effect, code }: Change): boolean {
  const accumulates = code.kind === "assign" && code.operator !== null;
  return (
    !accumulates &&
    effect !== "append" &&
    effect !== "append-all" &&
    effect !== "add-member" &&
    effect !== "put-all"
  );
}

/** How often the loop makes a store: in every round, in some, or perhaps only once. */
export function frequencyOf(store: Change, analysis: LoopAnalysis): "always" | "often" | "once" {
  const rounds = roundsChanging(store.collection, analysis);
  const going = rounds.filter(({ goesOn }) => goesOn);
  const isStore = ({ code, value }: Change) => code === store.code && isSame(value, store.value);
  const storing = going.filter(({ changes }) => changes.some(isStore));
  if (storing.length === 0) return "once";
  if (storing.length === going.length) return "always";
  const cursor = cursorOf(analysis.loop);
  const variesByRound = ({ test }: Change["guards"][number]) => {
    const isOneRound =
      test.kind === "result" && test.name === "==" && isSame(test.operands[0], cursor);
    return (
      !isOneRound &&
      !mentions(test, store.collection) &&
      (mentions(test, cursor) || mentions(test, store.value!))
    );
  };
  return store.guards.every(variesByRound) ? "often" : "once";
}

/** `results.push(path)` in a search that goes on to extend and shorten the same `path`. */
export function backtrackingStores(program: AnalyzedProgram): { store: Call; mutation: Code }[] {
  return program.main.mutations.flatMap((store) => {
    const stored =
      store.kind === "call" && store.traits.mutator?.effect === "append" && store.args[0];
    if (!stored || (stored.kind !== "name" && stored.kind !== "field") || !store.receiver)
      return [];
    const fn = functionOf(store);
    const recursions = callersOf(program, fn).filter(
      (call) => encloses(fn, call) && mayRecur(call, program),
    );
    if (recursions.length === 0) return [];
    const value = plainValueOf(stored, program);
    const isHandedOn =
      value.kind === "argument" && value.fn === fn
        ? recursions.every((call) => {
            const arg = argumentsOf(call)[value.position];
            return arg && isSamePlace(arg, stored);
          })
        : stored.kind === "name"
          ? variableOf(stored).writes.every((write) => !encloses(fn, write))
          : rootOf(value).kind === "self" && recursions.some((call) => staysOnSelf(call, program));
    const inRoutine = program.mutations.filter((code) => encloses(fn, code));
    const mutation = inRoutine.find((code) => undoes(code, stored));
    const isStack = inRoutine.some((code) => undoes(code, store.receiver!));
    const isList =
      (collectionTypeOf(plainValueOf(store.receiver, program), program) ?? "list") === "list";
    return isHandedOn && mutation && !isStack && isList ? [{ store, mutation }] : [];
  });
}

/**
 * Whether the call may be recursive. A same-named method of a list or of an outside class is not.
 */
function mayRecur(call: Call | Fresh, program: AnalyzedProgram): boolean {
  if (call.kind === "fresh" || call.traits.callee || !call.receiver) return true;
  const receiver = plainValueOf(call.receiver, program);
  return receiver.kind === "self" || (!call.traits.mutator && !isOutsideClass(receiver, program));
}

/** A call on another object works with that one's fields. */
function staysOnSelf(call: Call | Fresh, program: AnalyzedProgram): boolean {
  return (
    call.kind === "call" && (!call.receiver || plainValueOf(call.receiver, program).kind === "self")
  );
}

/** A `pop`, or an assignment to a slot, as in a swap. */
function undoes(code: AnalyzedProgram["mutations"][number], place: Code): boolean {
  if (code.kind === "assign")
    return code.target.kind === "slot" && isSamePlace(code.target.object, place);
  return (
    code.traits.mutator?.effect === "remove-last" &&
    !!code.receiver &&
    isSamePlace(code.receiver, place)
  );
}
