import * as vscode from "vscode";
import type { SourceChange } from "./dependencies";

/** Every way in which what `importReader` gives can change, as one event. */
export class SourceChanges {
  private readonly emitter = new vscode.EventEmitter<SourceChange>();
  readonly onDidChange = this.emitter.event;
  private readonly subscriptions: vscode.Disposable;

  constructor() {
    const { workspace } = vscode;
    const onDisk = (kind: SourceChange["kind"]) => (uri: vscode.Uri) =>
      this.emitter.fire({ uri, kind, isOnDisk: true });
    const inEditor = ({ uri }: vscode.TextDocument) =>
      this.emitter.fire({ uri, kind: "changed", isOnDisk: false });
    // A glob with no base shares the watcher that the workspace has anyway.
    const watcher = workspace.createFileSystemWatcher("**");
    this.subscriptions = vscode.Disposable.from(
      this.emitter,
      watcher,
      watcher.onDidChange(onDisk("changed")),
      watcher.onDidCreate(onDisk("created")),
      watcher.onDidDelete(onDisk("deleted")),
      // What the user does in the editor is heard even where the disk is not watched.
      workspace.onDidCreateFiles(({ files }) => files.forEach(onDisk("created"))),
      workspace.onDidDeleteFiles(({ files }) => files.forEach(onDisk("deleted"))),
      workspace.onDidRenameFiles(({ files }) => {
        files.map(({ oldUri }) => oldUri).forEach(onDisk("deleted"));
        files.map(({ newUri }) => newUri).forEach(onDisk("created"));
      }),
      workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        removed.map(({ uri }) => uri).forEach(onDisk("deleted"));
        added.map(({ uri }) => uri).forEach(onDisk("created"));
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) inEditor(document);
      }),
      // When a document closes, its unsaved edits are gone and the text on disk applies again.
      workspace.onDidCloseTextDocument(inEditor),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
