// The fenced blocks of a Markdown text, each a program of its own.
import type { Span } from "../file";
import { dialectLabelled, linesIn, type Part } from "./part";
import { readTranscript } from "./transcript";

/** The marks of the quotes and list items around a fence, the fence, and its label. */
const OPENING = /^((?:[ \t>]|[-*+] |\d+[.)] )*)(`{3,}(?!.*`)|~{3,})[ \t]*\{?\.?([\w+#-]*)/;
/** Labels that leave the language open. */
const PLAIN = new Set(["", "text", "txt", "plaintext", "console", "shell-session"]);

export function partsOfMarkdown(text: string): Part[] {
  const parts: Part[] = [];
  const lines = linesIn(text);
  const textOf = ({ start, end }: Span) => text.slice(start, end);
  for (let k = 0; k < lines.length; k++) {
    const { start } = lines[k]!;
    const [, around = "", fence, label = ""] = OPENING.exec(textOf(lines[k]!)) ?? [];
    if (!fence) continue;
    const quotes = new RegExp(`^(?:[ \\t]*> ?){${around.split(">").length - 1}}`);
    const closing = new RegExp(`^[ \\t]*${fence}+[ \\t]*$`);
    const body: Span[] = [];
    while (++k < lines.length) {
      const line = lines[k]!;
      const margin = quotes.exec(textOf(line))?.[0];
      // The end of a quote ends the fence in it.
      if (margin === undefined) break;
      const content = { start: line.start + margin.length, end: line.end };
      if (closing.test(textOf(content))) break;
      body.push(content);
    }
    const named = dialectLabelled(label);
    if (!named && !PLAIN.has(label.toLowerCase())) continue;
    const { dialect, pieces } = readTranscript(text, body);
    parts.push({ start, end: lines[k]?.end ?? text.length, dialect: named ?? dialect, pieces });
  }
  return parts;
}
