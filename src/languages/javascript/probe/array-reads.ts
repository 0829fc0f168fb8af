// Reads that the trace needs: those that find nothing, searches, and windows around a cursor.
import { Event } from "../../../trace/events";
import { send } from "./channel";
import { type List, sendMiss } from "./collection";
import { wrapMethod } from "./disguise";
import { apply, max, min } from "./natives";
import { findRecord } from "./records";
import { isPlainArgument, relativeSlot, slotOfKey } from "./slots";
import { NO_SLOT } from "./run";
import { Flag, FLAG_BITS } from "./tags";
import { activity, tracked, trackList } from "./tracking";

/** A second row is for the eye: a longer one is not worth the time to send it. */
const MAX_DERIVED_LENGTH = 10_000;

function trackedList(value: unknown): List | null {
  const collection = tracked(value);
  const isOwn = collection?.isList && (collection.items === value || typeof value === "string");
  return isOwn ? collection : null;
}

/** Surrounds the index of a read whose site has an index source. */
export function read<Index>(site: number, source: unknown, index: Index): Index {
  const isObject = typeof source === "object" && source !== null;
  const list = isObject ? findRecord(source)?.collection : tracked(source);
  if (!list?.isList || (typeof index === "number" && index >= 0 && index < list.length))
    return index;
  const slot = typeof index === "number" ? index : slotOfKey(index);
  const isSlot = typeof index === "number" || slot !== NO_SLOT;
  if (isSlot && trackedList(source) && !(slot >= 0 && slot < list.length)) {
    sendMiss(list, site, slot);
  }
  return index;
}

/**
 * Surrounds the index where an inner loop's test reads the cursor's slot, as in `while (a[i] === 0)
 * a.splice(i, 1)`. An element that has slid into the slot gets its visit there.
 */
export function reread<Index>(loop: number, source: unknown, index: Index): Index {
  const list = trackedList(source);
  if (list === null || list.vacated !== index || list.vacated >= list.length) return index;
  let run = list.innermostRun;
  while (run !== null && run.site !== loop) run = run.outer;
  run?.visit(list.vacated);
  list.vacated = NO_SLOT;
  return index;
}

/** Follows `??` after such a read, which leaves the reads that find an element nearly free. */
export function readNothing(site: number, source: unknown, index: unknown): unknown {
  const value = __iiHeld;
  read(site, source, index);
  return value;
}

/** Surrounds the index of a read of the cursor's neighbour. */
export function glance<Index>(site: number, source: unknown, index: Index): Index {
  const list = trackedList(source);
  if (!list || typeof index !== "number" || index !== (index | 0)) return index;
  if (index >= 0 && index < list.length) send(4, Event.Glance, list.id, index, 1);
  else sendMiss(list, site, index);
  return index;
}

export function located(source: unknown, tag: number, slot: unknown): void {
  if (tag < 0 || (tag & Flag.Search) === 0 || typeof slot !== "number") return;
  const list = trackList(source);
  if (list) send(4, Event.Locate, list.id, tag >> FLAG_BITS, slot);
}

export function derived(result: unknown, site: number, source: List): void {
  const isSmall = source.length <= MAX_DERIVED_LENGTH && !source.record.isOpaque;
  const list = isSmall ? trackList(result) : null;
  if (list && list !== source) send(4, Event.Derive, list.id, site, source.id);
}

function glanceAtSlice(list: List, from: unknown, to: unknown): void {
  if (activity.openRuns === 0 || !isPlainArgument(from) || !isPlainArgument(to)) return;
  const start = relativeSlot(from, list.length, 0);
  const count = max(min(relativeSlot(to, list.length, list.length), list.length) - start, 0);
  if (count > 0) send(4, Event.Glance, list.id, start, count);
}

export function wrapArrayReads(): void {
  for (const name of ["indexOf", "lastIndexOf"]) {
    wrapMethod(Array.prototype, name, (native) => ({
      method(this: unknown, ...args: unknown[]) {
        const tag = __iiSite;
        const slot = apply(native, this, args);
        located(this, tag, slot);
        return slot;
      },
    }));
  }
  wrapMethod(Array.prototype, "slice", (native) => ({
    method(this: unknown, from: unknown, to: unknown) {
      const list = __iiSite >= 0 && __iiSite & Flag.Window ? trackedList(this) : null;
      if (list) glanceAtSlice(list, from, to);
      return apply(native, this, [from, to]);
    },
  }));
}
