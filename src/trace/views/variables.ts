import { Exit, Shape } from "../events";
import { fieldsOf } from "../fields";
import { Entry } from "../store/log";
import type { Variable } from "../view";
import type { Reading } from "./readings";
import type { Timeline } from "./timeline";

const MOST_NAMED = 10;

/** The variables of a step, with those marked that it changed. */
export function variablesAt(timeline: Timeline, step: number): Variable[] {
  const { trace } = timeline;
  const before = step > 0 ? timeline.readingsAt(step - 1) : [];
  const variables = timeline.readingsAt(step).map((reading): Variable => {
    const { name, role, value, time } = reading;
    const preview = previewOf(timeline, reading);
    const earlier = before.find((other) => other.name === name && other.role === role);
    const site = trace.siteOf(reading.site);
    return {
      name,
      role,
      preview,
      fields: fieldsOf(trace.values.detail(value, time) ?? trace.values.preview(value, time)),
      isChanged: !earlier || earlier.value !== value || previewOf(timeline, earlier) !== preview,
      // Only a variable that controls the loop has its value shown beside the loop's head.
      place:
        site?.head && !reading.steers && role === "variable"
          ? null
          : (site?.headPlace ?? site?.place ?? null),
    };
  });
  return [...variables, ...testAt(timeline, step)];
}

/** An element keeps the name that it has in its collection, also in a list that the loop gives. */
export function previewOf({ trace, run }: Timeline, { role, value, time }: Reading): string {
  const { built } = run;
  if (
    role === "value" &&
    built?.shape === Shape.List &&
    built.lengthAt(time) <= MOST_NAMED &&
    /^\[(?!\[)/.test(trace.values.preview(value, time))
  ) {
    const names = Array.from(built.elementsAt(time), (element) =>
      trace.labelOfValue(built.valueOf(element), time),
    );
    return `[${names.join(", ")}]`;
  }
  return trace.labelOfValue(value, time);
}

/** The test needs no probe: it held if a round began, and failed if it ended the loop. */
function testAt(timeline: Timeline, step: number): Variable[] {
  const { trace, run } = timeline;
  const { test, testPlace = null } = trace.siteOf(run.site) ?? {};
  const time = timeline.timeOf(step);
  const isRound = trace.log.entry(time) === Entry.Visit && trace.log.subject(time) === run.id;
  const hasFailed = time === run.end && run.exit === Exit.Finished;
  if (!test || !(isRound || hasFailed) || (test.isAfter && step === 0)) return [];
  const preview = String(test.goesOn === isRound);
  return [{ name: test.code, role: "test", preview, isChanged: hasFailed, place: testPlace }];
}
