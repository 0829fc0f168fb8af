import { expect, test } from "vitest";
import { JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { CHANGE, HELPER, MAIN, NO_CHANGE } from "../support/two-files";
import { fromSquiggleToCleanFile, inspectByRightClick, verdict } from "./support/journeys";
import { useWorkbench } from "./support/suite";

const TEMPLATE = `<template>\n  <p>{{ numbers.length }} left</p>\n</template>\n\n`;
const TRANSCRIPT = `irb(main):001:0> numbers = [1, 7, 3, 5]
=> [1, 7, 3, 5]
irb(main):002:0> numbers.each do |n|
irb(main):003:1*   numbers.delete(n) if n.odd?
irb(main):004:1> end
=> [7, 5]
`;

const workbench = useWorkbench({
  files: {
    "Numbers.vue": `${TEMPLATE}<script setup>\n${JAVASCRIPT.text}</script>\n`,
    "main.js": MAIN,
    "lib/lists.js": HELPER,
  },
  settings: { "workbench.editor.languageDetection": false },
});

test("a .vue file, which is plain text to VS Code: right-click, then the fix", async () => {
  const vscode = workbench();
  await vscode.open("Numbers.vue");
  await inspectByRightClick(vscode, JAVASCRIPT);
  await vscode.screenshot("vue-panel");
  await fromSquiggleToCleanFile(vscode, { ...JAVASCRIPT, extension: "vue" });
  expect(await vscode.text()).toContain(`${TEMPLATE}<script setup>\n`);
  await verdict(vscode).not.toMatch(/never visited/);
});

test("an irb transcript in a new buffer: right-click, then the fix", async () => {
  const vscode = workbench();
  await vscode.command("File: New Untitled Text File");
  await vscode.editor.locator(".view-line").first().waitFor();
  await vscode.page.evaluate((text) => navigator.clipboard.writeText(text), TRANSCRIPT);
  await vscode.page.keyboard.press("Control+V");
  await inspectByRightClick(vscode, { ...RUBY, loop: "each do" });
  await vscode.screenshot("irb-panel");
  await fromSquiggleToCleanFile(vscode, { ...RUBY, method: "delete", extension: "irb" });
  await verdict(vscode).not.toMatch(/never visited/);
  await vscode.screenshot("irb-fixed");
  const lines = (await vscode.text()).trimEnd().split("\n");
  expect(lines.filter((line) => !/^(irb\(main\)|=> )/.test(line))).toEqual([]);
});

// This editor has no inline chat, so Ctrl+K I is free too.
test.each(["L", "I"])("Ctrl+K %s inspects the loop at the caret", async (key) => {
  const vscode = workbench();
  await vscode.open("Numbers.vue");
  await vscode.click(JAVASCRIPT.loop);
  await vscode.page.keyboard.press("Control+K");
  await vscode.page.keyboard.press(`Key${key}`);
  await verdict(vscode).toMatch(/never visited: 7 and 5/);
});

test("from a squiggle to the change in another file, whose edit clears it", async () => {
  const vscode = workbench();
  await vscode.open("main.js");
  await vscode.editor.locator(".squiggly-warning").first().waitFor();
  const hover = await vscode.hover("discard(tasks", "makes the change");
  await vscode.screenshot("chain-hover");
  await hover.locator("a", { hasText: "lists.js" }).last().click();
  await expect.poll(() => vscode.text()).toContain(CHANGE);
  await vscode.replace(CHANGE, NO_CHANGE);
  await vscode.page.getByRole("button", { name: "No Problems" }).first().waitFor();
  await vscode.open("main.js");
  expect(await vscode.editor.locator(".squiggly-warning").count()).toBe(0);
});
