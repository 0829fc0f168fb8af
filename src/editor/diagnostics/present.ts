import * as vscode from "vscode";
import type { Diagnostic } from "../../rules/diagnostic";
import { relatedPlacesOf } from "../../explain/related";
import { FINDING_KINDS } from "../../trace/finding";
import { Command } from "../commands";
import { isChecked, rangeOf, type Target, uriOf } from "../documents";
import { isOn, severityOf } from "../settings";

export const SOURCE = "Iteration Inspector";

/** The diagnostic as the editor shows it; nothing where the settings switch it off. */
export function present(diagnostic: Diagnostic, target: Target): vscode.Diagnostic | undefined {
  const severity = severityOf(diagnostic, target);
  if (severity === undefined || !isChecked(target) || !isOn("diagnostics.enabled", target))
    return undefined;
  const { rule, change, message } = diagnostic;
  const shown = new vscode.Diagnostic(rangeOf(change), message, severity);
  shown.source = SOURCE;
  shown.code = {
    value: rule,
    target: vscode.Uri.from({ scheme: "command", path: Command.openRule, query: `["${rule}"]` }),
  };
  shown.relatedInformation = relatedPlacesOf(diagnostic).map(({ place, text }) => {
    const location = new vscode.Location(uriOf(place.path, target.uri), rangeOf(place));
    return new vscode.DiagnosticRelatedInformation(location, text);
  });
  return shown;
}

/** Shows the rule's page, which ships inside the extension. */
export async function openRule(extension: vscode.Uri, rule: unknown): Promise<void> {
  if (!FINDING_KINDS.some((kind) => kind === rule)) return;
  const page = vscode.Uri.joinPath(extension, "docs", "rules", `${rule}.md`);
  await vscode.commands.executeCommand("markdown.showPreviewToSide", page);
}
