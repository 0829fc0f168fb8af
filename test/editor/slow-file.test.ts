import assert from "node:assert/strict";
import * as vscode from "vscode";
import { JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { hoverOn, onlyDiagnostic, open, preferredFix, writeFiles } from "./support";

/** Just under the limit of size, and all loops. */
const SLOW = "a.each{a.pop}\n".repeat(300_000);

describe("a file that is slow to analyse", () => {
  it("stops no feature of another file, and is checked once it is shortened", async () => {
    const uri = vscode.Uri.joinPath(await writeFiles({ "slow.rb": SLOW }), "slow.rb");
    const slow = await vscode.workspace.openTextDocument(uri);
    let isAnswered = false;
    const ended = () => (isAnswered = true);
    // This question waits for the file's check, until the edit below cancels it.
    const question = vscode.commands
      .executeCommand(
        "vscode.executeCodeActionProvider",
        uri,
        slow.lineAt(0).range,
        "source.fixAll",
      )
      .then(ended, ended);

    const other = await open("numbers.js", JAVASCRIPT.text);
    await onlyDiagnostic(other);
    assert.ok(await hoverOn(other, "splice"));
    await preferredFix(other);
    assert.equal(isAnswered, false);

    const edit = new vscode.WorkspaceEdit();
    edit.replace(uri, new vscode.Range(0, 0, slow.lineCount, 0), RUBY.text);
    await vscode.workspace.applyEdit(edit);
    await slow.save();
    await question;
    await onlyDiagnostic(slow);
  });
});
