// The objects that instrumented loop statements talk to, one for each time that a loop starts.
import { Event, Exit, Walk } from "../../../trace/events";
import { beginRound, send } from "./channel";
import type { List, Taker } from "./collection";
import { isWalkable, offerLoop, walkedIteratorOf, withdrawLoop } from "./iterators";
import { ASYNC_ITERATOR, type Indexable, isArray, isObject, ITERATOR } from "./natives";
import { type Properties, trackProperties } from "./object-keys";
import { recordOf } from "./records";
import { ownValue } from "./reflection";
import { NO_SLOT, Run } from "./run";
import { slotOfKey } from "./slots";
import { moveText, trackCodePoints } from "./texts";
import { activity, moveList, track, trackList } from "./tracking";

const STRING_PROTOTYPE = String.prototype;
const TEXT_ITERATOR = STRING_PROTOTYPE[ITERATOR];

/** Each rebinding sends the whole list. */
const MAX_REBOUND_LENGTH = 1_000;
const lastRebinding = { site: -1, value: undefined as unknown };

/** Surrounds an assignment that may give a walked name an edited copy of what it held. */
export function rebinding<Value>(site: number, value: Value): Value {
  lastRebinding.site = site;
  lastRebinding.value = value;
  return value;
}

/** `for`, `while` and `do` with an index. */
export class IndexLoop extends Run {
  /** What the loop walks, be it a list or not. */
  source: unknown = undefined;
  /** The slot of the round, while its collection or even the slot is yet to be seen. */
  private slot: unknown = undefined;
  private awaitsAccess = false;

  override round(source: unknown, slot: unknown): void {
    if (source !== this.source) this.follow(source);
    if (this.collection !== null && typeof slot === "number" && slot === (slot | 0))
      this.visit(slot);
  }

  /** A round of a loop whose collection is known only from the accesses in its body. */
  roundAt(source: unknown, slot: unknown): void {
    this.slot = slot;
    beginRound(this, this.source ?? source, slot);
  }

  /** Such an access. */
  reach<Index>(source: unknown, index: Index): Index {
    if (source !== this.source) this.round(source, this.slot);
    return index;
  }

  /** A round whose slot is not the index variable, but whatever its first access works out. */
  roundAnywhere(): void {
    this.awaitsAccess = true;
  }

  reachAnywhere<Index>(source: unknown, index: Index): Index {
    if (this.awaitsAccess) this.round(source, index);
    this.awaitsAccess = false;
    return index;
  }

  /** Surrounds an assignment, in the loop itself, to the name that it walks. */
  rebound<Value>(value: Value): Value {
    if (value !== this.source) this.followEdit(value);
    return value;
  }

  /** Stands after `||` in the loop's test. */
  finish(source: unknown, slot: unknown): false {
    if (this.source === undefined) this.follow(source);
    const isRebound = source !== undefined && source !== this.source && !this.followEdit(source);
    if (isRebound) this.close(Exit.Rebound, NO_SLOT);
    else
      this.close(Exit.Finished, typeof slot === "number" && slot === (slot | 0) ? slot : NO_SLOT);
    return false;
  }

  private follow(source: unknown): void {
    if (this.followEdit(source)) return;
    this.close(Exit.Rebound, NO_SLOT);
    this.source = source;
    this.open(trackList(source));
  }

  /** Goes on with the same run, unless another loop has a cursor on the old value or the new. */
  private followEdit(source: unknown): boolean {
    const list = this.collection as List | null;
    const isAlone = list !== null && list.innermostRun === this && this.outer === null;
    if (!isAlone || source !== lastRebinding.value || list.length > MAX_REBOUND_LENGTH)
      return false;
    const before = this.source;
    if (
      typeof source === "string" &&
      typeof before === "string" &&
      source.length <= MAX_REBOUND_LENGTH
    ) {
      moveText(list, before, source, lastRebinding.site);
    } else {
      const record = isObject(source) && isObject(before) ? recordOf(source) : null;
      if (!record || record.isOpaque || record.collection?.innermostRun || !isArray(source))
        return false;
      if (source.length > MAX_REBOUND_LENGTH) return false;
      moveList(list, source, lastRebinding.site);
    }
    this.source = source;
    return true;
  }
}

/** `for…in`, whose keys are settled before its first round. */
export class KeyLoop extends Run {
  private end = NO_SLOT;
  private properties: Properties | null = null;
  hasBroken = false;

