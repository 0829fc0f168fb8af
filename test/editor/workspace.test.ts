import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import * as vscode from "vscode";
import { JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { diagnosticsOf, noDiagnostics, onlyDiagnostic, replace, writeFiles } from "./support";

function checkWorkspace(): Thenable<unknown> {
  return vscode.commands.executeCommand("iterationInspector.checkWorkspace");
}

describe("Check Workspace", () => {
  it("reports files that are not open, past broken ones, and leaves out what is ignored", async () => {
    const files = {
      "a-broken.js": "for (const",
      "b-binary.js": Buffer.from([0, 159, 146, 150, 0, 0]),
      "lib/numbers.js": JAVASCRIPT.text,
      "lib/numbers.rb": Buffer.from(`# encoding: iso-8859-1\n# été\n${RUBY.text}`, "latin1"),
      "lib/old-mac.rb": `# Each line ends in CR alone.\n${RUBY.text}`.replaceAll("\n", "\r"),
      "lib/safe.js": JAVASCRIPT.safe,
      "node_modules/package/index.js": JAVASCRIPT.text,
      "built/out.js": JAVASCRIPT.text,
      ".gitignore": "built\n",
    };
    const folder = await writeFiles(files);
    await checkWorkspace();
    const lines = Object.keys(files).flatMap((name) =>
      diagnosticsOf({ uri: vscode.Uri.joinPath(folder, name) }).map(
        ({ range }) => `${name}:${range.start.line + 1}`,
      ),
    );
    assert.deepEqual(lines, ["lib/numbers.js:3", "lib/numbers.rb:5", "lib/old-mac.rb:4"]);
  });

  it("goes by unsaved text, and forgets a file that is deleted", async () => {
    const folder = await writeFiles({
      "edited.js": JAVASCRIPT.text,
      "deleted.js": JAVASCRIPT.text,
    });
    const edited = await vscode.workspace.openTextDocument(
      vscode.Uri.joinPath(folder, "edited.js"),
    );
    const deleted = { uri: vscode.Uri.joinPath(folder, "deleted.js") };
    await replace(edited, JAVASCRIPT.text, JAVASCRIPT.safe);
    await checkWorkspace();
    await noDiagnostics(edited);
    await onlyDiagnostic(deleted);
    const edit = new vscode.WorkspaceEdit();
    edit.deleteFile(deleted.uri);
    await vscode.workspace.applyEdit(edit);
    await noDiagnostics(deleted);
  });

  it("goes by each root's excludes, and by the languages that the editor gives to files", async () => {
    const files = {
      "hidden/a.js": JAVASCRIPT.text,
      "unsearched.js": JAVASCRIPT.text,
      "built.js": JAVASCRIPT.text,
      "built.ts": "",
      Guardfile: RUBY.text,
      serve: `#!/usr/bin/env ruby\n${RUBY.text}`,
      "task.job": RUBY.text,
    };
    const folders = [await writeFiles(files, 0), await writeFiles(files, 1)];
    const second = vscode.workspace.getConfiguration(undefined, folders[1]);
    await second.update("files.exclude", {
      "**/hidden": true,
      "**/*.js": { when: "$(basename).ts" },
    });
    await second.update("search.exclude", { "*/unsearched.js": true });
    await vscode.workspace.getConfiguration("files").update("associations", { "*.job": "ruby" });
    await checkWorkspace();
    const reported = folders.map((folder) =>
      Object.keys(files).filter(
        (name) => diagnosticsOf({ uri: vscode.Uri.joinPath(folder, name) })[0],
      ),
    );
    const inBoth = ["Guardfile", "serve", "task.job"];
    assert.deepEqual(reported, [["hidden/a.js", "unsearched.js", "built.js", ...inBoth], inBoth]);
  });

  it("carries a folder's problems over its renaming, in the editor or on disk", async () => {
    const folder = await writeFiles({ "one/lib/a.js": JAVASCRIPT.text });
    const at = (...path) => vscode.Uri.joinPath(folder, ...path);
    await checkWorkspace();
    await onlyDiagnostic({ uri: at("one/lib/a.js") });
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(at("one"), at("two"));
    await vscode.workspace.applyEdit(edit);
    await onlyDiagnostic({ uri: at("two/lib/a.js") });
    await noDiagnostics({ uri: at("one/lib/a.js") });
    renameSync(at("two").fsPath, at("three").fsPath);
    await onlyDiagnostic({ uri: at("three/lib/a.js") });
    await noDiagnostics({ uri: at("two/lib/a.js") });
  });
});
