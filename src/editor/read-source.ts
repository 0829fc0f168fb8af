import { realpath } from "node:fs/promises";
import { posix, relative } from "node:path";
import { proxy } from "comlink";
import * as vscode from "vscode";
import { isInside } from "../node/project";
import { MAX_FILE_BYTES } from "../sandbox/limits";
import { sourceFrom } from "../source/embedded";
import { withLineFeeds } from "../source/encoding";
import { dialectOfScript, type ReadSource, type SourceFile } from "../source/file";
import { Dependencies } from "./dependencies";
import { findDocument, isSupported, kindOfUri, sourceOf, uriOf } from "./documents";

/**
 * Every path that the core has asked for. A change to any other path cannot make an answer stale.
 */
export const everImported = new Dependencies();

/** Reads a file as the user sees it: the open document if there is one, else what is saved. */
export async function readFile(uri: vscode.Uri): Promise<SourceFile> {
  const open = findDocument(uri);
  const size = open ? open.getText().length : (await vscode.workspace.fs.stat(uri)).size;
  if (size > MAX_FILE_BYTES) throw new Error(`It is larger than ${MAX_FILE_BYTES / 1e6} MB.`);
  if (open && isSupported(open)) return sourceOf(open);
  // The editor's own decoding, so that a place in this text is the same place once it is opened.
  const text =
    open?.getText() ??
    withLineFeeds(await vscode.workspace.decode(await vscode.workspace.fs.readFile(uri), { uri }));
  const kind = uri.path.endsWith(".json") ? "js" : (kindOfUri(uri) ?? dialectOfScript(text));
  if (!kind) throw new Error("It is not JavaScript, TypeScript or Ruby.");
  return sourceFrom(uri.path, text, kind);
}

/**
 * Serves the imports of the document at `from` to the core's thread, from the workspace only.
 * `asked` collects what was asked for.
 */
export function importReader(from: vscode.Uri, asked?: Dependencies): ReadSource {
  const records = asked ? [everImported, asked] : [everImported];
  async function locate(path: string, add: "addFile" | "addFolder"): Promise<vscode.Uri> {
    const uri = uriOf(posix.normalize(path), from);
    for (const record of records) record[add](uri);
    const real = await placeInWorkspace(uri);
    for (const record of records) record[add](real);
    return real;
  }
  const read = async (path: string) => {
    try {
      const uri = await locate(path, "addFile");
      const file = await readFile(uri);
      return { ...file, path: posix.normalize(path) };
    } catch {
      // Resolving an import tries several names, most of which do not exist.
      return undefined;
    }
  };
  const list = async (folder: string) => {
    try {
      const entries = await vscode.workspace.fs.readDirectory(await locate(folder, "addFolder"));
      return entries.map(([name, type]) =>
        type === vscode.FileType.Directory ? `${name}/` : name,
      );
    } catch {
      return [];
    }
  };
  return proxy(Object.assign(read, { list }));
}

/** Where symbolic links lead, since a file is open and watched there. Throws if that is outside. */
async function placeInWorkspace(uri: vscode.Uri): Promise<vscode.Uri> {
  const own = vscode.workspace.getWorkspaceFolder(uri);
  if (own && uri.scheme !== "file") return uri;
  if (own) {
    const real = await realpath(uri.fsPath);
    for (const folder of [own, ...(vscode.workspace.workspaceFolders ?? [])]) {
      const root = await realpath(folder.uri.fsPath);
      if (isInside(root, real)) return vscode.Uri.joinPath(folder.uri, relative(root, real));
    }
  }
  throw new Error("It is outside the workspace.");
}