  constructor(site: number, label: string) {
    super(site, label, Walk.Fixed, 1);
  }

  over<Source>(source: Source): Source {
    const list = trackList(source);
    if (list) this.end = list.length;
    else this.properties = trackProperties(source);
    this.open(list ?? this.properties);
    return source;
  }

  roundOfKey(key: unknown): void {
    const slot = this.properties ? this.properties.slotOf(key) : slotOfKey(key);
    if (slot !== NO_SLOT) this.visit(slot);
  }

  finish(): void {
    if (!this.hasBroken) this.close(Exit.Finished, this.end);
  }

  override leave(): void {
    super.leave();
    this.properties?.release();
  }
}

/** A loop that takes from one end. Its run opens at the first visit, which tells the end. */
export class DrainLoop extends Run implements Taker {
  private awaitsVisit = false;
  private source: unknown = undefined;
  private watched: List | null = null;

  /** `enclosing` is a drain around this one that takes by the same call. */
  constructor(
    site: number,
    label: string,
    walk: Walk,
    private readonly enclosing: DrainLoop | null,
  ) {
    super(site, label, walk, 1);
  }

  override round(): void {
    this.awaitsVisit = true;
  }

  /** Surrounds the list in the test and in a take. A take then counts also when a helper makes it. */
  watch<Source>(source: Source): Source {
    if (this.source !== source) {
      this.unwatch();
      this.source = source;
      this.watched = trackList(source);
    }
    const list = this.watched;
    if (list !== null) list.taker = this;
    return source;
  }

  /** Surrounds the receiver of a look at the first element (stride 1) or the last (-1). */
  peek<Source>(stride: number, source: Source): Source {
    this.watch(source);
    const list = this.watched;
    if (this.awaitsVisit && list?.sync() && list.length > 0)
      this.taking(list, stride > 0 ? 0 : list.length - 1, stride);
    return source;
  }

  taking(list: List, slot: number, stride: number): void {
    if (this.enclosing?.awaitsVisit) this.enclosing.taking(list, slot, stride);
    if (!this.awaitsVisit) {
      const hasRival = list === this.collection && list.innermostRun!.outer !== null;
      if (hasRival) send(3, Event.Take, this.id, slot);
      return;
    }
    this.awaitsVisit = false;
    if (list !== this.collection) {
      this.close(Exit.Rebound, NO_SLOT);
      this.stride = stride;
      this.open(list);
    }
    this.visit(slot);
  }

  finish(): false {
    this.close(Exit.Finished, NO_SLOT);
    return false;
  }

  override leave(): void {
    this.awaitsVisit = false;
    this.unwatch();
    super.leave();
  }

  private unwatch(): void {
    if (this.watched?.taker === this) this.watched.taker = null;
  }
}

/** `for…of` and `for await`. The engine's own iterator does the walking; this keeps in step. */
export class IterableLoop extends Run {
  private keyedCursor: (() => number | undefined) | null = null;
  /** The run of an iterator that reports its own visits, and took this loop's site. */
  delegate: Run | null = null;
  hasBroken = false;

  constructor(site: number, label: string) {
    super(site, label, Walk.Live, 1);
  }

  over<Source>(source: Source): Source {
    if (typeof source === "string") {
      const isPlain =
        activity.recording > 0 && ownValue(STRING_PROTOTYPE, ITERATOR) === TEXT_ITERATOR;
      if (isPlain) this.open(trackCodePoints(source));
      return source;
    }
    if (!isWalkable(source)) {
      offerLoop(this, source);
      return source;
    }
    this.open(track(source));
    if (this.collection?.isList === false) this.keyedCursor = this.collection.cursor();
    return source;
  }

  /** Other code runs between the taking of an element and the body, so the iterator reports. */
  overAwaited(source: unknown): unknown {
    const isSync = isWalkable(source) && (source as Indexable)[ASYNC_ITERATOR] === undefined;
    const walked = isSync ? walkedIteratorOf(source, this.site, this.label) : source;
    offerLoop(this, walked);
    return walked;
  }

  override round(_source: unknown, count: unknown): void {
    if (this.collection === null) withdrawLoop();
    else this.visit(this.keyedCursor === null ? (count as number) : this.keyedCursor());
  }

  finish(count: number): void {
    if (!this.hasBroken) this.close(Exit.Finished, this.keyedCursor ? NO_SLOT : count);
  }

  override leave(): void {
    withdrawLoop();
    this.delegate?.leave();
    super.leave();
  }
}
