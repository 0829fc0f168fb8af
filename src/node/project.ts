// Where a file's project begins. Nothing outside it is read.
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

const PROJECT_MARKS = [".git", "package.json", "Gemfile"];
const WORKSPACE_MARKS = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];
const SHARED_SETTINGS = ["tsconfig.json", "tsconfig.base.json", "jsconfig.json"];

/** The nearest folder, from `folder` upwards, that holds one of the marks. */
export function projectOf(folder: string, marks = PROJECT_MARKS): string | undefined {
  return foldersFrom(folder).find((each) => holdsAny(each, marks));
}

/**
 * The folder within which imports are followed: the nearest project, or the monorepo that it is a
 * package of. With no project, the working folder if it holds the file.
 */
export function rootOf(folder: string): string {
  const nearest = projectOf(folder);
  if (!nearest) return isInside(process.cwd(), folder) ? process.cwd() : folder;
  const repository = projectOf(nearest, [".git"]);
  const isRoot = (each: string) =>
    declaresPackages(each) ||
    // Beyond the repository and the working folder, such a file may be anybody's.
    (isInside(repository ?? process.cwd(), each) && holdsAny(each, SHARED_SETTINGS));
  const outer = foldersFrom(nearest).filter((each) => !repository || isInside(repository, each));
  return outer.findLast(isRoot) ?? nearest;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

function declaresPackages(folder: string): boolean {
  if (holdsAny(folder, WORKSPACE_MARKS)) return true;
  try {
    return "workspaces" in JSON.parse(readFileSync(join(folder, "package.json"), "utf8").trim());
  } catch {
    return false;
  }
}

function holdsAny(folder: string, names: readonly string[]): boolean {
  return names.some((name) => existsSync(join(folder, name)));
}

/** The folder and those above it, without the root of the disk. */
function foldersFrom(folder: string): string[] {
  return folder === dirname(folder) ? [] : [folder, ...foldersFrom(dirname(folder))];
}
