// Node's modules, Intl and the smaller models against the real things, and the gaps that they report.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { format } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { answerIntl } from "../../../src/sandbox/quickjs/intl";
import { sourceFrom } from "../../../src/source/embedded";
import { inspector, inspectText } from "../../support/inspect";
import { runInJsdom, runInSandbox } from "./native";

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 1, numRuns });
const ATTEMPT = `const attempt = (step) => { try { return JSON.stringify(step()); } catch (error) { return error.name; } };`;

async function expectSameAsNode(body) {
  const script = `${ATTEMPT}\n${body}`;
  const lines = [];
  const console = { log: (...args) => lines.push(format(...args)) };
  // eslint-disable-next-line no-new-func
  new Function("require", "console", script)(createRequire(import.meta.url), console);
  const { output, gaps } = await runInSandbox(script);
  expect(output.trimEnd().split("\n")).toEqual(lines.join("\n").split("\n"));
  expect(gaps).toEqual([]);
}

test("path", () => {
  const part = fc.constantFrom("/", "/", ".", "..", "a", "b.js", ".c");
  const path = fc.array(part, { maxLength: 6 }).map((parts) => parts.join(""));
  return expectSameAsNode(`
    const path = require("path");
    for (const [a, b] of ${JSON.stringify(sample(fc.tuple(path, path), 300))})
      console.log(a, b, attempt(() => [path.join(a, b), path.resolve("/r", a, b), path.relative("/" + a, "/" + b), path.normalize(a),
        path.dirname(a), path.basename(a), path.basename(a, ".js"), path.extname(a), path.isAbsolute(a), path.parse(a), path.format(path.parse(b))]));
    console.log(attempt(() => path.join("a", 1)));`);
});

test("assert passes and fails on the same values", () =>
  expectSameAsNode(`
    const assert = require("assert"), util = require("util");
    const values = () => [0, -0, "0", NaN, null, undefined, [], [0], [, ], {}, { a: undefined }, { a: [1] }, [NaN], { a: ["1"] }, new Date(1), new Date(2),
      /a/, /a/g, new Set([1]), new Set(["1"]), new Map([[1, {}]]), new Error("a"), new Error("b"), Object.create(null), new Uint8Array(1)];
    for (const name of ["equal", "notEqual", "strictEqual", "notStrictEqual", "deepEqual", "notDeepEqual", "deepStrictEqual", "notDeepStrictEqual"])
      values().forEach((a, k) => console.log(name, k, values().map((b) => +!attempt(() => assert[name](a, b, "m"))).join("")));
    for (const a of values()) console.log(values().map((b) => +util.isDeepStrictEqual(a, b)).join(""));`));

test("events", () => {
  const method = fc.constantFrom(
    "on",
    "once",
    "off",
    "prependListener",
    "prependOnceListener",
    "emit",
    "emit",
    "removeAllListeners",
  );
  const steps = sample(fc.tuple(method, fc.constantFrom("a", "b"), fc.nat(2)), 400);
  return expectSameAsNode(`
    const emitter = new (require("events"))().setMaxListeners(0);
    const listeners = [0, 1, 2].map((k) => function () { console.log("heard", k, this === emitter); if (k === 1) emitter.off("a", listeners[2]); });
    for (const [method, event, k] of ${JSON.stringify(steps)})
      console.log(emitter[method](event, listeners[k]) === true, emitter.listenerCount(event), emitter.eventNames());`);
});

test("Intl and the methods that take a locale", () =>
  expectSameAsNode(`
    const words = ["a", "A", "á", "b", "Z", "ß", "ss", "10", "9", "", "-x", "日本"], date = new Date(1e12), utc = { timeZone: "UTC" };
    for (const locale of [undefined, "en", "sv", ["xx", "de"], "no such locale"]) {
      for (const options of [undefined, { sensitivity: "base" }, { numeric: true }, { caseFirst: "upper" }, { sensitivity: "none" }])
        console.log(attempt(() => [words.toSorted((a, b) => a.localeCompare(b, locale, options)), words.toSorted(Intl.Collator(locale, options).compare)]));
      for (const n of [0, -0, 1234.5678, NaN, -Infinity, 10n ** 20n])
        console.log(attempt(() => [n.toLocaleString(locale), [n].map(new Intl.NumberFormat(locale, { notation: "compact" }).format), new Intl.NumberFormat(locale).formatToParts(n)]));
      console.log(attempt(() => [date.toLocaleString(locale, utc), date.toLocaleTimeString(locale, utc), new Date(NaN).toLocaleDateString(locale)]));
      console.log(attempt(() => [new Intl.DateTimeFormat(locale, utc).formatRange(date, 2e12), new Intl.RelativeTimeFormat(locale).format(-1, "day")]));
      console.log(attempt(() => [[...new Intl.Segmenter(locale, { granularity: "word" }).segment("a b")], new Intl.DisplayNames(locale, { type: "region" }).of("SE")]));
    }
    console.log(attempt(() => ["1".localeCompare(1), "a".localeCompare(), Intl.getCanonicalLocales("EN-us"), new Intl.Collator("de").resolvedOptions()]));`));

