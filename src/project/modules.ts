import { indexModule, type Module } from "../ir/module";
import type { SourceFile } from "../source/file";
import { ParseError } from "../source/parse-error";
import type { Reader } from "./reader";

/** The IR takes some twenty times the memory of its text. */
const MOST_CACHED_CHARACTERS = 6_000_000;

/** By path, the one used last at the end. */
const cache = new Map<string, Module>();
let cachedCharacters = 0;

/** A file's IR, which is kept for as long as its text stays the same. Throws `ParseError`. */
export function moduleFor(file: SourceFile, reader: Reader): Module {
  const known = cache.get(file.path);
  const isCurrent = known?.file.text === file.text && known.file.dialect === file.dialect;
  forget(file.path);
  const module = isCurrent ? known : lower(file, reader);
  cache.set(file.path, module);
  cachedCharacters += file.text.length;
  for (const path of cache.keys()) {
    if (cachedCharacters <= MOST_CACHED_CHARACTERS || path === file.path) break;
    forget(path);
  }
  return module;
}

function forget(path: string): void {
  cachedCharacters -= cache.get(path)?.file.text.length ?? 0;
  cache.delete(path);
}

function lower(file: SourceFile, reader: Reader): Module {
  return unlessTooDeep(() => indexModule(file, reader.lower(file)));
}

/** Every walk over the code is recursive, so nesting that overflows the stack is the file's error. */
export function unlessTooDeep<T>(walk: () => T): T {
  try {
    return walk();
  } catch (error) {
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    throw isOverflow ? new ParseError("The code is nested too deeply", 0) : error;
  }
}
