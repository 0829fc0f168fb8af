import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

const PATIENCE_MS = Number(process.env.ITERATION_INSPECTOR_PATIENCE_MS ?? 120_000);
const { executeCommand } = vscode.commands;
let folders = 0;

/** Repeats `check` until it stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function workspaceUri(...path: string[]): vscode.Uri {
  return vscode.Uri.joinPath(vscode.workspace.workspaceFolders![0].uri, ...path);
}

/** Writes the files into a new folder of the workspace, and gives that folder. */
export async function writeFiles(
  files: Record<string, string | Uint8Array>,
  root = 0,
): Promise<vscode.Uri> {
  const folder = vscode.Uri.joinPath(
    vscode.workspace.workspaceFolders![root].uri,
    `case-${++folders}`,
  );
  for (const [name, contents] of Object.entries(files)) {
    await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, name), Buffer.from(contents));
  }
  return folder;
}

export async function open(name: string, contents: string | Uint8Array, neighbours = {}) {
  const folder = await writeFiles({ [name]: contents, ...neighbours });
  return (await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, name))).document;
}

export async function openUntitled(language: string, content: string) {
  const document = await vscode.workspace.openTextDocument({ language, content });
  await vscode.window.showTextDocument(document);
  return document;
}

export function rangeOfText(document: vscode.TextDocument, text: string): vscode.Range {
  const start = document.getText().indexOf(text);
  assert.notEqual(start, -1, `the document has no ${text}:\n${document.getText()}`);
  return new vscode.Range(document.positionAt(start), document.positionAt(start + text.length));
}

export async function replace(document: vscode.TextDocument, text: string, replacement: string) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOfText(document, text), replacement);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export function diagnosticsOf({ uri }: { uri: vscode.Uri }): vscode.Diagnostic[] {
  return vscode.languages
    .getDiagnostics(uri)
    .filter(({ source }) => source === "Iteration Inspector");
}

/** Waits for exactly one diagnostic. */
export function onlyDiagnostic(document: { uri: vscode.Uri }): Promise<vscode.Diagnostic> {
  return eventually(() => {
    assert.equal(diagnosticsOf(document).length, 1);
    return diagnosticsOf(document)[0];
  });
}

export function noDiagnostics(document: { uri: vscode.Uri }): Promise<void> {
  return eventually(() => assert.deepEqual(diagnosticsOf(document), []));
}

/** Quick checks are answered in order, so once a later file has its squiggle, all earlier ones are done. */
export async function checksAreDone(): Promise<void> {
  const content = "const a = [1, 2];\nfor (const n of a) a.splice(a.indexOf(n), 1);\n";
  const folder = await writeFiles({ "marker.js": content });
  await onlyDiagnostic(
    await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, "marker.js")),
  );
}

/** Our hover on the middle of `text`: the one whose links call our commands. */
export async function hoverOn(document: vscode.TextDocument, text: string) {
  const position = rangeOfText(document, text).start.translate(0, text.length >> 1);
  const hovers = await executeCommand<vscode.Hover[]>(
    "vscode.executeHoverProvider",
    document.uri,
    position,
  );
  return hovers
    .flatMap(({ contents }) => contents as vscode.MarkdownString[])
    .find(({ value }) => value.includes("command:iterationInspector."));
}

export async function actionsAt(document: vscode.TextDocument, range: vscode.Range) {
  const command = "vscode.executeCodeActionProvider";
  const actions = await executeCommand<vscode.CodeAction[]>(
    command,
    document.uri,
    range,
    "quickfix",
  );
  return actions.filter((action) => action.command?.command.startsWith("iterationInspector."));
}

export async function actionTitled(document: vscode.TextDocument, title: RegExp) {
  const { range } = await onlyDiagnostic(document);
  const action = (await actionsAt(document, range)).find((one) => title.test(one.title));
  assert.ok(action, `no action matches ${title}`);
  return action;
}

/** Waits for the re-runs, since only a verified fix is preferred. */
export async function preferredFix(document: vscode.TextDocument): Promise<vscode.CodeAction> {
  const { range } = await onlyDiagnostic(document);
  return eventually(async () => {
    const actions = await actionsAt(document, range);
    const preferred = actions.find(({ isPreferred }) => isPreferred);
    assert.ok(preferred, `none is preferred: ${actions.map(({ title }) => title).join("; ")}`);
    return preferred;
  });
}

export function perform({ command }: vscode.CodeAction): Thenable<unknown> {
  return executeCommand(command!.command);
}

export async function inspect(document: vscode.TextDocument, text: string): Promise<void> {
  const { start } = rangeOfText(document, text);
  const selection = new vscode.Range(start, start);
  await vscode.window.showTextDocument(document, { selection, viewColumn: vscode.ViewColumn.One });
  await executeCommand("iterationInspector.inspect");
}

export function tabs(): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

export async function withSetting(
  name: string,
  value: unknown,
  body: () => Promise<unknown>,
  section = "iterationInspector",
) {
  const update = (to: unknown) =>
    vscode.workspace.getConfiguration(section).update(name, to, false);
  await update(value);
  try {
    await body();
  } finally {
    await update(undefined);
  }
}

export async function closeEverything(): Promise<void> {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document);
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  await executeCommand("workbench.action.closeAllEditors");
  await executeCommand("notifications.clearAll");
}
