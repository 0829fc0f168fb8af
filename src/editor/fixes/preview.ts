import * as vscode from "vscode";
import { realEdits } from "../../source/embedded/edits";
import { applyEdits, realText } from "../../source/file";
import { applyFix, type Offer } from "./apply";

const SCHEME = "iteration-inspector-fix";

/** Shows a fix as a diff, and offers to apply it. */
export class FixPreview {
  private readonly texts = new Map<string, string>();
  private count = 0;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query }) => this.texts.get(query),
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
      if (uri.scheme === SCHEME && isClosed) this.texts.delete(uri.query);
    }),
  );

  async show(offer: Offer): Promise<void> {
    const { document, file, fix } = offer;
    const query = String(++this.count);
    this.texts.set(query, applyEdits(realText(file), realEdits(file, fix.edits) ?? []));
    const fixed = vscode.Uri.from({ scheme: SCHEME, path: document.uri.path, query });
    const preview = await vscode.workspace.openTextDocument(fixed);
    await vscode.languages.setTextDocumentLanguage(preview, document.languageId);
    await vscode.commands.executeCommand("vscode.diff", document.uri, fixed, `Fix: ${fix.title}`);
    void this.offerToApply(offer, fixed);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async offerToApply(offer: Offer, fixed: vscode.Uri): Promise<void> {
    if (!(await vscode.window.showInformationMessage("Apply the previewed fix?", "Apply"))) return;
    const isPreview = ({ input }: vscode.Tab) =>
      input instanceof vscode.TabInputTextDiff && input.modified.toString() === fixed.toString();
    await vscode.window.showTextDocument(offer.document, { preview: false });
    const { tabGroups } = vscode.window;
    await tabGroups.close(tabGroups.all.flatMap(({ tabs }) => tabs.filter(isPreview)));
    await applyFix(offer);
  }
}
