import * as vscode from "vscode";
import { MAX_FILE_BYTES } from "../../sandbox/limits";
import type { Core } from "../core/client";
import { isChecked, isCurrent, isEditable, sourceOf } from "../documents";
import { FileCache } from "../file-cache";
import { inBackground, log } from "../log";
import { isOn, SECTION } from "../settings";
import { Debouncer, Queue } from "../timing";
import type { DiagnosticStore } from "./store";

const TYPING_PAUSE_MS = 250;

/** Keeps the diagnostics of open documents up with the typing. */
export class LiveDiagnostics {
  private readonly debouncers = new Map<vscode.TextDocument, Debouncer>();
  private readonly checks = new FileCache<boolean>();
  private readonly queue = new Queue();
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.schedule(document)),
    vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
    vscode.workspace.onDidCloseTextDocument((document) => this.closed(document)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (!event.affectsConfiguration(SECTION)) return;
      this.store.publishAll();
      this.scheduleAll();
    }),
  );

  constructor(
    private readonly core: Core,
    private readonly store: DiagnosticStore,
  ) {
    this.scheduleAll();
  }

  /** Checks the document now, unless that was done. True if the store then matches its text. */
  async settle(document: vscode.TextDocument): Promise<boolean> {
    if (!this.isWatched(document)) return false;
    const file = sourceOf(document);
    const check = async () => {
      // A check whose text was edited while it waited its turn is dropped.
      if (sourceOf(document) !== file) return false;
      if (file.text.length > MAX_FILE_BYTES) {
        log().info(`${file.path} is too large to check.`);
        this.store.delete(document.uri);
        return false;
      }
      const diagnostics = await this.core.call((service) => service.check(file));
      if (!isCurrent(document, file)) return false;
      if (diagnostics) this.store.setPredicted(document, diagnostics);
      else this.store.publish(document.uri);
      return diagnostics !== null;
    };
    return this.checks.get(file, "check", () => this.queue.add(check));
  }

  dispose(): void {
    this.subscriptions.dispose();
    for (const debouncer of this.debouncers.values()) debouncer.cancel();
  }

  private isWatched(document: vscode.TextDocument): boolean {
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
    this.store.followEdit(document.uri, contentChanges, () => sourceOf(document));
    this.schedule(document);
  }

  /** A change of language is also reported as a close, followed by an open. */
  private closed(document: vscode.TextDocument): void {
    this.debouncers.get(document)?.cancel();
    if (this.debouncers.delete(document)) this.checks.clear();
    this.store.delete(document.uri);
  }
}
