import { Shape } from "../events";
import type { FindingKind } from "../finding";
import type { Collection } from "../store/collection";
import { NONE } from "../store/log";
import type { Sentence } from "../view";
import { columnCursors, cursorsOn } from "../views/cursors";
import { rowAt } from "../views/grid";
import { assignedInRound, slotsRead } from "../views/readings";
import { glancedSlots } from "../views/row";
import type { Timeline } from "../views/timeline";
import { previewOf } from "../views/variables";
import { counted, joined, listed, numeral, type StepWords, value } from "./words";

const WIDEST_GROUP = 50;
const MOST_TOLD = 4;

export function tellVisit(timeline: Timeline, step: number): StepWords {
  const { trace, run } = timeline;
  const time = timeline.timeOf(step);
  const cell = tellGridVisit(timeline, step);
  if (cell) return cell;
  if (trace.log.subject(time) !== run.id) return tellOtherVisit(timeline, time);
  const skipped = harmed(timeline, time, "skipped");
  const { brief, full } = tellOwnVisit(timeline, step);
  if (skipped.count === 0) return { brief, full };
  return {
    brief: [...brief, " · ", ...skipped.names, " skipped"],
    full: [...full, " It has stepped over ", ...skipped.names, "."],
  };
}

export function harmed(
  timeline: Timeline,
  time: number,
  kind: FindingKind,
): { names: Sentence; count: number } {
  const { trace, run } = timeline;
  const incidents = timeline.incidentsShownAt(time).filter((incident) => incident.kind === kind);
  const named = incidents.slice(0, 5).filter(({ element }) => element !== NONE);
  const labels = named.map(({ element }) => trace.labelOf(run.collection, element, time));
  return { names: listed(labels, incidents.length, true), count: incidents.length };
}

function tellOwnVisit(timeline: Timeline, step: number): StepWords {
  const { trace, run, walked } = timeline;
  const time = timeline.timeOf(step);
  const [slot, element] = [trace.log.slot(time), trace.log.item(time)];
  if (run.hasCursor && element === NONE) {
    const length = counted(run.collection.lengthAt(time), "element");
    return {
      brief: [`index ${slot} · no element`],
      full: [`The cursor is at index ${slot}, outside the ${length} there now.`],
    };
  }
  const reads = [...(walked ? [walked] : []), ...timeline.companions].flatMap((collection) =>
    slotsVisited(timeline, collection, step).map((at) => ({
      at,
      label: trace.labelOf(collection, collection.windowAt(time, at, 1)[0]!, time),
    })),
  );
  const round = numeral(timeline.roundNumberAt(time));
  const isAgain = harmed(timeline, time, "revisited").count > 0;
  if (reads.length === 0)
    return {
      brief: [`round ${round}`],
      full: [`Round ${round}`, ...tellAssigned(timeline, time), "."],
    };
  if (reads.length > 1 && !isAgain) {
    const names = listed(reads.map(({ label }) => label));
    const slots =
      reads.length > 4 ? [] : [" at indices ", ...joined(reads.map(({ at }) => String(at)))];
    return {
      brief: ["visit ", ...names],
      full: [`Round ${round} visits `, ...names, ...slots, "."],
    };
  }
  const { at, label } = reads.find((read) => read.at === slot) ?? reads[0]!;
  const name = value(label, isAgain);
  return {
    brief: ["visit ", name, isAgain ? " again" : ""],
    full: [
      run.hasCursor ? "The cursor visits " : `Round ${round} visits `,
      name,
      walked?.shape === Shape.List ? ` at index ${at}` : "",
      isAgain ? ", which has already had its turn." : ".",
    ],
  };
}

/** " sets `a` to 24 and `b` to 6". */
function tellAssigned(timeline: Timeline, time: number): Sentence {
  const { trace, run } = timeline;
  const assigned = run.rounds ? assignedInRound(trace, run.rounds, time).slice(0, MOST_TOLD) : [];
  if (assigned.length === 0) return [" begins"];
  // Where the step shows a variable's value from before the round, the sentence gives both old and
  // new.
  const shown = timeline.readingsAt(timeline.stepAt(time));
  return assigned.flatMap((reading, k) => {
    const before = reading.steers ? shown.find(({ name }) => name === reading.name) : undefined;
    return [
      k === 0 ? " sets " : k === assigned.length - 1 ? " and " : ", ",
      { code: reading.name },
      ...(before ? [" from ", value(previewOf(timeline, before))] : []),
      " to ",
      value(previewOf(timeline, reading)),
    ];
  });
}

function slotsVisited(timeline: Timeline, collection: Collection, step: number): number[] {
  const { trace, run } = timeline;
  const time = timeline.timeOf(step);
  const read = slotsRead(timeline.readingsAt(step), collection, time);
  if (!run.hasCursor || collection !== run.collection) return read;
  const slot = trace.log.slot(time);
  if (!trace.siteOf(run.site)?.takesGroups)
    return [...new Set([slot, ...read])].sort((a, b) => a - b);
  const isGlanced = glancedSlots(timeline, collection, step);
  const near = Array.from({ length: 2 * WIDEST_GROUP }, (_, k) => slot - WIDEST_GROUP + k);
  return near.filter((at) => at === slot || isGlanced(at));
}

/** A round that has both of a grid's indices is about one cell. */
function tellGridVisit(timeline: Timeline, step: number): StepWords | undefined {
  const { trace, grid, run } = timeline;
  const time = timeline.timeOf(step);
  const [across] = grid ? cursorsOn(timeline, grid, step) : [];
  const row = across && rowAt(timeline, grid!, across.slot, time);
  if (!row || harmed(timeline, time, "skipped").count > 0) return undefined;
  const visitor = trace.runs[trace.log.subject(time)]!;
  const column =
    columnCursors(timeline, grid!, step)[0]?.slot ??
    (visitor.collection === row ? trace.log.slot(time) : NONE);
  if (column < 0 || column >= row.lengthAt(time)) {
    if (visitor !== run) return undefined;
    const label = value(trace.labelOf(grid!, grid!.windowAt(time, across.slot, 1)[0]!, time));
    return {
      brief: [`visit row ${across.slot}`],
      full: [`Row ${across.slot} begins: `, label, "."],
    };
  }
  const name = value(trace.labelOf(row, row.windowAt(time, column, 1)[0]!, time));
  return {
    brief: ["visit ", name, ` at [${across.slot}][${column}]`],
    full: ["The loop visits ", name, ` in row ${across.slot}, column ${column}.`],
  };
}

function tellOtherVisit({ trace, run }: Timeline, time: number): StepWords {
  const [slot, element] = [trace.log.slot(time), trace.log.item(time)];
  const { label, site, collection, hasCursor } = trace.runs[trace.log.subject(time)]!;
  if (!hasCursor) return { brief: ["inner round"], full: ["The inner loop begins a round."] };
  const name = element === NONE ? "nothing" : value(trace.labelOf(collection, element, time));
  const visitor = { code: trace.siteOf(site)?.cursorName ?? label };
  return {
    brief: [visitor, " visits ", name],
    full: [
      site === run.site ? "In another run of this loop, " : "",
      visitor,
      " visits ",
      name,
      collection.shape === Shape.List ? ` at index ${slot}.` : ".",
    ],
  };
}
