import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BOTH_LANGUAGES, JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { copyCheckout } from "./support/checkout";
import { fromSquiggleToCleanFile, inspectByRightClick, verdict } from "./support/journeys";
import { useWorkbench } from "./support/suite";

const copy = mkdtempSync(join(tmpdir(), "iteration-inspector-"));
const vsix = join(copy, "under-test.vsix");
afterAll(() => rmSync(copy, { recursive: true, force: true }));

const workbench = useWorkbench(() => {
  copyCheckout(copy);
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  execFileSync(process.execPath, ["scripts/package.mjs", "--out", vsix], { cwd: copy });
  return { vsix, files: { "numbers.js": JAVASCRIPT.text, "numbers.rb": RUBY.text } };
});

test("the package is small, and holds the licences but no sources", () => {
  const extensions = join(workbench().folder, "../profile/extensions");
  const name = readdirSync(extensions).find((name) => name.startsWith("iteration-inspector"))!;
  const files = readdirSync(join(extensions, name), { recursive: true, encoding: "utf8" });
  expect(statSync(vsix).size).toBeLessThan(15e6);
  expect(files.filter((file) => /^(src|test|scripts|node_modules)|\.(map|ts)$/.test(file))).toEqual(
    [],
  );
  expect(files).toContain(join("docs", "rules", "skipped.md"));
  const notices = readFileSync(join(extensions, name, "dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const holder of [
    "Yukihiro Matsumoto",
    "Fabrice Bellard",
    "@ruby/prism",
    "acorn",
    "preact",
  ]) {
    expect(notices).toContain(holder);
  }
});

test.each(BOTH_LANGUAGES)("installed, $name: right-click, hover and fix", async (sample) => {
  const vscode = workbench();
  await vscode.open(`numbers.${sample.extension}`);
  await inspectByRightClick(vscode, sample);
  await fromSquiggleToCleanFile(vscode, sample);
  await verdict(vscode).toMatch(/visited once/);
});

test("installed: the walkthrough leads to an example", async () => {
  const vscode = workbench();
  await vscode.command("Welcome: Open Walkthrough");
  await vscode.page.getByPlaceholder("Select a walkthrough").waitFor();
  await vscode.pick("Iteration Inspector");
  await vscode.page.getByRole("button", { name: "Open Example" }).first().click();
  await vscode.page.getByPlaceholder("Pick an example").waitFor();
  await vscode.screenshot("walkthrough");
  await vscode.pick("Shared rows");
  await vscode.panel.locator('[data-conclusion="fault"]').first().waitFor();
  await vscode.screenshot("example");
});
