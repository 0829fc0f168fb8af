// Where a fix's statements go in a round. A language only prints them.
import type { Code, Jump, Loop, Slot } from "../../ir/code";
import { encloses } from "../../ir/tree";
import {
  ancestorsOf,
  findAll,
  firstValueOf,
  isAssigned,
  isSamePath,
  stepOf,
  stepsOf,
  usesOf,
  variableIn,
} from "./code";
import {
  effectOfJump,
  innerLoopsAround,
  isInRound,
  jumpsIn,
  restHolds,
  restOfRound,
  statementOf,
  statementsAfter,
} from "./flow";
import type { FaultyLoop, IndexUse, Removal } from "./model";
import { alwaysRemoves, isIndex, removesLater } from "./removals";

/** Lowers the index after one removal. */
export interface StepBack {
  readonly removal: Removal;
  /** The statement after which the index may change: the round's last to read it. */
  readonly anchor: Code;
  readonly amount: number;
  /** An inner loop that has to be left too, since it would go on with the element that is gone. */
  readonly leaves: Loop | null;
  /**
   * The called function may not always remove, so the fix has to compare the length before and
   * after.
   */
  readonly isUncertain: boolean;
}

/** Null where the index cannot be lowered without changing what the rest of a round reads. */
export function planStepsBack(loop: FaultyLoop): StepBack[] | null {
  const { head, rule } = loop;
  const isPassed = ({ at }: Removal) =>
    rule === "skipped-pair" ? at === "next" : at !== "elsewhere" && at !== "next";
  const removals = loop.removals.filter((each) => isPassed(each) && goesOn(loop, each));
  if (!head.index || head.stride < 0 || removals.length === 0) return null;
  const steps = removals.map((removal) => stepAfter(loop, removal));
  return steps.includes(null) ? null : steps.flatMap((each) => each ?? []);
}

function goesOn({ head }: FaultyLoop, { code }: Removal): boolean {
  const { statements, jump } = restOfRound(head, code);
  const skipsExit = statements.flatMap(jumpsIn).some((each) => effectOfJump(head, each) === "next");
  return !jump || effectOfJump(head, jump) !== "exit" || skipsExit;
}

function stepAfter(loop: FaultyLoop, removal: Removal): StepBack[] | null {
  const { head, indexUses } = loop;
  const { code, count, at } = removal;
  const statement = statementOf(code);
  const inFunction = ancestorsOf(code, head.body).some(({ kind }) => kind === "function");
  if (!count || inFunction || statement.kind === "jump") return null;
  const rest = restOfRound(head, code).statements;
  const siblings = statementsAfter(statement);
  const moves = (sign: number) => (within: Code) =>
    stepsOf(head.index, within).some(({ amount }) => Math.sign(amount) === sign);
  const stepsInBody = head.counter?.stepsIn === "body";
  const staysPut = stepsInBody && at !== "passed" && !rest.some(moves(1));
  if (staysPut || [statement, ...siblings].some(moves(-1))) return [];
  // The body's `i++` must still run after the new `i--`, so no `continue` may come between them.
  const maySkipStep = rest.flatMap(jumpsIn).some((jump) => effectOfJump(head, jump) === "next");
  if (stepsInBody && maySkipStep) return null;

  const readsIndex = (each: Code) =>
    !stepOf(each) && indexUses.some((use) => encloses(each, use.code));
  const anchor = siblings.findLast((each) => rest.includes(each) && readsIndex(each)) ?? statement;
  const passed = siblings.slice(0, siblings.indexOf(anchor) + 1);
  if (passed.some((each) => jumpsIn(each).length > 0)) return null;
  const [later, ...others] = rest.filter((each) => !passed.includes(each) && readsIndex(each));
  const isUncertain = removal.isDelegated && !alwaysRemoves(loop, removal);
  const step = { removal, anchor, amount: count, leaves: null, isUncertain };
  if (!later) return isUncertain && anchor !== statement ? null : [step];

  const [inner] = innerLoopsAround(head, code);
  const last = siblings.at(-1) ?? statement;
  const endsInner = later === inner && restOfRound(head, last).statements[0] === inner;
  if (!endsInner || others.length > 0 || isUncertain || last.kind === "jump") return null;
  return [{ ...step, anchor: last, leaves: inner }];
}

