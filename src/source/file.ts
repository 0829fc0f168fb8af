export type LanguageId = "javascript" | "ruby";
export type Dialect = "js" | "jsx" | "ts" | "tsx" | "rb";

export interface SourceFile {
  /** A path or URI with forward slashes; relative imports are joined to it. */
  readonly path: string;
  /** Decoded, without a byte-order mark, with LF or CRLF at the ends of its lines. */
  readonly text: string;
  readonly dialect: Dialect;
  /** Set where the file holds more than code. `text` then has spaces in place of all the rest. */
  readonly embedded?: Embedding;
}

/** A kind of text that holds code. `pasted` is code in any language, perhaps with prompts. */
export type Format = "html" | "vue" | "svelte" | "astro" | "erb" | "markdown" | "pasted";

export interface Embedding {
  readonly format: Format;
  /** The file's real text, which has the same offsets and lines as the code. */
  readonly text: string;
  /** Which of the file's programs this is: a page can have several modules. */
  readonly part: number;
  /** Nothing in the text names the language, so `dialect` is a guess until a parser is asked. */
  readonly isUnlabelled?: boolean;
}

/** The text as it is saved, or as the editor shows it. */
export function realText(file: SourceFile): string {
  return file.embedded?.text ?? file.text;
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

// The names that VS Code gives to these languages, so that a folder's check and the editor agree.
const DIALECT_BY_EXTENSION = new Map<string, Dialect>([
  ...["js", "mjs", "cjs", "es6", "pac"].map((name) => [name, "js"] as const),
  ["jsx", "jsx"],
  ...["ts", "mts", "cts"].map((name) => [name, "ts"] as const),
  ["tsx", "tsx"],
  ...["rb", "rbx", "rjs", "rake", "gemspec", "podspec", "ru"].map((name) => [name, "rb"] as const),
]);
const RUBY_FILE =
  /^(appraisals|(app|berks|brew|cap|chef|danger|deliver|fast|gem|guard|gym|hobo|match|pod|puppet|rake|rant|scan|snap|thor|vagrant)file)$/;

/** In lower case; empty where the name has none. */
export function extensionOf(path: string): string {
  return /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
}

/** The language of a file that holds nothing but code. */
export function dialectOf(path: string): Dialect | undefined {
  const name = path.split(/[/\\]/).at(-1)!.toLowerCase();
  if (RUBY_FILE.test(name)) return "rb";
  return name === "jakefile" ? "js" : DIALECT_BY_EXTENSION.get(extensionOf(name));
}

/** The language that a script's `#!` line names. */
export function dialectOfScript(text: string): Dialect | undefined {
  const program = /^#!.*\b(node|ruby)\b/.exec(text)?.[1];
  return program === undefined ? undefined : program === "ruby" ? "rb" : "js";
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
