import { AnalyzedProgram } from "../analysis/program";
import { loadReader } from "../languages/load";
import type { ReadAsset } from "../platform";
import { moduleFor } from "../project/modules";
import { languageOf, type SourceFile } from "../source/file";
import { ParseError } from "../source/parse-error";

/** One file's IR, with no rule applied and no import followed. Null where it does not parse. */
export async function programOf(file: SourceFile, readAsset: ReadAsset) {
  const reader = await loadReader(languageOf(file.dialect), readAsset);
  return unlessUnparsable(() => new AnalyzedProgram(moduleFor(file, reader)));
}

/** Null where the action meets a text that does not parse. */
export async function unlessUnparsable<T>(action: () => T | Promise<T>): Promise<T | null> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof ParseError) return null;
    throw error;
  }
}
