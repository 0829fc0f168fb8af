// How the panel keeps up with the editor: the caret, the values at line ends, and files that move.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { JAVASCRIPT } from "../support/odd-numbers";
import { PanelDriver } from "./panel/driver";
import { inspectByRightClick, verdict } from "./support/journeys";
import { useWorkbench } from "./support/suite";

const SECOND_LOOP = `const words = ["ab", "cd", "ef"];
words.forEach((word, at) => words.splice(at, 1));
`;
const importing = (path: string) =>
  JAVASCRIPT.text.replace(/.*/, `import { numbers } from "${path}";`);

const workbench = useWorkbench({
  files: {
    "two.js": JAVASCRIPT.text + SECOND_LOOP,
    "before.js": JAVASCRIPT.text,
    "importer.js": importing("./data.js"),
    "data.js": "export const numbers = [1, 7, 3, 5];\n",
  },
});

test("the caret in another loop offers that loop", async () => {
  const vscode = workbench();
  const offer = vscode.panel.getByRole("button", { name: /^Inspect the loop at/ });
  await vscode.open("two.js");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await vscode.click("word, at");
  await offer.waitFor();
  await vscode.screenshot("caret-offer");
  await vscode.click("indexOf");
  await offer.waitFor({ state: "detached" });
  await vscode.click("word, at");
  await offer.click();
  await verdict(vscode).toMatch(/"cd"/);
  expect(await offer.count()).toBe(0);
});

test("the step shows at the end of its line, unless that is switched off", async () => {
  const vscode = workbench();
  await vscode.open("two.js");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await expect.poll(() => vscode.lineNotes()).toMatch(/remove 1/);
  await vscode.screenshot("line-notes");

  await vscode.withSetting("iterationInspector.inlineValues.enabled", false, async () => {
    await expect.poll(() => vscode.lineNotes()).toBe("");
  });
  await expect.poll(() => vscode.lineNotes()).toMatch(/remove 1/);
});

test("the panel and its inputs follow a renamed file", async () => {
  const vscode = workbench();
  const panel = new PanelDriver(vscode);
  await vscode.open("before.js");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await panel.openInputs();
  await vscode.panel.getByRole("textbox", { name: "numbers" }).fill("[1, 9, 3, 5]");
  await verdict(vscode).toMatch(/9 and 5/);

  await vscode.page.getByRole("treeitem", { name: "before.js" }).click({ button: "right" });
  await vscode.menu("Rename");
  const name = vscode.page.getByRole("textbox", { name: "Type file name" });
  await name.fill("after.js");
  await name.press("Enter");
  await vscode.page.getByRole("tab", { name: "Iteration: after.js" }).waitFor();
  await vscode.panel.locator(".subject", { hasText: "after.js" }).waitFor();
  await verdict(vscode).toMatch(/9 and 5/);
  await vscode.replace("=== 1", "=== 0");
  await verdict(vscode).toMatch(/^Not tested/);
});

test("the panel follows an example that is saved", async () => {
  const vscode = workbench();
  await vscode.command("Iteration Inspector: Open Example");
  await vscode.page.getByPlaceholder("Pick an example").waitFor();
  await vscode.pick("The skip");
  await verdict(vscode).toMatch(/7 and 5/);
  await vscode.click("const numbers");
  await vscode.command("File: Save As");
  const dialog = vscode.page.locator(".quick-input-widget", { hasText: "Save As" });
  await dialog.locator(".monaco-list-row", { hasText: "two.js" }).waitFor();
  await dialog.locator(".quick-input-box input").fill(join(vscode.folder, "mine.js"));
  await dialog.getByRole("button", { name: "OK" }).click();
  await vscode.page.getByRole("tab", { name: "Iteration: mine.js" }).waitFor();
  await vscode.replace("1, 7", "1, 9");
  await verdict(vscode).toMatch(/9 and 5/);
});

test("the hover, the panel and its fixes follow an import that changes on disk", async () => {
  const vscode = workbench();
  await vscode.open("importer.js");
  await vscode.hover("splice", "7 and 5");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await vscode.panel.getByText("visits all 4").waitFor();
  writeFileSync(join(vscode.folder, "data.js"), "export const numbers = [1, 9, 3, 5, 2];\n");
  await verdict(vscode).toMatch(/9 and 5/);
  await vscode.panel.getByText("visits all 5").waitFor();
  await vscode.hover("splice", "9 and 5");
});
