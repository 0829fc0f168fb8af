// The comment that silences a diagnostic, put where it changes nothing else.
import type { Code } from "../ir/code";
import { visitAll } from "../ir/tree";
import type { ReadAsset } from "../platform";
import type { Diagnostic } from "../rules/diagnostic";
import { directivesOf, NEXT_LINE, SAME_LINE, silencerOf } from "../rules/silence";
import { partAt } from "../source/embedded";
import { editedFile } from "../source/embedded/edits";
import { languageOf, type SourceFile, type Span, type TextEdit } from "../source/file";
import { linesOf, placeOf } from "../source/lines";
import { insert, speaksOfNextLine } from "./layout";
import { programOf } from "./program";

const COMMENTS = {
  javascript: {
    line: (words: string) => `// ${words}`,
    inline: (words: string) => `/* ${words} */ `,
  },
  ruby: { line: (words: string) => `# ${words}`, inline: null },
};

/** Those of a run's diagnostics that no comment silences. */
export async function unsilenced(
  file: SourceFile,
  diagnostics: readonly Diagnostic[],
  readAsset: ReadAsset,
): Promise<Diagnostic[]> {
  const heard: Diagnostic[] = [];
  for (const diagnostic of diagnostics) {
    const part = partAt(file, diagnostic.change.start);
    const comments = (await codeOf(part, readAsset))?.comments ?? [];
    if (!silencerOf(part, comments)(diagnostic)) heard.push(diagnostic);
  }
  return heard;
}

/**
 * The edit that adds a silencing comment. The line above may be inside a template literal, a
 * heredoc or JSX text, or end in a line continuation. So several places are tried, and the first is
 * taken where the comment works and the code still parses the same. Null if there is none.
 */
export async function silencingEdit(
  whole: SourceFile,
  diagnostic: Diagnostic,
  readAsset: ReadAsset,
): Promise<TextEdit | null> {
  const file = partAt(whole, diagnostic.change.start);
  const before = await codeOf(file, readAsset);
  if (!before) return null;
  const shape = shapeOf(before.root);
  for (const edit of placements(file, diagnostic, before.comments)) {
    const edited = editedFile(file, [edit]);
    const after = edited && (await codeOf(edited, readAsset));
    if (!after || shapeOf(after.root) !== shape) continue;
    const { start } = diagnostic.change;
    const moved = start + (edit.start <= start ? edit.text.length : 0);
    const change = placeOf(edited, { start: moved, end: moved });
    if (silencerOf(edited, after.comments)({ ...diagnostic, change, via: null })) return edit;
  }
  return null;
}

async function codeOf(file: SourceFile, readAsset: ReadAsset) {
  return (await programOf(file, readAsset))?.main;
}

/** The plainest first. */
function* placements(file: SourceFile, { change, rule }: Diagnostic, comments: readonly Span[]) {
  const { text } = file;
  const lines = linesOf(file);
  const { line, inline } = COMMENTS[languageOf(file.dialect)];
  const existing = directivesOf(file, comments).find((each) => each.line === change.line);
  if (existing) yield insert(existing.end, `, ${rule}`);

  const [start, content] = [lines.startOf(change.line), lines.contentOf(change.line)];
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  const partsDirective = comments.some(
    (comment) =>
      lines.lineAt(comment.end - 1) === change.line - 1 &&
      speaksOfNextLine(text.slice(comment.start, comment.end)),
  );
  const above = line(`${NEXT_LINE} ${rule}`) + lineEnd;
  if (!partsDirective) yield insert(start, text.slice(start, content.start) + above);
  yield insert(content.end, ` ${line(`${SAME_LINE} ${rule}`)}`);
  yield insert(change.start, inline ? inline(`${SAME_LINE} ${rule}`) : above);
}

/** A fingerprint of the code's structure that ignores positions. */
function shapeOf(root: Code): string {
  const parts: unknown[] = [];
  visitAll(root, (code) => {
    const detail = code.kind === "constant" ? code.value : "name" in code ? code.name : null;
    parts.push(code.kind, code.last - code.first, detail);
  });
  return JSON.stringify(parts);
}