test.each([
  ["Intl", "constructor"],
  ["String", "repeat"],
  ["Collator", "constructor"],
  ["__proto__", "resolvedOptions"],
  ["Locale", "resolvedOptions"],
])("the host refuses to call %s's %s for the guest", (owner, method) => {
  const answer = answerIntl(JSON.stringify([owner, method, [["json", "a"]], [["json", 3]]]));
  expect(JSON.parse(answer)).toEqual({ error: ["TypeError", "No such method"] });
});

test("$.each", async () => {
  const script = `
    for (const make of [() => [1, 2, 3, 4], () => [1, , 3], () => ({ a: 1, b: 2, c: 3 }), () => ({ 0: 1, 1: 2, length: 2 }), () => null])
      for (const mode of ["plain", "stop", "remove", "add"]) {
        const list = make(), seen = [];
        $.each(list, function (key, value) {
          seen.push(key + "=" + value);
          if (mode === "remove" && value === 1) list.splice ? list.splice(0, 1) : delete list.b;
          if (mode === "add" && value === 1) list[list.length] = 9;
          return mode !== "stop";
        });
        console.log(seen.join());
      }`;
  const jquery = readFileSync("node_modules/jquery/dist/jquery.js", "utf8");
  const { output } = await runInSandbox(`const $ = standIn("$");${script}`);
  expect(output).toBe(await runInJsdom(`${jquery};${script}`));
});

test.each([
  ["util.styleText", 'const util = require("util"); util.styleText("red", "a");'],
  ["util.parseArgs", 'import { parseArgs } from "util"; parseArgs({});'],
  ["path.win32", 'require("path").win32.join("a");'],
  ["events.on", 'const events = require("events"); events.on(new events(), "a");'],
  ["process.memoryUsage", "process.memoryUsage();"],
  ["_.pluck", 'const _ = require("lodash"); _.pluck([], "a");'],
  ["Intl.Locale", "Intl.Locale;"],
  ["HTMLElement.offsetWidth", 'document.createElement("p").offsetWidth;'],
  ["HTMLInputElement.valueAsNumber", 'document.createElement("input").valueAsNumber = 1;'],
  ["Document.activeElement", "document.activeElement;"],
  ["The selector :hover", 'document.createElement("p").matches("p:hover");'],
])("%s is reported as a gap", async (member, code) => {
  expect((await runInSandbox(`${code}\nfor (const n of [1]);`)).gaps).toEqual([member]);
});

test.each([
  'import { parseArgs } from "util"; if (false) parseArgs({});',
  'class Bus extends require("events") {}; Bus.shared ??= new Bus();',
  'const item = document.createElement("li"); item.myFlag ??= item.onclick;',
  'require("assert").deepEqual(require("buffer").Buffer.from("a"), Buffer.from("a"));',
])("no gap is reported for: %s", async (code) => {
  const run = await runInSandbox(`${code}\nfor (const n of [1]);`);
  expect(run).toMatchObject({ outcome: "finished", gaps: [] });
});

test("a library's removal has the user's call for its place, and its own lists take no steps", async () => {
  const text = `import { each, remove, sortBy } from "lodash";
    const list = sortBy([4, 3, 2, 1]);
    each(list, (n) => {
      remove(list, (other) => String(other) === String(n));
    });`;
  const { report, trace } = await inspectText(text);
  expect(report.findings[0]).toMatchObject({
    kind: "skipped",
    elements: ["2", "4"],
    change: { line: 4 },
  });
  expect(trace.runs).toHaveLength(1);
});

