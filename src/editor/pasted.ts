import * as vscode from "vscode";
import { MAX_FILE_BYTES } from "../sandbox/limits";
import { isFormat } from "../source/embedded";
import type { Core } from "./core/client";
import { isSupported, kindOfDocument, languageIdOf, sourceOf } from "./documents";

/**
 * The document, if it has code to inspect. Pasted code first gets the language in which it parses,
 * since a new buffer has none, or only VS Code's guess.
 */
export async function inspectable(
  document: vscode.TextDocument,
  core: Core,
): Promise<vscode.TextDocument | undefined> {
  const kind = kindOfDocument(document);
  const isPasted = document.isUntitled && (kind === undefined || !isFormat(kind));
  const file = sourceOf(document);
  if (isPasted && file.text.trim() !== "" && file.text.length <= MAX_FILE_BYTES) {
    const dialect = await core.call((service) => service.dialectOf(file));
    if (dialect && dialect !== kind)
      return vscode.languages.setTextDocumentLanguage(document, languageIdOf(dialect));
  }
  return isSupported(document) ? document : undefined;
}
