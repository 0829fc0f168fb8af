// Paths with forward slashes. The core has no `node:path`, and a path may be that of a URI.

export function folderOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash > 0 && isNormal(path) ? path.slice(0, slash) : joinPath(path, "..");
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** It has no `.`, `..` or empty part, as nearly all paths that a check meets. */
function isNormal(path: string): boolean {
  return !/(?:^|\/)\.{1,2}(?:\/|$)|\/\/|\/$|^$/.test(path);
}

export function joinPath(folder: string, relative: string): string {
  const joined = relative ? `${folder}/${relative}` : folder;
  if (folder && isNormal(joined)) return joined;
  const parts: string[] = [];
  for (const part of `${folder}/${relative}`.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return folder.startsWith("/") ? `/${parts.join("/")}` : parts.join("/") || ".";
}

/** A relative path has no top that can be seen, so it is left by this many folders at most. */
const MOST_ABOVE = 4;

/** The folder of a file, and then each folder around that. */
export function foldersAround(path: string): string[] {
  const folders = [folderOf(path)];
  for (let above = 0; above < MOST_ABOVE;) {
    const next = folderOf(folders.at(-1)!);
    if (next === "/..") break;
    if (baseNameOf(next) === "..") above++;
    folders.push(next);
  }
  return folders;
}
