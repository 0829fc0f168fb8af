// Code inside other text. The core gets it as an ordinary file in which all else is blanked, so
// every offset and line that it reports is true of the real text.
import { type Dialect, dialectOf, extensionOf, type Format, type SourceFile } from "../file";
import { partsOfErb } from "./erb";
import { partsOfMarkdown } from "./markdown";
import { blankAround, linesIn, type Part } from "./part";
import { partsOfAstro, partsOfPage, partsOfSvelte, partsOfVue } from "./scripts";
import { readTranscript, startsWithPrompt } from "./transcript";

/** How a file is read: as code in one language, or as a text that holds code. */
export type FileKind = Dialect | Format;

const READERS: Record<Format, (text: string) => Part[]> = {
  html: partsOfPage,
  vue: partsOfVue,
  svelte: partsOfSvelte,
  astro: partsOfAstro,
  erb: partsOfErb,
  markdown: partsOfMarkdown,
  pasted: (text) => [{ start: 0, end: text.length, ...readTranscript(text, linesIn(text)) }],
};

const FORMAT_BY_EXTENSION = new Map<string, Format>([
  ["html", "html"],
  ["htm", "html"],
  ["vue", "vue"],
  ["svelte", "svelte"],
  ["astro", "astro"],
  ["erb", "erb"],
  ["rhtml", "erb"],
  ["md", "markdown"],
  ["mdx", "markdown"],
  ["markdown", "markdown"],
  ["txt", "pasted"],
]);

export function kindOf(path: string): FileKind | undefined {
  return dialectOf(path) ?? FORMAT_BY_EXTENSION.get(extensionOf(path));
}

export function isFormat(kind: FileKind): kind is Format {
  return Object.hasOwn(READERS, kind);
}

/** Prose is inspected on request but never checked: its code is often wrong on purpose. */
export function isProse(kind: FileKind): boolean {
  return kind === "markdown" || kind === "pasted";
}

/** The file's code. Where it holds several programs, this is the longest. */
export function sourceFrom(path: string, text: string, kind: FileKind): SourceFile {
  if (isFormat(kind)) return choosePart({ path, dialect: "js" }, text, kind, longestOf);
  if (startsWithPrompt(text)) return pastedSource(path, text, kind);
  return { path, text, dialect: kind };
}

/** Code in a known language, from which any prompts and results are left out. */
export function pastedSource(path: string, text: string, dialect: Dialect): SourceFile {
  const file = choosePart({ path, dialect }, text, "pasted", () => 0);
  if (file.text === text) return { path, text, dialect };
  return { ...file, embedded: { format: "pasted", text, part: 0 } };
}

/** Each program in the file. */
export function partsOf(file: SourceFile): SourceFile[] {
  if (!file.embedded) return [file];
  const { format, text } = file.embedded;
  const parts = READERS[format](text);
  return parts.map((_, index) => fileOf(file, text, format, parts, index));
}

/** The program at an offset, or else the one nearest to it. */
export function partAt(file: SourceFile, offset: number): SourceFile {
  if (!file.embedded || file.embedded.format === "pasted") return file;
  // A page's classic scripts may lie on both sides of a module, so the pieces are measured.
  const distanceOf = ({ start, end, pieces }: Part) =>
    (file.embedded!.format === "html" ? pieces : [{ start, end }]).reduce(
      (least, piece) => Math.min(least, Math.max(0, piece.start - offset, offset - piece.end)),
      Infinity,
    );
  return choosePart(file, file.embedded.text, file.embedded.format, (parts) =>
    indexOfLeast(parts.map(distanceOf)),
  );
}

/** The same program of the file, once its real text has changed. */
export function withRealText(file: SourceFile, text: string): SourceFile {
  const { embedded } = file;
  if (!embedded) return { ...file, text };
  return choosePart(file, text, embedded.format, () => embedded.part);
}

type Origin = Pick<SourceFile, "path" | "dialect">;

function choosePart<File extends Origin>(
  file: File,
  text: string,
  format: Format,
  choose: (parts: readonly Part[]) => number,
): File & SourceFile {
  const parts = READERS[format](text);
  return fileOf(file, text, format, parts, choose(parts));
}

/** With no such part, the code is empty. A part that names no language takes that of `file`. */
function fileOf<File extends Origin>(
  file: File,
  text: string,
  format: Format,
  parts: readonly Part[],
  index: number,
): File & SourceFile {
  const { pieces, dialect } = parts[index] ?? { pieces: [], dialect: file.dialect };
  const embedded = { format, text, part: index, isUnlabelled: dialect === undefined };
  return { ...file, text: blankAround(text, pieces), dialect: dialect ?? file.dialect, embedded };
}

function longestOf(parts: readonly Part[]): number {
  return indexOfLeast(
    parts.map(({ pieces }) => pieces.reduce((sum, { start, end }) => sum - (end - start), 0)),
  );
}

function indexOfLeast(numbers: readonly number[]): number {
  return numbers.reduce((best, number, k) => (number < numbers[best]! ? k : best), 0);
}
