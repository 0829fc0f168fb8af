import * as vscode from "vscode";
import { counted } from "../../trace/narration/words";
import type { Core } from "../core/client";
import { Dependencies, isWithin, type SourceChange } from "../dependencies";
import { findDocument, isCurrent, languageIdOf } from "../documents";
import { inBackground, log, messageOf } from "../log";
import { importReader, readFile } from "../read-source";
import type { SourceChanges } from "../source-changes";
import { Debouncer } from "../timing";
import type { DiagnosticStore } from "./store";
import { workspaceFiles } from "./workspace-files";

type Progress = vscode.Progress<{ message: string; increment: number }>;

/** Long enough for the two halves of a rename, a deletion and a creation, to arrive together. */
const CHANGES_PAUSE_MS = 500;

/** The Check Workspace command, and the upkeep of what it found in files that are not open. */
export class WorkspaceCheck {
  private running: Thenable<void> | undefined;
  /** The files in which a check found something, with what that check read. */
  private readonly reported = new Map<string, { uri: vscode.Uri; dependencies: Dependencies }>();
  private readonly changes: SourceChange[] = [];
  private readonly upkeep = new Debouncer(CHANGES_PAUSE_MS);
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly core: Core,
    private readonly createCore: () => Core,
    private readonly store: DiagnosticStore,
    changes: SourceChanges,
  ) {
    this.subscription = changes.onDidChange((change) => {
      // Later changes do not restart the timer, or a build that keeps writing would delay the check
      // for ever.
      if (this.reported.size === 0 || this.changes.push(change) > 1) return;
      this.upkeep.schedule(() => inBackground("follow the changes", this.followChanges()));
    });
  }

  /** A second call joins the check that is under way. */
  async run(): Promise<void> {
    const location = vscode.ProgressLocation.Notification;
    const options = { location, title: "Checking loops", cancellable: true };
    try {
      await (this.running ??= vscode.window.withProgress(options, (progress, token) =>
        this.checkAll(progress, token),
      ));
    } finally {
      this.running = undefined;
    }
  }

  dispose(): void {
    this.upkeep.cancel();
    this.subscription.dispose();
  }

  private async checkAll(progress: Progress, token: vscode.CancellationToken): Promise<void> {
    const uris = await workspaceFiles();
    // A thread of its own, so that the checks that follow the typing never wait behind these.
    const core = this.createCore();
    const totals = { checked: 0, failed: 0, problems: 0 };
    try {
      for (const [index, uri] of uris.entries()) {
        progress.report({
          message: `${index + 1} of ${uris.length}`,
          increment: 100 / uris.length,
        });
        const wasChecked = await this.check(uri, core, token);
        if (token.isCancellationRequested) break;
        totals[wasChecked ? "checked" : "failed"]++;
        totals.problems += this.store.get(uri).length;
      }
    } finally {
      core.dispose();
    }
    inBackground("show the summary", summarize(totals, token.isCancellationRequested));
  }

  /** False, with the reason in the log, where the file could not be checked. */
  private async check(
    uri: vscode.Uri,
    core: Core,
    token?: vscode.CancellationToken,
  ): Promise<boolean> {
    try {
      const file = await readFile(uri);
      const dependencies = new Dependencies();
      const read = importReader(uri, dependencies);
      const diagnostics = await core.call((service) => service.check(file, read), { token });
      if (!diagnostics) throw new Error("It does not parse.");
      const open = findDocument(uri);
      const target = open ?? { uri, languageId: languageIdOf(file.dialect) };
      // A document that was edited meanwhile has a newer check coming.
      if (!open || isCurrent(open, file)) this.store.setPredicted(target, diagnostics);
      if (diagnostics.length > 0) this.reported.set(uri.toString(), { uri, dependencies });
      else this.reported.delete(uri.toString());
      return true;
    } catch (error) {
      if (token?.isCancellationRequested) return false;
      log().warn(`${vscode.workspace.asRelativePath(uri)} was not checked. ${messageOf(error)}`);
      if (!findDocument(uri) && this.store.has(uri)) this.store.delete(uri);
      return false;
    }
  }

  /**
   * Checks a reported file again when it or one of its imports is saved, or when it or its folder
   * is renamed.
   */
  private async followChanges(): Promise<void> {
    const changes = this.changes.splice(0);
    const created = changes.filter(({ kind }) => kind === "created");
    const stale = new Map<string, vscode.Uri>();
    for (const { uri, dependencies } of this.reported.values()) {
      for (const change of changes) {
        const isOwn = isWithin(uri, change.uri);
        if (isOwn || dependencies.dependsOn(change)) stale.set(uri.toString(), uri);
        if (!isOwn || change.kind !== "deleted") continue;
        for (const { uri: place } of created) {
          const moved = place.with({ path: place.path + uri.path.slice(change.uri.path.length) });
          if (await exists(moved)) stale.set(moved.toString(), moved);
        }
      }
    }
    for (const uri of stale.values()) {
      if (findDocument(uri)) continue;
      if (await exists(uri)) await this.check(uri, this.core);
      else this.store.delete(uri);
    }
  }
}

async function exists(uri: vscode.Uri): Promise<boolean> {
  const isKnown = vscode.workspace.getWorkspaceFolder(uri) !== undefined;
  return (
    isKnown &&
    vscode.workspace.fs.stat(uri).then(
      () => true,
      () => false,
    )
  );
}

async function summarize(
  { checked, failed, problems }: { checked: number; failed: number; problems: number },
  wasCancelled: boolean,
): Promise<void> {
  const found = problems === 0 ? "no problems" : counted(problems, "problem");
  const sentences = [
    ...(wasCancelled ? ["The check was cancelled."] : []),
    `Found ${found} in ${counted(checked, "file")}.`,
    ...(failed > 0 ? [`${counted(failed, "file")} could not be read or parsed.`] : []),
  ];
  const buttons = [...(problems > 0 ? ["Show Problems"] : []), ...(failed > 0 ? ["Show Log"] : [])];
  const choice = await vscode.window.showInformationMessage(sentences.join(" "), ...buttons);
  if (choice === "Show Log") log().show();
  else if (choice) await vscode.commands.executeCommand("workbench.actions.view.problems");
}
