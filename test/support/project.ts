import { readdirSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { kindOf, sourceFrom } from "../../src/source/embedded";

/** A project in memory: `files` has the text for each path. It can be edited afterwards. */
export function projectOf(files) {
  const sourceAt = (path) => {
    const kind = path.endsWith(".json") ? "js" : kindOf(path);
    const text = files[posix.normalize(path)];
    return kind && text !== undefined ? sourceFrom(posix.normalize(path), text, kind) : undefined;
  };
  const list = async (folder) => {
    const prefix = folder === "." ? "" : `${folder}/`;
    const inside = Object.keys(files).filter((path) => path.startsWith(prefix));
    return [...new Set(inside.map((path) => /^[^/]+\/?/.exec(path.slice(prefix.length))[0]))];
  };
  const readSource = Object.assign(async (path) => sourceAt(path), { list });
  return { files, sourceAt, readSource };
}

export function filesIn(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => statSync(`${folder}/${path}`).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(`${folder}/${path}`, "utf8")]));
}