test.each([
  [
    "a page that it has not filled",
    'for (const n of [1, 2]) document.getElementById("out").append(document.createElement("p"));',
  ],
  ["its arguments", "for (let i = 2; i < process.argv.length; i++) console.log(process.argv[i]);"],
  [
    "a package that needs the machine",
    'const disk = require("disk"); for (const name of ["a"]) disk.read(name);',
  ],
])("a program that reads %s gets an input or a stand-in", async (_, text) => {
  const files = {
    "node_modules/disk/package.json": "{}",
    "node_modules/disk/index.js": 'exports.read = require("fs").readFileSync;',
  };
  const readSource = async (path) => files[path] && { path, text: files[path], dialect: "js" };
  const { report } = await inspectText(text, { line: 1, readSource });
  expect(report.outcome).toBe("finished");
  expect(report.inputs.some(({ origin }) => origin !== "file")).toBe(true);
});

test("an input's elements are found by a selector that also names their ancestors", async () => {
  const text = `function clear(root) {
    const items = root.querySelectorAll("nav > ul li.old:hover, p.old");
    for (const item of items) console.log(item.id);
  }`;
  const root = 'dom("div", {}, [dom("li.old", { id: "a" }), dom("li.new", { id: "b" })])';
  expect(await runInSandbox(text, { line: 3, inputs: { root } })).toMatchObject({
    output: "a\n",
    gaps: [],
  });
});

test.each([
  [
    "Vue",
    'import { ref, computed } from "vue"; const list = ref([2, 4, 5]), size = computed(() => list.value.length), items = list.value;',
    "size.value",
  ],
  ["Svelte", "let items = $state([2, 4, 5]);", "$derived.by(() => items.length)"],
])("%s's state runs on the file's own data", async (_, state, size) => {
  const text = `${state}\nitems.forEach((n, at) => n % 2 || items.splice(at, 1));\nconsole.log(${size}, items);`;
  const { report } = await inspectText(text, { line: 2 });
  expect(report).toMatchObject({
    output: "2 [ 4, 5 ]\n",
    isRealData: true,
    findings: [{ kind: "skipped" }],
  });
});

test("a script in an HTML file finds the page's own elements, which show as markup", async () => {
  const page = `<ul><li class="done">tea<li class="done" id="b"><b>jam</b><li>egg</ul>
    <script>for (const item of document.getElementsByClassName("done")) item.remove();</script>`;
  const start = page.indexOf("for (");
  const file = sourceFrom("page.html", page, "html");
  const { report } = await inspector.inspect({ file, selection: { start, end: start } });
  expect(report).toMatchObject({ isRealData: true, inputs: [] });
  expect(report.findings).toMatchObject([
    { kind: "skipped", elements: ['<li id="b" class="done">jam'] },
  ]);
});

test("an element's preview follows its changes", async () => {
  const { report } = await inspectText(
    `const list = document.createElement("ul"), items = list.children;
    for (const name of ["a", "b"]) list.appendChild(document.createElement("li")).className = name;
    for (const item of items) item.remove();`,
    { line: 3 },
  );
  expect(report.findings).toMatchObject([{ elements: ['<li class="b">'] }]);
});

test("angular.forEach visits what AngularJS 1.8 visits", async () => {
  const { output } = await runInSandbox(`const angular = standIn("angular");
    for (const list of [[1, 2, 3], [1, , 3], { a: 1, b: 2, c: 3 }, { 0: 1, length: 1 }, new Set([2]), null]) {
      const seen = [];
      angular.forEach(list, (value, key) => {
        seen.push(key + "=" + value);
        if (value === 1) list.splice ? list.splice(0, 1) : delete list.b;
        return false;
      });
      console.log(seen.join());
    }`);
  expect(output.split("\n")).toEqual(["0=1,1=3", "0=1,1=3", "a=1,c=3", "0=1", "2=2", "", ""]);
});

test("`using` takes a stand-in, and refuses a real object that cannot be disposed of", async () => {
  const text = `import { lock } from "locks";
    async function prune(db, all) { using held = lock(); await using link = db.connect(); const items = all.slice();
      for (const item of items) console.log(items.length); }`;
  const { report } = await inspectText(text, { line: 3 });
  expect(report.outcome).toBe("finished");
  expect(report.inputs.map(({ name }) => name)).toContain("all");
  expect((await runInSandbox("{ using plain = {}; }")).error).toMatchObject({ name: "TypeError" });
});
