import { Shape } from "../events";
import { fieldsOf } from "../fields";
import type { Collection } from "../store/collection";
import { Entry, isChange, NONE } from "../store/log";
import { HOLE, objectOf } from "../store/values";
import type { Cell, Cursor, Row } from "../view";
import type { Timeline } from "./timeline";

const MOST_REMOVED_SHOWN = 4;
const MOST_GLANCES = 200;
const SHAPE_NAMES = { [Shape.List]: "list", [Shape.Map]: "map", [Shape.Set]: "set" } as const;

export interface RowRequest {
  readonly collection: Collection;
  readonly step: number;
  readonly width: number;
  readonly firstSlot?: number;
  readonly cursors: readonly Cursor[];
}

/** A window of one collection, just after a step. */
export function drawRow(timeline: Timeline, request: RowRequest): Row {
  const { log } = timeline.trace;
  const { collection, step, width, cursors } = request;
  const time = timeline.timeOf(step);
  const isChanged = isChange(log.entry(time)) && log.subject(time) === collection.id;
  const length = collection.lengthAt(time);
  const centre = centreOf(cursors[0]?.slot, isChanged ? log.slot(time) : undefined, width);
  const wanted =
    request.firstSlot ??
    (centre ?? fallbackCentre(timeline, collection, time)) - ((width - 1) >> 1);
  const first = Math.max(0, Math.min(wanted, length - width));
  const elements = collection.windowAt(time, first, Math.min(width, length - first));

  const glanced = glancedSlots(timeline, collection, step);
  const effectAt = isChanged
    ? effectsOf(timeline, collection, time, first, elements.length)
    : () => ({});
  const cells = Array.from(elements, (element, k): Cell => {
    const slot = first + k;
    return {
      ...cellOf(timeline, collection, element, slot, time),
      ...(isStale(cursors, slot, log.entry(time)) && { state: "stale" }),
      ...(glanced(slot) && { isGlanced: true }),
      ...effectAt(slot, element),
    };
  });
  return {
    name: timeline.nameOf(collection),
    shape: SHAPE_NAMES[collection.shape],
    model: collection.model,
    length,
    lengthBefore: collection.lengthAt(time - 1),
    cells: linkSharedObjects(cells),
    cursors,
    ...(isChanged ? removedBy(timeline, collection, time) : { removed: [], removedCount: 0 }),
  };
}

function centreOf(cursor: number | undefined, change: number | undefined, width: number) {
  if (cursor === undefined || change === undefined) return cursor ?? change;
  return Math.abs(cursor - change) < width / 2 ? cursor : change;
}

function fallbackCentre({ trace }: Timeline, collection: Collection, time: number): number {
  const version = collection.versionAt(time);
  return version === 0 ? 0 : trace.log.slot(collection.changes.at(version - 1));
}

function cellOf(
  timeline: Timeline,
  collection: Collection,
  element: number,
  slot: number,
  time: number,
): Cell {
  const { values, log } = timeline.trace;
  // An object's new preview arrives just after the news that it changed.
  const seenAt = log.entry(time) === Entry.Mutate ? time + 1 : time;
  const value = collection.valueOf(element);
  const key = collection.keyOf(element);
  const [preview, detail] = [values.preview(value, seenAt), values.detail(value, seenAt)];
  const label = timeline.trace.labelOfValue(value, seenAt);
  return {
    element,
    slot,
    preview: label,
    fields: objectOf(value) === undefined ? undefined : fieldsOf(detail ?? preview),
    key: key === undefined ? undefined : values.preview(key, seenAt),
    isHole: value === HOLE || undefined,
    state:
      collection === timeline.walked
        ? timeline.stateOf(element, time)
        : timeline.companionStateOf(collection, element, time),
    shift: 0,
    object: objectOf(value),
    detail: detail ?? (label === preview ? undefined : preview),
  };
}

function isStale(cursors: readonly Cursor[], slot: number, entry: Entry): boolean {
  const [read, write] = cursors;
  if (!read || write?.role !== "write") return false;
  return entry === Entry.Keep
    ? write.slot < slot && slot <= read.slot
    : write.slot <= slot && slot < read.slot;
}

