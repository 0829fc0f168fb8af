import { contains } from "../../source/file";
import { Exit, Shape, Walk } from "../events";
import type { FindingKind } from "../finding";
import type { Collection } from "../store/collection";
import { NONE } from "../store/log";
import type { Run } from "../store/run";
import { HOLE, objectOf } from "../store/values";
import type { Trace } from "../trace";
import { Carries, type Carry } from "./carries";
import type { Change } from "./change";
import { Cursor } from "./cursor";
import { Duplicates } from "./duplicates";
import { Feeding } from "./feeding";
import { Pairs } from "./pairs";
import { Shortfall } from "./shortfall";

/**
 * Watches one open run for elements that are skipped or revisited.
 *
 * Only a change can be to blame: a stride, a jump or a restart is the code's own choice. An
 * element that a change puts behind the cursor is suspected of being skipped, and cleared if the
 * cursor comes back for it. A second visit counts only while the cursor has kept its direction.
 */
export class Watch {
  readonly cursor: Cursor;
  readonly feeding = new Feeding();
  readonly collection: Collection;
  /** The latest change that made the collection shorter. */
  shrankAt = NONE;

  /** The time of each visited element's latest visit. */
  private readonly visitTimes = new Map<number, number>();
  private readonly firstNewElement: number;
  private firstOfRound: number;
  private grewAt = NONE;
  private turnedBackAt = NONE;
  private removedCount = 0;
  private hasRepeatedVisit = false;
  private carries: Carries | undefined;
  private pairs: Pairs | undefined;
  private shortfall: Shortfall | undefined;
  /** When another loop last began on the collection. */
  private searchedAt = NONE;
  /** The incident of each element suspected of being skipped. */
  private suspects: Map<number, number> | undefined;
  /** For an element that was removed and stored again: the time at which it was stored. */
  private arrivalTimes: Map<number, number> | undefined;
  /** Elements that replaced one which was still to be visited. */
  private heirs: Set<number> | undefined;
  private duplicates: Duplicates | undefined;
  /** The elements that this round moved before they were visited, keyed by their new numbers. */
  private carriedWhileDue: Map<number, Carry> | undefined;
  /** Elements that a change has put behind the cursor in this round. */
  private crossed: { element: number; cause: number }[] = [];

  constructor(
    private readonly trace: Trace,
    readonly run: Run,
  ) {
    this.collection = run.collection;
    this.cursor = new Cursor(run.stride);
    this.firstOfRound = this.firstNewElement = run.collection.elementCount;
  }

  /** Drains and keyed collections have no index for a shift to put out of step. */
  private get goesByIndex(): boolean {
    return this.collection.shape === Shape.List && !this.isDrain && this.run.hasCursor;
  }

  private get onlyCounts(): boolean {
    return this.trace.siteOf(this.run.site)?.onlyCounts === true;
  }

  private get isDrain(): boolean {
    return this.run.walk === Walk.Drain || this.run.walk === Walk.CountedDrain;
  }

  /** The same loop has begun again inside this run. */
  reenter(): void {
    if (this.run.walk !== Walk.Live || !this.goesByIndex) return;
    this.duplicates ??= new Duplicates(this.collection, this.visitTimes.keys());
  }

  /** Another loop has begun on the same collection. */
  search(): void {
    this.searchedAt = this.trace.log.length;
  }

  glance(slot: number, count: number): void {
    // A loop that did not read ahead in its first round is not comparing neighbours.
    if (this.run.visits === 1 && this.goesByIndex)
      this.pairs ??= new Pairs(this.trace, this.cursor, this.run.stride);
    this.pairs?.glance(slot, count);
  }

  visit(slot: number, element: number, time: number): void {
    const { cursor } = this;
    if (cursor.since !== NONE) {
      if (this.pairs) this.endPair(this.pairs, slot);
      if (this.carries || this.crossed.length > 0) this.endRound(slot, time, () => true);
      if (this.goesByIndex && cursor.isBeyond(cursor.slot, slot)) this.turnedBackAt = time;
    }
    cursor.moveTo(slot, element, time);
    this.firstOfRound = this.collection.elementCount;
    this.feeding.countVisit();
    this.run.isBeingFed = this.run.walk !== Walk.Fixed && this.feeding.keepsPace;
    if (element === NONE) return;
    this.clear(element);
    this.checkRevisit(slot, element, time);
    this.visitTimes.set(element, time);
  }

  change(change: Change): void {
    const { time, removed, first, count } = change;
    this.resize(count - removed.length, time);
    if (this.cursor.since === NONE) return;
    this.cursor.follow(change);
    this.pairs?.change(change);
    (this.shortfall ??= new Shortfall(this.trace, this.run)).change(change);
    if (count !== removed.length) this.removedCount += removed.length;
    removed.forEach((element, k) => {
      if (count === removed.length) this.handOver(element, first + k);
      else if (!this.visitTimes.has(element) && !this.suspects?.has(element))
        this.run.removedEarly++;
    });
    this.duplicates?.change(change);
    this.carries ??= new Carries(this.collection, this.firstOfRound);
    this.carries.add(change, this.isVerbatim(change), (carry) => this.carry(carry));
  }

