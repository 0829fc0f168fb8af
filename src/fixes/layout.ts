import { applyEdits, contains, type Span, type TextEdit } from "../source/file";

export const insert = (offset: number, text: string): TextEdit => ({
  start: offset,
  end: offset,
  text,
});

export const replace = ({ start, end }: Span, text: string): TextEdit => ({ start, end, text });

/** Whether a comment tells some tool about the line below it. */
export function speaksOfNextLine(comment: string): boolean {
  return /-next-line|@ts-|[- ]ignore\b/.test(comment);
}

/** Adds and removes statements in the style of the file around them. */
export class Layout {
  readonly lineEnd: string;

  /** `terminator` ends each new statement: a semicolon, or nothing. */
  constructor(
    readonly text: string,
    private readonly comments: readonly Span[],
    readonly terminator: string,
  ) {
    this.lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The text of a span, with those of the edits that lie within it. */
  editedText(span: Span, edits: readonly TextEdit[]): string {
    const within = edits
      .filter((edit) => contains(span, edit))
      .map(({ start, end, text }) => ({ start: start - span.start, end: end - span.start, text }));
    return applyEdits(this.textOf(span), within);
  }

  /**
   * `wanted`, with a number appended if the word occurs anywhere in the file, even in a comment.
   */
  freshName(wanted: string): string {
    const words = new Set(this.text.match(/[\p{ID_Continue}$]+/gu));
    let name = wanted;
    for (let number = 2; words.has(name); number++) name = wanted + number;
    return name;
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.startOfLine(offset), offset))![0];
  }

  /** One level of indentation, as the first indented line from `offset` on has it. */
  indentStepAt(offset: number): string {
    const deeper = /^([ \t]*)\S.*\r?\n\1(\t| {2,})[^\s*]/m;
    const found = deeper.exec(this.text.slice(this.startOfLine(offset))) ?? deeper.exec(this.text);
    return found?.[2] ?? "  ";
  }

  /** A line end, and the indentation of the line at `offset` with `depth` more levels. */
  newLine(offset: number, depth = 0): string {
    return this.lineEnd + this.indentAt(offset) + this.indentStepAt(offset).repeat(depth);
  }

  isOneLine(span: Span): boolean {
    return !this.textOf(span).includes("\n");
  }

  startsLine(offset: number): boolean {
    return this.text.slice(this.startOfLine(offset), offset).trim() === "";
  }

  /** The end of the line, if only space and comments follow `offset` on it. */
  endOfLineAfter(offset: number): number | null {
    let at = offset;
    for (;;) {
      while (this.text[at] === " " || this.text[at] === "\t") at++;
      const comment = this.comments.find(({ start }) => start === at);
      if (!comment) break;
      // Prism counts the carriage return as part of a comment.
      at = comment.start + this.textOf(comment).trimEnd().length;
    }
    return at === this.text.length || /[\r\n]/.test(this.text[at]!) ? at : null;
  }

  /** Where the last code ahead of `offset` ends. */
  endOfCodeBefore(offset: number): number {
    const end = this.text.slice(0, offset).trimEnd().length;
    const comment = this.comments.find((span) => span.start < end && end <= span.end);
    return comment ? this.endOfCodeBefore(comment.start) : end;
  }

  insertBefore({ start }: Span, statements: readonly string[]): TextEdit {
    if (!this.startsLine(start)) return insert(start, statements.map((s) => `${s}; `).join(""));
    const lines = statements.map((each) => each + this.terminator + this.newLine(start));
    return insert(this.startOfDirectives(start), lines.join(""));
  }

  insertAfter(statement: Span, statements: readonly string[]): TextEdit {
    const endOfLine = this.endOfLineAfter(statement.end);
    if (endOfLine !== null && this.startsLine(statement.start)) {
      const lines = statements.map((s) => this.newLine(statement.start) + s + this.terminator);
      return insert(endOfLine, lines.join(""));
    }
    const isTerminated = this.text[statement.end - 1] === ";";
    const parts = statements.map((each) => (isTerminated ? ` ${each};` : `; ${each}`));
    return insert(statement.end, parts.join(""));
  }

  /** Takes the statement's line with it, unless a comment or other code stands there. */
  remove(statement: Span): TextEdit {
    const [rest] = /^[ \t]*;?[ \t]*(\r?\n)?/.exec(this.text.slice(statement.end))!;
    if (!rest.endsWith("\n"))
      return replace({ ...statement, end: statement.end + rest.length }, "");
    if (!this.startsLine(statement.start)) return replace(statement, "");
    return { start: this.startOfLine(statement.start), end: statement.end + rest.length, text: "" };
  }

  /** Replaces a statement. Its comments move above it, but for those in the parts that are `kept`. */
  rewrite(statement: Span, text: string, kept: readonly Span[]): TextEdit {
    const above = this.comments
      .filter((span) => contains(statement, span) && !kept.some((part) => contains(part, span)))
      .map((comment) => this.textOf(comment).trimEnd() + this.newLine(statement.start));
    return replace(statement, above.join("") + text);
  }

  /** Turns the `<=` between two operands into `<`, or the `>` into `>=`. */
  toggleEquality(operands: readonly Span[]): TextEdit {
    const between = { start: operands[0]!.end, end: operands[1]!.start };
    const toggled = this.textOf(between).replace(/([<>])(=?)/, (_, sign: string, equal) =>
      equal ? sign : `${sign}=`,
    );
    return replace(between, toggled);
  }

  hasComments(span: Span): boolean {
    return this.comments.some((comment) => contains(span, comment));
  }

  private startOfLine(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** A comment that speaks to a tool about the next line has to stay next to that line. */
  private startOfDirectives(offset: number): number {
    const above = this.startOfLine(Math.max(0, this.startOfLine(offset) - 1));
    const comment = this.comments.find(({ start, end }) => start >= above && end <= offset);
    const isDirective =
      comment && this.startsLine(comment.start) && speaksOfNextLine(this.textOf(comment));
    return isDirective ? this.startOfDirectives(comment.start) : offset;
  }
}
