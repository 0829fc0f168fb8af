// Carries edits of a file's code over to its real text.
import { applyEdits, realText, type SourceFile, type Span, type TextEdit } from "../file";
import { linesOf } from "../lines";
import { rendersWithin } from "./erb";
import { partAt, withRealText } from "./index";
import { continuationOf } from "./transcript";

/**
 * The edits to make in the real text, so that its code becomes what `edits` make of it. Null where
 * none can: they would delete markup, or put code outside its tags.
 */
export function realEdits(file: SourceFile, edits: readonly TextEdit[]): TextEdit[] | null {
  if (!file.embedded || edits.length === 0) return [...edits];
  const part = partAt(file, edits[0]!.end);
  const { format, text } = file.embedded;
  const hasMargins = format === "pasted" || format === "markdown";
  const coversMarkup = ({ start, end }: Span) =>
    text.slice(start, end) !== part.text.slice(start, end);
  if (!hasMargins && edits.some(coversMarkup)) return null;

  const wanted = withoutLayout(applyEdits(part.text, edits));
  const candidates = hasMargins
    ? [edits.map((edit) => withMargins(part, edit))]
    : [[...edits], edits.map((edit) => (format === "erb" ? inTags(edit) : edit))];
  const gives = (real: TextEdit[]) =>
    withoutLayout(withRealText(part, applyEdits(text, real)).text) === wanted;
  return candidates.find(gives) ?? null;
}

/** The file after some edits of its code; null where `realEdits` is. */
export function editedFile(file: SourceFile, edits: readonly TextEdit[]): SourceFile | null {
  const real = realEdits(file, edits);
  return real && withRealText(file, applyEdits(realText(file), real));
}

/** Whether a stretch of a template renders text: an effect that its code does not show. */
export function printsMarkup({ embedded }: SourceFile, span: Span): boolean {
  return embedded?.format === "erb" && rendersWithin(embedded.text, span);
}

function withoutLayout(code: string): string {
  return code.replace(/[ \t\r]+/g, "");
}

/** Puts a prompt, or the marks of a quote, in front of each line that an edit begins. */
function withMargins(file: SourceFile, edit: TextEdit): TextEdit {
  const lines = linesOf(file);
  const line = lines.lineAt(edit.start);
  const lineStart = lines.startOf(line);
  const margin = realText(file).slice(lineStart, lines.contentOf(line).start).trimEnd();
  if (margin === "") return edit;
  const prompt = `${margin} `;
  // A line at which the edit stops keeps the margin that it has.
  const endsAtLineStart = lines.startOf(lines.lineAt(edit.end)) === edit.end;
  const rows = edit.text.split("\n").map((row, k, all) => {
    const beginsLine = k > 0 || edit.start === lineStart;
    if (!beginsLine || (k === all.length - 1 && row === "" && endsAtLineStart)) return row;
    const code = row.replace(new RegExp(`^ {0,${prompt.length}}`), "");
    return (k > 0 ? continuationOf(prompt) : prompt) + code;
  });
  return { ...edit, text: rows.join("\n") };
}

/** Whole lines that go between two lines of a template each get a tag of their own. */
function inTags(edit: TextEdit): TextEdit {
  if (edit.start < edit.end || !/^\r?\n|\n$/.test(edit.text)) return edit;
  // The code's indentation includes the width of the `<% ` that was blanked.
  const text = edit.text.replace(/^([ \t]*?) {0,3}(\S.*)$/gm, (_, indent: string, code: string) =>
    code.startsWith("#") ? `${indent}<%${code} %>` : `${indent}<% ${code} %>`,
  );
  return { ...edit, text };
}
