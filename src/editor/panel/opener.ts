import * as vscode from "vscode";
import type { Span } from "../../source/file";
import type { SourceChange } from "../dependencies";
import { findDocument, isSupported, openSupported, spanOf } from "../documents";
import { inspectable } from "../pasted";
import { isSubject, storedSubject } from "./messages";
import { Panel } from "./panel";
import type { SessionParts } from "./session";

export const VIEW_TYPE = "iterationInspector.panel";

/** Opens the one panel: on a command, or again after the window was reloaded. */
export class PanelOpener implements vscode.WebviewPanelSerializer {
  private panel: Panel | undefined;

  constructor(
    private readonly parts: SessionParts,
    private readonly extension: vscode.Uri,
  ) {}

  async inspectSelection(editor = vscode.window.activeTextEditor): Promise<void> {
    const selection = editor && spanOf(editor.document, editor.selection);
    const document = editor && (await inspectable(editor.document, this.parts.core));
    if (document && selection) {
      this.inspect(document, selection);
    } else {
      void vscode.window.showInformationMessage(
        "Put the caret in a loop in JavaScript, TypeScript or Ruby code, then inspect it.",
      );
    }
  }

  /** For links and code actions. */
  inspectSubject(subject: unknown): void {
    if (!isSubject(subject)) return;
    const document = findDocument(subject.uri);
    if (document && isSupported(document)) this.inspect(document, subject.selection);
  }

  inspect(document: vscode.TextDocument, selection: Span | null): void {
    const beside = vscode.ViewColumn.Beside;
    if (this.panel) {
      // In the column of the code, the panel would cover what it explains.
      const { viewColumn } = this.panel.view;
      const wouldCover = viewColumn === vscode.window.activeTextEditor?.viewColumn;
      this.panel.view.reveal(wouldCover ? beside : viewColumn);
    }
    const panel =
      this.panel ?? this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Iteration", beside));
    panel.open(document, selection).run();
  }

  changedOnDisk(change: SourceChange): void {
    this.panel?.changedOnDisk(change);
  }

  async deserializeWebviewPanel(view: vscode.WebviewPanel, state: unknown): Promise<void> {
    const subject = storedSubject(state);
    const document = subject && (await openSupported(vscode.Uri.parse(subject.uri)));
    // A hidden panel is restored only when shown, and a new one may have been opened since.
    if (!document || this.panel) return void view.dispose();
    const session = this.adopt(view).open(document, subject.selection);
    if (vscode.workspace.isTrusted) session.run();
    else session.waitToBeAsked("In Restricted Mode nothing runs until you ask.");
  }

  private adopt(view: vscode.WebviewPanel): Panel {
    view.onDidDispose(() => (this.panel = undefined));
    return (this.panel = new Panel(view, this.parts, this.extension));
  }
}
