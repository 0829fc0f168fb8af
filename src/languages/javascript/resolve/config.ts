import { parse } from "jsonc-parser/lib/esm/main.js";
import { folderOf, foldersAround, joinPath } from "../../../project/paths";
import type { ReadSource } from "../../../source/file";

export type Json = Readonly<Record<string, unknown>>;

export interface CompilerOptions extends Json {
  readonly paths?: Json;
  /** Both as paths that can be read: the `baseUrl`, and the folder of the file that sets `paths`. */
  readonly baseUrl?: string;
  readonly pathsBase?: string;
}

const MOST_EXTENDED = 8;
const MOST_REMEMBERED = 1000;
const parsed = new Map<string, { readonly text: string; readonly json: Json | undefined }>();

/** Comments and trailing commas are allowed. Nothing where the file is missing or holds no object. */
export async function readJson(path: string, read: ReadSource): Promise<Json | undefined> {
  const text = (await read(path))?.text;
  if (text === undefined) return undefined;
  if (parsed.get(path)?.text !== text) {
    if (parsed.size >= MOST_REMEMBERED) parsed.clear();
    parsed.set(path, { text, json: asObject(parse(text, [], { allowTrailingComma: true })) });
  }
  return parsed.get(path)!.json;
}

function asObject(value: unknown): Json | undefined {
  return typeof value === "object" && value !== null ? (value as Json) : undefined;
}

/** From the nearest `tsconfig.json` or `jsconfig.json`, with those that it extends. */
export async function compilerOptionsOf(path: string, read: ReadSource): Promise<CompilerOptions> {
  for (const folder of foldersAround(path)) {
    for (const name of ["tsconfig.json", "jsconfig.json"]) {
      const options = await optionsIn(joinPath(folder, name), read, MOST_EXTENDED);
      if (options) return options;
    }
  }
  return {};
}

async function optionsIn(
  path: string,
  read: ReadSource,
  depth: number,
): Promise<CompilerOptions | undefined> {
  const config = depth > 0 ? await readJson(path, read) : undefined;
  if (!config) return undefined;
  const folder = folderOf(path);
  const inherited = {};
  // A project that only refers to others, as Vite's does, has its options there.
  const references = config.compilerOptions ? [] : [config.references ?? []].flat().slice(0, 1);
  for (const base of [config.extends ?? [], references.map((one) => asObject(one)?.path)].flat()) {
    if (typeof base !== "string") continue;
    const named = joinPath(folder, base.startsWith(".") ? base : `node_modules/${base}`);
    const options =
      (await optionsIn(named.replace(/(\.json)?$/, ".json"), read, depth - 1)) ??
      (await optionsIn(joinPath(named, "tsconfig.json"), read, depth >> 1));
    Object.assign(inherited, options);
  }
  const { baseUrl, paths, ...own } = asObject(config.compilerOptions) ?? {};
  return {
    ...inherited,
    ...own,
    ...(typeof baseUrl === "string" && { baseUrl: joinPath(folder, baseUrl) }),
    ...(asObject(paths) && { paths: asObject(paths), pathsBase: folder }),
  };
}
