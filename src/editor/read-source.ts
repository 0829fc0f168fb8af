import { realpath } from "node:fs/promises";
import { isAbsolute, posix, relative, sep } from "node:path";
import { proxy } from "comlink";
import * as vscode from "vscode";
import { MAX_FILE_BYTES } from "../sandbox/limits";
import { kindOf, sourceFrom } from "../source/embedded";
import type { ReadSource, SourceFile } from "../source/file";
import { findDocument, isSupported, sourceOf, uriOf } from "./documents";

/** Reads a file as the user sees it: the open document if there is one, else what is saved. */
export async function readFile(uri: vscode.Uri): Promise<SourceFile> {
  const open = findDocument(uri);
  const kind = uri.path.endsWith(".json") ? "js" : kindOf(uri.path);
  const size = open ? open.getText().length : (await vscode.workspace.fs.stat(uri)).size;
  if (size > MAX_FILE_BYTES) throw new Error(`It is larger than ${MAX_FILE_BYTES / 1e6} MB.`);
  if (open && isSupported(open)) return sourceOf(open);
  if (!kind) throw new Error("It is not JavaScript, TypeScript or Ruby.");
  // The editor's own decoding, so that a place in this text is the same place once it is opened.
  const text = await vscode.workspace.decode(await vscode.workspace.fs.readFile(uri), { uri });
  return sourceFrom(uri.path, text, kind);
}

/** Serves the imports of the document at `from` to the core's thread, from the workspace only. */
export function importReader(from: vscode.Uri, onRead?: (uri: vscode.Uri) => void): ReadSource {
  const read = async (path: string) => {
    try {
      const uri = uriOf(posix.normalize(path), from);
      if (!(await isInWorkspace(uri))) return undefined;
      const file = await readFile(uri);
      onRead?.(uri);
      return file;
    } catch {
      // Resolving an import tries several names, most of which do not exist.
      return undefined;
    }
  };
  const list = async (folder: string) => {
    try {
      const uri = uriOf(posix.normalize(folder), from);
      const entries = (await isInWorkspace(uri))
        ? await vscode.workspace.fs.readDirectory(uri)
        : [];
      return entries.map(([name, type]) =>
        type === vscode.FileType.Directory ? `${name}/` : name,
      );
    } catch {
      return [];
    }
  };
  return proxy(Object.assign(read, { list }));
}

async function isInWorkspace(uri: vscode.Uri): Promise<boolean> {
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  if (!folder || uri.scheme !== "file") return folder !== undefined;
  // A symbolic link can lead out of the folder.
  const way = relative(await realpath(folder.uri.fsPath), await realpath(uri.fsPath));
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}
