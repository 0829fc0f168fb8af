import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readStoredState, START } from "../../../webview/host/stored-state";
import { initialState, reduce, shownRun } from "../../../webview/state";

const subject = { uri: "file:///a.js", selection: { start: 5, end: 5 } };
const stored = { ...START, version: 1, subject, tab: "compare", run: 2, step: 7 };
const input = { name: "items", value: "[1]", origin: "file" };

function report(inspection, fields = {}, about = subject) {
  const report = { outcome: "finished", inputs: [input], ...fields };
  return { type: "report", inspection, subject: about, fileName: "a.js", report };
}

const after = (actions, from = null) => actions.reduce(reduce, initialState(from));

describe("messages", () => {
  test("those of an older inspection are dropped", () => {
    const current = after([report(2)]);
    expect(reduce(current, report(1))).toBe(current);
    expect(reduce(current, { type: "fixes", inspection: 1, fixes: [{}] })).toBe(current);
    expect(reduce(current, { type: "outdated", inspection: 1, reason: "Edited." })).toBe(current);
  });

  test("only a new inspection clears the fixes and the outdated notice", () => {
    const outdated = after([
      report(1, { outcome: "running" }),
      { type: "fixes", inspection: 1, fixes: [{ id: "step-back" }] },
      { type: "outdated", inspection: 1, reason: "Edited." },
      report(1),
    ]);
    expect(outdated.inspection).toMatchObject({ outdated: { reason: "Edited." }, fixes: [{}] });
    expect(reduce(outdated, report(2)).inspection).toMatchObject({ outdated: null, fixes: null });
  });

  test("the inputs stay while a re-run has none yet", () => {
    const loading = after([report(1), report(2, { outcome: "loading", inputs: [] })]);
    expect(loading.inspection.inputs).toEqual([input]);
    expect(reduce(loading, report(2, { inputs: [] })).inspection.inputs).toEqual([]);
  });
});

describe("the user's position", () => {
  test("is resumed by a page that comes back", () => {
    expect(after([report(9)], stored).position).toMatchObject({ tab: "compare", run: 2, step: 7 });
  });

  test("outlasts the notice that an engine is starting", () => {
    const { position } = after([report(9, { outcome: "loading" }), report(10)], stored);
    expect(position.step).toBe(7);
  });

  test("is stored for the loop that was found at the caret", () => {
    const found = { ...subject, selection: { start: 2, end: 40 } };
    expect(after([report(1, { outcome: "loading" }), report(1, {}, found)]).subject).toEqual(found);
  });

  test("goes back to the first problem after a re-run", () => {
    const { position } = after([report(9), report(10)], stored);
    expect(position).toMatchObject({ tab: "compare", run: 2, step: null });
  });

  test("starts afresh in another file", () => {
    const other = { ...subject, uri: "file:///b.js" };
    expect(after([report(9, {}, other)], stored).position).toEqual(START);
  });

  test("falls back on the main run where the chosen one is gone", () => {
    const report = { runs: [{ run: 0 }, { run: 4 }], mainRun: 4 };
    expect([shownRun(report, 0), shownRun(report, 2), shownRun(report, null)]).toEqual([0, 4, 4]);
  });
});

describe("stored state", () => {
  test("comes back as it was stored", () => {
    expect(readStoredState(JSON.parse(JSON.stringify(stored)))).toEqual(stored);
  });

  test.each([undefined, null, "text", [], { ...stored, version: 2 }, { version: 1, subject: 3 }])(
    "%j is passed over",
    (junk) => expect(readStoredState(junk)).toBeNull(),
  );

  test("junk in one field costs only that field", () => {
    const property = fc.property(fc.anything(), (junk) => {
      const { tab, step, run } = readStoredState({ ...stored, tab: junk, step: junk });
      expect(["steps", "compare", "output"]).toContain(tab);
      expect(step === null || (Number.isInteger(step) && step >= 0)).toBe(true);
      expect(run).toBe(2);
    });
    fc.assert(property, { seed: 1 });
  });
});
