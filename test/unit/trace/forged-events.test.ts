import fc from "fast-check";
import { expect, test } from "vitest";
import { LimitReached } from "../../../src/sandbox/limits";
import { placeOf } from "../../../src/source/lines";
import { CorruptEvents, Event, nextEvent, Shape, Walk } from "../../../src/trace/events";
import { findingOf, groupIncidents } from "../../../src/trace/findings/groups";
import { Recorder } from "../../../src/trace/recorder";
import { Replay } from "../../../src/trace/replay";
import { Trace } from "../../../src/trace/trace";
import { Viewer } from "../../../src/trace/views/viewer";

const place = placeOf({ path: "a.js", text: "loop", dialect: "js" }, { start: 0, end: 4 });
const indices = [
  undefined,
  { from: "cursor", loop: 0 },
  { from: "element", loop: 0 },
  { from: "drain", loop: 0 },
];
const sites = indices.map((index) => ({
  ...place,
  label: "x",
  place,
  headPlace: null,
  index,
  verbatim: true,
  outlivesRound: true,
  variables: [
    { name: "i", steers: true, cursor: { on: 0, use: "read" } },
    { name: "j", cursor: { on: 0, use: "column" } },
  ],
  isGrid: true,
  visitsLater: index ? undefined : "always",
}));
const token = fc.oneof(
  { weight: 30, arbitrary: fc.nat(3) },
  fc.constantFrom(-1, 2 ** 40, 0.5, "text", null, [0], [1], {}),
);
const event = fc.tuple(
  fc.oneof(
    fc.nat(Event.Stuck),
    fc.constantFrom(Event.Visit, Event.Splice, Event.Round, Event.Assign),
  ),
  fc.array(token, { minLength: 9, maxLength: 9 }),
);

function start(mostWords?) {
  const trace = new Trace("javascript", (site) => sites[site]);
  const replay = new Replay(trace, mostWords);
  const recorder = new Recorder(replay);
  recorder.record([Event.Track, 0, Shape.List, null, 5, 0, 1, 2, [0], [0]]);
  recorder.record([Event.Track, 1, Shape.Map, null, 4, "a", 1, "b", 2]);
  recorder.record([
    Event.Open,
    0,
    0,
    0,
    Walk.Live,
    1,
    "each",
    Event.Open,
    1,
    0,
    1,
    Walk.Live,
    1,
    "each",
  ]);
  return { trace, replay, recorder };
}

test("forged events are refused or recorded, and whatever was recorded can be drawn", () => {
  const property = fc.property(fc.array(event, { maxLength: 60, size: "max" }), (events) => {
    const { trace, replay, recorder } = start();
    for (const [code, fields] of events) {
      try {
        const batch = [code, ...fields];
        recorder.record(batch.slice(0, nextEvent(batch, 0)));
      } catch (error) {
        expect(error).toBeInstanceOf(CorruptEvents);
      }
    }
    replay.finish({ outcome: "stopped", limit: "steps" });
    for (const group of groupIncidents(trace, () => true))
      expect(findingOf(trace, group).message).not.toBe("");
    const viewer = new Viewer(trace);
    for (const { id } of trace.runs) {
      for (const { step } of viewer.stepLines(id, 0, 100)) {
        for (const { cells } of viewer.frame({ run: id, step, width: 3 }).rows)
          expect(cells.length).toBeLessThanOrEqual(3);
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 1500 });
});

test("a few events that would fill the memory meet the limit on the trace's size", () => {
  const { trace, recorder } = start(20_000);
  const reversals = Array(10_000).fill([Event.Reverse, 0, 0]).flat();
  expect(() => recorder.record(reversals)).toThrow(new LimitReached("trace size"));
  expect(trace.log.length).toBeGreaterThan(100);
});
