import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { SavedFile } from "../node/files";
import { encode } from "../source/encoding";
import { realText } from "../source/file";
import { colors, printableLines } from "./terminal";

const COLORS = new Map([
  ["+", colors.green],
  ["-", colors.red],
  ["@", colors.cyan],
]);

/** Why no patch applies to the file, to follow "a file". The tools take only the byte LF for a line end. */
export function whyUnpatchable(file: SavedFile): string | undefined {
  if (hasWideCharacters(file)) return `in ${file.encoding.name}`;
  return file.encoding.hasLoneReturns ? "whose lines end in CR alone" : undefined;
}

function hasWideCharacters({ encoding }: SavedFile): boolean {
  return /^utf-?(16|32)/.test(encoding.name);
}

/**
 * A unified diff that `git apply` and `patch -p1` take, from the working folder. A pipe gets the
 * file's own bytes, so that the diff applies. A terminal gets no control characters.
 */
export function diffOf(file: SavedFile, fixed: string, isTerminal: boolean): string | Uint8Array {
  // Neither tool patches through a link.
  const name = relative(realpathSync("."), realpathSync(file.path)).replaceAll(sep, "/");
  const mark = file.encoding.hasByteOrderMark ? "\ufeff" : "";
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const texts = [mark + realText(file), mark + fixed] as const;
  const diff = createTwoFilesPatch(`a/${name}`, `b/${name}`, ...texts, "", "", options);
  if (isTerminal) {
    const shown = printableLines(diff.replaceAll("\r\n", "\n"));
    return shown.replace(/^[-+@].*/gm, (line) => COLORS.get(line[0]!)!(line));
  }
  const hunksAt = diff.indexOf("\n@@") + 1;
  // Only a tab tells `patch` where a name with a space ends.
  const header = diff.slice(0, hunksAt).replaceAll("\n", name.includes(" ") ? "\t\n" : "\n");
  const encoding = hasWideCharacters(file) ? "utf-8" : file.encoding.name;
  const hunks = encode(diff.slice(hunksAt), { name: encoding, hasByteOrderMark: false });
  return Buffer.concat([Buffer.from(header), hunks]);
}
