import { folderOf, foldersAround, joinPath } from "../../project/paths";
import type { Reader } from "../../project/reader";
import { lowerRuby } from "./lower";

/** `class Name`, `module Outer::Name`, `def name` and `Name = Struct.new`. */
const DEFINITION =
  /\b(?:class|module)\s+(?:\w+::)*(\w+)|\bdef\s+(?:self\.)?(\w+[?!=]?)|^[ \t]*([A-Z]\w*)\s*=\s*(?:Struct|Data|Class)\b/gm;

/** The parser must have been loaded. */
export const rubyReader: Reader = {
  lower: lowerRuby,
  /** Lowering starts the name of a `require_relative` with a dot. */
  async resolve(specifier, from, read) {
    const name = specifier.replace(/(\.rb)?$/, ".rb");
    if (name.startsWith(".")) return read(joinPath(folderOf(from.path), name));
    // The load path is not known, but a project's own part of it is a folder around the file.
    for (const folder of foldersAround(from.path)) {
      const file =
        (await read(joinPath(folder, `lib/${name}`))) ?? (await read(joinPath(folder, name)));
      if (file) return file;
    }
    return undefined;
  },
  fileNamesFor: (name) => [
    name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase(),
  ],
  definedNames: (text) =>
    [...text.matchAll(DEFINITION)].map(([, cls, method, struct]) => (cls ?? method ?? struct)!),
};
