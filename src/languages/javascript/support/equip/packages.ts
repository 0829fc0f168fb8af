// Reads an installed package, with all that it requires, if it can run with no machine around it.
import { exports as resolveExports } from "resolve.exports";
import { transform } from "sucrase";
import { folderOf, foldersAround, joinPath } from "../../../../project/paths";
import type { ReadSource, SourceFile } from "../../../../source/file";
import { type Json, readJson } from "../../resolve/config";
import {
  type Installation,
  type InstalledFile,
  mayHaveMember,
  offerFor,
  realRunModule,
} from "../catalog";

const MAX_FILES = 400;
const MAX_CHARACTERS = 2_000_000;
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;
const REQUIRE = /(?<![\w$.])require\(\s*["']([^"'\n]+)["']\s*\)/g;
const COMMENT_LINE = /^\s*(\/\/|\/?\*).*/gm;
const MODULE_SYNTAX = /^\s*(import[\s{*"']|export[\s{*])|[;}]export\s?\{/m;
/** A package that names one of these is there to reach the network or to draw a page. */
const NEEDS_MACHINE = /\bfetch\(|\bXMLHttpRequest\b|\bWebSocket\b|\bdocument\.createElement\b/;

export class Packages {
  private readonly found = new Map<string, Promise<Installation | undefined>>();

  constructor(
    private readonly importer: string,
    private readonly read: ReadSource,
  ) {}

  /** Nothing where the package is missing, is too large, or needs what a run does not have. */
  find(specifier: string): Promise<Installation | undefined> {
    return this.once(specifier, async () => {
      const entry = specifier.startsWith(".")
        ? undefined
        : await this.resolve(specifier, this.importer);
      return entry && this.gather(specifier, entry);
    });
  }

  findJson(path: string): Promise<Installation | undefined> {
    return this.once(path, async () => {
      const file = await this.read(path);
      return file && { roots: { [path]: path }, files: { [path]: { text: file.text, links: {} } } };
    });
  }

  /** The library that a global `_` means: lodash, unless the project depends on underscore alone. */
  async underscoreName(): Promise<string> {
    for (const folder of foldersAround(this.importer)) {
      const manifest = await readJson(joinPath(folder, "package.json"), this.read);
      const names = { ...Object(manifest?.dependencies), ...Object(manifest?.devDependencies) };
      for (const name of ["lodash", "underscore"]) if (name in names) return name;
    }
    return "lodash";
  }

  private once(key: string, load: () => Promise<Installation | undefined>) {
    return this.found.get(key) ?? this.found.set(key, load()).get(key)!;
  }

  private async gather(specifier: string, entry: SourceFile): Promise<Installation | undefined> {
    const files: Record<string, InstalledFile> = {};
    const pending = new Map([[entry.path, entry]]);
    let characters = 0;
    for (const file of pending.values()) {
      characters += file.text.length;
      if (pending.size > MAX_FILES || characters > MAX_CHARACTERS) return undefined;
      const isJson = file.path.endsWith(".json");
      const text = isJson ? file.text : asCommonJs(file.text);
      const code = isJson ? "" : text?.replace(COMMENT_LINE, "");
      if (text === undefined || NEEDS_MACHINE.test(code!)) return undefined;
      const links: Record<string, string> = {};
      for (const [, wanted = ""] of code!.matchAll(REQUIRE)) {
        const offered =
          (mayHaveMember(wanted, "*") ? realRunModule(wanted, "*") : undefined) ??
          offerFor(wanted)?.module;
        if (offered && !/^(lodash|underscore)/.test(offered)) continue;
        const target = await this.resolve(wanted, file.path);
        if (!target) return undefined;
        links[wanted] = target.path;
        if (!pending.has(target.path)) pending.set(target.path, target);
      }
      files[file.path] = { text, links };
    }
    return { roots: { [specifier]: entry.path }, files };
  }

  /** As Node's `require` does, and also for a package that has only an ES module. */
  private async resolve(specifier: string, importer: string): Promise<SourceFile | undefined> {
    if (specifier.startsWith(".")) return this.fileAt(joinPath(folderOf(importer), specifier));
    const name = PACKAGE_NAME.exec(specifier)?.[0] ?? "";
    const subpath = `.${specifier.slice(name.length)}`;
    for (const folder of foldersAround(importer)) {
      const home = joinPath(folder, `node_modules/${name}`);
      const manifest = await readJson(joinPath(home, "package.json"), this.read);
      if (!manifest) continue;
      const entry = entryOf(manifest, subpath);
      return entry === undefined ? undefined : this.fileAt(joinPath(home, entry));
    }
    return undefined;
  }

  private async fileAt(path: string): Promise<SourceFile | undefined> {
    const exact = /\.([cm]?js|json)$/.test(path) ? [path] : [];
    for (const candidate of [...exact, `${path}.js`, `${path}.json`, `${path}/index.js`]) {
      const file = await this.read(candidate);
      if (file) return file;
    }
    return undefined;
  }
}

function entryOf(manifest: Json, subpath: string): string | undefined {
  if (!manifest.exports)
    return subpath === "." && typeof manifest.main === "string" ? manifest.main : subpath;
  for (const require of [true, false]) {
    try {
      return resolveExports(manifest as { name: string }, subpath, { require })?.[0];
    } catch {
      // It throws where the package exports nothing under these conditions.
    }
  }
  return undefined;
}

/** Nothing for a module that does not parse. */
function asCommonJs(text: string): string | undefined {
  const code = text.replace(/^#!.*/, "");
  if (!MODULE_SYNTAX.test(code)) return code;
  try {
    return transform(code, { transforms: ["imports"], disableESTransforms: true }).code;
  } catch {
    return undefined;
  }
}
