import { describe, expect, test } from "vitest";
import { dialectOf } from "../../../src/source/file";
import { inspector, inspectText } from "../../support/inspect";
import { projectOf } from "../../support/project";

const EXPIRE = `export function expire(tickets, now) {
  for (let i = 0; i < tickets.length; i++) {
    if (tickets[i].validUntil < now) tickets.splice(i, 1);
  }
}`;

const inspect = async (text, options) => (await inspectText(text, options)).report;
const spanOf = (text, part) => ({
  start: text.indexOf(part),
  end: text.indexOf(part) + part.length,
});
const readerOf = (files) => async (path) =>
  files[path] && { path, text: files[path], dialect: dialectOf(path) };

describe("what is inspected", () => {
  const text = `function drop(list, item) {
  list.splice(list.indexOf(item), 1);
}
export function tidy(rows) {
  const limit = 3;
  for (const row of rows) {
    if (row.cells.some((cell) => cell.size > limit)) drop(rows, row);
  }
}
export const version = 1;`;

  test.each([2, 4, 5, 6, 7, 8])("a caret on line %i means the loop", async (line) => {
    const report = await inspect(text, { line });
    expect(report.focus).toMatchObject({ line: 6, endLine: 8 });
    expect(report.findings).toMatchObject([{ kind: "skipped", change: { line: 2 } }]);
  });

  test("a caret with no loop near it is told of the nearest", async () => {
    expect((await inspect(text, { line: 10 })).error.message).toMatch(/nearest starts on line 7/);
  });

  test("a selection that cuts through statements widens", async () => {
    const report = await inspect(text, { selection: spanOf(text, "= 3;\n  for (const row of") });
    expect(report.findings).toMatchObject([{ kind: "skipped" }]);
  });

  test("a file of definitions has its likeliest loop tried", async () => {
    const report = await inspect(`export const sum = (a) => a.reduce((x, y) => x + y);\n${EXPIRE}`);
    expect(report.findings).toMatchObject([{ kind: "skipped", loop: { line: 3 } }]);
  });

  test("a loop that its function does not reach runs alone, with its labels and awaits", async () => {
    const report = await inspect(
      `async function f(rows) {
  if (JSON.stringify(rows).length !== 1) return;
  outer: for (const row of rows) {
    for (const cell of row.cells) { await cell; if (cell.bad) continue outer; if (cell.worse) return; }
  }
}`,
      { line: 4 },
    );
    expect(report).toMatchObject({ outcome: "finished", findings: [] });
    expect(report.steps).toBeGreaterThan(0);
  });
});

describe("the file's own data", () => {
  const program = `const numbers = [1, 7, 3, 5];
console.log("unrelated");
numbers.push(9);
for (const n of numbers) if (n % 2) numbers.splice(numbers.indexOf(n), 1);
console.log(numbers.join());`;

  test("is used, without unrelated effects, and is an input", async () => {
    const report = await inspect(program, { line: 4 });
    expect(report.output).toBe("7,5\n");
    expect(report.inputs).toMatchObject([
      { name: "numbers", value: "[1, 7, 3, 5]", origin: "file" },
    ]);
  });

  test.each([4, undefined])("gives way to the user's (line %s)", async (line) => {
    const report = await inspect(program, { line, inputs: { numbers: "[2, 4]" } });
    expect(report.output).toContain("2,4\n");
    expect(report.inputs).toMatchObject([{ origin: "user" }]);
  });

  test("gives way to varied generated lists on request", async () => {
    const file = { path: "a.js", text: program.replace("numbers.push(9);", ""), dialect: "js" };
    const request = { file, selection: spanOf(file.text, "for (const"), data: "generated" };
    const lists = [];
    for await (const { attempt } of inspector.attempts(request))
      lists.push(JSON.parse(attempt.inputs[0].value));
    const patterns = lists.map((list) => list.map((n) => n % 2).join(""));
    expect(patterns).toEqual(expect.arrayContaining(["110", "000", "1111", "1010"]));
    expect(lists.some(([first, second]) => first === second)).toBe(true);
  });
});

