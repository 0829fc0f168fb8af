import { access, constants, readFile, stat } from "node:fs/promises";
import writeFileAtomic from "write-file-atomic";
import type { SavedFile } from "../node/files";
import { decode, encode } from "../source/encoding";
import { realText } from "../source/file";

export class UnwritableFile extends Error {}

const REASONS = new Map([
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
  ["ENOENT", "it was removed while the fixes were verified"],
]);

/**
 * Replaces a file in one step, through any symbolic link, keeping its mode, owner and encoding.
 * Its hard links keep the old text, since they may lie anywhere, such as in a package store.
 * Throws `UnwritableFile`, with a message that names the cause.
 */
export async function replaceText(file: SavedFile, text: string): Promise<{ otherNames: number }> {
  try {
    // A rename would replace a read-only file without complaint.
    await access(file.path, constants.W_OK);
    const saved = await readFile(file.path);
    if (!saved.equals(encode(realText(file), file.encoding))) {
      const isSameText = decode(saved, file.dialect === "rb").text === realText(file);
      throw new Error(
        isSameText
          ? `it has bytes that ${file.encoding.name} would not keep`
          : "it changed while the fixes were verified",
      );
    }
    const { nlink } = await stat(file.path);
    await writeFileAtomic(file.path, Buffer.from(encode(text, file.encoding)));
    return { otherNames: nlink - 1 };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UnwritableFile(`Cannot write the file: ${REASONS.get(code ?? "") ?? message}.`);
  }
}