  /** A sort, or a compaction by another loop: the same elements, or fewer, in other slots. */
  rearrange(before: Int32Array, after: Int32Array, time: number): void {
    const { cursor } = this;
    this.resize(after.length - before.length, time);
    if (cursor.since === NONE) return;
    this.removedCount += before.length;
    const wasAhead = new Set(before.filter((_, slot) => cursor.isDue(slot)));
    cursor.followRearrangement(after, time);
    after.forEach((element, slot) => {
      if (wasAhead.delete(element) && !cursor.isBeyond(slot, cursor.slot))
        this.cross(element, time);
    });
    this.run.removedEarly += wasAhead.size;
  }

  /** `finalSlot` is where the cursor stood when the loop's test failed. */
  end(exit: Exit, finalSlot: number, time: number): void {
    if (exit !== Exit.Finished) return;
    if (this.run.changes > 0 && this.cursor.since !== NONE) this.findLastSkips(finalSlot, time);
    this.run.visitedEachOnce = !this.hasRepeatedVisit && this.hasVisitedAllThatStayed();
  }

  report(kind: FindingKind, cause: number, time: number, element: number): number {
    const { run, collection } = this;
    return this.trace.incidents.add({
      kind,
      run: run.id,
      collection: collection.id,
      cause,
      time,
      element,
    });
  }

  private resize(growth: number, time: number): void {
    if (growth < 0) this.shrankAt = time;
    if (growth <= 0) return;
    this.grewAt = time;
    this.feeding.countInsertion(growth, this.trace.log.site(time), time);
  }

  private findLastSkips(reportedSlot: number, time: number): void {
    const { run, cursor, collection } = this;
    const finalSlot = reportedSlot === NONE ? cursor.slot + run.stride : reportedSlot;
    if (this.pairs) this.endPair(this.pairs, finalSlot);
    this.findPoppedBeforeTurn(time);
    if (run.walk === Walk.CountedDrain || run.walk === Walk.Counted) {
      if (run.walk === Walk.CountedDrain || this.shortfall?.takesEachRound)
        this.findLeftOvers(time);
    } else if (!this.goesByIndex || run.walk === Walk.Free) {
      this.endRound(finalSlot, time, () => false);
    } else if (run.stride < 0) {
      // A countdown's end is fixed, so a shift in its last round takes nothing out of range.
      this.endRound(cursor.slot, time, () => true);
    } else if (run.walk === Walk.Fixed) {
      this.findSkipsInFixedRange(finalSlot, time);
    } else {
      const end = collection.length - (this.trace.siteOf(run.site)?.margin ?? 0);
      this.endRound(Math.min(finalSlot, end), time, () => finalSlot >= end);
    }
  }

  /**
   * For a counter that runs up to a changing length: reports the elements that are left at the end.
   * If the collection shrank these are old ones, and if it grew, new ones too. An unchanged length
   * means a rotation, which is no fault.
   */
  private findLeftOvers(time: number): void {
    const { collection, run } = this;
    const hasGrown = Math.max(run.visits, collection.length) > run.initialLength;
    if (this.shrankAt === NONE || (!hasGrown && collection.length === run.initialLength)) return;
    for (const element of collection.elements()) {
      if (hasGrown) this.suspect(element, this.grewAt, time);
      else if (element < this.firstNewElement) this.suspect(element, this.shrankAt, time);
    }
  }

  private findPoppedBeforeTurn(time: number): void {
    const { shortfall, run } = this;
    if (!this.goesByIndex || run.stride !== 1 || run.walk === Walk.Free) return;
    if (!shortfall?.takesEachRound) return;
    for (const [element, cause] of shortfall.popped ?? []) this.suspect(element, cause, time);
  }

  private endPair(pairs: Pairs, nextSlot: number): void {
    const { cursor, collection } = this;
    pairs.endRound(nextSlot, collection.length, (cause) =>
      this.report("skipped-pair", cause, cause, collection.at(cursor.elementSlot)),
    );
  }

  /** Insertions can push the last elements beyond a bound that was set before them. */
  private findSkipsInFixedRange(finalSlot: number, time: number): void {
    const { run, collection } = this;
    const inRange = new Set(
      collection.elementsAt(run.start - 1).subarray(0, Math.max(0, finalSlot)),
    );
    this.endRound(finalSlot, time, (element) => inRange.has(element));
    if (this.grewAt === NONE || run.stride !== 1) return;
    for (let slot = finalSlot; slot < collection.length; slot++) {
      if (inRange.has(collection.at(slot))) this.suspect(collection.at(slot), this.grewAt, time);
    }
  }

