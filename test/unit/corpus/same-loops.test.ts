// `check`, `trace` and `fix` each go from a file's text to its loops. They must find the same ones.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { changingLoops } from "../../../src/analysis/loops/targets";
import { readLoop } from "../../../src/fixes/loop/read";
import { loadLanguage, loadRepairer } from "../../../src/languages/load";
import { analyze } from "../../../src/rules/apply";
import { placeOfCode } from "../../../src/rules/present";
import { dialectOf, languageOf } from "../../../src/source/file";
import { ParseError } from "../../../src/source/parse-error";
import { platform } from "../../support/platform";

const { readAsset } = platform;
const fixtures = [];
for (const name of readdirSync("test/fixtures", { recursive: true }).filter(dialectOf)) {
  const path = `test/fixtures/${name}`;
  const file = { path, dialect: dialectOf(path), text: readFileSync(path, "utf8") };
  const language = languageOf(file.dialect);
  try {
    const { instrument } = await loadLanguage(language, readAsset);
    const traced = instrument(file.text, file.dialect).sites.filter(({ head }) => head);
    fixtures.push({ file, language, traced, ...(await analyze(file, readAsset)) });
  } catch (error) {
    // Some fixtures are broken on purpose.
    if (!(error instanceof ParseError)) throw error;
  }
}

const isSameLoop = (a, b) => a.end === b.end;
const told = (file, { start, end }) =>
  `${file.path}: ${file.text.slice(start, end).split("\n")[0]}`;

test("the fixtures have loops to compare", () => {
  expect(fixtures.flatMap(({ traced }) => traced).length).toBeGreaterThan(200);
});

test("each loop that is traced is checked", () => {
  const unchecked = fixtures.flatMap(({ file, traced, program }) =>
    traced
      .filter((site) => !program.main.loops.some((loop) => isSameLoop(loop, site)))
      .map((site) => told(file, site)),
  );
  expect(unchecked).toEqual([]);
});

test("each loop that may change its collection is traced", () => {
  const untraced = fixtures.flatMap(({ file, traced, program }) =>
    changingLoops(program)
      .filter((loop) => !traced.some((site) => isSameLoop(loop, site)))
      .map((loop) => told(file, loop)),
  );
  expect(untraced).toEqual([]);
});

test("a fix starts from the loop that the diagnostic names", async () => {
  const pairs = [];
  for (const { file, language, program, reported } of fixtures) {
    const { library } = await loadRepairer(language, readAsset);
    for (const { diagnostic } of reported) {
      const read = readLoop(file, program, library, diagnostic);
      if (read) pairs.push([placeOfCode(read.head.loop), diagnostic.loop]);
    }
  }
  expect(pairs.length).toBeGreaterThan(50);
  expect(pairs.map(([fixed]) => fixed)).toEqual(pairs.map(([, checked]) => checked));
});
