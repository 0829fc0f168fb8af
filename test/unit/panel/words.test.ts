import { describe, expect, test } from "vitest";
import { tellRun } from "../../../src/editor/hover/verdict";
import { otherLoopAt } from "../../../src/editor/panel/other-loop";
import { secondFieldOf } from "../../../webview/cells/second-field";
import { summaryOf } from "../../../webview/inputs/summary";
import { notesOf, withColumnsOf } from "../../../webview/steps/variables";
import { detailsThatFit } from "../../../webview/verdict/fold";

describe("the loop that the caret offers", () => {
  const outer = { start: 10, end: 50 };
  const inner = { start: 20, end: 30 };
  const later = { start: 60, end: 70 };
  const loops = [outer, inner, later];

  test.each([
    ["nothing outside loops", 5, outer, undefined],
    ["nothing in the inspected loop", 15, outer, undefined],
    ["nothing in the loop of an inspected statement", 65, { start: 55, end: 71 }, undefined],
    ["nothing in the loop around an inspected caret", 25, { start: 22, end: 22 }, undefined],
    ["a later loop", 65, outer, later],
    ["an inner loop", 25, outer, inner],
    ["the outer loop", 15, inner, outer],
    ["one of the loops of a whole file", 15, { start: 0, end: Infinity }, outer],
    ["a loop in another file", 15, undefined, outer],
  ])("is %s", (_, caret, inspected, offered) => {
    expect(otherLoopAt(loops, caret, inspected)).toBe(offered);
  });
});

describe("a hover's verdict", () => {
  const tell = (conclusion, details = []) =>
    tellRun({ verdict: { conclusion, headline: ["x"], details }, isRealData: true });

  test("has a sign of its own for each conclusion", () => {
    const conclusions = ["fault", "possible", "clean", "inconclusive"];
    expect(conclusions.map((one) => tell(one).label[0])).toEqual(["⚠", "◇", "✓", "?"]);
  });

  test("never has a tick without a reason", () => {
    expect(tell("clean", [["The change never ran."]]).reasons).toEqual([["The change never ran."]]);
    expect(tell("clean").reasons.join()).toMatch(/this data only/);
  });
});

test("folded inputs name what was made up first", () => {
  const inputs = ["file", "generated", "stand-in", "generated"].map((origin) => ({ origin }));
  expect(summaryOf(inputs)).toBe("2 generated inputs, 1 stand-in, 1 input from the file");
});

test("a low window folds the details, but never the reason", () => {
  const details = [["a".repeat(400)], ["b"], ["c"]];
  expect(detailsThatFit(details, { width: 400, height: 560, taken: 0 })).toBe(1);
  expect(detailsThatFit(details, { width: 400, height: 900, taken: 0 })).toBe(3);
});

test("under an object's label goes a field that the label leaves out, and that differs", () => {
  const enemy = (kind, health) => ({
    preview: kind,
    fields: [
      { name: "world", preview: "{ size: 9 }", fields: [] },
      { name: "speed", preview: "2" },
      { name: "kind", preview: `"${kind}"` },
      { name: "health", preview: health },
    ],
  });
  expect(secondFieldOf([enemy("imp", "3"), enemy("orc", "9")])).toBe("health");
  expect(
    secondFieldOf([{ preview: "[4]", fields: [{ name: "0", preview: "4" }] }]),
  ).toBeUndefined();
});

describe("variables", () => {
  const variable = (name, preview, line = 1, role = "variable") => ({
    name,
    preview,
    role,
    place: { line },
  });

  test("keep their columns and widths when other lines come into view", () => {
    const first = withColumnsOf([], [{ variables: [variable("sum", "123456")] }]);
    const later = withColumnsOf(first, [{ variables: [variable("i", "0"), variable("sum", "1")] }]);
    expect(later.map(({ name }) => name)).toEqual(["sum", "i"]);
    expect(later[0]).toEqual(first[0]);
  });

  test("go on their own lines in the editor, with the step on its line", () => {
    const variables = [variable("n", "7"), variable("i < 4", "true", 2, "test")];
    const textsAt = (kind, line) =>
      notesOf({ variables, kind, place: { line }, brief: ["the step"] }).map(
        ({ place, text }) => `${place.line}: ${text}`,
      );
    expect(textsAt("change", 3)).toEqual(["3: the step", "1: n = 7", "2: i < 4 → true"]);
    expect(textsAt("visit", 1)).toEqual(["1: n = 7", "2: i < 4 → true"]);
  });
});
