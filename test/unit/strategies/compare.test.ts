import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { createService } from "../../../src/service/create";
import { platform } from "../../support/platform";

const service = createService(platform);
afterAll(() => service.dispose());

async function compare(text, dialect, options = {}) {
  const file = { path: `a.${dialect}`, text, dialect };
  const report = await service.inspect(
    1,
    { file, selection: null },
    async () => undefined,
    () => {},
  );
  const comparison = await service.compare(1, options);
  if (typeof comparison === "string") return comparison;
  return {
    ...Object.fromEntries(comparison.strategies.map((row) => [row.id, row])),
    comparison,
    report,
  };
}

const figures = ({ visited, result, error, moves }) => [visited.join(" "), result, error, moves];

describe.each([
  [
    "rb",
    "a = [1, 7, 3, 5]\na.each { |n| a.delete(n) if n.odd? }",
    ["1 3 nil", "[7, 5]", "NoMethodError", 4],
  ],
  [
    "js",
    "const a = [1, 7, 3, 5];\nfor (const n of a) if (n % 2) a.splice(a.indexOf(n), 1);",
    ["1 3 undefined undefined", "[7, 5]", null, 4],
  ],
])("removing odd values from [1, 7, 3, 5] in %s", (dialect, text, cached) => {
  test("each strategy's visits, result, error and moves", async () => {
    const { comparison } = await compare(text, dialect);
    expect(Object.fromEntries(comparison.strategies.map((row) => [row.id, figures(row)]))).toEqual({
      "as-written": ["1 3", "[7, 5]", null, 4],
      "live-length": ["1 3", "[7, 5]", null, 4],
      "cached-length": cached,
      "fail-fast": ["1", "[7, 3, 5]", "ConcurrentModificationException", 3],
      copy: ["1 7 3 5", "[]", null, 6],
      reverse: ["5 3 7 1", "[]", null, 0],
      "hold-cursor": ["1 7 3 5", "[]", null, 6],
      compact: ["1 7 3 5", "[]", null, 0],
      "compact-no-cleanup": ["1 7 3 5", "[]", null, 0],
      "swap-last": ["1 5 3 7", "[]", null, 3],
      "new-array": ["1 7 3 5", "[]", null, 0],
    });
    const idsWhere = (holds) => comparison.strategies.filter(holds).map(({ id }) => id);
    expect(idsWhere((row) => !row.keepsOrder)).toEqual(["swap-last"]);
    expect(idsWhere((row) => row.model)).toEqual([
      "cached-length",
      "fail-fast",
      "compact-no-cleanup",
    ]);
    expect(idsWhere((row) => row.showsHalfFinished)).toEqual(["compact", "compact-no-cleanup"]);
    expect(idsWhere((row) => !row.visitsEachOnce)).toEqual([
      "as-written",
      "live-length",
      "cached-length",
      "fail-fast",
    ]);
  });

  test("rows open as steps, and say where they part from the loop as written", async () => {
    const rows = await compare(text, dialect);
    expect([
      rows["live-length"].partsAt,
      rows["hold-cursor"].partsAt,
      rows.reverse.partsAt,
    ]).toEqual([null, 2, 0]);
    const last = service.frame(
      { inspection: 1, strategy: "new-array" },
      { run: 0, step: 99, width: 9 },
    );
    expect(last.observed).toBe("[1, 7, 3, 5]");
    expect(last.rows.map(({ length }) => length)).toEqual([4, 0]);
  });
});

test("moves grow with the square of the size, or in step with it", async () => {
  const rows = await compare("a = [1, 2]\na.each { |n| a.delete(n) }", "rb");
  const moves = (id) => rows[id].growth.map(({ moves }) => moves);
  expect(moves("hold-cursor")).toEqual([45, 4950, 499_500, 49_995_000]);
  expect(moves("swap-last")).toEqual([9, 99, 999, 9999]);
});

