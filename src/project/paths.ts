// Paths with forward slashes. The core has no `node:path`, and a path may be that of a URI.

export function folderOf(path: string): string {
  return joinPath(path, "..");
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function joinPath(folder: string, relative: string): string {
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
