import type { ReadAsset } from "../platform";
import { partAt } from "../source/embedded";
import type { Dialect, SourceFile } from "../source/file";
import { ParseError } from "../source/parse-error";

/** JavaScript goes first, since Ruby reads much of it without complaint. */
const DIALECTS: readonly Dialect[] = ["js", "rb", "ts"];

/**
 * The program at an offset of a file that may hold several. Where nothing names its language, it
 * is in the language that parses.
 */
export async function codeAt(
  file: SourceFile,
  offset: number | undefined,
  readAsset: ReadAsset,
): Promise<SourceFile> {
  const part = offset === undefined ? file : partAt(file, offset);
  if (!part.embedded?.isUnlabelled) return part;
  return { ...part, dialect: (await detectDialect(part, readAsset)).dialect };
}

/** Tries the file's own dialect first. If none parses, gives the one that read furthest. */
export async function detectDialect(
  { text, dialect: first }: SourceFile,
  readAsset: ReadAsset,
): Promise<{ dialect: Dialect; parses: boolean }> {
  let furthest = { dialect: first, offset: -1 };
  for (const dialect of new Set([first, ...DIALECTS])) {
    try {
      return { dialect: await parse(text, dialect, readAsset), parses: true };
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      if (error.offset > furthest.offset) furthest = { dialect, offset: error.offset };
    }
  }
  return { dialect: furthest.dialect, parses: false };
}

/** Gives the dialect, made more exact. Throws `ParseError`. */
async function parse(text: string, dialect: Dialect, readAsset: ReadAsset): Promise<Dialect> {
  if (dialect === "rb") {
    const { loadRubyParser, parseRuby } = await import("./ruby/syntax/parse");
    await loadRubyParser(readAsset);
    parseRuby(text);
    return dialect;
  }
  const { parseScript } = await import("./javascript/syntax/parse");
  // The parser lets JavaScript have types and JSX, which the editor would mark as errors.
  const { isExtended } = parseScript(text, dialect);
  return dialect === "js" && isExtended ? parse(text, "ts", readAsset).catch(() => "tsx") : dialect;
}
