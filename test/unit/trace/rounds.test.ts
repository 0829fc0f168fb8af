import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { editsBetween } from "../../../src/trace/edits-between";
import { fieldsOf } from "../../../src/trace/fields";
import { plainText } from "../../../src/trace/view";
import { stepsOf } from "../../support/steps";

const EVERYDAY = "test/fixtures/everyday";
const everyday = (name) => stepsOf(readFileSync(`${EVERYDAY}/${name}`, "utf8"), name.slice(-2));
const inBoth = (name) => [`${name}.js`, `${name}.rb`];

test.each(readdirSync(EVERYDAY))("%s takes steps, has variables, and is clean", async (name) => {
  const { report, steps, frame } = await everyday(name);
  expect(report).toMatchObject({
    outcome: "finished",
    findings: [],
    verdict: { conclusion: "clean" },
  });
  expect(steps.length).toBeGreaterThan(2);
  expect(Object.keys(steps[1].variables)).not.toEqual([]);
  expect(frame(steps.length - 1).kind).toBe("end");
});

test.each(inBoth("binary-search"))("%s has a cursor for each of its indices", async (name) => {
  const { steps, headline } = await everyday(name);
  expect(steps.slice(0, 3).map(({ cursors }) => cursors)).toEqual([
    { lo: 0, mid: 3, hi: 6 },
    { lo: 4, mid: 5, hi: 6 },
    { lo: 4, mid: 4, hi: 4 },
  ]);
  expect(headline).toBe("The loop ran 3 rounds and ended at return mid on line 6");
});

test.each(inBoth("accumulator"))(
  "%s has the accumulator, each result and the value",
  async (name) => {
    const { column, texts } = await everyday(name);
    expect(texts.slice(0, 3)).toEqual(["visit tea", "visit rice", "visit figs"]);
    expect(column("sum")).toEqual(["0", "6", "11", undefined]);
    expect(column("result")).toEqual(["6", "11", "23", undefined]);
    expect(column("value")).toEqual([undefined, undefined, undefined, "23"]);
  },
);

test.each(inBoth("reversal"))("%s swaps in one step", async (name) => {
  const { texts, frame, column } = await everyday(name);
  expect(texts.slice(0, 2)).toEqual(['visit "s" and "d"', 'swap "s" ⇄ "d"']);
  expect(frame(1).rows[0].cells.map(({ shift }) => shift)).toEqual([-7, 0, 0, 0, 0, 0, 0, 7]);
  expect(frame(2).rows[0].cells.filter(({ state }) => state === "visited")).toHaveLength(4);
  expect(column("lo < hi").filter(Boolean)).toEqual(["true", "true", "true", "true", "false"]);
});

test.each([...inBoth("grid-sum"), ...inBoth("grid-paths")])("%s is a grid", async (name) => {
  const { texts, frame } = await everyday(name);
  const { grid } = frame(texts.findIndex((text) => text.endsWith("at [1][2]")));
  expect(grid.cursors[0].slot).toBe(1);
  expect(grid.rows.map(({ row }) => row.cursors.map(({ slot }) => slot)).slice(0, 2)).toEqual([
    [],
    [2],
  ]);
});

test.each(inBoth("enemies"))(
  "%s names each object by its kind, and opens its fields",
  async (name) => {
    const { frame, column } = await everyday(name);
    const { cells } = frame(1).rows[0];
    expect(cells.map(({ preview }) => preview)).toEqual(["imp", "orc", "bat"]);
    expect(column("enemy").slice(0, 3)).toEqual(["imp", "orc", "bat"]);
    expect(cells[2].fields.map(({ name }) => name)).toEqual(["world", "kind", "health"]);
    expect(cells[2].fields[0].fields[1]).toEqual({ name: "width", preview: "640" });
  },
);

