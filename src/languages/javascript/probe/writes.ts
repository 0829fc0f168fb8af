// Assignments to properties, and `delete`. The instrumented code hands over the target, the key and
// the value, each evaluated once and in the usual order, and the write itself is made here.
import { type List, sendMiss } from "./collection";
import { recordChanged, storedOutliving } from "./elements";
import { hasOwn, type Indexable, isInteger, isObject, ownKeys } from "./natives";
import { findRecord } from "./records";
import { NO_SLOT } from "./run";
import { shareIfBucket } from "./sharing";
import { slotOfKey } from "./slots";
import { Flag, FLAG_BITS, tagOf } from "./tags";
import { changingList } from "./tracking";

const { Outlives: OUTLIVES, Sloppy: SLOPPY } = Flag;
const assignSloppily = __iiSloppy.assign;

/** Converts an object to a property key once, as the write would have. */
function toKey(key: unknown): PropertyKey {
  return (isObject(key) ? ownKeys({ [key as never]: 0 })[0] : key) as PropertyKey;
}

/** Reports a write to a list's property that has just been made, or silently refused. */
export function reportWrite(list: List, site: number, key: unknown): void {
  const slot = slotOfKey(key);
  if (list.record.isOpaque) return;
  if (list.items.length !== list.length) list.resized(site);
  else if (slot !== NO_SLOT && slot < list.length) list.wrote(site, slot, 1);
}

export function assign<Value>(tag: number, target: Indexable, key: unknown, value: Value): Value {
  const isNumeric = typeof key === "number";
  if (!isNumeric && target != null) key = toKey(key);
  const matters = (tag & OUTLIVES) !== 0 && isObject(value);
  const mayBeSlot = isNumeric || key === "length" || slotOfKey(key) !== NO_SLOT;
  const list = mayBeSlot ? changingList(target, matters) : null;
  const record = list !== null ? list.record : mayBeSlot && isObject(target) && findRecord(target);
  if (record && record.setter !== null) {
    __iiSite = tagOf(tag >> FLAG_BITS, 0);
    record.setter(key, value);
    return value;
  }
  if (tag & SLOPPY) assignSloppily(target, key as PropertyKey, value);
  else target[key as PropertyKey] = value;

  const site = tag >> FLAG_BITS;
  if (list === null) {
    wrote(site, target, key, value);
    if (matters) shareIfBucket(site, target, key, value);
    return value;
  }
  const slot = key as number;
  const isOverwrite = isNumeric && slot === slot >>> 0 && slot < list.length;
  if (isOverwrite && value !== undefined && target[slot] === value)
    list.wroteOne(site, slot, value);
  else reportWrite(list, site, key);
  if (matters) storedOutliving(value);
  if (list.record.isWatched) recordChanged(list.record, site);
  return value;
}

export function remove(tag: number, target: Indexable, rawKey: unknown): boolean {
  const key = (target == null ? rawKey : toKey(rawKey)) as PropertyKey;
  const slot = slotOfKey(key);
  const list = slot === NO_SLOT ? null : changingList(target, false);
  const wasThere = list === null || hasOwn(target, key);
  const isDeleted = tag & Flag.Sloppy ? __iiSloppy.remove(target, key) : delete target[key];
  const site = tag >> FLAG_BITS;
  if (list !== null && slot >= list.length && tag & Flag.Indexed) sendMiss(list, site, slot);
  if (!isDeleted || !wasThere) return isDeleted;
  list?.wrote(site, slot, 1);
  return wrote(site, target, key, true);
}

/** Surrounds a write to a named property, where naming the target twice does no harm. */
export function wrote<Result>(site: number, target: unknown, key: unknown, result: Result): Result {
  if (typeof target !== "object" || target === null) return result;
  const record = findRecord(target);
  if (record === undefined) return result;
  if (record.properties !== null && key !== null) {
    record.properties.update(site, key, hasOwn(target, key as PropertyKey));
  }
  if (record.isWatched) recordChanged(record, site);
  return result;
}

/**
 * Surrounds `target[key] += …` and its kin, where naming both twice does no harm. `list` comes from
 * `updating`, ahead of the write.
 */
export function updated<Result>(
  site: number,
  target: unknown,
  key: unknown,
  list: List | null,
  result: Result,
): Result {
  if (list === null) return wrote(site, target, isObject(key) ? null : key, result);
  const slot = key as number;
  const isOverwrite = isInteger(slot) && slot >= 0 && slot < list.length;
  if (isOverwrite && list.items.length === list.length) list.wroteOne(site, slot, list.items[slot]);
  else reportWrite(list, site, key);
  if (list.record.isWatched) recordChanged(list.record, site);
  return result;
}

export function updating(target: unknown): List | null {
  return changingList(target, false);
}

/** Stands for `target[key]` in every other form of write: `+=`, `++`, `??=`, a destructuring. */
export class Reference {
  declare private readonly tag: number;
  declare private readonly target: Indexable;
  declare private key: unknown;

  constructor(tag: number, target: Indexable, key: unknown) {
    this.tag = tag;
    this.target = target;
    this.key = key;
  }

  get value(): unknown {
    if (typeof this.key === "object" && this.target != null) this.key = toKey(this.key);
    return this.target[this.key as PropertyKey];
  }

  set value(value: unknown) {
    assign(this.tag, this.target, this.key, value);
  }
}

Object.setPrototypeOf(Reference.prototype, null);
