import {
  applyEdits,
  contains,
  type Dialect,
  type Place,
  type SourceFile,
  type Span,
  type TextEdit,
} from "./file";
import { placeOf } from "./lines";

/** A stretch of a snippet that was copied from `file`, where it starts at `offset`. */
interface Origin extends Span {
  readonly file: SourceFile;
  readonly offset: number;
  /** Set where other text stands in for the file's, which ends at this offset. */
  readonly replacedUpTo?: number;
}

/** A program that can run: stretches of the user's files, with generated text between them. */
export interface Snippet {
  readonly text: string;
  readonly dialect: Dialect;
  readonly origins: readonly Origin[];
  /**
   * Scripts that run first, after the probe and without being instrumented: an asset's name, or
   * `data:,` and the text.
   */
  readonly support: readonly string[];
}

export class SnippetBuilder {
  private text = "";
  private readonly origins: Origin[] = [];

  constructor(private readonly dialect: Dialect) {}

  /** The offset at which the next text will stand. */
  get length(): number {
    return this.text.length;
  }

  write(text: string): this {
    this.text += text;
    return this;
  }

  copy(file: SourceFile, { start, end }: Span): this {
    this.origins.push({ start: this.length, end: this.length + end - start, file, offset: start });
    return this.write(file.text.slice(start, end));
  }

  /** Writes other text in the place of a span, such as an input for the expression a loop walks. */
  replace(file: SourceFile, { start, end }: Span, text: string): this {
    const stretch = { start: this.length, end: this.length + text.length };
    this.origins.push({ ...stretch, file, offset: start, replacedUpTo: end });
    return this.write(text);
  }

  build(support: readonly string[] = []): Snippet {
    return { text: this.text, dialect: this.dialect, origins: [...this.origins], support };
  }
}

export function wholeFile(file: SourceFile): Snippet {
  return new SnippetBuilder(file.dialect).copy(file, { start: 0, end: file.text.length }).build();
}

/** Where a span of the snippet stands in the user's files; nothing if it starts in generated text. */
export function originOf({ origins }: Snippet, span: Span): Place | null {
  const first = origins.find(({ start, end }) => start <= span.start && span.start < end);
  if (
    !first ||
    (first.replacedUpTo !== undefined && (span.start > first.start || span.end < first.end))
  )
    return null;
  const last =
    origins.findLast(
      ({ file, start, offset }) =>
        file === first.file && start < span.end && offset >= first.offset,
    ) ?? first;
  return placeOf(first.file, {
    start: first.offset + span.start - first.start,
    end: last.replacedUpTo ?? last.offset + Math.min(span.end, last.end) - last.start,
  });
}

/**
 * The snippet as it would be had the file been edited; its places are in the edited file. Null if
 * an edit is not within one copied stretch.
 */
export function editSnippet(
  snippet: Snippet,
  file: SourceFile,
  edits: readonly TextEdit[],
): Snippet | null {
  const { origins } = snippet;
  const editsOf = origins.map((origin, k) => {
    if (origin.file.path !== file.path || origin.replacedUpTo !== undefined) return [];
    const stretch = stretchOf(origin);
    const previous = origins[k - 1];
    // An insertion where two stretches meet belongs to the first alone.
    const isContinued =
      previous?.file.path === file.path &&
      previous.replacedUpTo === undefined &&
      stretchOf(previous).end === stretch.start;
    return edits.filter(
      (edit) => contains(stretch, edit) && !(isContinued && edit.end === stretch.start),
    );
  });
  if (new Set(editsOf.flat()).size < new Set(edits).size) return null;

  const edited = { ...file, text: applyEdits(file.text, edits) };
  const builder = new SnippetBuilder(snippet.dialect);
  let copied = 0;
  for (const [k, origin] of origins.entries()) {
    builder.write(snippet.text.slice(copied, origin.start));
    copied = origin.end;
    const { start, end } = stretchOf(origin);
    const isEdited = origin.file.path === file.path;
    const ahead = isEdited
      ? growthOf(edits.filter((edit) => !editsOf[k]!.includes(edit) && edit.end <= start))
      : 0;
    const span = { start: start + ahead, end: end + ahead + growthOf(editsOf[k]!) };
    const source = isEdited ? edited : origin.file;
    if (origin.replacedUpTo === undefined) builder.copy(source, span);
    else builder.replace(source, span, snippet.text.slice(origin.start, origin.end));
  }
  return builder.write(snippet.text.slice(copied)).build(snippet.support);
}

function stretchOf({ start, end, offset, replacedUpTo }: Origin): Span {
  return { start: offset, end: replacedUpTo ?? offset + end - start };
}

function growthOf(edits: readonly TextEdit[]): number {
  return edits.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
}

/** Puts generated text around each copy of a span of a file. */
export function wrapInSnippet(
  snippet: Snippet,
  path: string,
  span: Span,
  before: string,
  after: string,
): Snippet {
  const builder = new SnippetBuilder(snippet.dialect);
  const marks = [
    [span.start, before, true],
    [span.end, after, false],
  ] as const;
  let copied = 0;
  for (const origin of snippet.origins) {
    builder.write(snippet.text.slice(copied, origin.start));
    copied = origin.end;
    const stretch = stretchOf(origin);
    const isReplaced = origin.replacedUpTo !== undefined;
    let { start } = stretch;
    for (const [at, text, isStart] of origin.file.path === path ? marks : []) {
      const isInside = isStart
        ? stretch.start <= at && at < stretch.end
        : stretch.start < at && at <= stretch.end;
      if (!isInside || (isReplaced && !isStart)) continue;
      if (!isReplaced) builder.copy(origin.file, { start, end: (start = at) });
      builder.write(text);
    }
    if (isReplaced)
      builder.replace(origin.file, stretch, snippet.text.slice(origin.start, origin.end));
    else builder.copy(origin.file, { start, end: stretch.end });
    if (isReplaced && origin.file.path === path && stretch.end === span.end) builder.write(after);
  }
  return { ...snippet, ...builder.write(snippet.text.slice(copied)).build(snippet.support) };
}
