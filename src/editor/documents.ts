// Between the editor's documents and the core's files. A file's `path` is the path of its URI, so
// that imports are joined alike on a disk, on a remote machine and in a virtual workspace.
import { posix } from "node:path";
import { minimatch } from "minimatch";
import * as vscode from "vscode";
import type { Subject } from "../protocol";
import {
  type FileKind,
  isFormat,
  isProse,
  kindOf,
  pastedSource,
  sourceFrom,
} from "../source/embedded";
import { type Place, realText, type SourceFile, type Span } from "../source/file";

const KIND_BY_LANGUAGE = new Map<string, FileKind>([
  ["javascript", "js"],
  ["javascriptreact", "jsx"],
  ["typescript", "ts"],
  ["typescriptreact", "tsx"],
  ["ruby", "rb"],
  ["html", "html"],
  ["vue", "vue"],
  ["svelte", "svelte"],
  ["astro", "astro"],
  ["erb", "erb"],
  ["markdown", "markdown"],
]);

/** The documents that get squiggles, hovers and fixes. */
export const CHECKED_DOCUMENTS: vscode.DocumentSelector = [
  ...[...KIND_BY_LANGUAGE].flatMap(([language, kind]) => (isProse(kind) ? [] : [{ language }])),
  { pattern: "**/*.{vue,svelte,astro,html,htm,erb,rhtml}" },
];

export function languageIdOf(kind: FileKind): string {
  return [...KIND_BY_LANGUAGE].find(([, each]) => each === kind)?.[0] ?? "plaintext";
}

/**
 * The name decides for a file with embedded code: without another extension, VS Code takes `.vue`
 * for plain text and `.erb` for Ruby.
 */
export function kindOfDocument({ uri, languageId }: Target): FileKind | undefined {
  const named = uri.scheme === "vscode-notebook-cell" ? undefined : kindOf(uri.path);
  const isEmbedding = named !== undefined && isFormat(named) && !isProse(named);
  if (isEmbedding) return named;
  return KIND_BY_LANGUAGE.get(languageId) ?? (named === "markdown" ? named : undefined);
}

/** For a file that is not open. The user's `files.associations` go before its name. */
export function kindOfUri(uri: vscode.Uri): FileKind | undefined {
  const associations = vscode.workspace.getConfiguration("files").get<object>("associations") ?? {};
  const [, languageId] =
    Object.entries(associations).find(([glob]) =>
      minimatch(glob.includes("/") ? uri.path : posix.basename(uri.path), glob, {
        dot: true,
        nocase: true,
      }),
    ) ?? [];
  return (languageId && kindOfDocument({ uri, languageId })) || kindOf(uri.path);
}

/** A document, or what is known of a file that is not open. */
export interface Target {
  readonly uri: vscode.Uri;
  readonly languageId: string;
}

/** Whether its code can be inspected. */
export function isSupported(document: vscode.TextDocument): boolean {
  return kindOfDocument(document) !== undefined;
}

/** Whether it gets squiggles. */
export function isChecked(target: Target): boolean {
  const kind = kindOfDocument(target);
  return kind !== undefined && !isProse(kind);
}

/** False for the old side of a diff, a preview and other text that nobody can mend. */
export function isEditable({ uri: { scheme } }: vscode.TextDocument): boolean {
  return (
    ["file", "untitled", "vscode-notebook-cell"].includes(scheme) ||
    vscode.workspace.fs.isWritableFileSystem(scheme) === true
  );
}

const sources = new WeakMap<vscode.TextDocument, { key: string; file: SourceFile }>();

/** Gives one and the same object until the text or the language changes, so it can key a cache. */
export function sourceOf(document: vscode.TextDocument): SourceFile {
  const kind = kindOfDocument(document) ?? "pasted";
  const key = `${document.version} ${kind}`;
  const known = sources.get(document);
  if (known?.key === key) return known.file;
  const { uri, isUntitled } = document;
  const file =
    isUntitled && !isFormat(kind)
      ? pastedSource(uri.path, document.getText(), kind)
      : sourceFrom(uri.path, document.getText(), kind);
  sources.set(document, { key, file });
  return file;
}

export function isCurrent(document: vscode.TextDocument, file: SourceFile): boolean {
  return !document.isClosed && realText(sourceOf(document)) === realText(file);
}

export function findDocument(uri: vscode.Uri | string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

export function hasTab({ uri }: vscode.TextDocument): boolean {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .some(({ input }) => input instanceof vscode.TabInputText && `${input.uri}` === `${uri}`);
}

/** Nothing where the file is gone, or is now of another language. */
export async function openSupported(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const document = await vscode.workspace.openTextDocument(uri).then(undefined, () => undefined);
  return document && isSupported(document) ? document : undefined;
}

/** The URI of the file at `path`, which is `from` itself or was imported from there. */
export function uriOf(path: string, from: vscode.Uri): vscode.Uri {
  return from.with({ path });
}

export function rangeOf({ line, column, endLine, endColumn }: Place): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

export function spanOf(document: vscode.TextDocument, { start, end }: vscode.Range): Span {
  return { start: document.offsetAt(start), end: document.offsetAt(end) };
}

/** Names some code for the command that inspects it. */
export function subjectOf({ uri }: vscode.TextDocument, { start, end }: Span): Subject {
  return { uri: uri.toString(), selection: { start, end } };
}

/** Shows a document where it is already visible, so that it never covers the panel. */
export function show(
  document: vscode.TextDocument,
  options: vscode.TextDocumentShowOptions,
): Thenable<vscode.TextEditor> {
  const visible = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  const viewColumn = visible?.viewColumn ?? options.viewColumn;
  return vscode.window.showTextDocument(document, { ...options, viewColumn });
}
