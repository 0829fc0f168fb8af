import { Event, NO_SITE, Shape } from "../../../trace/events";
import { send, sendWithValues, textToken } from "./channel";
import { tokenOf, tokensOf } from "./elements";
import {
  append,
  bare,
  isInteger,
  mapDelete,
  mapForEach,
  mapGet,
  mapSet,
  mapValues,
  NativeMap,
  nextOfMap,
} from "./natives";
import type { ObjectRecord } from "./records";
import type { Run } from "./run";

/** A longer array is mostly holes, or would fill the trace by itself. */
export const MAX_TRACKED_LENGTH = 5_000_000;

export type Collection = List | Keyed;

/** A run that makes its visit when the list's next element is taken. */
export interface Taker {
  taking(list: List, slot: number, stride: number): void;
}

let collectionCount = 0;

/** A tracked array. Each method reports a change that has just been made. */
export class List {
  readonly isList = true;
  readonly id: number;
  /** The length that the trace believes. */
  length: number;
  taker: Taker | null = null;
  innermostRun: Run | null = null;
  /** The slot of the latest removal, until a read finds the element that slid into it. */
  vacated = -1;
  /** It is tracked only to show the program's first changes. */
  isProvisional = false;

  constructor(
    public record: ObjectRecord,
    public items: ArrayLike<unknown>,
  ) {
    const count = (this.length = items.length);
    const values = this.tokens(0, count);
    this.id = collectionCount++;
    sendWithValues(
      [Event.Track, this.id, Shape.List, textToken(record.model), count],
      values,
      count,
    );
  }

  protected tokens(start: number, count: number): Float64Array {
    return tokensOf(this.items, start, count);
  }

  /** Catches up with a change that no probe saw. False if the list can no longer be followed. */
  sync(): boolean {
    if (this.items.length !== this.length) this.rewritten(NO_SITE);
    return !this.record.isOpaque;
  }

  spliced(site: number, slot: number, removed: number, count: number): void {
    if (count > 0) {
      if (this.outgrewTrace()) return;
      const values = this.tokens(slot, count);
      sendWithValues([Event.Splice, this.id, site, slot, removed, count], values, count);
    } else if (removed > 0) send(6, Event.Splice, this.id, site, slot, removed, 0);
    this.length += count - removed;
    if (removed > 0) this.vacated = slot;
  }

  pushed(site: number, value: unknown): void {
    send(7, Event.Splice, this.id, site, this.length++, 0, 1, tokenOf(value));
  }

  wroteOne(site: number, slot: number, value: unknown): void {
    send(6, Event.Write, this.id, site, slot, 1, tokenOf(value));
  }

  wrote(site: number, slot: number, count: number): void {
    if (count <= 0) return;
    sendWithValues([Event.Write, this.id, site, slot, count], this.tokens(slot, count), count);
  }

  /** The array grew or shrank at its end. */
  resized(site: number): void {
    if (this.outgrewTrace()) return;
    const growth = this.items.length - this.length;
    if (growth > 0) this.spliced(site, this.length, 0, growth);
    else this.spliced(site, this.items.length, -growth, 0);
  }

  rewritten(site: number): void {
    if (this.outgrewTrace()) return;
    const count = this.items.length;
    sendWithValues([Event.Rewrite, this.id, site, count], this.tokens(0, count), count);
    this.length = count;
  }

  /** The trace works out what the difference is. */
  replaced(site: number, items: ArrayLike<unknown>): void {
    this.items = items;
    const count = (this.length = items.length);
    sendWithValues([Event.Replace, this.id, site, count], this.tokens(0, count), count);
  }

  /** No further event mentions the list: its runs end at their next visit. */
  abandon(): void {
    this.record.isOpaque = true;
    this.record.collection = null;
    this.length = -1;
  }

  private outgrewTrace(): boolean {
    const { length } = this.items;
    if (!isInteger(length) || length < 0 || length > MAX_TRACKED_LENGTH) this.abandon();
    return this.record.isOpaque;
  }
}

/** A tracked Map, Set or other collection with keys. */
export class Keyed {
  readonly isList = false;
  readonly id: number;
  /** Each key's slot. It gets the same additions and deletions, so it iterates in step. */
  private readonly slots = new NativeMap<unknown, number>();
  private nextSlot = 0;
  innermostRun: Run | null = null;

  constructor(
    readonly record: ObjectRecord,
    private readonly isMap: boolean,
    forEach: (object: object, add: (value: unknown, key: unknown) => void) => void,
  ) {
    const contents = bare<unknown>();
    forEach(record.object, (value, key) => {
      mapSet(this.slots, key, this.nextSlot++);
      append(contents, key);
      if (isMap) append(contents, value);
    });
    const count = contents.length;
    const values = tokensOf(contents, 0, count);
    this.id = collectionCount++;
    const shape = isMap ? Shape.Map : Shape.Set;
    sendWithValues([Event.Track, this.id, shape, textToken(record.model), count], values, count);
  }

  slotOf(key: unknown): number | undefined {
    return mapGet(this.slots, key) as number | undefined;
  }

  /** Gives the slots that an iterator made now will meet, one a call. */
  cursor(): () => number | undefined {
    const slots = mapValues(this.slots);
    return () => nextOfMap(slots).value as number | undefined;
  }

  stored(site: number, key: unknown, value: unknown): void {
    const slot = this.slotOf(key);
    if (slot === undefined) {
      const keyToken = tokenOf(key);
      if (this.isMap) send(6, Event.Put, this.id, site, 2, keyToken, tokenOf(value));
      else send(5, Event.Put, this.id, site, 1, keyToken);
      mapSet(this.slots, key, this.nextSlot++);
    } else if (this.isMap) send(6, Event.Write, this.id, site, slot, 1, tokenOf(value));
  }

  deleted(site: number, key: unknown): void {
    const slot = this.slotOf(key);
    if (slot === undefined) return;
    send(4, Event.Drop, this.id, site, slot);
    mapDelete(this.slots, key);
  }

  cleared(site: number): void {
    mapForEach(this.slots, (_, key) => this.deleted(site, key));
  }
}

export function sendShare(holder: Collection, site: number, shared: ObjectRecord): void {
  send(4, Event.Share, holder.id, site, shared.id);
}

export function sendMiss(list: List, site: number, index: number): void {
  send(4, Event.Miss, list.id, site, tokenOf(index));
}
