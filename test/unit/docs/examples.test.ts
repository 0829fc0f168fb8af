// Runs the examples of the pages on verdicts and inputs. Those of the rules and the fixes are run
// by rules/check.test.ts and fixes/manual.test.ts.
import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { plainText } from "../../../src/trace/view";
import { inspector, inspectText } from "../../support/inspect";

afterAll(() => inspector.dispose());

describe.each(["docs/verdicts.md", "docs/inputs.md"])("%s", (page) => {
  // Each block of code is followed by its verdict, and then by any inputs that the page shows.
  const examples = [
    ...readFileSync(page, "utf8").matchAll(/^```(js|ruby)\n([^]*?)^```\s+```text\n([^]*?)\n```/gm),
  ].map(([, language, code, result]) => {
    const [verdict, ...inputs] = result.split("\n");
    return { dialect: language === "ruby" ? "rb" : "js", code, verdict, inputs };
  });

  test.each(examples)("$verdict", async ({ dialect, code, verdict, inputs }) => {
    const line = code.split("\n").findIndex((text) => /\bfor \(|\.each /.test(text)) + 1;
    const { report } = await inspectText(code, { dialect, line });
    expect(`${report.verdict.conclusion}: ${plainText(report.verdict.headline)}`).toBe(verdict);
    expect(report.inputs.map(({ name, value }) => `${name} = ${value}`)).toEqual(
      expect.arrayContaining(inputs),
    );
  });
});

describe.each([
  {
    heading: "Helpers in JavaScript",
    dialect: "js",
    code: `export function show(value) { for (const each of [value]) console.log(each); }
class Van {}
class Cache extends Map {}`,
  },
  {
    heading: "Helpers in Ruby",
    dialect: "rb",
    code: `def show(value) = [value].each { |each| p each }
class Order; end`,
  },
])("$heading", ({ heading, dialect, code }) => {
  const section = readFileSync("docs/inputs.md", "utf8")
    .split(/^#+ /m)
    .find((text) => text.startsWith(heading))!;

  test.each(section.match(/(?<=^\| `)[^`]+/gm)!)("%s can be given as an input", async (value) => {
    const { report } = await inspectText(code, { dialect, line: 1, inputs: { value } });
    expect(report.inputs).toContainEqual({ name: "value", value, origin: "user" });
    expect(report.outcome).toBe("finished");
    expect(report.steps).toBeGreaterThan(0);
  });
});
