// The files that Check Workspace checks.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { Minimatch } from "minimatch";
import * as vscode from "vscode";
import { findSourceFiles } from "../../node/walk";
import { isProse } from "../../source/embedded";
import { kindOfUri } from "../documents";
import { log } from "../log";

/** `when` excludes a file only beside another, as in `$(basename).ts`. */
type Excludes = Record<string, boolean | { when?: string } | null>;

/** Each once, though one folder of the workspace may lie inside another. */
export async function workspaceFiles(): Promise<vscode.Uri[]> {
  const lists = await Promise.all((vscode.workspace.workspaceFolders ?? []).map(filesIn));
  return [...new Map(lists.flat().map((uri) => [uri.toString(), uri])).values()];
}

/** On a disk, the files that the command line would check; elsewhere, those the editor can find. */
async function filesIn(folder: vscode.WorkspaceFolder): Promise<vscode.Uri[]> {
  const isExcluded = excluderFor(folder);
  if (folder.uri.scheme !== "file") {
    const all = new vscode.RelativePattern(folder, "**");
    const uris = await vscode.workspace.findFiles(all, "**/node_modules/**");
    return uris.filter((uri) => !isProse(kindOfUri(uri) ?? "pasted") && !isExcluded(uri));
  }
  const { files, errors, passedOver } = await findSourceFiles([folder.uri.fsPath], {
    isExcluded: (path) => isExcluded(vscode.Uri.file(path)),
    kindOf: (path) => kindOfUri(vscode.Uri.file(path)),
    mayRunGit: vscode.workspace.isTrusted,
  });
  for (const { file, message } of [...errors, ...passedOver])
    log().warn(`${file} was not checked. ${message}`);
  return files.map((path) => vscode.Uri.file(path));
}

/** As in VS Code's search, `search.exclude` adds to `files.exclude` and can switch its globs off. */
function excluderFor(folder: vscode.WorkspaceFolder): (uri: vscode.Uri) => boolean {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const excludes = {
    ...settings.get<Excludes>("files.exclude"),
    ...settings.get<Excludes>("search.exclude"),
  };
  const rules = Object.entries(excludes).flatMap(([glob, value]) => {
    if (!value) return [];
    const whole = `${glob.replace(/^\.\/|\/$/g, "")}{,/**}`;
    const pattern = new Minimatch(whole, { dot: true, nonegate: true, nocomment: true });
    return [{ pattern, sibling: value === true ? undefined : value.when }];
  });
  return (uri) => {
    const { dir, name } = posix.parse(uri.path);
    const hasSibling = (sibling: string) =>
      existsSync(
        uri.with({
          path: posix.join(
            dir,
            sibling.replace("$(basename)", () => name),
          ),
        }).fsPath,
      );
    const way = posix.relative(folder.uri.path, uri.path);
    return rules.some(
      ({ pattern, sibling }) => pattern.match(way) && (!sibling || hasSibling(sibling)),
    );
  };
}
