import { Exit, NO_SITE, Shape, Walk } from "../events";
import type { Collection } from "../store/collection";
import { Entry, NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import type { Sentence } from "../view";
import type { Timeline } from "../views/timeline";
import { readingsAt } from "../views/readings";
import { harmed } from "./visits";
import { collectionName, counted, siteName, type StepWords, value } from "./words";

/** Why a run ended, to follow "ended": " when `lo <= hi` became false". Empty if it ran out. */
export function tellCause(trace: Trace, run: Run): Sentence {
  const exit = trace.siteOf(run.rounds?.exitSite ?? NO_SITE);
  if (run.exit === Exit.Left && exit) return [" at ", ...siteName(exit)];
  if (run.exit === Exit.Left) {
    const result = readingsAt(trace, run, run.end!, Infinity).find(({ role }) => role === "result");
    return result
      ? [" when a round gave ", value(trace.values.preview(result.value, result.time))]
      : [" early"];
  }
  const test = trace.siteOf(run.site)?.test;
  if (!test) return [];
  const isValue = test.goesOn && !/[<>=!?(]/.test(test.code);
  return [
    " when ",
    { code: test.code },
    isValue ? " was no longer truthy" : ` became ${!test.goesOn}`,
  ];
}

export function tellEnd(timeline: Timeline, step: number): StepWords {
  const { trace, run } = timeline;
  const time = timeline.timeOf(step);
  if (run.error) {
    const error = { code: run.error };
    return { brief: ["end: ", error], full: ["The loop is cut short by an error: ", error, "."] };
  }
  if (run.exit === Exit.Rebound) {
    const name = collectionName(trace.nameOf(run.collection, run));
    return {
      brief: ["end: another collection"],
      full: ["From here on, ", name, " stands for another collection."],
    };
  }
  const rounds = counted(run.visits, "round");
  if (run.exit === Exit.Left) {
    const exit = trace.siteOf(run.rounds?.exitSite ?? NO_SITE);
    const ahead = run.hasCursor
      ? ", so the elements still ahead are not visited."
      : `, after ${rounds}.`;
    return {
      brief: ["end: ", ...(exit ? [{ code: exit.label }] : ["left", ...tellCause(trace, run)])],
      full: ["The loop is left", ...tellCause(trace, run), ahead],
    };
  }
  const { names, count } = harmed(timeline, time, "skipped");
  const cause = tellCause(trace, run);
  const isPlain = !run.hasCursor || (count === 0 && !changesLength(trace, run, run.collection));
  const { brief, full } = isPlain
    ? { brief: [`end: ${rounds}`], full: [`After ${rounds}, the loop ends`, ...cause, "."] }
    : tellLastSlot(trace, run, time);
  if (count > 0)
    return {
      brief: [...brief, " · ", ...names, " skipped"],
      full: [...full, " It never visited ", ...names, "."],
    };
  const isComplete = run.hasCursor && run.visitedEachOnce && run.removedEarly === 0;
  return { brief, full: [...full, isComplete ? " Every element was visited once." : ""] };
}

function tellLastSlot({ log }: Trace, { collection, walk }: Run, time: number): StepWords {
  const length = collection.lengthAt(time);
  const slot = log.slot(time);
  const isList = collection.shape === Shape.List;
  const isDrain = walk === Walk.Drain || walk === Walk.CountedDrain;
  const hasIndex = isList && !isDrain && slot !== NONE && walk !== Walk.Compacting;
  const state = hasIndex
    ? `with the cursor at index ${slot} and a length of ${length}`
    : `with ${counted(length, "element")} left`;
  return {
    brief: [`end: ${hasIndex ? `cursor ${slot}, ` : ""}${isList ? "length" : "size"} ${length}`],
    full: [`The loop ends ${state}.`],
  };
}

/** Whether anything but an overwrite happened to the collection during the run. */
export function changesLength(
  { log }: Trace,
  run: Run,
  collection: Collection,
  onlyRemovals = false,
): boolean {
  const last = collection.versionAt(run.end ?? log.length);
  for (let change = collection.versionAt(run.start - 1); change < last; change++) {
    const time = collection.changes.at(change);
    if (log.entry(time) !== Entry.Write && (!onlyRemovals || log.removed(time) > log.count(time)))
      return true;
  }
  return false;
}