test("an element keeps its name in a second collection", async () => {
  const { texts } = await stepsOf(
    "const all = ['Ada', 'Bo'].map((name) => ({ state: 'cancelled by phone', name })), kept = [];\nfor (const one of all) if (one.name === 'Bo') kept.push(one);",
    "js",
    { run: 1 },
  );
  expect(texts.slice(1, 3)).toEqual(["visit Bo", "kept: add Bo"]);
});

test("a finding calls an element what its cell does", async () => {
  const { headline, report } = await stepsOf(
    "const a = [7, 8].map((id) => ({ state: 'waiting for a driver', id }));\nfor (const x of a) a.shift();",
  );
  expect(headline).toBe("1 of 2 elements was never visited: id: 8");
  expect(report.findings[0].elements).toEqual(["id: 8"]);
});

test.each(inBoth("greatest-divisor"))("%s shows each round as its test finds it", async (name) => {
  const { steps, frame } = await everyday(name);
  expect(steps.map(({ variables: { a, b } }) => `${a} ${b}`)).toEqual([
    "84 30",
    "30 24",
    "24 6",
    "6 0",
  ]);
  expect(plainText(frame(1).sentence)).toBe("Round 2 sets b from 24 to 6 and a from 30 to 24.");
});

test.each(inBoth("insertion-sort"))(
  "%s shifts and does not swap, and ends sorted",
  async (name) => {
    const { texts, report } = await everyday(name);
    expect(texts.filter((text) => text.startsWith("swap"))).toEqual([]);
    expect(plainText(report.verdict.details[0])).toBe("At the end, cards is [1, 2, 4, 5].");
  },
);

test("each_cons takes one step a pair", async () => {
  const { texts, steps } = await stepsOf("[2, 5, 4].each_cons(2) { |a, b| b - a }", "rb");
  expect(texts.slice(0, -1)).toEqual(["visit 2 and 5", "visit 5 and 4"]);
  expect(steps[1].cursors).toEqual({ a: 1, b: 2 });
});

test("the deletions from the object behind Object.entries show", async () => {
  const { texts } = await everyday("prune-keys.js");
  expect(texts).toContain('stock: remove "rice"');
});

test.each([
  ["js", "for (const c of 'a😀') c;", ['"a"', '"😀"']],
  ["js", "new Uint8Array([7, 9]).forEach((n) => n);", ["7", "9"]],
  [
    "js",
    "(function () { for (let i = 0; i < arguments.length; i++) arguments[i]; })(7, 9);",
    ["7", "9"],
  ],
  ["rb", "('a'..'b').each { |c| c }", ['"a"', '"b"']],
  ["rb", "r = 7...9; for n in r do n end", ["7", "8"]],
])("%s: %s walks a collection", async (dialect, code, cells) => {
  const { frame } = await stepsOf(code, dialect);
  expect(frame(0).rows[0].cells.map(({ preview }) => preview)).toEqual(cells);
});

test.each([
  [
    "js",
    "let a = [2, 4, 5]; for (let i = 0; i < a.length; i++) if (a[i] % 2 === 0) a = a.filter((_, k) => k !== i);",
    ["4"],
  ],
  [
    "js",
    "class E { all = [1, 2, 3]; off(x) { this.all = this.all.filter((y) => y !== x); } run() { for (let i = 0; i < this.all.length; i++) if (this.all[i] === 1) this.off(1); } } new E().run();",
    ["2"],
  ],
  [
    "js",
    "let s = 'aab'; for (let i = 0; i < s.length; i++) if (s[i] === 'a') { s = s.slice(0, i) + s.slice(i + 1); i--; }",
    [],
  ],
  ["rb", "a = [2, 4, 5]; i = 0; while i < a.size do a -= [a[i]] if a[i].even?; i += 1 end", ["4"]],
  [
    "rb",
    "s = 'aab'; i = 0; while i < s.size do s = s[0...i] + s[i + 1..] if s[i] == 'a'; i += 1 end",
    ['"a"'],
  ],
])("%s: a rebound variable is followed in %s", async (dialect, code, skipped) => {
  const { report } = await stepsOf(code, dialect);
  expect(report.findings.flatMap(({ elements }) => elements)).toEqual(skipped);
  expect(report.verdict.conclusion).toBe(skipped.length > 0 ? "fault" : "clean");
});

