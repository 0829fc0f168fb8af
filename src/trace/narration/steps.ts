import { Exit, GAP_MARK, Shape, SUPPOSED_MARK, Walk } from "../events";
import type { FindingKind } from "../finding";
import { Entry, NONE } from "../store/log";
import type { Sentence } from "../view";
import type { Timeline } from "../views/timeline";
import { tellChange } from "./changes";
import { collectionName, counted, listed, numeral, value } from "./words";

export interface StepWords {
  /** For the list of steps. */
  readonly brief: Sentence;
  readonly full: Sentence;
}

export function tellStep(timeline: Timeline, step: number): StepWords {
  const { log, values } = timeline.trace;
  const time = timeline.timeOf(step);
  const item = () =>
    values.preview(log.item(time), time + (log.entry(time) === Entry.Mutate ? 1 : 0));
  switch (log.entry(time)) {
    case Entry.Visit:
      return log.subject(time) === timeline.run.id
        ? tellVisit(timeline, time)
        : tellOtherVisit(timeline, time);
    case Entry.End:
      return tellEnd(timeline, time);
    case Entry.Miss:
      return tellMiss(timeline, time);
    case Entry.Refuse:
      return {
        brief: ["add ", value(item(), true), " · refused"],
        full: [
          "Ruby refuses to add the new key ",
          value(item(), true),
          " while a loop walks the collection, and raises.",
        ],
      };
    case Entry.Share:
      return {
        brief: ["share ", value(item())],
        full: [
          "The slots do not get a copy each: they all point to one object, ",
          value(item()),
          ".",
        ],
      };
    case Entry.Mutate:
      return {
        brief: ["the object becomes ", value(item(), timeline.isProblem(time))],
        full: [
          "The stored object changes to ",
          value(item()),
          ", so every slot that holds it shows the change.",
        ],
      };
    case Entry.Call:
      return tellCall(item());
    default:
      return tellChange(timeline, step);
  }
}

function tellCall(text: string): StepWords {
  if (text.startsWith(SUPPOSED_MARK)) {
    const supposed = `Supposed: ${text.slice(SUPPOSED_MARK.length)}`;
    return { brief: [supposed], full: [`${supposed}.`] };
  }
  if (text.includes(GAP_MARK)) {
    const member = { code: text.slice(0, text.indexOf(GAP_MARK)) };
    return {
      brief: [member, " is not modelled"],
      full: ["The sandbox has no model of ", member, ", so the real code may go on differently."],
    };
  }
  return {
    brief: ["stand-in ", { code: text }],
    full: ["A stand-in answers for code that is not here: ", { code: text }],
  };
}

function harmed(
  timeline: Timeline,
  time: number,
  kind: FindingKind,
): { names: Sentence; count: number } {
  const { trace, run } = timeline;
  const incidents = timeline.incidentsShownAt(time).filter((incident) => incident.kind === kind);
  const named = incidents.slice(0, 5).filter(({ element }) => element !== NONE);
  const previews = named.map(({ element }) => trace.previewOf(run.collection, element, time));
  return { names: listed(previews, incidents.length, true), count: incidents.length };
}

function tellVisit(timeline: Timeline, time: number): StepWords {
  const { trace, run } = timeline;
  const [slot, element] = [trace.log.slot(time), trace.log.item(time)];
  const skipped = harmed(timeline, time, "skipped");
  const briefSkips = skipped.count > 0 ? [" · ", ...skipped.names, " skipped"] : [];
  const fullSkips = skipped.count > 0 ? [" It has stepped over ", ...skipped.names, "."] : [];
  if (!run.hasCursor) {
    const round = numeral(timeline.roundNumberAt(time));
    return { brief: [`round ${round}`], full: [`Round ${round} begins.`] };
  }
  if (element === NONE) {
    const length = counted(run.collection.lengthAt(time), "element");
    return {
      brief: [`index ${slot} · no element`, ...briefSkips],
      full: [`The cursor is at index ${slot}, outside the ${length} there now.`, ...fullSkips],
    };
  }
  const isAgain = harmed(timeline, time, "revisited").count > 0;
  const name = value(trace.previewOf(run.collection, element, time), isAgain);
  const where = run.collection.shape === Shape.List ? ` at index ${slot}` : "";
  return {
    brief: ["visit ", name, isAgain ? " again" : "", ...briefSkips],
    full: [
      "The cursor visits ",
      name,
      where,
      isAgain ? ", which has already had its turn." : ".",
      ...fullSkips,
    ],
  };
}

function tellOtherVisit({ trace, run }: Timeline, time: number): StepWords {
  const [slot, element] = [trace.log.slot(time), trace.log.item(time)];
  const name = element === NONE ? "nothing" : value(trace.previewOf(run.collection, element, time));
  const { label, site } = trace.runs[trace.log.subject(time)]!;
  const other = site === run.site ? "Another run of this loop" : "Another loop";
  return {
    brief: [`${label} visits `, name],
    full: [
      `${other} (`,
      { code: label },
      ") visits ",
      name,
      run.collection.shape === Shape.List ? ` at index ${slot}.` : ".",
    ],
  };
}

function tellEnd(timeline: Timeline, time: number): StepWords {
  const { trace, run } = timeline;
  if (run.error) {
    const error = { code: run.error };
    return { brief: ["end: ", error], full: ["The loop is cut short by an error: ", error, "."] };
  }
  if (run.exit === Exit.Left) {
    return {
      brief: ["end: left early"],
      full: ["The loop is left early, so the elements still ahead are not visited."],
    };
  }
  if (run.exit === Exit.Rebound) {
    const name = collectionName(trace.nameOf(run.collection, run));
    return {
      brief: ["end: another collection"],
      full: ["From here on, ", name, " stands for another collection."],
    };
  }
  const length = run.collection.lengthAt(time);
  const slot = trace.log.slot(time);
  const isDrain = run.walk === Walk.Drain || run.walk === Walk.CountedDrain;
  const hasIndex =
    run.collection.shape === Shape.List &&
    !isDrain &&
    slot !== NONE &&
    run.walk !== Walk.Compacting;
  const { names, count } = harmed(timeline, time, "skipped");
  const state = hasIndex
    ? `with the cursor at index ${slot} and a length of ${length}`
    : `with ${counted(length, "element")} left`;
  const outcome = run.visitedEachOnce ? [" Every element was visited once."] : [];
  return {
    brief: [
      `end: ${hasIndex ? `cursor ${slot}, ` : ""}${run.collection.shape === Shape.List ? "length" : "size"} ${length}`,
      ...(count > 0 ? [" · ", ...names, " skipped"] : []),
    ],
    full: [
      `The loop ends ${state}.`,
      ...(count > 0 ? [" It never visited ", ...names, "."] : outcome),
    ],
  };
}

function tellMiss(timeline: Timeline, time: number): StepWords {
  const { trace, run } = timeline;
  const collection = trace.collections[trace.log.subject(time)]!;
  const index = value(trace.values.preview(trace.log.item(time), time), timeline.isProblem(time));
  const name = collectionName(trace.nameOf(collection, run));
  const length = counted(collection.lengthAt(time), "element");
  return {
    brief: ["index ", index, " · nothing there"],
    full: ["There is nothing at index ", index, ": ", name, ` has ${length}.`],
  };
}