/** What the change at `time` did to each slot of a window. */
function effectsOf(
  timeline: Timeline,
  collection: Collection,
  time: number,
  first: number,
  count: number,
) {
  const { trace } = timeline;
  const { log } = trace;
  const entry = log.entry(time);
  const [start, end] = [log.slot(time), log.slot(time) + log.count(time)];
  if (entry === Entry.Rewrite) {
    const before = collection.elementsAt(time - 1);
    return (slot: number, element: number): Partial<Cell> => {
      const from = before.indexOf(element);
      return from === NONE ? { change: "inserted" } : { shift: slot - from };
    };
  }
  const other = timeline.swappedWith(time);
  if (other !== undefined) {
    return (slot: number): Partial<Cell> =>
      slot === start || slot === other ? { shift: 2 * slot - start - other } : {};
  }
  if (entry === Entry.Write || entry === Entry.Keep) {
    const before = collection.windowAt(time - 1, first, count);
    return (slot: number): Partial<Cell> => {
      if (slot < start || slot >= end) return {};
      const was = trace.labelOfValue(collection.valueOf(before[slot - first]!), time);
      return { change: entry === Entry.Keep ? "copied" : "overwritten", was };
    };
  }
  const shift = collection.shape === Shape.List ? log.count(time) - log.removed(time) : 0;
  return (slot: number): Partial<Cell> =>
    slot < start ? {} : slot < end ? { change: "inserted" } : { shift };
}

function removedBy(timeline: Timeline, collection: Collection, time: number) {
  const { log } = timeline.trace;
  if (log.entry(time) === Entry.Splice) {
    const slot = log.slot(time);
    const shown = collection.windowAt(
      time - 1,
      slot,
      Math.min(log.removed(time), MOST_REMOVED_SHOWN),
    );
    const removed = Array.from(shown, (element, k) =>
      cellOf(timeline, collection, element, slot + k, time),
    );
    return { removed, removedCount: log.removed(time) };
  }
  if (log.entry(time) !== Entry.Rewrite) return { removed: [], removedCount: 0 };
  const kept = new Set(collection.elementsAt(time));
  const gone = [...collection.elementsAt(time - 1).entries()].filter(
    ([, element]) => !kept.has(element),
  );
  const removed = gone
    .slice(0, MOST_REMOVED_SHOWN)
    .map(([slot, element]) => cellOf(timeline, collection, element, slot, time));
  return { removed, removedCount: gone.length };
}

/** Glances belong to the visit ahead of them, up to the next change or visit. */
export function glancedSlots(timeline: Timeline, collection: Collection, step: number) {
  const { log } = timeline.trace;
  const start = timeline.timeOf(step) + 1;
  const stretches: [number, number][] = [];
  const end =
    log.entry(start - 1) === Entry.Visit ? Math.min(log.length, start + MOST_GLANCES) : start;
  for (let time = start; time < end; time++) {
    const entry = log.entry(time);
    const isOwn = log.subject(time) === collection.id;
    if (entry === Entry.Glance && isOwn)
      stretches.push([log.slot(time), log.slot(time) + log.count(time)]);
    const subject =
      entry === Entry.Visit || entry === Entry.End
        ? timeline.trace.runs[log.subject(time)]
        : undefined;
    const isNextVisit =
      subject && [collection, timeline.run.collection].includes(subject.collection);
    if (isNextVisit || (entry === Entry.Splice && isOwn)) break;
  }
  return (slot: number) => stretches.some(([first, beyond]) => first <= slot && slot < beyond);
}

function linkSharedObjects(cells: Cell[]): Cell[] {
  const firstHolders = new Map<number, number>();
  const links = new Map<number, number>();
  for (const { object, element } of cells) {
    if (object === undefined) continue;
    if (!firstHolders.has(object)) firstHolders.set(object, element);
    else if (firstHolders.get(object) !== element && !links.has(object))
      links.set(object, links.size + 1);
  }
  return cells.map((cell) =>
    links.has(cell.object ?? NONE) ? { ...cell, link: links.get(cell.object!) } : cell,
  );
}