describe("inputs", () => {
  test("read naturally", async () => {
    const { inputs } = await inspect(EXPIRE, { line: 2 });
    expect(inputs.map(({ name, value }) => `${name} = ${value}`)).toEqual([
      'tickets = [{ name: "apple", validUntil: 10 }, { name: "banana", validUntil: 20 }, { name: "cherry", validUntil: 30 }]',
      "now = 25",
    ]);
  });

  test("of the user's change the verdict", async () => {
    const report = await inspect(EXPIRE, {
      line: 2,
      inputs: { tickets: "[{ validUntil: 5 }]", now: "1" },
    });
    expect(report).toMatchObject({ findings: [], isRealData: true, outcome: "finished" });
  });

  test.each([
    ["[1,", /SyntaxError/],
    ["[]); evil(); (0", /one expression/],
    ["", /Type an expression/],
    ["missing.list", /ReferenceError: missing is not defined/],
  ])("that are bad, as %j is, carry their error", async (tickets, error) => {
    const { inputs, findings } = await inspect(EXPIRE, { line: 2, inputs: { tickets } });
    expect(inputs[0]).toMatchObject({ value: tickets, error: expect.stringMatching(error) });
    expect(findings).toEqual([]);
  });

  test("are not generated as-is", async () => {
    const report = await inspect("for (const x of items) log(x);", { data: "as-is" });
    expect(report.error).toMatchObject({ name: "ReferenceError" });
    expect((await inspect(EXPIRE, { line: 2, data: "as-is" })).error).toMatchObject({
      name: "ReferenceError",
    });
  });

  test("serve a rewritten loop too", async () => {
    const before =
      "class A { prune(max) { this.xs.forEach((x, i) => { if (x > max) this.xs.splice(i, 1); }); console.log(this.xs.join()); } }";
    const rewritten = "this.xs = this.xs.filter((x) => !(x > max));";
    const after = before.replace(/this\.xs\.forEach.*\}\);/, rewritten);
    const { inputs } = await inspect(before, { selection: spanOf(before, "forEach") });
    const values = Object.fromEntries(inputs.map(({ name, value }) => [name, value]));
    const report = await inspect(after, { selection: spanOf(after, rewritten), inputs: values });
    const kept = JSON.parse(values["this.xs"]).filter((x) => x <= Number(values.max));
    expect(report.output).toBe(`${kept.join()}\n`);
  });
});

describe("imports", () => {
  const main = (line) =>
    `${line}\nconst xs = [1, 2, 3];\nfor (const x of xs) drop(xs, x);\nconsole.log(xs.join());`;
  const helper =
    'console.log("loaded"); const xs = 1; function drop(list, x) { list.splice(list.indexOf(x), xs); }';

  test.each([
    [
      'import { drop } from "./lib";',
      { "lib/index.js": 'export * from "./a.js";', "lib/a.js": `${helper} export { drop };` },
    ],
    ['import drop from "./a.js";', { "a.js": `${helper} export default drop;` }],
    [
      'import * as a from "./a"; const drop = a.remove;',
      { "a.js": `${helper} export { drop as remove };` },
    ],
    ['const { drop } = require("./a");', { "a.js": `${helper} module.exports = { drop };` }],
    [
      'const drop = require("./a");',
      { "a.js": `${helper} module.exports = (list, x) => drop(list, x);` },
    ],
  ])("%s is followed, without the file's effects", async (line, files) => {
    for (const caret of [3, undefined]) {
      const report = await inspect(main(line), { line: caret, readSource: readerOf(files) });
      expect(report).toMatchObject({ output: "2\n", isRealData: true });
      expect(report.findings).toMatchObject([
        { kind: "skipped", change: { path: expect.stringMatching(/a\.js$/) } },
      ]);
    }
  });

  test("that go round in a ring, or do not parse, are stood in for", async () => {
    for (const text of ['export * from "./a";', "export function drop("]) {
      const readSource = readerOf({ "a.js": text });
      const report = await inspect(main('import { drop } from "./a";'), { line: 3, readSource });
      expect(report).toMatchObject({
        output: "1,2,3\n",
        inputs: [{ origin: "file" }, { name: "drop", origin: "stand-in" }],
      });
    }
  });

  test("give their types", async () => {
    const readSource = readerOf({
      "types.ts": 'export interface Van { plate: string; state: "idle" | "gone" }',
    });
    const text =
      'import type { Van } from "./types";\nexport function f(vans: Van[]) { for (const van of vans) log(van.state); }';
    const { inputs } = await inspect(text, { dialect: "ts", line: 2, readSource });
    expect(inputs[0].value).toContain(
      '{ plate: "apple", state: "idle" }, { plate: "banana", state: "gone" }',
    );
  });
});

test("a class from another file goes by its own name in an input", async () => {
  const text = `import { Spark } from "./spark.js";
export class Fire {
  sparks = [];
  light() { this.sparks.push(new Spark()); }
  tick() { for (const spark of this.sparks) spark.leave(this.sparks); }
}`;
  const { readSource } = projectOf({
    "spark.js": "export class Spark { leave(all) { all.splice(all.indexOf(this), 1); } }",
  });
  const { inputs } = await inspect(text, { line: 5, readSource });
  expect(inputs[0].value).toMatch(/^\[instance\(Spark, /);
});

test("a search that goes on shows the cells of its best run so far", async () => {
  const text = `const fib = (n) => (n < 2 ? n : fib(n - 1) + fib(n - 2));
export function drop(list) {
  fib(29);
  for (let i = list.length - 1; i >= 0; i--) if (list[i] > 5) list.splice(i, 1);
}`;
  const abort = new AbortController();
  const shown = [];
  const onProgress = ({ report }) => {
    if (report.outcome !== "searching" || report.mainRun === null) return;
    shown.push(report.verdict.conclusion);
    abort.abort();
  };
  await inspect(text, { line: 4, onProgress, signal: abort.signal });
  expect(shown[0]).toBe("inconclusive");
});

test("the file's lists that a loop indexes are inputs, but not their rows or a swapped pair", async () => {
  const text = `const grid = [[1, 2], [3, 4]];
const order = [1, 0];
for (const row of grid) for (const cell of row) [order[0], order[1]] = [order[1], order[0]];`;
  const { inputs } = await inspect(text, { line: 3 });
  expect(inputs.map(({ name }) => name)).toEqual(["grid", "order"]);
});
