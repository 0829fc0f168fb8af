import { expect, test } from "vitest";
import { BOTH_LANGUAGES, JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { fromSquiggleToCleanFile, verdict } from "./support/journeys";
import { useWorkbench } from "./support/suite";

const AWKWARD_NAME = "été (100%).js";

const workbench = useWorkbench({
  files: {
    "numbers.js": JAVASCRIPT.text,
    "numbers.rb": RUBY.text,
    [AWKWARD_NAME]: JAVASCRIPT.text,
    "deal.rb": `cards = [1, 2, 3, 4]
other = []
cards.each_with_index do |card, i|
  other << card
  cards.delete_at(i)
end
p cards, other
`,
    "markup.js": `const names = ["a", "[x](command:y)", "b", "<img src=z>$(bug)"];
for (const name of names) {
  names.splice(names.indexOf(name), 1);
}
`,
  },
});

test.each(BOTH_LANGUAGES)("$name: squiggle, hover, light bulb, clean file", async (sample) => {
  await workbench().open(`numbers.${sample.extension}`);
  await fromSquiggleToCleanFile(workbench(), sample);
});

test("the hover's links open the rule's page, the fixes and the panel", async () => {
  const vscode = workbench();
  const follow = async (name: string) => {
    const hover = await vscode.hover("splice", /Inspector.*skipped[^]*Inspect Iteration/);
    await hover.locator("a", { hasText: name }).first().click();
  };
  await vscode.open(AWKWARD_NAME);
  await follow("Fix…");
  await vscode.page.locator(".action-widget").getByText("Silence").waitFor();
  await vscode.page.keyboard.press("Escape");
  await follow("Inspect Iteration");
  await verdict(vscode).toMatch(/7 and 5/);
  await follow("skipped");
  await vscode.page.getByRole("tab", { name: "Preview skipped.md" }).waitFor();
});

test("a fix is applied from a menu that opened before the squiggle changed", async () => {
  const vscode = workbench();
  await vscode.open("numbers.js");
  const fix = await vscode.lightBulb("splice", "(verified)");
  await vscode.withSetting("iterationInspector.rules.skipped", "error", async () => {
    await vscode.editor.locator(".squiggly-error").waitFor();
    // Nothing shows that VS Code has asked for the actions again, which it does after 250 ms.
    await vscode.page.waitForTimeout(1000);
    await fix.click();
    await expect.poll(() => vscode.text()).not.toBe(JAVASCRIPT.text);
  });
});

test("a previewed fix is applied from its notification", async () => {
  const vscode = workbench();
  await vscode.open("numbers.js");
  await (await vscode.lightBulb("splice", "Preview")).click();
  await vscode.page.locator(".monaco-diff-editor .line-insert").first().waitFor();
  await vscode.screenshot("fix-preview");
  await vscode.page.getByRole("button", { name: "Apply", exact: true }).click();
  await vscode.page.getByRole("button", { name: "No Problems" }).first().waitFor();
});

test("an unsafe fix says what would change, in the light bulb and the panel", async () => {
  const vscode = workbench();
  await vscode.open("deal.rb");
  await vscode.lightBulb("delete_at", /verified; unsafe: the loop now takes every second/);
  await vscode.screenshot("unsafe-light-bulb");
  await vscode.page.keyboard.press("Escape");
  await vscode.inspect("each_with_index");
  await vscode.panel.getByText(/^Unsafe: the loop now takes every second/).waitFor();
  await vscode.panel.getByRole("tab", { name: "Compare" }).click();
  await vscode.panel.getByText(/A copy alone removes the wrong elements/).scrollIntoViewIfNeeded();
  await vscode.screenshot("unsafe-panel");
});

test("markup in values stays text in the hover", async () => {
  const vscode = workbench();
  await vscode.open("markup.js");
  const hover = await vscode.hover("splice", '"[x](command:y)" and "<img src=z>$(bug)"');
  expect(await hover.locator('img, .codicon-bug, a[data-href^="command:y"]').count()).toBe(0);
});
