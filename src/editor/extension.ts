// Activation only wires the parts together. The core's thread starts with the first question.
import * as vscode from "vscode";
import { Command } from "./commands";
import { Core } from "./core/client";
import { LiveDiagnostics } from "./diagnostics/live";
import { openRule } from "./diagnostics/present";
import { DiagnosticStore } from "./diagnostics/store";
import { WorkspaceCheck } from "./diagnostics/workspace";
import { CHECKED_DOCUMENTS } from "./documents";
import { openExample } from "./examples/open";
import { applyFix, type Offer } from "./fixes/apply";
import { FixFinder } from "./fixes/finder";
import { FixPreview } from "./fixes/preview";
import { FixProvider, showFixes } from "./fixes/provider";
import { HoverProvider } from "./hover/provider";
import { SampleRuns } from "./hover/sample-run";
import { RememberedInputs } from "./inputs/remembered";
import { disposeLog, log } from "./log";
import { PanelOpener, VIEW_TYPE } from "./panel/opener";
import { everImported } from "./read-source";
import { SourceChanges } from "./source-changes";

const IDLE_MS = 3 * 60_000;
/** How long the analysis of one file may take. */
const PATIENCE_MS = 20_000;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri } = context;
  const createCore = () =>
    new Core({
      script: context.asAbsolutePath("dist/editor-worker.js"),
      idleMilliseconds: IDLE_MS,
      patienceMilliseconds: PATIENCE_MS,
      log: (message) => log().info(message),
    });
  const core = createCore();
  const store = new DiagnosticStore();
  const changes = new SourceChanges();
  const live = new LiveDiagnostics(core, store, changes);
  const workspace = new WorkspaceCheck(core, createCore, store, changes);
  const inputs = new RememberedInputs(context.workspaceState);
  const fixes = new FixFinder(core, inputs);
  const preview = new FixPreview();
  const runs = new SampleRuns(core, inputs);
  const hovers = new HoverProvider(core, store, runs, fixes);
  const lightBulb = new FixProvider(live, store, fixes);
  const panel = new PanelOpener({ core, store, fixes, inputs }, extensionUri);

  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    live,
    workspace,
    store,
    preview,
    hovers,
    lightBulb,
    inputs,
    core,
    { dispose: disposeLog },
    changes,
    changes.onDidChange((change) => {
      if (change.isOnDisk) panel.changedOnDisk(change);
      if (!everImported.dependsOn(change)) return;
      // What was run for one file may have imported the one that changed.
      runs.forget();
      fixes.forget();
    }),
    vscode.languages.registerHoverProvider(CHECKED_DOCUMENTS, hovers),
    vscode.languages.registerCodeActionsProvider(
      CHECKED_DOCUMENTS,
      lightBulb,
      FixProvider.metadata,
    ),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, panel),
    registerCommand(Command.inspect, () => panel.inspectSelection()),
    registerCommand(Command.inspectAt, (subject: unknown) => panel.inspectSubject(subject)),
    registerCommand(Command.openExample, async (fileName: unknown) => {
      const example = await openExample(extensionUri, fileName);
      if (example) panel.inspect(example, null);
    }),
    registerCommand(Command.checkWorkspace, () => workspace.run()),
    registerCommand(Command.showFixes, showFixes),
    registerCommand(Command.applyFix, applyFix),
    registerCommand(Command.previewFix, (offer: Offer) => preview.show(offer)),
    registerCommand(Command.openRule, (rule: unknown) => openRule(extensionUri, rule)),
    registerCommand(Command.showLog, () => log().show()),
  );
}
