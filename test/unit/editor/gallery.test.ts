import { readdirSync, readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { GALLERY, GALLERY_LANGUAGES } from "../../../src/editor/examples/gallery";
import { inspector, inspectText } from "../../support/inspect";

/** What each example is there to show. */
const FINDINGS = {
  skip: ["skipped"],
  "hidden-skip": ["skipped"],
  "cached-length": ["past-end", "skipped"],
  reject: [],
  listener: ["skipped"],
  "shared-rows": ["aliased"],
  "leave-one-out": [],
  windows: [],
  "binary-search": [],
  accumulator: [],
  "off-by-one": ["past-end"],
};

const examples = GALLERY.flatMap(({ name }) =>
  GALLERY_LANGUAGES.map(({ extension }) => ({ name, extension, file: `${name}.${extension}` })),
);

afterAll(() => inspector.dispose());

test("the gallery lists every example", () => {
  expect(readdirSync("media/examples").sort()).toEqual(examples.map(({ file }) => file).sort());
});

test.each(examples)("$file shows what it promises", async ({ name, extension, file }) => {
  const text = readFileSync(`media/examples/${file}`, "utf8");
  const { report } = await inspectText(text, { dialect: extension });
  expect(report.findings.map(({ kind }) => kind).sort()).toEqual(FINDINGS[name]);
  expect(report.verdict.conclusion).toBe(FINDINGS[name].length > 0 ? "fault" : "clean");
  // Reading past the end gives nil, which Ruby refuses to compare.
  expect(report.outcome).toBe(file === "cached-length.rb" ? "threw" : "finished");
  expect(report.isRealData).toBe(true);
});
