import { Exit, Shape, Walk } from "../events";
import type { Collection } from "../store/collection";
import { Entry, NONE } from "../store/log";
import { integerOf } from "../store/values";
import type { Cursor } from "../view";
import type { Timeline } from "./timeline";

const MOST_OTHER_CURSORS = 6;
/** How far to look ahead or back for a cursor, so that a step is drawn in bounded time. */
const FURTHEST_LOOK = 200_000;

/** All the cursors on a collection, the one to follow first. */
export function cursorsOn(timeline: Timeline, collection: Collection, step: number): Cursor[] {
  const time = timeline.timeOf(step);
  const all = [
    ...(collection === timeline.run.collection ? ownCursors(timeline, step) : []),
    ...variableCursors(timeline, collection, step, "read"),
    ...variableCursors(timeline, collection, step, "other"),
  ];
  const others = otherCursors(timeline, collection, time).filter(
    (other) => !all.some(({ label, slot }) => label === other.label && slot === other.slot),
  );
  return [
    ...all.filter(({ label }, k) => all.findIndex((one) => one.label === label) === k),
    ...others,
  ];
}

/** The second indices of a grid. */
export function columnCursors(timeline: Timeline, grid: Collection, step: number): Cursor[] {
  return variableCursors(timeline, grid, step, "column");
}

function variableCursors(
  timeline: Timeline,
  collection: Collection,
  step: number,
  use: string,
): Cursor[] {
  return timeline.readingsAt(step).flatMap(({ cursor, value, name }): Cursor[] => {
    const slot = cursor?.on === collection && cursor.use === use ? integerOf(value) : undefined;
    if (slot === undefined) return [];
    const role = use === "other" || timeline.run.hasCursor ? "index" : "read";
    return [{ slot, role, label: name }];
  });
}

function ownCursors(timeline: Timeline, step: number): Cursor[] {
  const slot = readSlot(timeline, step);
  if (slot === undefined) return [];
  const label =
    timeline.trace.siteOf(timeline.run.site)?.cursorName ??
    (timeline.run.walk === Walk.Drain ? "next" : "cursor");
  if (timeline.trace.siteOf(timeline.run.site)?.takesGroups)
    return groupCursors(timeline, step, label);
  if (timeline.run.walk !== Walk.Compacting) return [{ slot, role: "read", label }];
  const entry = timeline.trace.log.entry(timeline.timeOf(step));
  if (entry === Entry.Compact || entry === Entry.End) return [];
  return [
    { slot, role: "read", label: "read" },
    { slot: writeSlot(timeline, step, slot), role: "write", label: "write" },
  ];
}

/** Those of nested, enclosing and interleaved runs on the same collection. */
function otherCursors(
  { trace, run, neighbours }: Timeline,
  collection: Collection,
  time: number,
): Cursor[] {
  const { log } = trace;
  const unplaced = new Set<number>();
  for (const other of neighbours) {
    const isOpen =
      other.start <= time && (other.end ?? Infinity) > time && other.visits > 0 && other.hasCursor;
    if (isOpen && other !== run && other.collection === collection) unplaced.add(other.id);
  }
  const cursors: Cursor[] = [];
  const earliest = Math.max(0, time - FURTHEST_LOOK);
  for (let when = time; when >= earliest && unplaced.size > 0; when--) {
    if (log.entry(when) !== Entry.Visit || !unplaced.delete(log.subject(when))) continue;
    if (cursors.push(cursorOfVisit(trace, when)) === MOST_OTHER_CURSORS) break;
  }
  return cursors;
}

function cursorOfVisit(trace: Timeline["trace"], time: number): Cursor {
  const site = trace.siteAt(time);
  const label = site?.cursorName ?? `line ${site?.place?.line ?? "?"}`;
  return { slot: trace.log.slot(time), role: "other", label };
}

/** `each_cons(2) { |a, b| }` has a cursor for each parameter; with one parameter, at its group's start. */
function groupCursors(timeline: Timeline, step: number, label: string): Cursor[] {
  const { trace, run } = timeline;
  const glance = timeline.timeOf(timeline.roundOf(step)) + 1;
  const isGroup = glance < trace.log.length && trace.log.entry(glance) === Entry.Glance;
  if (!isGroup || timeline.timeOf(step) === run.end) return [];
  const parameters =
    trace.siteOf(run.site)?.variables?.filter(({ steers, isLocal }) => steers && isLocal) ?? [];
  const labels = parameters.length > 1 ? parameters.map(({ name }) => name) : [label];
  return labels.slice(0, trace.log.count(glance)).map((label, k) => ({
    slot: trace.log.slot(glance) + k,
    role: k === 0 ? "read" : "index",
    label,
  }));
}

function readSlot(timeline: Timeline, step: number): number | undefined {
  const { run, trace } = timeline;
  const { log } = trace;
  const time = timeline.timeOf(step);
  const round = timeline.roundOf(step);
  if (round === NONE || !run.hasCursor) return undefined;
  const visited = log.slot(timeline.timeOf(round));
  const isDrain = run.walk === Walk.Drain || run.walk === Walk.CountedDrain;
  const isKeyed = run.collection.shape !== Shape.List;
  if (log.entry(time) === Entry.End && run.exit === Exit.Finished) {
    if (isDrain) return undefined;
    if (isKeyed) return run.collection.lengthAt(time);
    return log.slot(time) === NONE ? visited + run.stride : log.slot(time);
  }
  // A drain's cursor is on the element that it takes, and on none once that is gone.
  if (isDrain && !isKeyed && step > round) {
    const isThere =
      visited < run.collection.lengthAt(time) &&
      run.collection.windowAt(time, visited, 1)[0] === log.item(timeline.timeOf(round));
    if (!isThere) return undefined;
  }
  return isKeyed ? followEntry(timeline, round, step, visited) : visited;
}

/** A keyed cursor stays with its entry, and is on none once that is deleted. */
function followEntry(timeline: Timeline, round: number, step: number, visited: number) {
  const { log } = timeline.trace;
  let slot = visited;
  for (let later = round + 1; later <= step; later++) {
    const time = timeline.timeOf(later);
    const isDrop = log.entry(time) === Entry.Splice && log.removed(time) > 0;
    if (!isDrop || log.subject(time) !== timeline.run.collection.id) continue;
    if (log.slot(time) === slot) return undefined;
    if (log.slot(time) < slot) slot--;
  }
  return slot === NONE ? undefined : slot;
}

/**
 * An element that is kept in place logs nothing, so the write cursor is inferred from the next copy
 * or from the final shortening.
 */
function writeSlot(timeline: Timeline, step: number, read: number): number {
  const { log } = timeline.trace;
  const last = Math.min(timeline.length, step + FURTHEST_LOOK);
  for (let later = step; later < last; later++) {
    const time = timeline.timeOf(later);
    const isOwn = log.entry(time) === Entry.Keep || log.entry(time) === Entry.Compact;
    if (isOwn && log.subject(time) === timeline.run.collection.id)
      return Math.min(read, log.slot(time));
  }
  return read;
}
