import assert from "node:assert/strict";
import * as vscode from "vscode";
import { BOTH_LANGUAGES, JAVASCRIPT } from "../support/odd-numbers";
import {
  actionsAt,
  actionTitled,
  eventually,
  noDiagnostics,
  onlyDiagnostic,
  open,
  perform,
  preferredFix,
  rangeOfText,
  replace,
  tabs,
  withSetting,
} from "./support";

for (const sample of BOTH_LANGUAGES) {
  const name = `numbers.${sample.extension}`;

  describe(`fixes in ${sample.name}`, () => {
    it("are verified, clear the squiggle and are undone in one step", async () => {
      const document = await open(name, sample.text);
      const fix = await preferredFix(document);
      assert.match(fix.title, /\(verified\)$/);
      assert.equal(await perform(fix), true);
      await noDiagnostics(document);
      await vscode.commands.executeCommand("undo");
      await eventually(() => assert.equal(document.getText(), sample.text));
      await onlyDiagnostic(document);
    });

    it("are labelled from the start, and preferred only when verified", async () => {
      const document = await open(name, sample.text);
      const actions = await actionsAt(document, (await onlyDiagnostic(document)).range);
      const fixes = actions.filter(({ title }) => !/^(Preview|Inspect|Silence)/.test(title));
      assert.notEqual(fixes.length, 0);
      for (const { title, isPreferred } of fixes) {
        assert.match(title, isPreferred ? /\(verified\)$/ : /\(.*verified.*\)$/);
      }
      assert.equal(await perform(fixes[0]), true);
      await noDiagnostics(document);
    });

    it("are refused once the text has changed", async () => {
      const document = await open(name, sample.text);
      const fix = await preferredFix(document);
      await replace(document, "[1, 7", "[1, 1, 7");
      const edited = document.getText();
      assert.equal(await perform(fix), false);
      assert.equal(document.getText(), edited);
    });
  });
}

describe("fixes", () => {
  it("are previewed as a diff, which changes nothing", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    const fix = await preferredFix(document);
    await perform(await actionTitled(document, /^Preview/));
    const diff = tabs().find(({ input }) => input instanceof vscode.TabInputTextDiff);
    const preview = await vscode.workspace.openTextDocument(
      (diff!.input as vscode.TabInputTextDiff).modified,
    );
    assert.equal(document.getText(), JAVASCRIPT.text);
    await perform(fix);
    assert.equal(document.getText(), preview.getText());
  });

  it("are applied on save where they are safe, and say what an unsafe one changes", async () => {
    const stride = "const b = [1, 2, 3];\nfor (let i = 0; i < b.length; i++) b.splice(i, 1);\n";
    const document = await open("numbers.js", JAVASCRIPT.text + stride);
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(document.uri).length, 2));
    const onSave = { "source.fixAll.iterationInspector": "explicit" };
    const save = async () => vscode.commands.executeCommand("workbench.action.files.save");
    await withSetting("codeActionsOnSave", onSave, save, "editor");
    assert.notEqual(document.getText(), JAVASCRIPT.text + stride);
    assert.ok(document.getText().endsWith(stride));
    const unsafe = await eventually(() =>
      actionTitled(document, /^Step i back.*\(verified; unsafe: /),
    );
    assert.match(unsafe.title, /takes every second element of b/);
    assert.ok(!unsafe.isPreferred);
  });

  it("are not offered on other lines", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    await onlyDiagnostic(document);
    assert.deepEqual(await actionsAt(document, rangeOfText(document, "console")), []);
  });
});
