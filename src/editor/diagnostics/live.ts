import * as vscode from "vscode";
import { MAX_FILE_BYTES } from "../../sandbox/limits";
import type { SourceFile } from "../../source/file";
import type { Core } from "../core/client";
import { TookTooLong } from "../core/readers";
import { Dependencies, isWithin, type SourceChange } from "../dependencies";
import { hasTab, isChecked, isCurrent, isEditable, sourceOf } from "../documents";
import { inBackground, log } from "../log";
import { importReader } from "../read-source";
import { isOn, SECTION } from "../settings";
import type { SourceChanges } from "../source-changes";
import { Debouncer } from "../timing";
import type { DiagnosticStore } from "./store";

const TYPING_PAUSE_MS = 250;

/** The check of one version of a document, under way or done. */
interface Check {
  readonly file: SourceFile;
  readonly dependencies: Dependencies;
  readonly cancellation: vscode.CancellationTokenSource;
  readonly result: Promise<boolean>;
}

/** Keeps the diagnostics of open documents up with the typing, and with the files they import. */
export class LiveDiagnostics {
  private readonly debouncers = new Map<vscode.TextDocument, Debouncer>();
  private readonly checks = new Map<vscode.TextDocument, Check>();
  private readonly toldTooSlow = new WeakSet<vscode.TextDocument>();
  private readonly deleted = new WeakSet<vscode.TextDocument>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly core: Core,
    private readonly store: DiagnosticStore,
    changes: SourceChanges,
  ) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument((document) => this.schedule(document)),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!event.affectsConfiguration(SECTION)) return;
        this.store.publishAll();
        this.scheduleAll();
      }),
      changes.onDidChange((change) => this.checkDependents(change)),
      changes.onDidChange((change) => this.followDeletion(change)),
    );
    this.scheduleAll();
  }

  /** Checks the document now, unless that was done. True if the store then matches its text. */
  async settle(document: vscode.TextDocument): Promise<boolean> {
    if (!this.isWatched(document)) return false;
    const file = sourceOf(document);
    const known = this.checks.get(document);
    if (known?.file === file) return known.result;
    this.discard(document);
    const dependencies = new Dependencies();
    const cancellation = new vscode.CancellationTokenSource();
    const result = this.check(document, dependencies, cancellation.token);
    this.checks.set(document, { file, dependencies, cancellation, result });
    return result;
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const debouncer of this.debouncers.values()) debouncer.cancel();
  }

  private async check(
    document: vscode.TextDocument,
    dependencies: Dependencies,
    token: vscode.CancellationToken,
  ): Promise<boolean> {
    const file = sourceOf(document);
    if (file.text.length > MAX_FILE_BYTES) {
      log().info(`${file.path} is too large to check.`);
      this.store.delete(document.uri);
      return false;
    }
    try {
      const read = importReader(document.uri, dependencies);
      const diagnostics = await this.core.call((service) => service.check(file, read), { token });
      if (token.isCancellationRequested || !isCurrent(document, file)) return false;
      if (diagnostics) this.store.setPredicted(document, diagnostics);
      else this.store.publish(document.uri);
      return diagnostics !== null;
    } catch (error) {
      if (token.isCancellationRequested) return false;
      if (error instanceof TookTooLong) return this.giveUp(document, error);
      // The next question tries again.
      this.discard(document);
      throw error;
    }
  }

  /** A file with no squiggles would pass for a clean one, so the user is told, once. */
  private giveUp(document: vscode.TextDocument, { message }: Error): false {
    this.store.setPredicted(document, []);
    if (!this.toldTooSlow.has(document))
      void vscode.window.showWarningMessage(`${message} Its loops are not checked.`);
    this.toldTooSlow.add(document);
    return false;
  }

  private discard(document: vscode.TextDocument): void {
    this.checks.get(document)?.cancellation.cancel();
    this.checks.delete(document);
  }

  private checkDependents(change: SourceChange): void {
    for (const [document, { dependencies }] of this.checks) {
      if (!dependencies.dependsOn(change)) continue;
      this.discard(document);
      this.schedule(document);
    }
  }

  /** VS Code keeps a document for minutes after its tab has closed, even if its file is gone. */
  private followDeletion({ kind, uri }: SourceChange): void {
    if (kind === "changed") return;
    for (const document of vscode.workspace.textDocuments) {
      if (!isWithin(document.uri, uri)) continue;
      if (kind === "created" && this.deleted.delete(document)) this.schedule(document);
      if (kind === "created" || hasTab(document)) continue;
      this.deleted.add(document);
      this.closed(document);
    }
  }

  private isWatched(document: vscode.TextDocument): boolean {
    if (this.deleted.has(document) && !hasTab(document)) return false;
    return isChecked(document) && isEditable(document) && isOn("diagnostics.enabled", document);
  }

  private scheduleAll(): void {
    for (const document of vscode.workspace.textDocuments) this.schedule(document);
  }

  private schedule(document: vscode.TextDocument): void {
    if (!this.isWatched(document)) return;
    const debouncer = this.debouncers.get(document) ?? new Debouncer(TYPING_PAUSE_MS);
    this.debouncers.set(document, debouncer);
    debouncer.schedule(() => inBackground(`check ${document.uri.path}`, this.settle(document)));
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (contentChanges.length === 0) return;
    this.discard(document);
    this.store.followEdit(document.uri, contentChanges, () => sourceOf(document));
    this.schedule(document);
  }

  /** A change of language is also reported as a close, followed by an open. */
  private closed(document: vscode.TextDocument): void {
    this.debouncers.get(document)?.cancel();
    this.debouncers.delete(document);
    this.discard(document);
    this.store.delete(document.uri);
  }
}
