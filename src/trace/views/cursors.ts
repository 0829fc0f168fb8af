import { Exit, Shape, Walk } from "../events";
import { Entry, NONE } from "../store/log";
import type { Cursor } from "../view";
import type { Timeline } from "./timeline";

const MOST_OTHER_CURSORS = 6;
/** How far to look ahead or back for a cursor, so that a step is drawn in bounded time. */
const FURTHEST_LOOK = 200_000;

/** The run's own cursors, the reading one first. */
export function ownCursors(timeline: Timeline, step: number): Cursor[] {
  const slot = readSlot(timeline, step);
  if (slot === undefined) return [];
  if (timeline.run.walk !== Walk.Compacting) return [{ slot, role: "read", label: "cursor" }];
  const entry = timeline.trace.log.entry(timeline.timeOf(step));
  if (entry === Entry.Compact || entry === Entry.End) return [];
  return [
    { slot, role: "read", label: "read" },
    { slot: writeSlot(timeline, step, slot), role: "write", label: "write" },
  ];
}

/** Those of nested, enclosing and interleaved runs on the same collection. */
export function otherCursors({ trace, run }: Timeline, time: number): Cursor[] {
  const { log } = trace;
  const unplaced = new Set<number>();
  for (const other of trace.runs) {
    const isOpen =
      other.start <= time && (other.end ?? Infinity) > time && other.visits > 0 && other.hasCursor;
    if (isOpen && other !== run && other.collection === run.collection) unplaced.add(other.id);
  }
  const cursors: Cursor[] = [];
  const earliest = Math.max(0, time - FURTHEST_LOOK);
  for (let when = time; when >= earliest && unplaced.size > 0; when--) {
    if (log.entry(when) !== Entry.Visit || !unplaced.delete(log.subject(when))) continue;
    if (cursors.push(cursorOfVisit(trace, when)) === MOST_OTHER_CURSORS) break;
  }
  return cursors;
}

export function cursorOfVisit(trace: Timeline["trace"], time: number): Cursor {
  const label = `line ${trace.siteAt(time)?.place?.line ?? "?"}`;
  return { slot: trace.log.slot(time), role: "other", label };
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

/** Elements kept in place leave no entry, so the write cursor is read off the next copy or cut. */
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
