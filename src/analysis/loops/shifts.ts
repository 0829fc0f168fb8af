// Works out whether a round leaves the cursor on the right element.
//
// Two elements are followed through the round's changes: the one being visited, and the one whose
// turn is next. Their slots are counted from the slot at which the round began. If the cursor
// then lands beyond the next one, that one is skipped; if it falls back to the visited one, that
// is revisited. This one comparison covers every spelling of `i--`, both directions and strides.
import { add, distance } from "../flow/arithmetic";
import { type Change, growthOf, removes } from "../flow/change";
import type { PathCondition } from "../flow/path";
import {
  isSame,
  lengthOf,
  mentions,
  ONE,
  slotOf,
  type Term,
  type TermOf,
  ZERO,
} from "../../ir/term";
import { encloses, functionOf, partsWhere, precedes, regionOf } from "../../ir/tree";
import type { Assign, Code } from "../../ir/code";
import { isAddition } from "../../ir/methods";
import { type Position, positionOf, shifts } from "./positions";
import type { Round } from "./rounds";
import type { Pass, AnalyzedTraversal } from "./analyze";

export interface Slip {
  readonly kind: "skipped" | "revisited";
  readonly change: Change;
  /** False where it depends on a position that the text does not give. */
  readonly isCertain: boolean;
}

/** `items[i] = items.pop()` and `items[i] = items[items.length - 1]`, ahead of a `pop()`. */
function movesLastIn({ effect, value, collection }: Change, round: Round): boolean {
  if (effect !== "put" || !value || (growthOf(round.changes) ?? 0) >= 0) return false;
  if (value.kind === "result") return value.name === "pop" && isSame(value.operands[0], collection);
  const isOwn = value.kind === "slot" && isSame(value.object, collection);
  return isOwn && distance(value.index, lengthOf(collection)) !== null;
}

/** `while (isBlank(items[i])) items.splice(i, 1)` examines whatever slides into the slot. */
function isRepeatedOnSlot(
  { innerLoops }: Change,
  { run }: Pass,
  traversal: AnalyzedTraversal,
): boolean {
  const drive = innerLoops.at(-1)?.drive;
  if (drive?.by !== "test") return false;
  const slots = partsWhere(drive.test, (code): code is Code => code.kind === "slot");
  return run.reads.some(
    (read) => slots.includes(read.code) && isSame(read.collection, traversal.collection),
  );
}

/**
 * Whether the removing function tests a flag set before the loop, as in
 * `if (this.isStepping) defer()`.
 */
function isGuardedByLoopFlag({ via, guards, collection }: Change, { run }: Pass): boolean {
  const { point, program } = run;
  const setsFlag = (write: Assign) =>
    write.value.kind === "constant" &&
    functionOf(write) === functionOf(point) &&
    precedes(write, point);
  const isSet = ({ name, version }: TermOf<"field">) =>
    !!version || !!program.writesOfField(name).some(setsFlag);
  const isFlag = (term: Term): boolean =>
    term.kind === "result"
      ? !term.code && term.operands.some(isFlag)
      : term.kind === "field" && isSet(term) && !isSame(term, collection);
  return !!via && guards.some(({ test }) => isFlag(test));
}

