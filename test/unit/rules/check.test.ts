import { existsSync, readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { explainAt } from "../../../src/explain/explain";
import { dialectOf } from "../../../src/source/file";
import { ParseError } from "../../../src/source/parse-error";
import { FINDING_KINDS } from "../../../src/trace/finding";
import { platform } from "../../support/platform";
import { check, js, rb } from "./snippets";

const FIXTURES = readdirSync("test/fixtures", { recursive: true })
  .filter(dialectOf)
  .map((name) => {
    const path = `test/fixtures/${name}`;
    return { path, dialect: dialectOf(path), text: readFileSync(path, "utf8") };
  });

test.each(FINDING_KINDS)("the rule %s has a file, a page and a test of its name", (rule) => {
  const paths = [
    `src/rules/${rule}.ts`,
    `docs/rules/${rule}.md`,
    `test/unit/rules/${rule}.test.ts`,
  ];
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test.each([
  js`const drop = (x) => /* 🍐 */ pears.splice(pears.indexOf(x), 1);\npears.forEach((x) => drop(x))`,
  rb`drop = ->(x) { "🍐"; pears.delete(x) }\npears.each { |x| drop.call(x) }`,
])(
  "a diagnostic places the change, the loop and the call between them ($dialect)",
  async (file) => {
    const [{ change, loop, via, collection, message }] = await check(file);
    const textOf = ({ start, end }) => file.text.slice(start, end);
    expect(textOf(change)).toMatch(/^pears\.(splice|delete)\(.*\)$/);
    expect(textOf(loop)).toBe(file.text.split("\n")[1]);
    expect(textOf(via)).toMatch(/^drop(\.call)?\(x\)$/);
    expect(collection).toBe("pears");
    expect(message).toBe("Removing from `pears` while the loop walks it skips the next element.");
  },
);

test.each([js`for (const x of a) {`, rb`a.each do |x|`])(
  "half-typed code is a ParseError ($dialect)",
  (file) => expect(check(file)).rejects.toThrow(ParseError),
);

test("a body with very many paths is still checked", async () => {
  const tests = Array.from({ length: 200 }, (_, n) => `if (x.f${n}) b.push(x); else n${n} = 1;`);
  const text = `for (const x of a) { ${tests.join("\n")} if (x.bad) a.shift(); }`;
  expect(await check({ ...js``, text })).toMatchObject([{ rule: "skipped" }]);
});

test("very many removals, and helpers that call each other, end too", async () => {
  const removals = Array.from({ length: 60 }, (_, n) => `if (x.f${n}) f${n % 9}(x);`);
  const helpers = Array.from(
    { length: 9 },
    (_, n) => `function f${n}(x) { ${removals.join("")} a.shift(); }`,
  );
  const text = `${helpers.join("\n")} for (const x of a) f0(x);`;
  const found = await check({ ...js``, text });
  expect(new Set(found.map(({ rule }) => rule))).toEqual(new Set(["skipped"]));
});

test("fixtures with lines of other fixtures mixed in are checked and explained without a crash", async () => {
  const linesIn = (isRuby) =>
    FIXTURES.filter(({ dialect }) => (dialect === "rb") === isRuby).flatMap(({ text }) =>
      text.split("\n"),
    );
  let parsed = 0;
  const mixes = fc.asyncProperty(
    fc.constantFrom(...FIXTURES),
    fc.nat(),
    fc.nat(),
    async (fixture, from, to) => {
      const [lines, donors] = [fixture.text.split("\n"), linesIn(fixture.dialect === "rb")];
      lines.splice(to % lines.length, 0, donors[from % donors.length]);
      const file = { ...fixture, text: lines.join("\n") };
      try {
        for (const { change, loop } of await check(file)) {
          expect(await explainAt(file, change.start, platform.readAsset)).not.toBeNull();
          await explainAt(file, loop?.start ?? 0, platform.readAsset);
        }
        parsed++;
      } catch (error) {
        if (!(error instanceof ParseError) || error.message.includes("too deeply")) throw error;
      }
    },
  );
  await fc.assert(mixes, { seed: 5, numRuns: 600 });
  expect(parsed).toBeGreaterThan(150);
});

test.each(FINDING_KINDS)(
  "on the page of %s, the example is flagged and its fix is not",
  async (rule) => {
    const blocks = readFileSync(`docs/rules/${rule}.md`, "utf8").matchAll(
      /```(js|ruby)\n(.*?)```/gs,
    );
    const rulesByBlock = [];
    for (const [, language, text] of blocks) {
      const found = await check({ ...(language === "js" ? js`` : rb``), text });
      rulesByBlock.push(found.map((diagnostic) => diagnostic.rule));
    }
    expect(rulesByBlock).toEqual([[rule], []]);
  },
);
