import assert from "node:assert/strict";
import { symlinkSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { BOTH_LANGUAGES, JAVASCRIPT } from "../support/odd-numbers";
import { eventually, hoverOn, open, withSetting, workspaceUri } from "./support";

/** A hover does not wait long for a cold engine, so the run may come with a later one. */
function hoverWithRun(document: vscode.TextDocument, text: string) {
  return eventually(async () => {
    const hover = await hoverOn(document, text);
    assert.match(hover?.value ?? "", /```text\n/);
    return hover!;
  });
}

for (const sample of BOTH_LANGUAGES) {
  const name = `numbers.${sample.extension}`;

  describe(`hovers in ${sample.name}`, () => {
    it("draw a real run of the loop, and link to the inspector and the fixes", async () => {
      const document = await open(name, sample.text.replace("1, 7, 3, 5", "11, 77, 33, 55"));
      const { value } = await hoverWithRun(document, sample.method);
      assert.match(value.split("```text")[1], /77/);
      assert.match(value, /command:iterationInspector\.inspectAt/);
      assert.match(value, /command:iterationInspector\.showFixes/);
    });

    it("explain a safe change, and offer no fix for it", async () => {
      const hover = await hoverOn(await open(name, sample.safe), sample.method);
      assert.ok(hover);
      assert.doesNotMatch(hover.value, /showFixes/);
    });

    it("say nothing about unrelated code", async () => {
      assert.equal(await hoverOn(await open(name, sample.text), sample.unrelated), undefined);
    });
  });
}

describe("hovers", () => {
  it("say when the run rests on generated inputs", async () => {
    const text = `export function dropDone(tasks) {
  for (const task of tasks) {
    if (task.done) tasks.splice(tasks.indexOf(task), 1);
  }
}
`;
    const { value } = await hoverWithRun(await open("tasks.js", text), "splice");
    assert.match(value, /generated inputs/);
  });

  it("read imports from inside the workspace only", async () => {
    const data = "export const numbers = [1, 7777, 3, 5];\n";
    const outside = workspaceUri("..", "outside.js").fsPath;
    writeFileSync(outside, data);
    const runImporting = async (path: string) => {
      const text = JAVASCRIPT.text.replace(/.*/, `import { numbers } from "${path}";`);
      const document = await open("main.js", text, { "inside.js": data });
      symlinkSync(outside, vscode.Uri.joinPath(document.uri, "../link.js").fsPath);
      return (await hoverWithRun(document, "splice")).value.split("```text")[1];
    };
    assert.match(await runImporting("./inside.js"), /7777/);
    assert.doesNotMatch(await runImporting("../../outside.js"), /7777/);
    assert.doesNotMatch(await runImporting("./link.js"), /7777/);
  });

  it("trust only our own commands, and no HTML", async () => {
    const hover = await hoverWithRun(await open("numbers.js", JAVASCRIPT.text), "splice");
    const enabledCommands = [
      "iterationInspector.inspectAt",
      "iterationInspector.showFixes",
      "iterationInspector.reveal",
    ];
    assert.deepEqual(hover.isTrusted, { enabledCommands });
    assert.ok(!hover.supportHtml && !hover.supportThemeIcons);
  });

  it("keep markup in values as text", async () => {
    const text = `const names = ["a", "\`\`\`[x](command:y)", "b", "<img src=z>"];
for (const name of names) names.splice(names.indexOf(name), 1);
`;
    const { value } = await hoverWithRun(await open("names.js", text), "splice");
    const html = await vscode.commands.executeCommand<string>("markdown.api.render", value);
    assert.match(html, /&lt;img src=z&gt;/);
    assert.doesNotMatch(html, /<img|href="command:y/);
  });

  it("can be switched off", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    await withSetting("hovers.enabled", false, async () => {
      assert.equal(await hoverOn(document, "splice"), undefined);
    });
    assert.ok(await hoverOn(document, "splice"));
  });
});
