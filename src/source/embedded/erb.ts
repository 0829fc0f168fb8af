// The Ruby in an ERB template, as Rails reads it.
import type { Span } from "../file";
import { type Part, type Piece, separatorAt } from "./part";

interface Tag extends Span {
  readonly code: Span;
  readonly kind: "statement" | "output" | "comment";
}

const STRING_OR_YIELD = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<![\w.:@$])yield(?![\w?!:])/g;

export function partsOfErb(text: string): Part[] {
  const tags = tagsIn(text);
  const pieces = tags.flatMap(({ code, kind, end }, k): Piece[] => {
    const next = tags[k + 1];
    const isFollowed = next !== undefined && !text.slice(end, next.start).includes("\n");
    const ruby = text.slice(code.start, code.end);
    // A comment is kept for what it may silence, unless it would swallow code or spill over.
    if (kind === "comment") return isFollowed || ruby.includes("\n") ? [] : [code];
    // Ruby refuses `yield` outside a method. A name that nothing defines gets a stand-in.
    const runnable = ruby.replace(STRING_OR_YIELD, (word) => (word === "yield" ? "Yield" : word));
    return [{ ...code, text: runnable }, ...(isFollowed ? [separatorAt(code.end)] : [])];
  });
  return tags.length > 0 ? [{ start: 0, end: text.length, dialect: "rb", pieces }] : [];
}

/** Whether a stretch of a template renders anything: its own text, or the value of a `<%= %>`. */
export function rendersWithin(text: string, { start, end }: Span): boolean {
  const tags = tagsIn(text).filter((tag) => tag.end > start && tag.start < end);
  return tags.some((tag, k) => {
    const previous = tags[k - 1];
    return previous && (tag.kind === "output" || text.slice(previous.end, tag.start).trim() !== "");
  });
}

function tagsIn(text: string): Tag[] {
  const tags: Tag[] = [];
  // `<%%` is the text `<%`.
  const opening = /<%(?!%)(={1,2}|-)?/g;
  for (let found; (found = opening.exec(text));) {
    const start = opening.lastIndex;
    const closing = text.indexOf("%>", start);
    const stop = closing < 0 ? text.length : closing;
    const code = { start, end: stop > start && "-=".includes(text[stop - 1]!) ? stop - 1 : stop };
    const isComment = /^#|^\s*#.*$/.test(text.slice(start, stop));
    const kind = isComment ? "comment" : found[1]?.startsWith("=") ? "output" : "statement";
    tags.push({ start: found.index, end: (opening.lastIndex = stop + 2), code, kind });
  }
  return tags;
}
