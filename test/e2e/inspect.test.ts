import { expect, test } from "vitest";
import { JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { inspectByRightClick, verdict } from "./support/journeys";
import { useWorkbench } from "./support/suite";
import type { Workbench } from "./support/workbench";

const FLEET = `import { Depot } from "depot";

export class Fleet extends Depot {
  retire() {
    for (const van of this.vans) {
      if (van.state === "retired") {
        this.vans.splice(this.vans.indexOf(van), 1);
      }
    }
  }
}
`;

/** Too slow ever to end, yet it takes no further step, and each call makes progress. */
const SLOW = `const paths = (n) => (n < 2 ? 1 : paths(n - 1) + paths(n - 2));
const jobs = [300];
for (const job of jobs) {
  paths(job);
}
`;

const workbench = useWorkbench({
  files: {
    "numbers.js": JAVASCRIPT.text,
    "nombres.rb": `# Données d’été 日本語 🧺\n${RUBY.text.replace("  numbers.delete", '  "é🧺"; numbers.delete')}`,
    "fleet.ts": FLEET,
    "endless.js": SLOW,
    "long.js": "const zeros = Array(9000).fill(0);\nfor (const zero of zeros) String(zero);\n",
    "notes.txt": "for each of these\n",
  },
  settings: { "iterationInspector.limits.seconds": 600, "iterationInspector.limits.steps": 500 },
  viewport: { width: 1700, height: 900 },
});

function button(vscode: Workbench, name: string | RegExp) {
  return vscode.panel.getByRole("button", { name, exact: true });
}

function currentStep(vscode: Workbench) {
  return expect.poll(() =>
    vscode.panel.getByRole("status", { name: "Current step" }).textContent(),
  );
}

/** How far the step's outline in the editor is from the edges of `code`, in pixels. */
async function highlightMisses(vscode: Workbench, code: string): Promise<number> {
  const { left, right, middle } = await vscode.boxOf(code);
  const outlines = await vscode.editor
    .locator('.view-overlays [class*="TextEditorDecorationType"]')
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const onLine = outlines.filter(({ top, bottom }) => top < middle && middle < bottom);
  return Math.min(...onLine.map((box) => Math.abs(box.left - left) + Math.abs(box.right - right)));
}

test("JavaScript: right-click, step both ways, edit, and see the new verdict", async () => {
  const vscode = workbench();
  await vscode.open("numbers.js");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await button(vscode, "First step").click();
  await currentStep(vscode).toMatch(/^Step 1 of 5/);
  await button(vscode, "Next step").click();
  await currentStep(vscode).toMatch(/^Step 2 of 5.*Removed 1/);
  await expect.poll(() => highlightMisses(vscode, JAVASCRIPT.change)).toBeLessThan(4);
  await vscode.screenshot("inspect-js");
  await button(vscode, "Previous step").click();
  await currentStep(vscode).toMatch(/^Step 1 of 5/);

  await vscode.replace("1, 7, 3, 5", "2, 4, 9, 6");
  await verdict(vscode).toMatch(/never visited: 6/);
  await vscode.replace("9", "8");
  await verdict(vscode).toMatch(/^Not tested: .*splice/);
  await vscode.screenshot("inspect-js-edited");
});

test("Ruby: the highlight lands on the right characters after non-ASCII text", async () => {
  const vscode = workbench();
  await vscode.open("nombres.rb");
  await inspectByRightClick(vscode, RUBY);
  await vscode.panel.getByRole("listbox", { name: "Steps" }).getByRole("option").nth(1).click();
  await currentStep(vscode).toMatch(/^Step 2 of 5/);
  await expect.poll(() => highlightMisses(vscode, RUBY.change)).toBeLessThan(4);
  await vscode.screenshot("inspect-rb");
});

test("a method with no data: an edited input changes the verdict, and is remembered", async () => {
  const vscode = workbench();
  await vscode.open("fleet.ts");
  await vscode.inspect("for (const van");
  await verdict(vscode).toMatch(/never visited/);
  await button(vscode, /generated input/).click();
  await vscode.screenshot("inspect-no-data");

  const input = vscode.panel.getByRole("textbox", { name: "this.vans" });
  const mine = '[{ state: "retired" }, { state: "mine" }]';
  await input.fill(mine);
  await input.press("Enter");
  await verdict(vscode).toMatch(/never visited.*mine/);

  await vscode.closeEditors();
  await vscode.open("fleet.ts");
  await vscode.replace("import", "// An edit elsewhere.\n\nimport");
  await vscode.inspect("van.state");
  await verdict(vscode).toMatch(/never visited.*mine/);
  await button(vscode, /of yours/).click();
  expect(await input.inputValue()).toBe(mine);
});

test("the panel's fix edits the file, the new run is clean, and undo works at once", async () => {
  const vscode = workbench();
  await vscode.open("numbers.js");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await button(vscode, "Copy as Markdown").click();
  await expect
    .poll(() => vscode.page.evaluate(() => navigator.clipboard.readText()))
    .toContain(JAVASCRIPT.change);
  await button(vscode, /^Fix: /)
    .first()
    .click();
  await verdict(vscode).toMatch(/visited once/);
  await vscode.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => vscode.text()).toBe(JAVASCRIPT.text);
  await verdict(vscode).toMatch(/never visited: 7 and 5/);
});

test("an endless run leaves the editor usable, and can be cancelled", async () => {
  const vscode = workbench();
  await vscode.open("endless.js");
  await vscode.inspect("for (const job");
  await vscode.panel.locator('[data-outcome="running"]').waitFor();
  await button(vscode, "Cancel").click();
  await vscode.panel
    .locator('[data-outcome="stopped"]')
    .getByText(/cancelled/)
    .first()
    .waitFor();
  await vscode.replace("paths(job);", "String(job);");
  await verdict(vscode).toMatch(/visited/);
});

test("a run stops at the limit that is set, and keeps its steps", async () => {
  const vscode = workbench();
  await vscode.open("long.js");
  await vscode.inspect("for (const zero");
  await verdict(vscode).toMatch(/limit of 500 steps/);
  await currentStep(vscode).toMatch(/^Step \d+ of/);
});

test("the context menu of other languages has no such command", async () => {
  const vscode = workbench();
  await vscode.open("notes.txt");
  await vscode.click("each", "right");
  await vscode.page.getByRole("menuitem", { name: "Paste" }).waitFor();
  expect(await vscode.page.getByRole("menuitem", { name: "Inspect Iteration" }).count()).toBe(0);
});