export function slipIn(round: Round, pass: Pass, traversal: AnalyzedTraversal): Slip | undefined {
  const { advance, goesOn } = round;
  const moving = round.changes.filter((one) => shifts(one, pass) || movesLastIn(one, round));
  const [first] = moving;
  if (!first || !goesOn || isLastRound(first, traversal)) return undefined;
  if (moving.some((change) => isGuardedByLoopFlag(change, pass))) return undefined;
  if (advance === null) {
    const cutsOutStride =
      moving.length === 1 &&
      first.added === 0 &&
      isSame(first.count, round.step) &&
      positionOf(first, traversal) === 0;
    return cutsOutStride && traversal.direction > 0
      ? { kind: "skipped", change: first, isCertain: true }
      : undefined;
  }
  if (moving.some((change) => isRepeatedOnSlot(change, pass, traversal))) return undefined;
  const strides = stridesOf(pass, traversal);
  const stride = strides[0] ?? traversal.direction;
  // A loop with `i += n` means to pass over elements. It is at fault only if it removes n or more
  // at once.
  if (strides.length === 0 && Math.abs(advance) > 1 && (first.removed ?? 0) < Math.abs(advance))
    return undefined;
  if (strides.length === 0 && advance < -1) return undefined;
  if (!traversal.readsElements && !moving.some((one) => isAtCursor(one, traversal))) {
    return countedDrain(round, moving, traversal, stride, pass.type === "list");
  }
  // Where the body steps both ways, the text does not tell which step belongs to the change.
  if (strides.length > 1 && round.hasSteppedBack && stride > 0) return undefined;

  const isPutBackSomewhere = moving.some(
    (one) => one.removed === 0 && positionOf(one, traversal) === "unknown",
  );
  if (isPutBackSomewhere) return undefined;

  const elements = new FollowedElements(stride);
  for (const change of moving) {
    const position = positionOf(change, traversal);
    const isExact = change.removed !== null && change.added !== null && position !== "unknown";
    if (!isExact && isMadeUpFor(change, pass, stride)) return undefined;
    if (change.effect === "put") elements.apply(change, position, 1, 0);
    else if (change.added === null && change.removed !== 0) return undefined;
    else elements.apply(change, position, change.removed ?? 1, change.added ?? 1);
  }
  const slip = elements.slipAt(advance);
  if (!slip) return undefined;
  // Moving an element from the end to the cursor settles that slot, as in a reversal or a sort.
  const movesOwn =
    slip.change.value?.kind === "result" &&
    isSame(slip.change.value.operands[0], pass.collection) &&
    growthOf(moving) === 0;
  if (slip.kind === "revisited" && movesOwn && !traversal.readsElements) return undefined;
  // Code that inserts and then steps back means to go over those slots again.
  if (slip.kind === "revisited" && round.hasSteppedBack && slip.change.removed === 0)
    return undefined;
  if (slip.kind === "revisited" && isSplit(slip.change, round, traversal)) return undefined;
  // Where the body moves the cursor itself, we know the right amount only for a single plain
  // removal.
  const isPlain = moving.length === 1 && first.added === 0;
  const isSteered = strides.length > 0 && advance !== stride && !isPlain;
  // The loop may step back when its helper reports a removal, by a test that we cannot tie to that
  // removal.
  const mayBeAsked = !!slip.change.via && isMadeUpFor(slip.change, pass, advance);
  const mayBeMeant =
    isSteered ||
    mayBeAsked ||
    replacesStretch(pass) ||
    isRotation(moving) ||
    (slip.kind === "skipped"
      ? isSkipExcused(slip.change, pass, traversal)
      : isMerge(slip.change, pass, traversal) || (stride > 0 && movesFreely(pass)));
  return mayBeMeant ? { ...slip, isCertain: false } : slip;
}

/**
 * Whether the round splits an element: it keeps the rest in the slot, and inserts the first part
 * before it.
 */
function isSplit(insertion: Change, { changes }: Round, traversal: AnalyzedTraversal): boolean {
  return changes
    .slice(0, changes.indexOf(insertion))
    .some((one) => one.effect === "put" && positionOf(one, traversal) === 0);
}

/**
 * A merge inserts the next element of another list ahead of the current one, which it means to
 * meet again and compare with the one after that.
 */
function isMerge({ value, guards }: Change, { run }: Pass, { visit }: AnalyzedTraversal): boolean {
  const isTaken = value?.kind === "result" && run.changes.some(({ code }) => code === value.code);
  const index = value?.kind === "slot" && value.index.kind === "unknown" && value.index.variable;
  const isStepped = index && index.writes.some((write) => encloses(run.watch!.loop!, write));
  const source = isTaken ? value.operands[0] : isStepped ? (value as TermOf<"slot">).object : null;
  return (
    !!source &&
    !isSame(source, visit.walked) &&
    guards.some(({ test }) => mentions(test, source) && mentions(test, visit.element))
  );
}

