import { folderOf, joinPath } from "../../../../project/paths";
import type { ReadSource } from "../../../../source/file";
import { ParseError } from "../../../../source/parse-error";
import * as Ruby from "../../syntax/tree";
import { argumentsOf, findAll, literalTextOf, type Source, sourceOf } from "./source";

const MAX_FILES = 24;
const MAX_CHARACTERS = 400_000;

/** The files that `require_relative` brings in. */
export interface Required {
  /** Each file follows those that it requires. The inspected file is not among them. */
  readonly sources: readonly Source[];
  /** What each call loads: null where an earlier call did. A call that cannot be served is absent. */
  readonly loadedBy: ReadonlyMap<Ruby.Node, Source | null>;
}

export async function readRequired(main: Source, readSource: ReadSource): Promise<Required> {
  const sources: Source[] = [];
  const loadedBy = new Map<Ruby.Node, Source | null>();
  const seen = new Set([main.file.path]);
  let characters = 0;

  async function read(path: string): Promise<Source | undefined> {
    const file = seen.size > MAX_FILES ? undefined : await readSource(path);
    if (!file || characters + file.text.length > MAX_CHARACTERS) return undefined;
    characters += file.text.length;
    try {
      return sourceOf(file);
    } catch (error) {
      if (error instanceof ParseError) return undefined;
      throw error;
    }
  }

  async function follow(from: Source): Promise<void> {
    for (const call of findAll(from.program, isRelativeRequire)) {
      const name = literalTextOf(argumentsOf(call)[0]);
      if (name === undefined) continue;
      const path = joinPath(folderOf(from.file.path), name.endsWith(".rb") ? name : `${name}.rb`);
      const source = seen.has(path) ? null : await read(path);
      if (source === undefined) continue;
      loadedBy.set(call, source);
      if (source === null) continue;
      seen.add(path);
      await follow(source);
      sources.push(source);
    }
  }

  await follow(main);
  return { sources, loadedBy };
}

export function isRelativeRequire(node: Ruby.Node): node is Ruby.CallNode {
  return node instanceof Ruby.CallNode && node.name === "require_relative" && !node.receiver;
}
