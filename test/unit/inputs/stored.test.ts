// Users' remembered inputs are stored data. These are what the release with format version 1
// generated for each fragment; handed back, each has to be used and to show what it showed then.
import { afterAll, expect, test } from "vitest";
import { inspector, inspectText } from "../../support/inspect";
import { allFragments } from "./fragments";
import stored from "./stored-v1.json";

const fragments = new Map(allFragments().map((fragment) => [fragment.name, fragment]));
const STORED = Object.entries(stored).map(([name, entry]) => ({
  ...fragments.get(name),
  ...entry,
}));

afterAll(() => inspector.dispose());

test.each(STORED)(
  "the inputs stored for $name still run",
  async ({ text, dialect, line, inputs, finds, outcome }) => {
    const { report } = await inspectText(text, { dialect, line, inputs, limits: { steps: 5000 } });
    const used = report.inputs.filter(({ origin, error }) => origin === "user" && !error);
    expect(used.map(({ name }) => name).sort()).toEqual(Object.keys(inputs).sort());
    expect(report.outcome).toBe(outcome);
    expect(report.findings.map(({ kind }) => kind)).toEqual(expect.arrayContaining(finds));
  },
);