/** The code that removes an element also changes or tests the one that takes its place. */
function dealsWithNeighbour(removal: Change, { run }: Pass, traversal: AnalyzedTraversal): boolean {
  const { collection, slot } = traversal;
  if (removal.via || removal.removed !== 1 || positionOf(removal, traversal) !== 0) return false;
  const region = regionOf(removal.code);
  // An unconditional removal has no block of its own, so nearby code says nothing about its intent.
  if (removal.guards.length === 0) return false;
  const isNeighbour = (object: Term, index: Term | null, code: Code) =>
    encloses(region, code) &&
    isSame(object, collection) &&
    isSame(index, precedes(removal.code, code) ? slot : add(slot, ONE));
  const isChanged = run.changes.some(({ collection: changed, effect, at, code }) =>
    changed.kind === "slot" && !isSame(changed, traversal.visit.element)
      ? isNeighbour(changed.object, changed.index, code)
      : effect === "put" && isNeighbour(changed, at, code),
  );
  return (
    isChanged ||
    run.reads.some(
      ({ collection: object, index, code, after }) =>
        after?.code === removal.code && isNeighbour(object, index, code) && isTested(code),
    )
  );
}

function isTested(code: Code): boolean {
  const { parent } = code;
  if (parent?.kind === "branch" && parent.test === code) return true;
  return !!parent && parent.kind !== "sequence" && parent.kind !== "loop" && isTested(parent);
}

/** Every round takes one element off the front and adds one at the end, as a queue does. */
function isRotation(moving: readonly Change[]): boolean {
  const effects = moving.filter(({ guards }) => guards.length === 0).map(({ effect }) => effect);
  return growthOf(moving) === 0 && effects.includes("remove-first") && effects.includes("append");
}

/** Some round moves the cursor back or by an unknown amount, so the loop may expect repeats. */
function movesFreely({ rounds }: Pass): boolean {
  return rounds.some((round) => round.goesOn && (round.advance === null || round.hasSteppedBack));
}

/** An inner loop takes out or puts in some number of elements, which may balance the other kind. */
function replacesStretch(pass: Pass): boolean {
  const moving = pass.run.changes.filter(
    (one) => pass.run.isWatched(one.collection) && shifts(one, pass),
  );
  const insertions = moving.filter((one) => one.added !== 0 && !isAddition(one.effect));
  const mixes = insertions.length > 0 && moving.some(removes);
  return mixes && moving.some(({ innerLoops }) => innerLoops.length > 0);
}

/**
 * Whether a skip may be harmless: the round has handled the next element, or an inner loop may
 * insert others.
 */
function isSkipExcused(change: Change, pass: Pass, traversal: AnalyzedTraversal): boolean {
  const next = slotOf(traversal.collection, add(traversal.slot, ONE));
  const isMiddle = positionOf(change, traversal) === -1;
  if (isMiddle && change.guards.some(({ test }) => mentions(test, next))) return true;
  if (dealsWithNeighbour(change, pass, traversal)) return true;
  return pass.rounds.some(({ changes }) =>
    changes.some((one) => one.innerLoops.length > 0 && one.removed === 0 && shifts(one, pass)),
  );
}

/** Under `i === items.length - 1` or `!items[i + 1]`, there is no next element to skip. */
export function isLastRound(
  { at, guards, removed }: Change,
  { slot, collection, direction }: AnalyzedTraversal,
): boolean {
  const beforeEnd = add(add(lengthOf(collection), slot, -1), ONE, -1);
  const isAtEnd = ({ test, holds }: PathCondition) => {
    if (at && isSame(test, slotOf(collection, add(at, ONE)))) return !holds;
    if (test.kind !== "result" || test.name !== "==" || !holds) return false;
    const [left, right] = test.operands as [Term, Term];
    return isSame(add(left, right, -1), beforeEnd) || isSame(add(right, left, -1), beforeEnd);
  };
  return direction > 0 && removed !== 0 && guards.some(isAtEnd);
}

