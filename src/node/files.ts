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
import { dirname, extname, resolve, sep } from "node:path";
import { MAX_FILE_BYTES } from "../sandbox/limits";
import { decode, type Encoding, UnreadableFile } from "../source/encoding";
import { type FileKind, kindOf, sourceFrom } from "../source/embedded";
import { dialectOfScript, type ReadSource, type SourceFile } from "../source/file";
import { isInside, rootOf } from "./project";

export interface SavedFile extends SourceFile {
  readonly encoding: Encoding;
}

const REASONS = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EACCES", "permission is denied"],
  ["ELOOP", "its links form a cycle"],
]);
const MOST_CACHED_FILES = 20_000;

/**
 * Throws `UnreadableFile`, with a message that names the cause. It blocks, since these small calls
 * cost less than handing them to Node's pool of threads.
 */
export function readSourceFile(
  path: string,
  kind: FileKind | undefined = kindOfFile(path),
): SavedFile {
  try {
    const status = statSync(path);
    if (!status.isFile())
      throw new UnreadableFile(
        status.isDirectory() ? "it is a folder" : "it is not a regular file",
      );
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

/** By its name, or for a name with no extension by its `#!` line. */
export function kindOfFile(path: string): FileKind | undefined {
  if (extname(path) !== "") return kindOf(path);
  try {
    // Opening a pipe would wait for its writer.
    return kindOf(path) ?? (statSync(path).isFile() ? dialectOfScript(startOf(path)) : undefined);
  } catch {
    return undefined;
  }
}

function startOf(path: string): string {
  const start = Buffer.alloc(200);
  const descriptor = openSync(path, "r");
  try {
    return start.toString("latin1", 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}

/** Reads the neighbours of a file, within the project that it belongs to. */
export function neighboursOf(path: string): ReadSource {
  return readerWithin(rootOf(dirname(resolve(path))));
}

/** A `neighboursOf` that reads each file and folder once, for a command that changes none. */
export function cachedNeighbours(): (path: string) => ReadSource {
  const readerOf = memoized((root) => {
    const read = readerWithin(root);
    return Object.assign(memoized(read, MOST_CACHED_FILES), { list: memoized(read.list) });
  });
  const cachedRootOf = memoized(rootOf);
  return (path) => readerOf(cachedRootOf(dirname(resolve(path))));
}

function readerWithin(root: string): ReadSource & Required<Pick<ReadSource, "list">> {
  let realRoot: string | undefined;
  const withinProject = async <T>(wanted: string, read: () => T) => {
    try {
      realRoot ??= realpathSync.native(root);
      const isAllowed = existsSync(wanted) && isInside(realRoot, realpathSync.native(wanted));
      return isAllowed ? read() : undefined;
    } catch {
      return undefined;
    }
  };
  const read = (wanted: string) =>
    withinProject(wanted, () =>
      readSourceFile(wanted, wanted.endsWith(".json") ? "js" : undefined),
    );
  const list = async (folder: string) => {
    const path = folder || ".";
    const entries = await withinProject(path, () => readdirSync(path, { withFileTypes: true }));
    return entries?.map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name)) ?? [];
  };
  return Object.assign(read, { list });
}

/** Beyond `most` answers, the oldest is forgotten. */
function memoized<T>(compute: (key: string) => T, most = Infinity): (key: string) => T {
  const answers = new Map<string, T>();
  return (key) => {
    if (!answers.has(key)) answers.set(key, compute(key));
    if (answers.size > most) answers.delete(answers.keys().next().value!);
    return answers.get(key)!;
  };
}
