// Which files git leaves out.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { promisify } from "node:util";
import ignore, { type Ignore } from "ignore";
import { projectOf } from "./project";

/** The answers for one folder's entries. Paths are real and absolute. */
export interface Ignored {
  has(path: string, isFolder: boolean): boolean;
  /** The answers for a subfolder that is not itself ignored. */
  within(folder: string): Promise<Ignored>;
}

/**
 * Inside a repository git itself is asked, since it also knows the tracked files and the user's
 * own patterns. Elsewhere the `.gitignore` files are read. A folder that is ignored was still asked
 * for by name, so only the patterns inside it count.
 */
export async function ignoredIn(folder: string, mayRunGit: boolean): Promise<Ignored> {
  const fromGit = mayRunGit ? await askGit(folder) : undefined;
  if (fromGit) return fromGit;
  let at = projectOf(folder, [".git"]) ?? projectOf(folder) ?? folder;
  let patterns = new Patterns([], mayRunGit).adding(at, ".git/info/exclude").adding(at);
  for (const name of relative(at, folder).split(sep).filter(Boolean)) {
    at = join(at, name);
    if (patterns.has(at, true)) return new Patterns([], mayRunGit).adding(folder);
    patterns = patterns.adding(at);
  }
  return patterns;
}

/** Nothing where there is no git or no repository, or the folder itself is ignored. */
async function askGit(root: string): Promise<Ignored | undefined> {
  if (!projectOf(root, [".git"])) return undefined;
  const list = "ls-files -z --others --ignored --exclude-standard --directory".split(" ");
  // A repository's own settings could name a program for git to run.
  const listed = await promisify(execFile)("git", ["-c", "core.fsmonitor=false", ...list], {
    cwd: root,
    maxBuffer: 2 ** 28,
  }).catch(() => undefined);
  const names = listed?.stdout.split("\0").filter(Boolean);
  if (!names || names.some((name) => /^\.\.?\//.test(name))) return undefined;
  const paths = new Set(names.map((name) => join(root, name.replace(/\/$/, ""))));
  const ignored: Ignored = {
    has: (path) => paths.has(path),
    within: async (folder) => (isRepository(folder) ? ignoredIn(folder, true) : ignored),
  };
  return ignored;
}

function isRepository(folder: string): boolean {
  return existsSync(join(folder, ".git"));
}

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

class Patterns implements Ignored {
  constructor(
    private readonly files: readonly IgnoreFile[],
    private readonly mayRunGit: boolean,
  ) {}

  /** As in git, the nearest file that speaks of a path decides. */
  has(path: string, isFolder: boolean): boolean {
    for (const file of this.files.toReversed()) {
      const { ignored, unignored } = file.patterns.test(nameIn(file, path, isFolder));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  async within(folder: string): Promise<Ignored> {
    return isRepository(folder) ? ignoredIn(folder, this.mayRunGit) : this.adding(folder);
  }

  adding(folder: string, name = ".gitignore"): Patterns {
    // `ignore` hides all below a folder that it ignores, even if a nearer file brought it back.
    const outer = this.files.map((file) => {
      const way = nameIn(file, folder, true);
      if (folder === file.folder || !file.patterns.ignores(way)) return file;
      const exception = `!/${way.replace(/[\\*?[\] ]/g, "\\$&")}`;
      return { ...file, patterns: noPatterns().add(file.patterns).add(exception) };
    });
    try {
      const patterns = noPatterns().add(readFileSync(join(folder, name), "utf8"));
      return new Patterns([...outer, { folder, patterns }], this.mayRunGit);
    } catch {
      return new Patterns(outer, this.mayRunGit);
    }
  }
}

function noPatterns(): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true });
}

function nameIn({ folder }: IgnoreFile, path: string, isFolder: boolean): string {
  return relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : "");
}