test("swap-last loses the order", async () => {
  const rows = await compare("a = [1, 2, 3]\na.each { |n| a.delete(n) if n == 1 }", "rb");
  expect(rows["swap-last"]).toMatchObject({ result: "[3, 2]", keepsOrder: false });
  expect(rows["hold-cursor"]).toMatchObject({ result: "[2, 3]", keepsOrder: true });
});

test.each([
  ["in the body", "a.reject! { |n| break if n == 9; n < 7 }", {}],
  ["asked for at a step", "a.each { |n| a.delete(n) if n < 7 }", { breakAtStep: 4 }],
])("a break at 9, %s, shows what each strategy leaves", async (_, loop, options) => {
  const rows = await compare(`a = [5, 6, 7, 8, 9, 10]\n${loop}`, "rb", options);
  expect(rows.compact.result).toBe("[7, 8, 9, 10]");
  expect(rows["hold-cursor"].result).toBe("[7, 8, 9, 10]");
  expect(rows["compact-no-cleanup"].result).toBe("[7, 8, 7, 8, 9, 10]");
});

test("an observer sees the half-compacted array, in the real reject! and in the model", async () => {
  await compare("[1, 2, 3, 4, 5].reject!(&:odd?)", "rb");
  for (const strategy of ["as-written", "compact"]) {
    const trace = { inspection: 1, strategy };
    const visits = service.stepLines(trace, 0, 0, 20).filter(({ kind }) => kind === "visit");
    const seen = visits.map(
      ({ step }) => service.frame(trace, { run: 0, step, width: 9 }).observed,
    );
    expect(seen.slice(1, 4)).toEqual(["[1, 2, 3, 4, 5]", "[2, 2, 3, 4, 5]", "[2, 2, 3, 4, 5]"]);
  }
});

test("the compact model agrees with the real reject!, with and without break", async () => {
  const numbers = fc.uniqueArray(fc.nat(30), { minLength: 1, maxLength: 9 });
  const property = fc.asyncProperty(
    numbers,
    fc.integer({ min: 1, max: 4 }),
    fc.nat(12),
    async (list, modulus, at) => {
      const exit = at < list.length ? `break if n == ${list[at]}; ` : "";
      const rows = await compare(
        `a = [${list}]\na.reject! { |n| ${exit}n % ${modulus} == 0 }\np a`,
        "rb",
      );
      expect(`${rows.compact.result}\n`).toBe(rows.report.output);
      expect(figures(rows.compact)).toEqual(figures(rows["as-written"]));
      expect(rows.compact.partsAt).toBeNull();
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 60 });
});

test("a body that depends on earlier rounds is asked in its context", async () => {
  const text = `const a = [1, 1, 1, 2], seen = new Set();
    for (let i = 0; i < a.length; i++) {
      if (seen.has(a[i])) a.splice(i, 1);
      else seen.add(a[i]);
    }`;
  expect((await compare(text, "js"))["hold-cursor"].result).toBe("[1, 2]");
});

test("a strategy that does not apply says why", async () => {
  const keyed = await compare(
    "const m = new Map([['a', 1], ['b', 2]]);\nfor (const [k] of m) m.delete(k);",
    "js",
  );
  expect(keyed.reverse.notApplicable).toMatch(/has keys/);
  expect(keyed.copy.result).toBe("Map {}");
  const inserting = await compare("a = [1, 2]\na.each { |n| a << 9 if n == 1 }", "rb");
  expect(inserting.compact.notApplicable).toMatch(/this body does more/);
  expect(inserting.copy.result).toBe("[1, 2, 9]");
  expect(await compare("[1, 2].each { |n| p n }", "rb")).toMatch(/nothing to compare/);
});

test("a loop that walks a copy is compared on the original", async () => {
  const rows = await compare("a = [1, 7, 3, 5]\na.dup.each { |n| a.delete(n) if n.odd? }", "rb");
  expect(figures(rows["as-written"])).toEqual(["1 7 3 5", "[]", null, 6]);
  expect(rows["live-length"].result).toBe("[7, 5]");
});

