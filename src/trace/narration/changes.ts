import { Shape, Walk } from "../events";
import type { Collection } from "../store/collection";
import { Entry, NONE } from "../store/log";
import type { Sentence } from "../view";
import type { Timeline } from "../views/timeline";
import { collectionName, counted, listed, numeral, type StepWords, value } from "./words";

const MOST_LOOKED_UP = 5;

export function tellChange(timeline: Timeline, step: number): StepWords {
  const { trace } = timeline;
  const time = timeline.timeOf(step);
  const collection = trace.collections[trace.log.subject(time)]!;
  const { brief, full } = tellEffect(timeline, collection, time);
  const harm = tellHarm(timeline, collection, time);
  if (collection === timeline.walked) return { brief, full: [...full, ...harm] };
  const name = collectionName(timeline.nameOf(collection));
  return { brief: [name, ": ", ...brief], full: ["In ", name, ": ", ...full, ...harm] };
}

function tellEffect(timeline: Timeline, collection: Collection, time: number): StepWords {
  const { trace } = timeline;
  const { log } = trace;
  const [slot, count, removed] = [log.slot(time), log.count(time), log.removed(time)];
  const entry = log.entry(time);
  const names = (
    when: number,
    total: number,
    show = (element: number) => trace.labelOf(collection, element, time),
  ) =>
    listed(
      Array.from(collection.windowAt(when, slot, Math.min(total, MOST_LOOKED_UP)), show),
      total,
    );

  if (entry === Entry.Rewrite) {
    const length =
      count === removed ? "" : ` The length went from ${numeral(removed)} to ${numeral(count)}.`;
    return { brief: ["rearrange"], full: [`The elements were rearranged all at once.${length}`] };
  }
  if (entry === Entry.Keep && isFromLastSlot(timeline, collection, time)) {
    const [was, now] = [names(time - 1, 1), names(time, 1)];
    return {
      brief: ["overwrite ", ...was, " with ", ...now],
      full: ["Overwrote ", ...was, ` at index ${slot} with the last element, `, ...now, "."],
    };
  }
  if (entry === Entry.Keep) {
    return {
      brief: ["keep ", ...names(time, 1), ` · copy to ${slot}`],
      full: [
        "The loop keeps ",
        ...names(time, 1),
        ` by copying it down to the write cursor at index ${slot}. Nothing shifts.`,
      ],
    };
  }
  if (entry === Entry.Compact) {
    if (removed === 1 && slot === collection.lengthAt(time)) {
      return { brief: ["cut the last slot"], full: ["The last slot is cut off. Nothing shifts."] };
    }
    const tail = collection.lengthAt(time) - slot;
    const moved = tail > 0 ? `, moving ${counted(tail, "unvisited element")} down once` : "";
    return {
      brief: [`cut ${counted(removed, "slot")}`],
      full: [`The clean-up cuts the ${counted(removed, "slot")} between the two cursors${moved}.`],
    };
  }
  const other = timeline.swappedWith(time);
  if (other !== undefined) {
    const [low, high] = [Math.min(slot, other), Math.max(slot, other)];
    const before = (at: number) =>
      value(trace.labelOf(collection, collection.windowAt(time, low + high - at, 1)[0]!, time));
    return {
      brief: ["swap ", before(low), " ⇄ ", before(high)],
      full: ["Swapped ", before(low), ` at ${low} with `, before(high), ` at ${high}.`],
    };
  }
  if (entry === Entry.Write) {
    const valueOf = (element: number) => trace.labelOfValue(collection.valueOf(element), time);
    const [was, now] = [names(time - 1, removed, valueOf), names(time, count, valueOf)];
    const where =
      collection.shape === Shape.Map
        ? [" under the key ", ...names(time, 1)]
        : [` at index ${slot}`];
    return {
      brief: ["overwrite ", ...was, " with ", ...now],
      full: ["Overwrote ", ...was, ...where, " with ", ...now, ". Nothing shifted."],
    };
  }
  return tellSplice(collection, time, slot, count - removed, {
    gone: names(time - 1, removed),
    come: names(time, count),
    after: collection.lengthAt(time) - slot - count,
  });
}

function tellSplice(
  collection: Collection,
  time: number,
  slot: number,
  growth: number,
  { gone, come, after }: { gone: Sentence; come: Sentence; after: number },
): StepWords {
  const isList = collection.shape === Shape.List;
  const moved = isList ? after : 0;
  const isAppend = gone.length === 0 && slot === collection.lengthAt(time - 1);
  const where = isAppend ? " at the end" : isList ? ` at index ${slot}` : "";
  const briefMoves = moved > 0 ? ` · shifts ${counted(moved, "element")}` : "";
  const moves =
    moved > 0 ? `, which moved ${counted(moved, "element")} ${growth < 0 ? "left" : "right"}` : "";
  if (come.length === 0) {
    return {
      brief: ["remove ", ...gone, briefMoves],
      full: ["Removed ", ...gone, `${where}${moves}.`],
    };
  }
  if (gone.length === 0) {
    return {
      brief: [isAppend ? "add " : "insert ", ...come, briefMoves],
      full: [isAppend ? "Added " : "Inserted ", ...come, `${where}${moves}.`],
    };
  }
  return {
    brief: ["replace ", ...gone, " with ", ...come, briefMoves],
    full: ["Replaced ", ...gone, `${where} with `, ...come, `${moves}.`],
  };
}

/** What this change will lead to, told at the change because that is where to mend it. */
function tellHarm(timeline: Timeline, collection: Collection, time: number): Sentence {
  const { trace } = timeline;
  const incidents = timeline.incidentsCausedAt(time);
  const [first] = incidents;
  if (!first) return [];
  const preview = (element: number) => trace.labelOf(collection, element, time);
  const alike = incidents.filter(({ kind, element }) => kind === first.kind && element !== NONE);
  const names = listed(
    alike.slice(0, MOST_LOOKED_UP).map(({ element }) => preview(element)),
    alike.length,
    true,
  );
  const one = alike.length === 1;
  switch (first.kind) {
    case "skipped": {
      const slot = trace.log.slot(time);
      const isRemoved =
        trace.log.removed(time) > 0 && collection.windowAt(time - 1, slot, 1)[0] === first.element;
      if (isRemoved) return [" So the cursor never reaches ", ...names, "."];
      const slidIn =
        one &&
        slot < collection.lengthAt(time) &&
        collection.windowAt(time, slot, 1)[0] === first.element;
      if (slidIn)
        return [" So ", ...names, ` now sits at index ${slot}, which the cursor has already read.`];
      return [" So ", ...names, ` ${one ? "is" : "are"} now where the cursor will not come.`];
    }
    case "revisited":
      return [
        " So ",
        ...names,
        `, already visited, ${one ? "is" : "are"} ahead of the cursor again.`,
      ];
    case "skipped-pair":
      return [" The loop moves on, so ", ...names, " is not compared with its new neighbour."];
    case "stale-index":
      return [
        " The index was taken before a shift, when it stood for ",
        value(preview(first.intended!), true),
        ".",
      ];
    case "past-end":
      return [" The loop's bound does not follow the new length."];
    case "endless":
      return [" The end moves away as fast as the cursor advances."];
    case "aliased":
      return [" That is the very object that another slot holds, not a copy."];
    default:
      return [];
  }
}

/** Whether this copy is the `swap-last` strategy moving the last element, and not a compaction. */
function isFromLastSlot({ run, trace }: Timeline, collection: Collection, time: number): boolean {
  return (
    run.walk === Walk.Live && trace.log.site(time) === run.site && collection === run.collection
  );
}
