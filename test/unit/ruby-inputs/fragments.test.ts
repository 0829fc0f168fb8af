import { afterAll, describe, expect, test } from "vitest";
import { inspector, inspectText } from "../../support/inspect";
import { casesIn, valuesOf } from "./cases";

afterAll(() => inspector.dispose());

describe("a faulty loop with no data", () => {
  test.each(casesIn("faulty"))("$title", async ({ text, line, kinds }) => {
    const { report } = await inspectText(text, { dialect: "rb", line });
    expect(kinds).toContain(report.findings[0]?.kind);
    if (kinds.includes("endless")) return;

    const inputs = valuesOf(report.inputs);
    const again = await inspectText(text, { dialect: "rb", line, inputs });
    expect(valuesOf(again.report.inputs)).toEqual(inputs);
    // A link that was supposed is the user's own data by now.
    const facts = ({ findings }) => findings.map((finding) => ({ ...finding, assumes: [] }));
    expect(facts(again.report)).toEqual(facts(report));
  });
});

describe("a correct loop with no data", () => {
  test.each(casesIn("correct"))("$title", async ({ text, line }) => {
    const { report } = await inspectText(text, { dialect: "rb", line });
    expect(report).toMatchObject({ outcome: "finished", findings: [] });
    expect(report.steps).toBeGreaterThan(0);
  });
});

describe("a loop that goes wrong only if something is supposed", () => {
  test.each(casesIn("possible"))("$title", async ({ text, line }) => {
    const { report } = await inspectText(text, { dialect: "rb", line });
    expect(report.verdict.conclusion).toBe("possible");
  });
});