describe("a row is what that loop really gives, or says why it does not apply", () => {
  const resultsOf = ({ comparison }) =>
    Object.fromEntries(
      comparison.strategies.flatMap((row) => (row.notApplicable ? [] : [[row.id, row.result]])),
    );

  test("where the index looks into another list", async () => {
    const rows = await compare(
      `const a = [1, 2, 3, 4], ticked = [true, false, true, false];
      for (let i = 0; i < a.length; i++) if (ticked[i]) a.splice(i, 1);`,
      "js",
    );
    expect(resultsOf(rows)).toMatchObject({ "live-length": "[2, 3]", reverse: "[2, 4]" });
    expect(rows["hold-cursor"].notApplicable).toMatch(/depends on the index/);
  });

  test("where the body remembers what it has seen", async () => {
    const rows = await compare(
      "a = [1, 2, 1, 1]\nseen = []\na.each_with_index { |n, i| seen.include?(n) ? a.delete_at(i) : seen << n }",
      "rb",
    );
    expect(rows.copy.result).toBe("[1, 2]");
    expect(rows.reverse.notApplicable).toMatch(/depends on the rounds before/);
  });

  test("where only a run shows that a helper remembers", async () => {
    const rows = await compare(
      `const a = [1, 2, 3, 4];
      let taken = 0;
      const hasRoom = () => taken++ < 1;
      for (const n of a) if (hasRoom()) a.splice(a.indexOf(n), 1);`,
      "js",
    );
    expect(rows.copy.result).toBe("[2, 3, 4]");
    expect(rows.reverse.notApplicable).toMatch(/depends on the rounds before/);
  });

  test("where the removal goes by an end of the list", async () => {
    const rows = await compare("a = [1, 2, 3]\na.each { |n| a.shift if n < 3 }", "rb");
    expect(rows["live-length"].result).toBe("[2, 3]");
    expect(rows.reverse.notApplicable).toMatch(/where the other elements stand/);
  });

  test("where the body overwrites elements", async () => {
    const rows = await compare(
      "const a = [1, 1, 3];\nfor (let i = 0; i < a.length; i++) if (--a[i] === 0) a.splice(i, 1);",
      "js",
    );
    expect(resultsOf(rows)).toEqual({ "as-written": "[1, 2]" });
    expect(rows.copy.notApplicable).toMatch(/overwrites elements/);
  });

  test("where the body changes the elements that it keeps", async () => {
    const rows = await compare(
      `const a = [{ n: 1 }, { n: 5 }, { n: 7 }];
      for (const x of a) if (--x.n === 0) a.splice(a.indexOf(x), 1);`,
      "js",
    );
    expect(rows["live-length"].result).toBe(rows["as-written"].result);
    expect(rows.copy.result.match(/\d/g)).toEqual(["4", "6"]);
  });
});

test("a row says what else must change", async () => {
  const byIndex = await compare(
    "a = [1, 3, 4]\na.each_with_index { |n, i| a.delete_at(i) if n.odd? }",
    "rb",
  );
  expect(byIndex.copy).toMatchObject({
    result: "[4]",
    needs: expect.stringMatching(/copy alone removes the wrong/),
  });
  const byValue = await compare("a = [1, 3, 4]\na.each { |n| p n; a.delete(n) if n.odd? }", "rb");
  expect([byValue.copy.needs, byValue["live-length"].needs]).toEqual([null, null]);
  expect(byValue.reverse.needs).toMatch(/reverse order/);
});

test("each row calls an object what the steps call it", async () => {
  const rows = await compare(
    `const foes = ["imp", "orc", "elf"].map((kind) => ({ world: "the long way home", kind }));
    for (const foe of foes) if (foe.kind !== "elf") foes.splice(foes.indexOf(foe), 1);`,
    "js",
  );
  expect(rows["as-written"].labels).toEqual({
    visited: ["imp", "elf"],
    skipped: ["orc"],
    result: "[orc, elf]",
  });
  expect(rows.copy.labels).toEqual({
    visited: ["imp", "orc", "elf"],
    skipped: [],
    result: "[elf]",
  });
});
