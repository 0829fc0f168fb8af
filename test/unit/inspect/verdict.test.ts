import { expect, test } from "vitest";
import { plainText } from "../../../src/trace/view";
import { inspectText } from "../../support/inspect";

test("a bad input is blamed, and not the code that it breaks", async () => {
  const text = "const a = [1];\nfor (const x of a) a.pop();";
  const { verdict } = (await inspectText(text, { line: 2, inputs: { a: "[2," } })).report;
  expect(plainText(verdict.headline)).toBe("The value given for a cannot be used");
});

test.each([
  [
    "const a = [1, 2];\nfor (let i = a.length - 1; i >= 0; i--) a.splice(i, 1);",
    "clean",
    "Every element was visited once",
  ],
  ["for (const x of [1, 2]) break;", "clean", "The loop ran 1 round and ended at break on line 1"],
  [
    "const a = [1];\nfor (const x of a) null.y;",
    "error",
    "An error ended the run on line 2: TypeError",
  ],
  ["for (const x of [1]) {\n  x +;\n}", "error", "Syntax error on line 2: Unexpected token"],
  [
    "const a = [1, 2];\nfor (;;) for (const x of a);",
    "inconclusive",
    "The run was stopped at the limit of 1,000 steps",
  ],
  [
    "const a = [1];\nfor (const x of a) a.push(x);",
    "fault",
    "The loop does not end: it keeps feeding a",
  ],
  [
    "let a = [1, 2, 3];\nfor (let i = 0; i < a.length; i++) a = [7, 8];",
    "inconclusive",
    "a was given another collection",
  ],
  ["for (const x of []);", "inconclusive", "The collection was empty"],
  ["console.log(1);", "inconclusive", "No loop walked a collection"],
])("%j reads as %s", async (text, conclusion, headline) => {
  const { verdict } = (await inspectText(text, { data: "as-is", limits: { steps: 1000 } })).report;
  expect(verdict.isError ? "error" : verdict.conclusion).toBe(conclusion);
  expect(plainText(verdict.headline)).toContain(headline);
});

test("a run on stand-ins alone does not read as clean", async () => {
  const text = `export function strip(sheet) {
    for (let i = 0; i < sheet.rules.length; i++) sheet.dropRule(i);
  }`;
  const { report } = await inspectText(text, { line: 2 });
  expect(report.inputs.map(({ origin }) => origin)).toEqual(["stand-in"]);
  expect(report.verdict.conclusion).toBe("inconclusive");
});

test("inputs that ended in an error are not passed over in silence", async () => {
  const text = `export function check(rows) {
    for (const row of rows) if (row.isBroken) new URL("no address");
  }`;
  const { report } = await inspectText(text, { line: 2 });
  expect(report.outcome).toBe("finished");
  expect(report.verdict.details.flat().join()).toMatch(
    /On \d+ other inputs, an error ended the run/,
  );
});

test("a change by a setter of the DOM is put at the assignment", async () => {
  const text = `export function unmark(root) {
    for (const each of root.getElementsByClassName("on")) {
      each.className = "";
    }
  }`;
  const { report } = await inspectText(text, { line: 2 });
  expect(report.findings.map(({ change }) => change.line)).toEqual([3]);
});
