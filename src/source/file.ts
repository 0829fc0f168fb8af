export type LanguageId = "javascript" | "ruby";
export type Dialect = "js" | "jsx" | "ts" | "tsx" | "rb";

export interface SourceFile {
  /** A path or URI with forward slashes; relative imports are joined to it. */
  readonly path: string;
  /** Decoded, without a byte-order mark, line ends as they were saved. */
  readonly text: string;
  readonly dialect: Dialect;
}

/** Offsets in UTF-16 units, as the editor counts them; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A span in a named file. Lines and columns start at 1. */
export interface Place extends Span {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface TextEdit extends Span {
  readonly text: string;
}

/** The project's other files, as far as they lie inside the workspace. */
export interface ReadSource {
  /** Nothing where the file is missing or too large. A `.json` file comes in the dialect `js`. */
  (path: string): Promise<SourceFile | undefined>;
  /** The names in a folder, with a `/` after each that is a folder. Empty where it is missing. */
  readonly list?: (folder: string) => Promise<readonly string[]>;
}

const DIALECT_BY_EXTENSION = new Map<string, Dialect>([
  ["js", "js"],
  ["mjs", "js"],
  ["cjs", "js"],
  ["jsx", "jsx"],
  ["ts", "ts"],
  ["mts", "ts"],
  ["cts", "ts"],
  ["tsx", "tsx"],
  ["rb", "rb"],
  ["rake", "rb"],
  ["gemspec", "rb"],
  ["ru", "rb"],
]);

export function dialectOf(path: string): Dialect | undefined {
  if (/(^|[/\\])(Rakefile|Gemfile)$/.test(path)) return "rb";
  return DIALECT_BY_EXTENSION.get(/\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "");
}

export function languageOf(dialect: Dialect): LanguageId {
  return dialect === "rb" ? "ruby" : "javascript";
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}
