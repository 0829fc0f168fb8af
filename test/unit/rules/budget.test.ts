import { expect, test } from "vitest";
import { analyze } from "../../../src/rules/apply";
import { explainAt } from "../../../src/explain/explain";
import { platform } from "../../support/platform";
import { js } from "./snippets";

const repeated = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
const nest = (depth) =>
  repeated(depth, (n) => `for (let i${n} = 0; i${n} < a.length; i${n}++) { a.splice(i${n}, 1);`) +
  "}".repeat(depth);
const analyzed = (text) => analyze({ ...js``, text }, platform.readAsset);

test.each([
  ["nested loops", nest(14)],
  ["arguments", `for (const x of a) f(${repeated(30, (n) => `x.p${n} ? a.pop() : a.shift(),`)})`],
  [
    "clean-ups",
    `for (const x of a) { ${repeated(25, (n) => `try { if (x.p${n}) break; a.shift(); } finally {`)} ${"}".repeat(26)}`,
  ],
])("the analysis gives up on %s that double the paths, and names the loop", async (_, text) => {
  const { unfinished } = await analyzed(text);
  expect(unfinished[0].start).toBe(0);
});

test("it finishes a nest of ordinary depth", async () => {
  const { unfinished, reported } = await analyzed(nest(3));
  expect(unfinished).toEqual([]);
  expect(reported).not.toEqual([]);
});

test("a loop that it gives up on costs the file's other loops nothing", async () => {
  const { reported } = await analyzed(`${nest(14)}\nfor (const x of b) b.splice(b.indexOf(x), 1);`);
  expect(reported.at(-1).diagnostic).toMatchObject({ collection: "b", severity: "warning" });
});

test("the hover on such a loop says so", async () => {
  const { title } = await explainAt({ ...js``, text: nest(14) }, 1, platform.readAsset);
  expect(title).toEqual(["This loop was not fully checked."]);
});
