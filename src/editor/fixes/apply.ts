import * as vscode from "vscode";
import type { Fix } from "../../fixes/fix";
import { realEdits } from "../../source/embedded/edits";
import type { SourceFile, TextEdit } from "../../source/file";
import { placeOf } from "../../source/lines";
import { isCurrent, rangeOf } from "../documents";

/** A fix, with the text that it was computed for. */
export interface Offer {
  readonly document: vscode.TextDocument;
  readonly file: SourceFile;
  readonly fix: Pick<Fix, "id" | "title" | "edits" | "caution">;
  /** Set where the fix was offered while its re-run was still going: the fixes that pass. */
  readonly verification?: Promise<Fix[]>;
}

/** Applies the fix as one undo step, or says why not. */
export async function applyFix({ document, file, fix, verification }: Offer): Promise<boolean> {
  let chosen: Offer["fix"] | undefined = fix;
  if (verification) {
    const progress = { location: vscode.ProgressLocation.Window, title: "Verifying the fix" };
    const passed = await vscode.window.withProgress(progress, () => verification);
    chosen = passed.find(({ id }) => id === fix.id);
  }
  if (!isCurrent(document, file)) return refuse("the text has changed since it was computed");
  if (!chosen) return refuse("a re-run showed that it does not repair this loop");
  const edits = realEdits(file, chosen.edits);
  if (!edits) return refuse("it would change the text around the code");
  if (!(await vscode.workspace.applyEdit(workspaceEditOf(document, file, edits)))) {
    return refuse("the editor did not take the edit");
  }
  // The fix turned out to be unsafe only after the menu was shown, so say so now.
  if (chosen.caution && !fix.caution) {
    void vscode.window.showWarningMessage(`The fix was applied, but is unsafe: ${chosen.caution}.`);
  }
  return true;
}

export function workspaceEditOf(
  { uri }: vscode.TextDocument,
  file: SourceFile,
  edits: readonly TextEdit[],
): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const one of edits) edit.replace(uri, rangeOf(placeOf(file, one)), one.text);
  return edit;
}

function refuse(reason: string): false {
  void vscode.window.showWarningMessage(`The fix was not applied: ${reason}.`);
  return false;
}
