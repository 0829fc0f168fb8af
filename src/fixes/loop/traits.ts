// The facts about a loop that decide which fixes apply to it.
import { SPREAD } from "../../ir/build";
import type { Code, Loop } from "../../ir/code";
import { changedObjectOf, encloses, functionOf, loopsAround, numberIn } from "../../ir/tree";
import {
  ancestorsOf,
  bare,
  callsIn,
  effectOf,
  findAll,
  functionsCalledBy,
  isDeclaredIn,
  isPath,
  nodesRunBy,
  stepOf,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import { effectOfJump, jumpsIn, runsWhenever } from "./flow";
import { headsAround } from "./head";
import type { FaultyLoop, IndexRole, Walked } from "./model";
import { indicesAscend, isUnshared } from "./origin";
import { faultyLoopOf } from "./read";
import { isIndex, removesLater, repeatedRemovals } from "./removals";

export interface LoopTraits {
  readonly walked: Walked;
  readonly indexRoles: ReadonlySet<IndexRole>;
  /** The body is a function of the file, passed by name, that takes the index or the collection. */
  readonly hasNamedCallback: boolean;
  /** The callback uses the parameter that holds the collection. */
  readonly namesCollection: boolean;
  /** The language has a method such as `delete_if`, which makes one pass a small edit. */
  readonly hasRemovingWalk: boolean;
  /** Each change of the collection is a removal of the current element, in the body itself. */
  readonly onlyRemovesCurrent: boolean;
  /** Each removal takes one element, at the index. */
  readonly removesAtCursor: boolean;
  /** One round may remove its element twice, and the second time take a bystander. */
  readonly removesTwice: boolean;
  /**
   * This loop removes an outer loop's element, and fixing it would repeat that removal more often.
   */
  readonly repeatsOuterRemoval: boolean;
  /** The walked list of indices was collected in one walk upwards. */
  readonly indicesAscend: boolean;
  /** It removes at a slot that it keeps track of itself, which no fix and no reference can follow. */
  readonly keepsOwnSlot: boolean;
  readonly readsCollection: boolean;
  /** It logs, stores, calls or yields, so the order of the rounds shows. */
  readonly hasOrderedEffects: boolean;
  /** `break`: the code after the loop still runs. `beyond`: it may not, as after `return`. */
  readonly leaves: "never" | "break" | "beyond";
  /** Other code runs in the middle of a round. */
  readonly suspends: boolean;
  /**
   * Whether the body appends to the walked collection.
   * - `always`: in every round, or it appends the result of a recursive call.
   * - `guarded`: in some rounds, and it removes nothing, as in a queue of work.
   * - `requeues`: in some rounds, beside another change such as a removal.
   */
  readonly appends: "never" | "always" | "guarded" | "requeues";
  /**
   * A helper appends to the collection. `forEach` does not visit the new elements, but a `for` loop
   * would.
   */
  readonly outgrowsFixedEnd: boolean;
  /** It only counts its rounds, inside a loop that goes on while the collection has elements. */
  readonly isDrainedOutside: boolean;
  /** A variable whose collection no other code can hold. */
  readonly isUnshared: boolean;
}

export function traitsOf(loop: FaultyLoop): LoopTraits {
  const { head, walked, removals, indexUses } = loop;
  const round = nodesRunBy(head.body);
  return {
    walked,
    indexRoles: new Set(indexUses.map(({ role }) => role)),
    hasNamedCallback: head.callback !== null && !encloses(head.loop, head.callback),
    namesCollection: head.alias?.isRead ?? false,
    hasRemovingWalk: loop.library.hasRemovingWalk,
    onlyRemovesCurrent:
      removals.length > 0 &&
      removals.every(
        ({ at, isSingle, isDelegated }) =>
          (at === "cursor" || at === "current") && isSingle && !isDelegated,
      ),
    removesAtCursor: removals.length > 0 && removals.every((r) => r.at === "cursor" && r.isSingle),
    removesTwice: repeatedRemovals(loop).length > 0,
    repeatsOuterRemoval: repeatsOuterRemoval(loop),
    indicesAscend: walked === "indices" && indicesAscend(loop),
    keepsOwnSlot: keepsOwnSlot(loop),
    readsCollection: findAll(head.body, (code) => readsCollection(loop, code)).length > 0,
    hasOrderedEffects: round.some((code) => isOrderedEffect(loop, code)),
    leaves: leavesOf(loop),
    suspends: removesLater(loop) || round.some(({ kind }) => kind === "pause"),
    appends: appendsOf(loop),
    outgrowsFixedEnd: head.counter === null && growsByHelper(loop),
    isDrainedOutside:
      indexUses.length === 0 && loopsAround(head.loop).some((outer) => drains(outer, loop)),
    isUnshared: isUnshared(loop),
  };
}

function drains({ drive }: Loop, { isTarget }: FaultyLoop): boolean {
  return drive.by === "test" && findAll(drive.test, isTarget).length > 0;
}

function leavesOf({ head }: FaultyLoop): LoopTraits["leaves"] {
  const isTest = (jump: Code) => head.counter?.own.some((code) => encloses(code, jump));
  const exits = jumpsIn(head.body).filter((j) => effectOfJump(head, j) === "exit" && !isTest(j));
  if (exits.length === 0) return "never";
  return exits.every(({ to }) => to === head.loop.exit) ? "break" : "beyond";
}

function repeatsOuterRemoval(loop: FaultyLoop): boolean {
  const { program, head, library } = loop;
  return headsAround(program, head.loop).some((outerHead) => {
    const outer = faultyLoopOf(
      { ...loop, rule: "skipped", head: outerHead, change: null, via: null },
      library,
      null,
    );
    const repeated = outer ? repeatedRemovals(outer) : [];
    return repeated.some(({ code, isDelegated }) => !isDelegated && encloses(head.body, code));
  });
}

/**
 * Whether it removes at an index of its own: a second counter, or an index stored on the element.
 */
function keepsOwnSlot({ head, change, removals }: FaultyLoop): boolean {
  const isFromOutside = (code: Code) =>
    code.kind === "name" &&
    variableIn(code) !== head.index &&
    !isDeclaredIn(variableIn(code), head.body);
  const isWorkedOut = (code: Code) =>
    code.kind === "loop" ||
    (code.kind === "call" && !isPath(code)) ||
    (code.kind === "field" && code.name === "length");
  const isRemembered = (slot: Code) =>
    findAll(valueOf(slot), isWorkedOut).length === 0 && findAll(slot, isFromOutside).length > 0;
  if (removals.some(({ at, slot }) => at === "elsewhere" && slot && isRemembered(slot)))
    return true;
  if (change && encloses(head.body, change)) return false;
  return findAll(head.body, () => true)
    .flatMap((code) => stepOf(code) ?? [])
    .filter(({ code }) => isFromOutside(code.target))
    .some(({ variable }) => usesOf(variable, head.body).some((use) => use.parent?.kind === "call"));
}

function growsByHelper({ program, head, isTarget }: FaultyLoop): boolean {
  const reached = new Set<Code>([head.body]);
  for (const code of reached) {
    for (const call of callsIn(code)) {
      if (code !== head.body && effectOf(call) === "append" && isTarget(call.receiver)) return true;
      for (const helper of functionsCalledBy(program.main.root, call)) reached.add(helper);
    }
  }
  return false;
}

function readsCollection(loop: FaultyLoop, code: Code): boolean {
  const { head, removals } = loop;
  const { parent } = code;
  if (code.kind === "sequence" || !isPath(code) || !loop.isTarget(code)) return false;
  const isOwn = [...removals.map((each) => each.code), ...(head.counter?.own ?? [])];
  if (isOwn.some((each) => encloses(each, code)) || head.alias?.writes[0] === parent) return false;
  return parent?.kind !== "slot" || !isIndex(loop, parent.index);
}

function isOrderedEffect(loop: FaultyLoop, code: Code): boolean {
  if (code.kind === "assign") {
    const isCount = /^[-+]$/.test(code.operator ?? "") && numberIn(code.value) !== undefined;
    return !isCount && !stepOf(code) && !belongsToRound(loop, code.target);
  }
  if (code.kind !== "call" || loop.removals.some((removal) => removal.code === code)) return false;
  const removesAt = effectOf(code) === "splice" || effectOf(code) === "remove-at";
  if (removesAt && code.args[0] && isIndex(loop, code.args[0])) return false;
  return code.name === "yield" || isStatement(loop.head.body, code);
}

/** Nothing in the round uses its value, so it is there for its effect. */
function isStatement(body: Code, code: Code): boolean {
  const path = [code, ...ancestorsOf(code, body)];
  return path.every((child) => {
    const parent = child.parent!;
    if (parent.kind === "branch") return child !== parent.test;
    if (parent.kind === "loop") return child === parent.body;
    return ["sequence", "attempt", "jump", "pause"].includes(parent.kind);
  });
}

/** A variable of the body, the element, or a field of either. */
function belongsToRound(loop: FaultyLoop, target: Code): boolean {
  const code = bare(target);
  if (code.kind === "slot" && isIndex(loop, code.index)) return true;
  if (code.kind === "slot" || code.kind === "field") return belongsToRound(loop, code.object);
  const variable = variableIn(code);
  return isDeclaredIn(variable, loop.head.body) || isDeclaredIn(variable, loop.head.loop);
}

function appendsOf(loop: FaultyLoop): LoopTraits["appends"] {
  const { head, change, removals, walked } = loop;
  const adds = callsIn(head.body).filter((call) => {
    const effect = effectOf(call);
    const isAdd = effect?.startsWith("append") || effect === "add-member" || effect === "put";
    return isAdd && (call === change || loop.isTarget(changedObjectOf(call)));
  });
  if (adds.length === 0) return "never";
  const addsOne = adds.some(
    (add) =>
      runsWhenever(head.body, add) &&
      loopsAround(add)[0] === head.loop &&
      effectOf(add) !== "append-all" &&
      !add.args.some((each) => each.kind === "operation" && each.operator === SPREAD),
  );
  // Results of a recursive call were already processed by that call, so the loop should not visit
  // them.
  const { name } = functionOf(head.loop);
  const isOwnResult = (value: Code) =>
    findAll(value, (code) => code.kind === "call" && code.name === name).length > 0;
  if (adds.every(({ args }) => args.map(valueOf).some(isOwnResult))) return "always";
  if (addsOne && jumpsIn(head.body).length === 0) return "always";
  const isOnlyChange = removals.length === 0 && walked !== "keyed";
  return isOnlyChange && adds.some((add) => add === change) ? "guarded" : "requeues";
}
