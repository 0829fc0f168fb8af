import { readdir, realpath, stat } from "node:fs/promises";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { kindOfFile } from "./files";
import { type Ignored, ignoredIn } from "./ignored";
import { isInside } from "./project";
import { type FileKind, isProse, kindOf } from "../source/embedded";

export interface FileError {
  readonly file: string;
  readonly message: string;
}

export interface FoundFiles {
  readonly files: string[];
  /**
   * The pages that were met in a folder. Many are templates whose scripts parse only once a server
   * has filled them in, so a failure there is mentioned and is no error.
   */
  readonly optional: Set<string>;
  /** Folders that could not be listed, and named files that are not for checking. */
  readonly errors: FileError[];
  /** Links that lead out of the folder. */
  readonly passedOver: FileError[];
}

export interface WalkOptions {
  /** Globs, from the working folder or from a folder that was named. */
  readonly exclude?: readonly string[];
  /** Further files and folders to leave out. */
  readonly isExcluded?: (path: string) => boolean;
  readonly kindOf?: (path: string) => FileKind | undefined;
  readonly mayRunGit?: boolean;
}

const PASSED_OVER = new Set(["node_modules", ".git"]);

/**
 * The source files in and below some paths, sorted by name, each once. A path that is not a folder
 * is given back as it is, so that reading it tells what is wrong with it. Like git, the walk follows
 * no link: what a link leads to is met under its own name, or lies outside.
 */
export async function findSourceFiles(
  paths: readonly string[],
  options: WalkOptions = {},
): Promise<FoundFiles> {
  const { exclude = [], mayRunGit = true } = options;
  const found: FoundFiles = { files: [], optional: new Set(), errors: [], passedOver: [] };
  const named = await Promise.all(paths.map(async (path) => ({ path, ...(await follow(path)) })));
  const matches = await matcherOf(exclude);
  const seen = new Set<string>();
  const isNew = (real: string) => !seen.has(real) && Boolean(seen.add(real));

  async function visit(root: string, folder: string, realFolder: string, ignored: Ignored) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(
      (error: NodeJS.ErrnoException) => {
        const reason = error.code === "EACCES" ? "permission is denied" : error.message;
        found.errors.push({ file: folder, message: `Cannot read the folder: ${reason}.` });
        return [];
      },
    );
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      const real = join(realFolder, entry.name);
      if (PASSED_OVER.has(entry.name) || ignored.has(real, entry.isDirectory())) continue;
      if (matches(path, root) || options.isExcluded?.(path)) continue;
      if (entry.isDirectory()) {
        if (isNew(real)) await visit(root, path, real, await ignored.within(real));
        continue;
      }
      const kind = options.kindOf?.(path) ?? kindOfFile(path);
      const isSource = kind !== undefined && !isProse(kind);
      const target = entry.isSymbolicLink() ? await follow(path) : undefined;
      if (target?.exists) {
        const isOutside = !named.some((each) => isInside(each.real, target.real));
        if (isOutside && (isSource || target.isFolder))
          found.passedOver.push({
            file: path,
            message: "It is a link that leads out of the folder.",
          });
      } else if (isSource && isNew(real)) {
        found.files.push(path);
        if (kind === "html") found.optional.add(path);
      }
    }
  }

  for (const { path, real, isFolder } of named) {
    if (matches(path, ".") || !isNew(real)) continue;
    const kind = kindOf(path);
    if (isFolder) await visit(path, path, real, await ignoredIn(real, mayRunGit));
    else if (kind && isProse(kind))
      found.errors.push({ file: path, message: "Code in prose is not checked; use trace --line." });
    else found.files.push(path);
  }
  return found;
}

async function follow(path: string): Promise<{ real: string; isFolder: boolean; exists: boolean }> {
  try {
    return { real: await realpath(path), isFolder: (await stat(path)).isDirectory(), exists: true };
  } catch {
    return { real: resolve(path), isFolder: false, exists: false };
  }
}

/** A glob with no slash matches a name at any depth, and one that matches a folder all inside it. */
async function matcherOf(globs: readonly string[]) {
  if (globs.length === 0) return () => false;
  const { Minimatch } = await import("minimatch");
  const patterns = globs.map((glob) => {
    const bare = glob.replace(/(.)\/$/, "$1");
    const whole = bare.includes("/") ? bare.replace(/^\.\//, "") : `**/${bare}`;
    return new Minimatch(`${whole}{,/**}`, { dot: true, nonegate: true, nocomment: true });
  });
  return (path: string, root: string) => {
    const names = [relative(".", path), relative(root, path)].map((way) =>
      way.replaceAll(sep, "/"),
    );
    const absolute = resolve(path).replaceAll(sep, "/");
    return patterns.some((pattern) =>
      (isAbsolute(pattern.pattern) ? [absolute] : names).some((name) => pattern.match(name)),
    );
  };
}
