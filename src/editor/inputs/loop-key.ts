import { realText, type SourceFile } from "../../source/file";
import { Lines } from "../../source/lines";

/**
 * Names the loop at `offset` in a way that outlasts edits to its body and to the rest of the file:
 * by its first line, the openings of the less indented lines that enclose it (`class Fleet`,
 * `retire`), and the number of loops ahead of it for which all that is the same. Indentation
 * serves both languages and needs no parse.
 */
export function loopKey(file: SourceFile, offset: number): string {
  const source = realText(file);
  const lines = new Lines(source);
  const last = lines.lineAt(offset);
  const textOf = (line: number) => {
    const { start, end } = lines.contentOf(line);
    return source.slice(start, end);
  };
  const head = textOf(last);
  const enclosing: { indent: number; opening: string }[] = [];
  const twins: string[] = [];

  for (let line = 1; line <= last; line++) {
    const text = textOf(line);
    if (text !== head && /^($|\/[/*]|\*|#\s|#$)/.test(text)) continue;
    const indent = lines.contentOf(line).start - lines.startOf(line);
    while ((enclosing.at(-1)?.indent ?? -1) >= indent) enclosing.pop();
    if (text === head) twins.push(enclosing.map(({ opening }) => opening).join(" > "));
    enclosing.push({ indent, opening: text.split(/[({]/, 1)[0]!.trim() });
  }
  const context = twins.pop();
  return JSON.stringify([context, head, twins.filter((twin) => twin === context).length]);
}