function isAtCursor(change: Change, traversal: AnalyzedTraversal): boolean {
  const position = positionOf(change, traversal);
  return typeof position === "number" || position === "current";
}

/** How far the cursor moves in the rounds that change nothing, shortest first. */
function stridesOf({ rounds }: Pass, { direction }: AnalyzedTraversal): number[] {
  const plain = rounds.filter(({ goesOn, changes }) => goesOn && growthOf(changes) === 0);
  const strides = new Set(
    plain.flatMap(({ advance }) => (advance && advance * direction > 0 ? advance : [])),
  );
  return [...strides].sort((a, b) => Math.abs(a) - Math.abs(b));
}

/** Whether some round with this change moves the cursor by another amount than usual. */
function isMadeUpFor({ code }: Change, { rounds }: Pass, stride: number): boolean {
  return rounds.some(
    (round) =>
      round.goesOn && round.advance !== stride && round.changes.some((one) => one.code === code),
  );
}

/** `for (let i = 0; i < queue.length; i++) queue.shift()` stops halfway. */
function countedDrain(
  round: Round,
  moving: readonly Change[],
  traversal: AnalyzedTraversal,
  stride: number,
  isList: boolean,
): Slip | undefined {
  const change = moving.find(({ removed }) => removed !== 0);
  const meetsBound = traversal.isBoundByLength && (round.hasBoundMoved || !traversal.isIndexed);
  const growth = growthOf(moving);
  if (!change || stride < 0 || !meetsBound || growth === null || growth >= 0) return undefined;
  return round.advance! > Math.max(0, stride + growth)
    ? { kind: "skipped", change, isCertain: change.effect !== "remove-value" || isList }
    : undefined;
}

class FollowedElements {
  /** Null once the element has been removed. */
  private current: number | null = 0;
  private next: number;
  private culprit: Change | undefined;
  private isCertain = true;

  constructor(private readonly stride: number) {
    this.next = stride;
  }

  apply(change: Change, position: Position, removed: number, added: number): void {
    if (position === "above" || (position === "current" && this.current === null)) return;
    if (position === "unknown") {
      // A countdown usually removes an element that it has already visited, which is harmless.
      if (this.stride < 0) return;
      this.isCertain = false;
    }
    // A change at index 0 is at or before the cursor, so it is placed below both followed elements.
    const below = this.stride > 0 ? -Infinity : this.next - removed - 1;
    const at =
      position === "current" ? this.current! : typeof position === "number" ? position : below;
    const before = [this.current, this.next];
    const move = (slot: number) => (slot < at ? slot : slot - removed + added);
    const isRemoved = (slot: number) => at <= slot && slot < at + removed;
    if (this.current !== null) this.current = isRemoved(this.current) ? null : move(this.current);
    // With a stride, the turn passes to the first element that is left on that stride.
    if (isRemoved(this.next) && this.stride > 0)
      this.next += Math.ceil((at + removed - this.next) / this.stride) * this.stride;
    this.next = isRemoved(this.next) ? at - 1 : move(this.next);
    if (before[0] !== this.current || before[1] !== this.next) this.culprit ??= change;
  }

  slipAt(advance: number): Slip | undefined {
    const { culprit: change, current, next, stride, isCertain } = this;
    if (!change) return undefined;
    const sign = Math.sign(stride);
    if ((advance - next) * sign > 0) {
      return { kind: "skipped", change, isCertain };
    }
    const isAgain = current !== null && current !== 0 && (current - advance) * sign >= 0;
    // A countdown that removes the element before the current one means to compare the current one
    // again.
    const isMeant = sign < 0 && !isSame(change.at, ZERO);
    return isAgain && !isMeant ? { kind: "revisited", change, isCertain } : undefined;
  }
}
