import type { Dialect, Span } from "../file";

/** One program inside a longer text. */
export interface Part extends Span {
  /** Nothing where the text does not name the language. */
  readonly dialect: Dialect | undefined;
  /** The stretches that are code, in the order of the text. */
  readonly pieces: readonly Piece[];
}

export interface Piece extends Span {
  /** Stands in for the file's own text, and is as long. */
  readonly text?: string;
}

/** Keeps the statements on either side of `offset` apart. It takes the place of markup. */
export function separatorAt(offset: number): Piece {
  return { start: offset, end: offset + 1, text: ";" };
}

/** The text with a space for each character that is neither in a piece nor a line end. */
export function blankAround(text: string, pieces: readonly Piece[]): string {
  let code = "";
  for (const piece of [...pieces, { start: text.length, end: text.length }]) {
    code += text
      .slice(code.length, piece.start)
      .replace(/[^\r\n]+/g, (run) => " ".repeat(run.length));
    code += piece.text ?? text.slice(piece.start, piece.end);
  }
  return code;
}

/** Each line of the text, without its line end. */
export function linesIn(text: string): Span[] {
  const lines: Span[] = [];
  let start = 0;
  for (const line of text.split("\n")) {
    lines.push({ start, end: start + line.length - Number(line.endsWith("\r")) });
    start += line.length + 1;
  }
  return lines;
}

const DIALECT_BY_LABEL = new Map<string, Dialect>([
  ...["js", "javascript", "mjs", "cjs", "node"].map((label) => [label, "js"] as const),
  ["jsx", "jsx"],
  ...["ts", "typescript", "mts", "cts"].map((label) => [label, "ts"] as const),
  ["tsx", "tsx"],
  ...["rb", "ruby", "irb", "pry"].map((label) => [label, "rb"] as const),
]);

/** The language that a fence's label or a script's `lang` names. */
export function dialectLabelled(label: string): Dialect | undefined {
  return DIALECT_BY_LABEL.get(label.toLowerCase());
}
