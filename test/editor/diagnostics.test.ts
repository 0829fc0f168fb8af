import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { BOTH_LANGUAGES, JAVASCRIPT } from "../support/odd-numbers";
import {
  actionTitled,
  checksAreDone,
  diagnosticsOf,
  eventually,
  noDiagnostics,
  onlyDiagnostic,
  open,
  perform,
  replace,
  tabs,
  withSetting,
  writeFiles,
} from "./support";

for (const sample of BOTH_LANGUAGES) {
  const name = `numbers.${sample.extension}`;

  describe(`diagnostics in ${sample.name}`, () => {
    it("mark the change, name the collection and point at the loop", async () => {
      const document = await open(name, sample.text);
      const { range, severity, message, code, relatedInformation } = await onlyDiagnostic(document);
      assert.equal(document.getText(range), sample.change);
      assert.equal(severity, vscode.DiagnosticSeverity.Warning);
      assert.match(message, /numbers/);
      assert.equal((code as { value: string }).value, "skipped");
      assert.ok(document.getText(relatedInformation![0].location.range).startsWith(sample.loop));
    });

    it("come and go with the typing", async () => {
      const document = await open(name, sample.safe);
      await checksAreDone();
      assert.deepEqual(diagnosticsOf(document), []);
      await replace(document, sample.safe, sample.text);
      await onlyDiagnostic(document);
      await replace(document, sample.change, "number");
      await noDiagnostics(document);
    });

    it("stay on their code, without a flicker, while the text does not parse", async () => {
      const document = await open(name, sample.text);
      await onlyDiagnostic(document);
      const counts = new Set<number>();
      const watch = vscode.languages.onDidChangeDiagnostics(() =>
        counts.add(diagnosticsOf(document).length),
      );
      await replace(document, sample.loop, `total = (1 + [\n\n${sample.loop}`);
      await checksAreDone();
      // VS Code sends this event only after a pause of its own.
      await eventually(() => assert.notEqual(counts.size, 0));
      watch.dispose();
      assert.deepEqual([...counts], [1]);
      assert.equal(document.getText(diagnosticsOf(document)[0].range), sample.change);
    });

    it("are silenced by the comment that the quick fix adds", async () => {
      const document = await open(name, sample.text);
      await perform(await actionTitled(document, /^Silence/));
      await noDiagnostics(document);
      assert.match(document.getText(), new RegExp(`${sample.comment} iteration-inspector`));
      assert.ok(document.getText().includes(sample.change));
    });
  });
}

describe("diagnostics", () => {
  it("take their severity from the rule's setting", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    await onlyDiagnostic(document);
    await withSetting("rules.skipped", "error", () =>
      eventually(() =>
        assert.equal(diagnosticsOf(document)[0].severity, vscode.DiagnosticSeverity.Error),
      ),
    );
    await withSetting("rules.skipped", "off", () => noDiagnostics(document));
    assert.equal((await onlyDiagnostic(document)).severity, vscode.DiagnosticSeverity.Warning);
  });

  it("can be switched off, and catch up when switched on", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    await onlyDiagnostic(document);
    await withSetting("diagnostics.enabled", false, async () => {
      await noDiagnostics(document);
      await replace(document, "const numbers", "\n\nconst numbers");
    });
    await eventually(() => assert.equal(diagnosticsOf(document)[0].range.start.line, 4));
  });

  it("link to the rule's page", async () => {
    const { code } = await onlyDiagnostic(await open("numbers.js", JAVASCRIPT.text));
    const { path, query } = (code as { target: vscode.Uri }).target;
    await vscode.commands.executeCommand(path, ...JSON.parse(query));
    await eventually(() => assert.ok(tabs().some(({ label }) => label.includes("skipped.md"))));
  });

  it("leave with a deleted file that has no tab, and come back with it", async () => {
    const uri = vscode.Uri.joinPath(await writeFiles({ "a.js": JAVASCRIPT.text }), "a.js");
    const document = await vscode.workspace.openTextDocument(uri);
    await onlyDiagnostic(document);
    rmSync(uri.fsPath);
    await noDiagnostics(document);
    writeFileSync(uri.fsPath, JAVASCRIPT.text);
    await onlyDiagnostic(document);
  });

  it("follow a change of language", async () => {
    const document = await open("numbers.js", JAVASCRIPT.text);
    await onlyDiagnostic(document);
    await vscode.languages.setTextDocumentLanguage(document, "plaintext");
    await noDiagnostics(document);
    await vscode.languages.setTextDocumentLanguage(document, "javascript");
    await onlyDiagnostic(document);
  });
});
