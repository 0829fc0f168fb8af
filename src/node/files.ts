import {
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { MAX_FILE_BYTES } from "../sandbox/limits";
import { decode, type Encoding, UnreadableFile } from "../source/encoding";
import { type FileKind, kindOf, sourceFrom } from "../source/embedded";
import { dialectOfScript, type ReadSource, type SourceFile } from "../source/file";

export interface SavedFile extends SourceFile {
  readonly encoding: Encoding;
}

const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["ELOOP", "its links form a cycle"],
]);
const PROJECT_MARKS = [".git", "package.json", "Gemfile"];

/**
 * Throws `UnreadableFile`, with a message that names the cause. It blocks, since these small calls
 * cost less than handing them to Node's pool of threads.
 */
export function readSourceFile(path: string, kind: FileKind | undefined = kindOf(path)): SavedFile {
  try {
    const status = statSync(path);
    if (!status.isFile())
      throw new UnreadableFile(
        status.isDirectory() ? "it is a folder" : "it is not a regular file",
      );
    kind ??= dialectOfScript(firstLineOf(path));
    if (!kind)
      throw new UnreadableFile(
        "its name is not that of a JavaScript, TypeScript or Ruby file, nor of one that holds their code",
      );
    if (status.size > MAX_FILE_BYTES)
      throw new UnreadableFile(`it is over the size limit of ${MAX_FILE_BYTES / 1e6} MB`);
    const { text, encoding } = decode(readFileSync(path), kind === "rb");
    return { ...sourceFrom(path.replaceAll(sep, "/"), text, kind), encoding };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UnreadableFile(`Cannot read the file: ${REASONS.get(code ?? "") ?? message}.`);
  }
}

/** As much as a `#!` line needs. */
export function firstLineOf(path: string): string {
  const start = Buffer.alloc(200);
  const descriptor = openSync(path, "r");
  try {
    return start.toString("latin1", 0, readSync(descriptor, start)).split("\n")[0]!;
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the neighbours of a file, within the project that it belongs to. */
export function neighboursOf(path: string): ReadSource {
  let root: string | undefined;
  const withinProject = async <T>(wanted: string, read: () => T) => {
    try {
      root ??= realpathSync.native(projectOf(resolve(path)));
      return existsSync(wanted) && isInside(root, realpathSync.native(wanted)) ? read() : undefined;
    } catch {
      return undefined;
    }
  };
  const read = (wanted: string) =>
    withinProject(wanted, () =>
      readSourceFile(wanted, wanted.endsWith(".json") ? "js" : undefined),
    );
  const list = async (folder: string) => {
    const entries = await withinProject(folder, () => readdirSync(folder, { withFileTypes: true }));
    return entries?.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name)) ?? [];
  };
  return Object.assign(read, { list });
}

/** The nearest folder that marks a project; else the working folder, if it holds the file. */
function projectOf(file: string): string {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (PROJECT_MARKS.some((mark) => existsSync(join(folder, mark)))) return folder;
  }
  return isInside(process.cwd(), file) ? process.cwd() : dirname(file);
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}
