import * as vscode from "vscode";
import type { Fix } from "../../fixes/fix";
import type { Diagnostic } from "../../rules/diagnostic";
import { Command } from "../commands";
import type { LiveDiagnostics } from "../diagnostics/live";
import type { DiagnosticStore } from "../diagnostics/store";
import { findDocument, isCurrent, show, sourceOf, subjectOf } from "../documents";
import { inBackground } from "../log";
import { within } from "../timing";
import { type Offer, workspaceEditOf } from "./apply";
import type { FixFinder } from "./finder";
import { LastingCommands } from "./lasting-commands";

/** Enough for a warm engine, and too short to be felt. */
const VERIFICATION_PATIENCE_MS = 250;
const FIX_ALL = vscode.CodeActionKind.SourceFixAll.append("iterationInspector");

/**
 * The light bulb. Its actions carry a command instead of an edit, because VS Code would apply an
 * edit to whatever the text has become.
 */
export class FixProvider implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix, FIX_ALL] };
  private readonly commands = new LastingCommands();

  constructor(
    private readonly live: LiveDiagnostics,
    private readonly store: DiagnosticStore,
    private readonly finder: FixFinder,
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<vscode.CodeAction[]> {
    if (only?.contains(FIX_ALL)) return this.fixAll(document, token);
    // Most requests come from a caret that is nowhere near a squiggle, and must cost nothing.
    const nearby = () =>
      this.store.get(document.uri).filter(({ shown }) => sharesLine(shown.range, range));
    if (nearby().length === 0) return [];
    if (!(await this.live.settle(document)) || token.isCancellationRequested) return [];

    const isUnderCaret = ({ shown }: { shown: vscode.Diagnostic }) =>
      Number(shown.range.contains(range.start));
    const diagnostics = nearby().sort((a, b) => isUnderCaret(b) - isUnderCaret(a));
    const lists = await Promise.all(
      diagnostics.map(async ({ diagnostic, shown }) => {
        const actions = await this.actionsFor(document, diagnostic);
        for (const action of actions) action.diagnostics = [shown];
        return actions;
      }),
    );
    // Two rules often point at one change, and have fixes in common.
    return lists.flat().filter((action, index, all) => {
      return all.findIndex(({ title }) => title === action.title) === index;
    });
  }

  dispose(): void {
    this.commands.dispose();
  }

  private action(title: string, command: string, argument: unknown): vscode.CodeAction {
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.command = { title, command: this.commands.bind(command, argument) };
    return action;
  }

  /** It may run at each save, so a file with no squiggle costs no run. */
  private async fixAll(document: vscode.TextDocument, token: vscode.CancellationToken) {
    if (!vscode.workspace.isTrusted || !(await this.live.settle(document))) return [];
    if (this.store.get(document.uri).length === 0 || token.isCancellationRequested) return [];
    const file = sourceOf(document);
    const edits = await this.finder.safeEdits(document);
    if (!edits?.length || !isCurrent(document, file)) return [];
    const action = new vscode.CodeAction("Apply all safe fixes of loops", FIX_ALL);
    action.edit = workspaceEditOf(document, file, edits);
    return [action];
  }

  private async actionsFor(
    document: vscode.TextDocument,
    diagnostic: Diagnostic,
  ): Promise<vscode.CodeAction[]> {
    const file = sourceOf(document);
    const [edit, { fixes, verification }] = await Promise.all([
      this.finder.silence(document, diagnostic),
      this.fixesAtHand(document, diagnostic),
    ]);
    const offer = (fix: Offer["fix"]): Offer => ({ document, file, fix, verification });
    const actions = fixes.map((fix) => {
      const status = verification ? "not verified yet" : fix.status;
      const label = fix.caution ? `${status}; unsafe: ${fix.caution}` : status;
      const action = this.action(`${fix.title} (${label})`, Command.applyFix, offer(fix));
      action.isPreferred = fix.isPreferred;
      return action;
    });
    const first = fixes.find(({ isPreferred }) => isPreferred) ?? fixes[0];
    if (first)
      actions.push(this.action(`Preview: ${first.title}`, Command.previewFix, offer(first)));

    const subject = subjectOf(document, diagnostic.loop ?? diagnostic.change);
    const title = `Silence “${diagnostic.rule}” on this line`;
    actions.push(this.action("Inspect Iteration", Command.inspectAt, subject));
    if (!edit) return actions;
    const fix = { id: "silence", title, edits: [edit], caution: null };
    return [
      ...actions,
      this.action(title, Command.applyFix, { document, file, fix } satisfies Offer),
    ];
  }

  /** The verified fixes if they come at once; else the candidates, and the re-runs under way. */
  private async fixesAtHand(
    document: vscode.TextDocument,
    diagnostic: Diagnostic,
  ): Promise<{ fixes: Fix[]; verification?: Promise<Fix[]> }> {
    const candidates = this.finder.unverified(document, diagnostic);
    if (!vscode.workspace.isTrusted) return { fixes: await candidates };
    const verification = this.finder.verified(document, diagnostic);
    const [fixes, verified] = await Promise.all([
      candidates,
      within(VERIFICATION_PATIENCE_MS, verification),
    ]);
    if (verified) return { fixes: verified };
    inBackground(
      "verify fixes",
      verification.then(() => this.store.publish(document.uri)),
    );
    return { fixes, verification };
  }
}

/** Opens the light bulb's menu at an offset. */
export async function showFixes(uri: string, offset: number): Promise<void> {
  const document = findDocument(uri);
  if (!document) return;
  const position = document.positionAt(offset);
  await show(document, { selection: new vscode.Range(position, position) });
  await vscode.commands.executeCommand("editor.action.quickFix");
}

function sharesLine(a: vscode.Range, b: vscode.Range): boolean {
  return a.start.line <= b.end.line && b.start.line <= a.end.line;
}
