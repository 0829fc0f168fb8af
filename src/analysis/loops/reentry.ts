// An emitter's loop calls code that it does not know, and that code may call the emitter's `off`.
import type { Assign, Call, Code, Func, Loop } from "../../ir/code";
import type { Term } from "../../ir/term";
import { changedObjectOf, encloses, functionOf, partsWhere, somePart } from "../../ir/tree";
import { plainValueOf } from "../flow/origins";
import { collectionTypeOf } from "../flow/types";
import type { AnalyzedProgram } from "../program";
import type { LoopAnalysis } from "./analyze";
import { isSamePlace } from "./counter";
import { type Handover, handoversOf } from "./handovers";
import { effectOf, exposedCollection, type WayIn, waysInto } from "./ways-in";

export interface Reentry extends WayIn {
  readonly handover: Handover;
  readonly harm: "skipped" | "raised" | "endless";
  /** The changing code seems to allow for a running loop, as by a flag or a copy. */
  readonly isDefended: boolean;
  /** For a Set or a Map: what takes the entry out before it is added again. */
  readonly removal?: Code;
}

export function reentriesOf(analysis: LoopAnalysis): Reentry[] {
  const { program, loop, traversal } = analysis;
  if (!traversal || traversal.direction < 0) return [];
  const collection = exposedCollection(traversal.collection, loop, program);
  if (!collection) return [];
  const ways = waysInto(collection, loop, program);
  // A helper that takes any list is judged by its callers' lists only where it calls listeners.
  const handovers = handoversOf(analysis).filter(
    ({ isCallback }) => isCallback || collection === traversal.collection,
  );
  const handover = handovers.find(({ isCallback }) => isCallback) ?? handovers[0];
  if (!handover) return [];
  const { library } = program;
  const hint = loop.drive.by === "elements" ? loop.drive.type : undefined;
  const type = collectionTypeOf(collection, program) ?? hint;
  const predict = (harm: Reentry["harm"], found: readonly WayIn[], removal?: Code) =>
    found.map((way) => ({
      ...way,
      handover,
      harm,
      removal,
      isDefended: isCoordinated(way.change, loop),
    }));
  const additions = ways.filter(
    ({ does, change }) => does === "add" && storesArgument(change, program),
  );
  if (type === "map" || type === "set") {
    if (traversal.isIndexed) return [];
    if (library.refusesNewKeys) return predict("raised", additions);
    // An entry that is deleted and added again goes to the end, where the walk meets it anew.
    const removal = ways.find(({ does }) => does === "remove");
    return removal && handover.isCallback
      ? predict(
          "endless",
          additions.filter(({ change }) => change.kind === "call"),
          removal.change,
        )
      : [];
  }
  const removals = removalsElsewhere(collection, loop, program).filter((removal) =>
    handover.isCallback ? picksOneOut(removal, program) : removesArgument(removal, program),
  );
  // A coroutine that is resumed goes on to its next wait, which puts it on the list again.
  const isLive = loop.drive.by === "elements" && loop.drive.walker.length === "live";
  const requeues = isLive && handovers.some(({ name }) => library.resumers.has(name));
  return [
    ...predict(
      "skipped",
      removals.map((change) => ({ change, does: "remove" })),
    ),
    ...predict("endless", requeues ? additions : []),
  ];
}

/** The removals that shift a list, written in another function than the loop. */
export function removalsElsewhere(collection: Term, loop: Loop, program: AnalyzedProgram): Code[] {
  const removals = waysInto(collection, loop, program).filter(
    ({ does, change }) =>
      does === "remove" &&
      !(change.kind === "call" && program.library.keyedRemovers.has(change.name)),
  );
  const isList =
    removals.length > 0 && (collectionTypeOf(collection, program) ?? "list") === "list";
  return isList ? removals.map(({ change }) => change) : [];
}

/** What it adds comes from its function's caller, so it can be something new. */
function storesArgument(addition: Code, program: AnalyzedProgram): boolean {
  const added =
    addition.kind === "call"
      ? addition.args[0]
      : addition.kind === "assign" && addition.target.kind === "slot" && addition.target.index;
  return (
    (!!added &&
      plainValueOf(added, program).key.includes(`argument${functionOf(addition).first}/`)) ||
    (!!added && plainValueOf(added, program).kind === "made")
  );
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
    const adds =
      code.traits.mutator!.effect === "splice"
        ? code.args.length > 2
        : !effectOf(code)!.startsWith("remove");
    return adds && isSamePlace(code.receiver, removal.receiver!);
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
 * Whether the removing function allows for a running loop: it uses a variable that the loop's
 * function sets, such as a `dispatching` flag or the cursor, or it first replaces the list with a
 * copy.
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
