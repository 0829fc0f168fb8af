import { GAP_MARK, SUPPOSED_MARK } from "../events";
import { Entry } from "../store/log";
import { withCode } from "../view";
import type { Timeline } from "../views/timeline";
import { tellChange } from "./changes";
import { tellEnd } from "./ends";
import { tellVisit } from "./visits";
import { collectionName, counted, type StepWords, value } from "./words";

export function tellStep(timeline: Timeline, step: number): StepWords {
  const { log, values } = timeline.trace;
  const time = timeline.timeOf(step);
  const item = () =>
    values.preview(log.item(time), time + (log.entry(time) === Entry.Mutate ? 1 : 0));
  switch (log.entry(time)) {
    case Entry.Visit:
      return tellVisit(timeline, step);
    case Entry.End:
      return tellEnd(timeline, step);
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
    return { brief: withCode(supposed), full: withCode(`${supposed}.`) };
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
