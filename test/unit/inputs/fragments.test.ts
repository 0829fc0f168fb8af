import { expect, test } from "vitest";
import { inspectText } from "../../support/inspect";
import { readFragments } from "./fragments";

const limits = { steps: 5000 };
const valuesOf = ({ inputs }) => Object.fromEntries(inputs.map(({ name, value }) => [name, value]));
const kindsOf = ({ findings }) => findings.map(({ kind }) => kind);

test.each(readFragments())("$name is $expected", async ({ text, dialect, line, expected }) => {
  const { report } = await inspectText(text, { dialect, line });
  if (expected === "clean") {
    expect(report).toMatchObject({ outcome: "finished", findings: [] });
    expect(report.steps).toBeGreaterThan(0);
  } else if (expected === "possible") {
    expect(report.verdict.conclusion).toBe("possible");
  } else {
    expect(expected.split(",")).toContain(kindsOf(report)[0]);
  }

  const again = await inspectText(text, { dialect, line, limits, inputs: valuesOf(report) });
  expect(again.report.inputs.filter(({ origin }) => origin === "generated")).toEqual([]);
  expect([again.report.steps, kindsOf(again.report)]).toEqual([report.steps, kindsOf(report)]);
});
