import { format } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runInNode, runScript } from "../../support/javascript-engine";

describe("console.log prints what Node prints", () => {
  test.each([
    `"%s is %d%% of %i %f %j %c!", "a", "4", 5.5, "1.5x", { a: 1 }, "css", "rest"`,
    `-0, 1n, Symbol("s"), null, undefined, [-0], "it's", ["it's", 'a "b"', "\\n\\x1b\\ud800😀"]`,
    `[1, , , 4], Object.assign([1], { extra: true }), new Array(3), Array(101).fill(0)`,
    `new (class Van { seats = 2 })(), new (class extends Map {})(), class A extends Array {}, function named() {}, async () => {}`,
    `new Map([[{ a: 1 }, new Set([1])]]), new Set(), new WeakMap(), new Uint8Array(3)`,
    `{ a: { b: { c: { d: 1 }, e: [1], f: {} } } }, { "a-b": 1, get g() {}, set s(v) {} }`,
    `(() => { const o = { list: [] }; o.list.push(o); return o; })()`,
    `Object.create(null), new Date(0), /a/gi, new Number(1), new String("ab"), Promise.resolve(4), (function* () {})()`,
    `Array.from({ length: 40 }, (_, k) => k * 37), Array.from({ length: 26 }, (_, k) => "w".repeat(k % 7))`,
    `new Map([[1, 2]]).keys(), new Map([[1, 2]]).entries(), new Set([1]).values(), [1].values()`,
    `new URLSearchParams("a=1&b=2")`,
  ])("%s", async (args) => {
    const code = `console.log(${args});`;
    expect((await runScript(code)).output).toBe(runInNode(code).output);
  });

  test("for any JSON value", async () => {
    const text = fc.string({ unit: "grapheme-ascii", maxLength: 30 });
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(fc.integer(), fc.nat(99), text, fc.boolean()),
        fc.array(fc.nat(2000), { maxLength: 120, size: "max" }),
        fc.array(tie("value"), { maxLength: 9 }),
        fc.dictionary(fc.stringMatching(/^[a-z]{1,9}$/), tie("value"), { maxKeys: 6 }),
      ),
    }));
    const printsAlike = async (each) => {
      const json = JSON.stringify([each]);
      expect((await runScript(`console.log(${json});`)).output).toBe(
        `${format(JSON.parse(json))}\n`,
      );
    };
    await fc.assert(fc.asyncProperty(value, printsAlike), { seed: 1, numRuns: 200 });
  });
});

test("the console's other methods", async () => {
  const { output } = await runScript(`
    console.group("g"); console.count(); console.count(); console.groupEnd();
    console.assert(false, "no"); console.error(new TypeError("bad")); console.log("a\\0b");
    console.table([{ id: 1 }, { id: 22, name: "x" }]);`);
  expect(output.split("\n")).toEqual([
    "g",
    "  default: 1",
    "  default: 2",
    "Assertion failed: no",
    "TypeError: bad",
    "a\0b",
    "┌─────────┬────┬──────┐",
    "│ (index) │ id │ name │",
    "├─────────┼────┼──────┤",
    "│ 0       │ 1  │      │",
    "│ 1       │ 22 │ 'x'  │",
    "└─────────┴────┴──────┘",
    "",
  ]);
});

test("timers run in order on a virtual clock, with promise jobs between them", async () => {
  const { output, ending } = await runScript(`
    const start = Date.now(), say = console.log;
    setTimeout(() => say("hour", Math.round((new Date() - start) / 6e5)), 36e5);
    setTimeout((word) => { say(word); Promise.resolve().then(() => say("job")); }, 5, "first");
    setTimeout(() => say("second"), 5);
    clearTimeout(setTimeout(() => say("cleared")));
    let ticks = 0;
    const interval = setInterval(() => { say("tick"); if (++ticks === 2) clearInterval(interval); }, 4);
    setInterval(() => {}, 1e6).unref();
    queueMicrotask(() => say("micro"));`);
  expect(output.split("\n").join()).toBe("micro,tick,first,job,second,tick,hour 6,");
  expect(ending).toEqual({ outcome: "finished" });
});

describe("an error ends the run with its line", () => {
  test.each([
    ["TypeError", "const a = [];\na[0].x = 1;"],
    ["TypeError", "const a = Object.freeze([1]);\na.push(2);"],
    ["TypeError", "[1].forEach(() => {\nnull.x; });"],
    ["Uncaught", "\nthrow 'text';"],
    ["RangeError", "async function main() {\nthrow new RangeError(); }\nmain();"],
    ["RangeError", "[1].forEach(async () => {\nthrow new RangeError(); });"],
    ["RangeError", "const run = async () => {\nthrow new RangeError(); };\nconst kept = run();"],
    ["RangeError", "Promise.resolve().then(() => {\nthrow new RangeError(); }).then(() => {});"],
    ["RangeError", "setTimeout(async () => {\nthrow new RangeError(); });"],
    ["RangeError", "await 1;\nthrow new RangeError();"],
  ])("%s: %j", async (name, code) => {
    expect((await runScript(code)).ending).toMatchObject({ error: { name, line: 2 } });
  });

  test.each([
    "Promise.reject(1).catch(() => {});",
    "(async () => { try { await Promise.reject(1).then(); } catch {} })();",
    "const kept = Promise.reject(1); const get = () => kept; get(); Promise.allSettled([kept]);",
    "const fail = async () => { throw 1; }; (async () => fail())().catch(() => {});",
    "(async () => { try { for await (const n of [Promise.reject(1)]); } catch {} })();",
  ])("but not a rejection that is handled: %s", async (code) => {
    expect((await runScript(code)).ending).toEqual({ outcome: "finished" });
  });
});

test("what the engine lacks is provided", async () => {
  const { output } = await runScript(`
    module.exports = exports.x = structuredClone({ m: new Map([[1, [2]]]) });
    console.log(module.exports, new URL("b?c=1", "https://example.test/a/").href);`);
  expect(output).toBe("{ m: Map(1) { 1 => [ 2 ] } } https://example.test/a/b?c=1\n");
});

test("TypeScript and JSX run, and keep their lines", async () => {
  const code = `
    enum Size { Small, Large }
    namespace Shop.Till { export let sales = 0; export function sell<T>(_: T) { sales++; } }
    class Base { constructor(protected readonly items: number[]) {} }
    @sealed class Cart extends Base {
      @observed accessor total = 0;
      constructor(private owner: string) { super([1, 2]); }
      view() { for (const n of this.items as number[]) (this as Cart).total! += n; return <b id={this.owner}>{this.total}</b>; }
    }
    Shop.Till.sell<string>("pear");
    console.log(Size[1], Shop.Till.sales, new Cart("Ann").view());
    (null as any).x;`;
  const { output, ending } = await runScript(code, { dialect: "tsx" });
  expect(output).toBe("Large 1 { type: 'b', key: null, props: { id: 'Ann', children: 3 } }\n");
  expect(ending).toMatchObject({ error: { line: 12 } });
});

test("a type that is imported with attributes is erased", async () => {
  const text = 'let a: import("x", { with: { a: "b" } }).Y; console.log(1);';
  expect((await runScript(text, { dialect: "ts" })).output).toBe("1\n");
});
