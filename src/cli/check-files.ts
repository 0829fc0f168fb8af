import type { Dirent } from "node:fs";
import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { isProse, kindOf } from "../source/embedded";

export interface FileError {
  readonly file: string;
  readonly message: string;
}

export interface FoundFiles {
  readonly files: string[];
  /** Folders that could not be listed. */
  readonly errors: FileError[];
}

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

const PASSED_OVER = new Set(["node_modules", ".git"]);

/**
 * The source files in and below some paths, sorted by name, each once. A path that is not a folder
 * is given back as it is, so that reading it tells what is wrong with it.
 */
export async function findSourceFiles(paths: readonly string[]): Promise<FoundFiles> {
  const found: FoundFiles = { files: [], errors: [] };
  // Real paths, so that links cannot lead in a circle or to one file twice.
  const seen = new Set<string>();
  const isNew = (real: string) => !seen.has(real) && Boolean(seen.add(real));

  async function visit(folder: string, real: string, outer: readonly IgnoreFile[]): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch(
      (error: NodeJS.ErrnoException) => {
        const reason = error.code === "EACCES" ? "permission is denied" : error.message;
        found.errors.push({ file: folder, message: `Cannot read the folder: ${reason}.` });
        return [];
      },
    );
    const ignoreFiles = [...outer, ...(await ignoreFileIn(folder, entries))];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (PASSED_OVER.has(entry.name)) continue;
      const path = join(folder, entry.name);
      const target = entry.isSymbolicLink()
        ? await follow(path)
        : { real: join(real, entry.name), isFolder: entry.isDirectory() };
      if (!target.isFolder && isProse(kindOf(path) ?? "pasted")) continue;
      if (isIgnored(path, target.isFolder, ignoreFiles) || !isNew(target.real)) continue;
      if (target.isFolder) await visit(path, target.real, ignoreFiles);
      else found.files.push(path);
    }
  }

  for (const path of paths) {
    const { real, isFolder } = await follow(path);
    if (!isNew(real)) continue;
    if (isFolder) await visit(path, real, []);
    else found.files.push(path);
  }
  return found;
}

async function follow(path: string): Promise<{ real: string; isFolder: boolean }> {
  try {
    return { real: await realpath(path), isFolder: (await stat(path)).isDirectory() };
  } catch {
    return { real: resolve(path), isFolder: false };
  }
}

async function ignoreFileIn(folder: string, entries: readonly Dirent[]): Promise<IgnoreFile[]> {
  if (!entries.some((entry) => entry.name === ".gitignore" && entry.isFile())) return [];
  const text = await readFile(join(folder, ".gitignore"), "utf8").catch(() => "");
  return [{ folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** As in Git, the nearest file that speaks of a path decides. */
function isIgnored(path: string, isFolder: boolean, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { folder, patterns } of ignoreFiles.toReversed()) {
    const name = relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : "");
    const { ignored, unignored } = patterns.test(name);
    if (ignored || unignored) return ignored;
  }
  return false;
}
