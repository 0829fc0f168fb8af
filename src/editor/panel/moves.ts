import * as vscode from "vscode";
import type { Span } from "../../source/file";
import { isWithin } from "../dependencies";
import { hasTab, isSupported, openSupported } from "../documents";
import { inBackground } from "../log";
import { moveSpan } from "../move-span";

interface Located {
  readonly document: vscode.TextDocument;
  readonly selection: Span | null;
}

/**
 * Calls `moved` when the code goes on in another document: its file or a folder above it was
 * renamed, or it was saved under a new name.
 */
export function onDidMove(code: Located, moved: (to: Located) => void): vscode.Disposable {
  return vscode.Disposable.from(onDidRename(code, moved), onDidSaveAs(code, moved));
}

function onDidRename(code: Located, moved: (to: Located) => void): vscode.Disposable {
  async function follow({ files }: vscode.FileRenameEvent) {
    const rename = files.find(({ oldUri }) => isWithin(code.document.uri, oldUri));
    if (!rename) return;
    const path = rename.newUri.path + code.document.uri.path.slice(rename.oldUri.path.length);
    const document = await openSupported(rename.newUri.with({ path }));
    if (document) moved({ document, selection: code.selection });
  }
  return vscode.workspace.onDidRenameFiles((event) => inBackground("follow a file", follow(event)));
}

/**
 * VS Code has no event for Save As. It copies the text into another document, formats and saves
 * that one, and then replaces the old tab, so those three steps are watched for.
 */
function onDidSaveAs(code: Located, moved: (to: Located) => void): vscode.Disposable {
  let copy: (Located & { isSaved: boolean }) | undefined;

  function noteIfCopy(document: vscode.TextDocument) {
    if (document !== code.document && hasSameLines(document, code.document))
      copy = { document, selection: sameSpanIn(document, code), isSaved: false };
  }

  function edited({ document, contentChanges }: vscode.TextDocumentChangeEvent) {
    if (contentChanges.length === 0) return;
    // An untitled document is emptied just before it closes.
    if (document === code.document && document.getText() !== "") copy = undefined;
    if (document === copy?.document)
      copy = { ...copy, selection: copy.selection && moveSpan(copy.selection, contentChanges) };
    noteIfCopy(document);
  }

  function saved(document: vscode.TextDocument) {
    noteIfCopy(document);
    if (document === copy?.document) copy.isSaved = true;
    moveIfReplaced();
  }

  function moveIfReplaced() {
    if (!copy?.isSaved || hasTab(code.document) || !hasTab(copy.document)) return;
    const to = copy;
    copy = undefined;
    if (isSupported(to.document)) moved(to);
  }

  return vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(edited),
    vscode.workspace.onDidSaveTextDocument(saved),
    vscode.window.tabGroups.onDidChangeTabs(moveIfReplaced),
  );
}

/** The copy may have other line ends, so texts and places are compared by line. */
function hasSameLines(a: vscode.TextDocument, b: vscode.TextDocument): boolean {
  if (a.lineCount !== b.lineCount) return false;
  for (let line = 0; line < a.lineCount; line++)
    if (a.lineAt(line).text !== b.lineAt(line).text) return false;
  return true;
}

function sameSpanIn(copy: vscode.TextDocument, { document, selection }: Located): Span | null {
  const inCopy = (offset: number) => copy.offsetAt(document.positionAt(offset));
  return selection && { start: inCopy(selection.start), end: inCopy(selection.end) };
}
