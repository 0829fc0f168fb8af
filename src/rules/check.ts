import type { ReadAsset } from "../platform";
import type { ReadSource, SourceFile } from "../source/file";
import { analyze } from "./apply";
import type { Diagnostic } from "./diagnostic";

/** The file's diagnostics in the order of the text. Runs nothing. Throws `ParseError`. */
export async function checkFile(
  file: SourceFile,
  readAsset: ReadAsset,
  readSource?: ReadSource,
): Promise<Diagnostic[]> {
  if (holdsNoCode(file.path)) return [];
  const { reported } = await analyze(file, readAsset, readSource);
  return reported.map(({ diagnostic }) => diagnostic);
}

export function holdsNoCode(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}