test.each([
  ["js", "let sum = 0; for (let n = 1; n <= 3e4; n++) sum += 1;"],
  ["rb", "sum = 0; 30_000.times { sum += 1 }"],
])("%s: later rounds are only counted, and meet no limit on steps", async (dialect, code) => {
  const { headline, steps, frame } = await stepsOf(code, dialect, { limits: { steps: 5000 } });
  expect(headline).toContain("The loop ran 30,000 rounds");
  expect(steps).toHaveLength(1001);
  expect(steps.at(-1).variables.sum).toBe("30000");
  expect(steps.at(-1).variables.n).toBeUndefined();
  expect(frame(0).variablesEndAt).toBe(1000);
});

test.each([
  [
    "js",
    "let reads = 0; const o = { get n() { return ++reads; }, set n(_) {} }; for (const x of [1, 2]) o.n = x; console.log(reads);",
  ],
  [
    "js",
    "let reads = 0, last; const o = new Proxy({}, { get() { reads++; }, ownKeys() { reads++; return []; } }); for (const x of [1]) last = o; console.log(reads);",
  ],
  [
    "js",
    "function early() { for (const x of [1]) if (!x) late = 1; } early(); let late; console.log(0);",
  ],
  [
    "rb",
    "$reads = 0; class O; def inspect = ($reads += 1).to_s; def size = $reads += 1; end; last = nil; 2.times { last = O.new }; p $reads",
  ],
])("%s: recording runs none of the program's code in %s", async (dialect, code) => {
  const { report } = await stepsOf(code, dialect);
  expect([report.outcome, report.output]).toEqual(["finished", "0\n"]);
});

test.each([
  [
    "const a = [1, 2, 3, 4]; for (let i = 0; i < a.length / 2; i++) a[a.length - 1 - i] = a[i];",
    "The loop ran 2 rounds and ended when i < a.length / 2 became false",
  ],
  ["[1, 2, 3].some((n) => n > 1);", "The loop ran 2 rounds and ended when a round gave true"],
])("a loop that leaves elements out does not claim them: %s", async (code, expected) => {
  expect((await stepsOf(code)).headline).toBe(expected);
});

test("a loop that removes with no cursor to follow earns no tick", async () => {
  const { report } = await stepsOf(
    "const a = [1, 2, 3]; let i = 0; while (i < 2) { a.splice(i, 1); i = 2 ** i; }",
  );
  expect(report.verdict.conclusion).toBe("inconclusive");
});

test("a supposition is a step of its own", async () => {
  const { frame } = await stepsOf(
    'for (const x of [1]) __ii.standIn("supposed: a listener calls off");',
  );
  expect([frame(1).kind, plainText(frame(1).brief)]).toEqual([
    "supposition",
    "Supposed: a listener calls off",
  ]);
});

test.each([
  ['Point { x: 1, tags: ["a, b", 2], … }', ["x=1", 'tags=["a, b", 2]']],
  ['#<Tent @pitch=2, @camp=#<Camp @name="a>b">>', ["pitch=2", 'camp=#<Camp @name="a>b">']],
  ['{"a" => 1, b: :c}', ['"a"=1', "b=:c"]],
  ["[1, [2, 3", ["0=1", "1=[2, 3"]],
  ['"{ a: 1 }"', undefined],
])("the fields of %s", (preview, fields) => {
  expect(fieldsOf(preview)?.map(({ name, preview }) => `${name}=${preview}`)).toEqual(fields);
});

test("of equal neighbours, the one at the cursor is taken to have gone", () => {
  expect(editsBetween([1, 2, 2, 2], [1, 2, 2], 2)).toEqual([
    { slot: 2, removed: 1, from: 2, count: 0 },
  ]);
  expect(editsBetween([1, 2, 3, 4], [7, 8], 0)).toBeUndefined();
});