/** Whether the loop's bound was read once, and no round lowers it. */
export function hasFixedBound({ head: { counter, body } }: FaultyLoop): boolean {
  if (!counter?.bound || counter.isLive) return false;
  return !usesOf(variableIn(counter.bound), body).some(isAssigned);
}

/** A bound that was read once has to follow the removals. */
export interface LiveBound {
  readonly bound: Code;
  /** The length that it was given, and the assignment that gave it. */
  readonly value: Code;
  readonly write: Code;
  /** Nothing but the loop's test reads it, so that assignment can go. */
  readonly isOnlyTested: boolean;
}

/** Empty where the bound follows already; null where it is no length. */
export function planLiveBound(loop: FaultyLoop): LiveBound[] | null {
  if (!hasFixedBound(loop)) return [];
  const { collection, counter } = loop.head;
  const bound = counter!.bound!;
  const value = firstValueOf(bound);
  if (!value || !collection) return null;
  const write = ancestorsOf(value).find(({ kind }) => kind === "assign")!;
  const reads = usesOf(variableIn(bound), loop.program.main.root).filter((use) => !isAssigned(use));
  return [{ bound, value, write, isOnlyTested: reads.length === 1 }];
}

/** The reads of the current element at the index, such as `a[i]`. */
export function elementReadsOf(loop: FaultyLoop): Slot[] {
  return findAll(loop.head.body, (code) => !isAssigned(code))
    .filter((code) => code.kind === "slot")
    .filter(({ object, index }) => isIndex(loop, index) && isSamePath(object, loop.collection));
}

/** The uses of the index that must follow the collection as it shifts. */
export function slotUsesOf({ indexUses }: FaultyLoop): IndexUse[] {
  return indexUses.filter(
    ({ role }) => role === "removal" || role === "slot" || role === "element",
  );
}

/** Whether a count of the removals so far can be taken off each slot that the loop names. */
export function canOffset(loop: FaultyLoop): boolean {
  const { head, removals } = loop;
  const uses = slotUsesOf(loop);
  // Rounds that overlap in time do not remove in the order of their indices.
  if (uses.length === 0 || removesLater(loop) || head.stride < 0) return false;
  return removals.every((removal) => {
    const { code, at, isSingle, isDelegated } = removal;
    if (at !== "cursor" || !isSingle || (isDelegated && !alwaysRemoves(loop, removal)))
      return false;
    // After the count of removals goes up, a later use of the index in this round would be one too
    // low.
    const rest = restOfRound(head, code);
    return !uses.some((use) => !encloses(code, use.code) && restHolds(rest, use.code));
  });
}

/** The `i--` statements that follow removals. */
export function compensationsOf({ head, removals }: FaultyLoop): Code[] {
  return removals
    .flatMap(({ code }) => statementsAfter(statementOf(code)))
    .filter((each) => stepOf(each)?.amount === -1 && stepOf(each)?.variable === head.index);
}

/** In one pass, a removal turns into leaving the round. */
export interface RoundExit {
  readonly removal: Removal;
  /** The last statement that follows the removal in its block. */
  readonly last: Code | null;
  /** The jump with which that block already leaves the round. */
  readonly jump: Jump | null;
}

/** Null where more of a round than the removal's own block runs after it. */
export function planRoundExits(loop: FaultyLoop): RoundExit[] | null {
  const { head, removals } = loop;
  const compensations = compensationsOf(loop);
  const exits = removals.map((removal) => {
    const { code } = removal;
    const { statements, jump } = restOfRound(head, code);
    const rest = statements.filter((each) => !compensations.includes(each));
    const block = statementsAfter(code);
    const isPlain = (each: Code) => block.includes(each) && jumpsIn(each).length === 0;
    const endsInBlock = rest.every(isPlain) && (jump ? block.includes(jump) : !block.some(isJump));
    const isBare = statementOf(code) === code && isInRound(head, code);
    return isBare && endsInBlock ? { removal, last: rest.at(-1) ?? null, jump } : null;
  });
  return exits.includes(null) ? null : exits.filter((each) => each !== null);
}

function isJump({ kind }: Code): boolean {
  return kind === "jump";
}

/** The jumps to the next round that no removal comes before. */
export function keepingJumpsOf({ head, removals }: FaultyLoop): Jump[] {
  const afterRemovals = removals.map(({ code }) => restOfRound(head, code).jump);
  return jumpsIn(head.body).filter(
    (jump) => effectOfJump(head, jump) === "next" && !afterRemovals.includes(jump),
  );
}
