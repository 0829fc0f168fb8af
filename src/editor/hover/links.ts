// Links from a hover to code. They go through a command, since Markdown drops links to untitled
// and virtual documents.
import * as v from "valibot";
import * as vscode from "vscode";
import { Command } from "../commands";
import { show, uriOf } from "../documents";
import { commandLink, type PlaceLinker } from "./markdown";

const fromOne = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const Link = v.object({ uri: v.string(), line: fromOne, column: fromOne });

/** For places in the document at `from` and in the files that it imports. */
export function linkerFrom(from: vscode.Uri): PlaceLinker {
  return (label, { path, line, column }) =>
    commandLink(label, Command.reveal, [{ uri: uriOf(path, from).toString(), line, column }]);
}

export async function reveal(link: unknown): Promise<void> {
  if (!v.is(Link, link)) return;
  const start = new vscode.Position(link.line - 1, link.column - 1);
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(link.uri));
  await show(document, { selection: new vscode.Range(start, start) });
}
