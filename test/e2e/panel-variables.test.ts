// Loops that change no collection: their variables, named cursors, grids and objects.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PanelDriver } from "./panel/driver";
import { useWorkbench } from "./support/suite";

const NAMES = [
  "binary-search.js",
  "fibonacci.rb",
  "grid-sum.js",
  "enemies.js",
  "merge.js",
  "bubble-sort.rb",
  "prune-keys.rb",
];
const everyday = NAMES.map((name) => [name, readFileSync(`test/fixtures/everyday/${name}`)]);
const workbench = useWorkbench({
  files: {
    ...Object.fromEntries(everyday),
    "culled.js": `const world = { title: "The caves of the north", width: 640, height: 480 };
const enemies = ["imp", "orc", "bat"].map((kind) => ({ world, kind }));
for (const enemy of enemies) if (enemy.kind === "imp") enemies.splice(enemies.indexOf(enemy), 1);
`,
    "many.js": "let sum = 0;\nfor (let n = 0; n < 3000; n++) sum += n;\n",
  },
  viewport: { width: 1280, height: 680 },
  reducedMotion: true,
});

async function inspect(file: string, at: string): Promise<PanelDriver> {
  const panel = new PanelDriver(workbench());
  await panel.inspect(file, at);
  expect(await panel.outOfView()).toEqual([]);
  expect(await panel.seriousViolations()).toEqual([]);
  return panel;
}

test("a search has a cursor and a column for each index, and values in the editor", async () => {
  const panel = await inspect("binary-search.js", "while");
  await panel.goTo(2);
  const cursors = await panel.row("sorted").locator(".cursor").allInnerTexts();
  expect(cursors).toEqual(["▲ lo", "▲ mid", "▲ hi"]);
  const headings = await panel.root.locator(".step-header .step-variable").allInnerTexts();
  expect(headings).toEqual(["lo", "hi", "mid", "lo <= hi"]);
  const line = panel.stepList.getByRole("option", { selected: true });
  const changed = line.locator(".step-variable.is-changed");
  expect(await changed.evaluateAll((all) => all.map((one) => one.title))).toEqual([
    "lo: 4",
    "mid: 5",
  ]);
  await expect
    .poll(() => panel.vscode.lineNotes())
    .toMatch(/^.*lo = 4, hi = 6, lo <= hi → true.*\n.*mid = 5.*$/);
  expect(await panel.root.getByText(/Other code now sees|Break at this step/).count()).toBe(0);

  await panel.button("Copy as Markdown").click();
  await expect
    .poll(() => panel.vscode.page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/lo = 4.*mid = 5/);
});

test("a loop with no collection shows its variables in the cells' place", async () => {
  const panel = await inspect("fibonacci.rb", "times");
  await panel.button("Last step").click();
  const variables = panel.root.getByRole("list", { name: "Variables" });
  await expect.poll(() => variables.textContent()).toMatch(/a = 8.*b = 13/);
});

test("a merge marks what it has visited in both lists", async () => {
  const panel = await inspect("merge.js", "while");
  await panel.goTo(5);
  expect(await panel.cells("right")).toEqual([
    "index 0: 2, visited",
    "index 1: 3, visited",
    "index 2: 7, not visited yet",
  ]);
});

test("the start of an outer round does not show what the inner loop will read", async () => {
  const panel = await inspect("bubble-sort.rb", "times");
  await panel.goTo(8);
  expect(await panel.root.locator(".narration").innerText()).toBe("Round 2 begins.");
  expect(await panel.row("items").locator(".is-glanced").count()).toBe(0);
});

test("a Hash is written as Ruby prints it", async () => {
  const panel = await inspect("prune-keys.rb", "each");
  expect(await panel.verdict.innerText()).toContain("{tea: 2, figs: 5}");
});

test("an array of arrays is a grid", async () => {
  const panel = await inspect("grid-sum.js", "for (let row");
  await panel.goTo(7);
  const grid = panel.root.getByRole("group", { name: "Grid grid" });
  expect(await grid.locator(".cell").allInnerTexts()).toEqual(["1", "2", "3", "4", "5", "6"]);
  expect(await grid.locator(".is-current").innerText()).toBe("5");
});

test("objects go by what tells them apart, and open as a tree", async () => {
  const panel = await inspect("enemies.js", "filter");
  const row = panel.row("enemies");
  expect(await row.locator(".cell-text").allInnerTexts()).toEqual(["imp", "orc", "bat"]);
  await row.getByRole("button", { name: /orc/ }).click();
  const tree = panel.root.getByLabel("Whole value");
  await tree.getByRole("button", { name: /^world/, expanded: false }).click();
  await tree.getByRole("listitem").getByText("gravity:", { exact: true }).waitFor();
  await panel.vscode.screenshot("field-tree");
  expect(await panel.seriousViolations()).toEqual([]);
});

test("an object has one name in the cells, the sentence and a headline of two lines", async () => {
  const panel = await inspect("culled.js", "for (");
  const headline = panel.verdict.getByRole("heading");
  expect(await headline.innerText()).toMatch(/never visited: orc$/);
  expect(await panel.row("enemies").locator(".cell-text").first().innerText()).toBe("orc");
  expect(await panel.root.locator(".narration").innerText()).toMatch(/Removed imp.* So orc now/);
  expect(await panel.root.locator(".observed code").innerText()).toBe("[orc, bat]");
  const lines = await headline.evaluate(
    (box) => box.scrollHeight / parseFloat(getComputedStyle(box).lineHeight),
  );
  expect(Math.round(lines)).toBeLessThanOrEqual(2);
});

test("the panel says where the record of the variables ends", async () => {
  const panel = await inspect("many.js", "for");
  await panel.button("Last step").click();
  await panel.root.getByText("Variables were recorded for the first 1,000 rounds").waitFor();
  await panel.vscode.screenshot("variables-left-out");
});