  private endRound(target: number, time: number, wasDue: (element: number) => boolean): void {
    const carries = this.carries?.settle() ?? [];
    // Read all the visit times before writing any, since in a swap each carry overwrites the
    // other's.
    const visitTimes = carries.map(({ from }) => this.visitTimes.get(from));
    carries.forEach((carry, k) => this.carry(carry, visitTimes[k]));
    for (const carry of this.carriedWhileDue?.values() ?? []) {
      const slot = this.slotOf(carry);
      if (slot === NONE || this.cursor.isBeyond(slot, this.cursor.slot)) continue;
      if (this.isDeliberate(carry)) this.settle(carry);
      else this.cross(carry.to, carry.time);
    }
    if (this.goesByIndex && !this.trace.siteOf(this.run.site)?.unevenStride) {
      for (const slot of this.cursor.slotsPassed(target)) {
        this.cross(this.collection.at(slot), this.cursor.pulledAt);
      }
    }
    // A loop that only counts has skipped nothing if the length is unchanged.
    if (this.onlyCounts && this.collection.length === this.run.initialLength) this.crossed = [];
    for (const { element, cause } of this.crossed) {
      if (wasDue(element)) this.suspect(element, cause, time);
    }
    this.carries = this.carriedWhileDue = undefined;
    this.crossed = [];
  }

  /** The loop picked the element and put it there itself, as a selection sort does. */
  private isDeliberate({ isInserted, time }: Carry): boolean {
    if (!isInserted) return false;
    const [loop, site] = [this.trace.siteOf(this.run.site), this.trace.siteAt(time)];
    return this.searchedAt > this.cursor.since || (!!loop && !!site && contains(loop, site));
  }

  /** The element has been dealt with, and the one that it pushed aside is due again. */
  private settle({ to, time }: Carry): void {
    this.visitTimes.set(to, time);
    this.cursor.pushedAt = NONE;
  }

  private cross(element: number, cause: number): void {
    if (this.goesByIndex && element !== NONE && cause !== NONE)
      this.crossed.push({ element, cause });
  }

  private suspect(element: number, cause: number, time: number): void {
    if (this.visitTimes.has(element) || this.suspects?.has(element)) return;
    if (this.collection.valueOf(element) === HOLE) return;
    (this.suspects ??= new Map()).set(element, this.report("skipped", cause, time, element));
  }

  private clear(element: number): void {
    const incident = this.suspects?.get(element);
    if (incident === undefined) return;
    this.trace.incidents.retract(incident);
    this.suspects!.delete(element);
  }

  private checkRevisit(slot: number, element: number, time: number): void {
    const earlier = this.visitTimes.get(element);
    const appendedAt = this.duplicates?.visit(element);
    if (earlier === undefined) {
      if (appendedAt !== undefined) this.report("revisited", appendedAt, time, element);
      return;
    }
    this.hasRepeatedVisit = true;
    if (this.onlyCounts && this.collection.length === this.run.initialLength) return;
    if (this.isDrain || earlier < this.turnedBackAt) return;
    if (this.goesByIndex && !this.cursor.isBeyond(slot, this.trace.log.slot(earlier))) return;
    const arrival = this.arrivalTimes?.get(element) ?? NONE;
    const cause = arrival > earlier || !this.goesByIndex ? arrival : this.cursor.pushedAt;
    if (cause > earlier) this.report("revisited", cause, time, element);
  }

  /**
   * An element that replaces another inherits its state: visited, still to visit, or suspected of
   * being skipped.
   */
  private handOver(from: number, to: number): void {
    const visitTime = this.visitTimes.get(from);
    if (visitTime !== undefined) this.visitTimes.set(to, visitTime);
    else if (from < this.firstNewElement || this.heirs?.delete(from))
      (this.heirs ??= new Set()).add(to);
    const incident = this.suspects?.get(from);
    if (incident !== undefined) this.suspects!.set(to, incident);
  }

  private carry(carry: Carry, visitTime = this.visitTimes.get(carry.from)): void {
    const { from, to, time } = carry;
    this.handOver(from, to);
    this.duplicates?.excuse(to);
    if (visitTime !== undefined) {
      this.visitTimes.set(to, visitTime);
      (this.arrivalTimes ??= new Map()).set(to, time);
      return;
    }
    this.visitTimes.delete(to);
    this.run.removedEarly = Math.max(0, this.run.removedEarly - 1);
    const isDue = this.carriedWhileDue?.delete(from) || this.wasStillDue(from);
    if (isDue) (this.carriedWhileDue ??= new Map()).set(to, carry);
  }

  private wasStillDue(element: number): boolean {
    return element < this.firstOfRound && !this.suspects?.has(element);
  }

  /** Where a carried element is now. It has usually stayed in the slot that it arrived in. */
  private slotOf({ to, slot }: Carry): number {
    return this.collection.at(slot) === to ? slot : this.collection.elements().indexOf(to);
  }

  private isVerbatim({ time, first, count }: Change): boolean {
    if (this.collection.shape !== Shape.List || this.trace.siteAt(time)?.verbatim) return true;
    const isInsertion = count > this.trace.log.removed(time);
    return isInsertion && objectOf(this.collection.valueOf(first)) !== undefined;
  }

  private hasVisitedAllThatStayed(): boolean {
    if (this.run.initialLength - this.removedCount > this.visitTimes.size) return false;
    if (this.run.changes === 0) return true;
    return this.collection
      .elements()
      .every(
        (element) =>
          (element >= this.firstNewElement && !this.heirs?.has(element)) ||
          this.visitTimes.has(element),
      );
  }
}
