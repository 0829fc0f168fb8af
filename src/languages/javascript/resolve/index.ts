// Which of the project's own files an import means. An installed package is never read here.
import { exports as resolveExports, imports as resolveImports, legacy } from "resolve.exports";
import { folderOf, foldersAround, joinPath } from "../../../project/paths";
import type { ReadSource, SourceFile } from "../../../source/file";
import { compilerOptionsOf, type Json, readJson } from "./config";

const EXTENSIONS = ["ts", "tsx", "js", "jsx", "mts", "mjs", "cts", "cjs"];
const MOST_PACKAGES = 200;

export async function resolveScript(
  specifier: string,
  from: SourceFile,
  read: ReadSource,
): Promise<SourceFile | undefined> {
  if (specifier.startsWith("node:")) return undefined;
  for await (const path of pathsFor(specifier, from.path, read)) {
    for (const candidate of filesMeantBy(path, from.dialect.startsWith("ts"))) {
      const file = await read(candidate);
      if (file) return file;
    }
  }
  return undefined;
}

async function* pathsFor(
  specifier: string,
  from: string,
  read: ReadSource,
): AsyncGenerator<string, unknown> {
  if (/^\.\.?(\/|$)/.test(specifier)) return yield joinPath(folderOf(from), specifier);
  const { paths = {}, pathsBase, baseUrl } = await compilerOptionsOf(from, read);
  for (const target of mappedBy(paths, specifier)) yield joinPath(baseUrl ?? pathsBase!, target);
  if (baseUrl) yield joinPath(baseUrl, specifier);
  yield* inWorkspace(specifier, from, read);
}

/** What `paths` makes of a specifier. Of several patterns that fit, the longest start wins. */
function mappedBy(paths: Readonly<Record<string, unknown>>, specifier: string): string[] {
  const patterns = Object.keys(paths).sort(
    (a, b) => b.split("*")[0]!.length - a.split("*")[0]!.length,
  );
  for (const pattern of patterns) {
    const [start = "", end] = pattern.split("*");
    const fits =
      end === undefined
        ? specifier === start
        : specifier.startsWith(start) && specifier.endsWith(end);
    const middle = specifier.slice(start.length, specifier.length - (end ?? "").length);
    if (fits)
      return [paths[pattern]].flat().map((target) => String(target).replace("*", () => middle));
  }
  return [];
}

/** TypeScript imports `a.ts` as "./a.js", and bundlers let the extension and `/index` be left out. */
function filesMeantBy(path: string, isTyped: boolean): string[] {
  const stem = path.replace(/\.[cm]?[jt]sx?$/, "");
  const extensions = isTyped
    ? EXTENSIONS
    : EXTENSIONS.toSorted((a, b) => +a.includes("t") - +b.includes("t"));
  const stems = stem === path ? [stem, `${stem}/index`] : [stem];
  const files = stems.flatMap((each) => extensions.map((extension) => `${each}.${extension}`));
  return stem === path ? files : [...new Set([path, ...files])];
}

/** The importer's own package, by its name or a `#` import, and the other packages of its workspace. */
async function* inWorkspace(specifier: string, from: string, read: ReadSource) {
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
  let own: string | undefined;
  for (const folder of foldersAround(from)) {
    const manifest = await readJson(joinPath(folder, "package.json"), read);
    if (!manifest) continue;
    if (manifest.name === name || (!own && name.startsWith("#")))
      return yield* entriesOf(manifest, folder, specifier, name);
    // pnpm lists its packages elsewhere, and they nearly always lie side by side.
    const folders = [
      ...(await packagesOf(manifest, folder, read)),
      ...(own ? await foldersIn(folderOf(own), read) : []),
    ];
    for (const other of folders.slice(0, MOST_PACKAGES)) {
      const sibling = await readJson(joinPath(other, "package.json"), read);
      if (sibling?.name === name) return yield* entriesOf(sibling, other, specifier, name);
    }
    own ??= folder;
  }
}

async function packagesOf({ workspaces }: Json, root: string, read: ReadSource): Promise<string[]> {
  const patterns = Array.isArray(workspaces)
    ? workspaces
    : (workspaces as Json | undefined)?.packages;
  const lists = (Array.isArray(patterns) ? patterns : []).map(async (pattern) => {
    const [start = "", wildcard] = String(pattern).split("*");
    const folder = joinPath(root, start.replace(/[^/]*$/, ""));
    return wildcard === undefined ? [joinPath(root, start)] : foldersIn(folder, read);
  });
  return (await Promise.all(lists)).flat();
}

async function foldersIn(folder: string, read: ReadSource): Promise<string[]> {
  const names = (await read.list?.(folder)) ?? [];
  return names.filter((name) => name.endsWith("/")).map((name) => joinPath(folder, name));
}

/** A package's entry is often built from `src`, and the source is what the user edits. */
function entriesOf(manifest: Json, folder: string, specifier: string, name: string): string[] {
  const subpath = `.${specifier.slice(name.length)}`;
  const main =
    subpath === "." ? legacy(manifest, { fields: ["source", "module", "main"] }) : subpath;
  const declared = [
    ...declaredEntries(manifest, specifier),
    ...(typeof main === "string" ? [main] : []),
  ];
  const sources = declared.map((entry) => entry.replace(/^(\.\/)?(dist|build|lib|out)\//, "src/"));
  return [...sources, ...declared, `src/${subpath}`, subpath].map((entry) =>
    joinPath(folder, entry),
  );
}

function declaredEntries(manifest: Json, specifier: string): readonly string[] {
  const resolve = specifier.startsWith("#") ? resolveImports : resolveExports;
  try {
    return (
      resolve(manifest as { name: string }, specifier, { conditions: ["source", "require"] }) ?? []
    );
  } catch {
    // It throws for a path that the package does not export.
    return [];
  }
}
