import type { AnyNode } from "acorn";
import type { Dialect, ReadSource } from "../../../../source/file";
import { ParseError } from "../../../../source/parse-error";
import type { Variable } from "../../syntax/scope";
import { type Binding, declarationsOf } from "./bindings";
import { declaredBy, exportsOf, type Import, importOf, WHOLE_MODULE } from "./imports";
import { type Module, moduleOf, parentOf, readModule, variableOf } from "./module";
import { isNamespace, keyName, statementsOf, type TypeNode } from "./typescript";

const MAX_MODULES = 24;
const MAX_CHARACTERS = 600_000;
/** Re-exports may form a ring. */
const MAX_HOPS = 8;

/** A snippet has one dialect, which must cover every file that it copies from. */
const READABLE: Record<Dialect, readonly string[]> = {
  js: ["js", "mjs", "cjs", "jsx"],
  jsx: ["js", "jsx", "mjs", "cjs"],
  ts: ["ts", "js", "mts", "mjs", "cts", "cjs"],
  tsx: ["ts", "tsx", "js", "jsx"],
  rb: [],
};

/**
 * The inspected file and the files that it imports by relative path. Resolving a name never waits:
 * a file that is not loaded yet is noted, its names count as external, and `loadWanted` fetches it
 * for the next try. So only files that the loop needs are ever read.
 */
export class Workspace {
  private readonly modules = new Map<string, Module | undefined>();
  private readonly wanted = new Set<string>();
  private readonly bindings = new Map<unknown, Binding>();
  /** The paths of the JSON files that imports turned out to mean. */
  private readonly jsonFiles = new Map<string, string>();
  private characters = 0;

  constructor(
    readonly main: Module,
    private readonly readSource: ReadSource,
  ) {}

  get loaded(): Module[] {
    return [...new Set([this.main, ...this.modules.values()])].filter((module) => !!module);
  }

  /** Tells whether any file was added. */
  async loadWanted(): Promise<boolean> {
    const before = this.loaded.length + this.jsonFiles.size;
    for (const path of this.wanted) {
      const hasRoom = this.loaded.length <= MAX_MODULES && this.characters < MAX_CHARACTERS;
      this.modules.set(path, hasRoom ? await this.load(path) : undefined);
    }
    this.wanted.clear();
    return this.loaded.length + this.jsonFiles.size > before;
  }

  bindingOf(identifier: AnyNode): Binding {
    const variable = variableOf(identifier);
    if (variable) return this.follow(variable, 0);
    const { name } = identifier as { name: string };
    const module = moduleOf(identifier);
    // In CommonJS a file reaches its own exports by this name.
    return name === "exports"
      ? this.intern(module, { kind: "module", name, module })
      : this.global(name);
  }

  /** What a name means at the top of a module. */
  bindingNamed(module: Module, name: string): Binding | undefined {
    const variable = module.topLevel.get(name);
    return variable && this.follow(variable, 0);
  }

  bindingFor(node: AnyNode, name: string): Binding {
    return this.intern(node, { kind: "expression", name, node });
  }

  global(name: string): Binding {
    return this.intern(name, { kind: "external", name });
  }

  /** An export of a module or of a namespace. */
  memberOf(binding: Binding, name: string): Binding | undefined {
    if (binding.kind === "module") return this.exported(binding.module, name, 0);
    const identifier = declarationsOf(binding)
      .filter(isNamespace)
      .flatMap(statementsOf)
      .flatMap(declaredBy)
      .find((each) => keyName(each) === name && variableOf(each));
    return identifier && this.bindingOf(identifier);
  }

  /** The interface or type alias that a name means in a module. */
  typeNamed(module: Module, name: string, hops = 0): [TypeNode, Module] | undefined {
    const own = module.types.get(name);
    if (own || hops > MAX_HOPS) return own && [own, module];
    const variable = module.topLevel.get(name);
    const { named, starred } = exportsOf(module);
    const link = variable ? importOf(variable) : named.get(name);
    const links = link ? [link] : starred.map((specifier) => ({ specifier, name }));
    for (const each of links) {
      if (!("specifier" in each)) continue;
      const source = this.moduleAt(module, each.specifier);
      const found = source && this.typeNamed(source, each.name, hops + 1);
      if (found) return found;
    }
    return undefined;
  }

  private follow(variable: Variable, hops: number): Binding {
    const { name } = variable;
    const identifier = variable.identifiers[0] as AnyNode | undefined;
    if (!identifier) return this.global(name);
    const link = importOf(variable);
    if (link) return this.imported(moduleOf(identifier), link, name, hops);
    // A class's name is declared twice, outside it and inside it.
    const outer = parentOf(identifier)?.type === "ClassDeclaration" && variable.scope.upper;
    const declared = (variable.scope.type === "class" && outer && outer.set.get(name)) || variable;
    return this.intern(declared, { kind: "variable", name, variable: declared });
  }

  private imported(importer: Module, from: Import, name: string, hops: number): Binding {
    const module = hops < MAX_HOPS ? this.moduleAt(importer, from.specifier) : undefined;
    const found = module && this.exported(module, from.name, hops + 1, name);
    if (found) return found;
    const source = pathOf(importer, from.specifier) ?? from.specifier;
    const jsonPath = this.jsonFiles.get(source);
    const key = `${source} ${from.name} ${jsonPath}`;
    return this.intern(key, { kind: "external", name, from, jsonPath });
  }

  private exported(module: Module, name: string, hops: number, local = name): Binding | undefined {
    const { named, starred } = exportsOf(module);
    const isWhole = name === WHOLE_MODULE || name === "default";
    const value = named.get(name) ?? (isWhole ? named.get(WHOLE_MODULE) : undefined);
    if (value && "specifier" in value) return this.imported(module, value, local, hops);
    if (value?.type === "Identifier") {
      const variable = variableOf(value);
      return variable && this.follow(variable, hops);
    }
    if (value) return this.bindingFor(value, local);
    if (isWhole) return this.intern(module, { kind: "module", name: local, module });
    for (const specifier of hops < MAX_HOPS ? starred : []) {
      const source = this.moduleAt(module, specifier);
      const found = source && this.exported(source, name, hops + 1, local);
      if (found) return found;
    }
    return undefined;
  }

  private moduleAt(importer: Module, specifier: string): Module | undefined {
    const path = pathOf(importer, specifier);
    if (path !== undefined && !this.modules.has(path)) this.wanted.add(path);
    return path === undefined ? undefined : this.modules.get(path);
  }

  private async load(path: string): Promise<Module | undefined> {
    for (const candidate of filesMeantBy(path, READABLE[this.main.file.dialect])) {
      const known = this.loaded.find(({ file }) => file.path === candidate);
      if (known) return known;
      const file = await this.readSource(candidate);
      if (!file) continue;
      if (file.text.length > MAX_CHARACTERS) return undefined;
      this.characters += file.text.length;
      try {
        return readModule(file);
      } catch (error) {
        // A neighbour that does not parse is stood in for, like one that is missing.
        if (error instanceof ParseError) return undefined;
        throw error;
      }
    }
    const jsonPath = path.replace(/(\.json)?$/, ".json");
    if (await this.readSource(jsonPath)) this.jsonFiles.set(path, jsonPath);
    return undefined;
  }

  private intern(key: unknown, binding: Binding): Binding {
    if (!this.bindings.has(key)) this.bindings.set(key, binding);
    return this.bindings.get(key)!;
  }
}

/** Nothing for a package. */
function pathOf(importer: Module, specifier: string): string | undefined {
  if (!/^\.\.?(\/|$)/.test(specifier)) return undefined;
  const parts = importer.file.path.split("/").slice(0, -1);
  for (const part of specifier.split("/")) {
    const canGoUp = parts.length > 0 && parts.at(-1) !== ".." && parts.at(-1) !== ".";
    if (part === ".." && canGoUp) parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/** TypeScript imports `a.ts` as "./a.js", and bundlers let the extension and `/index` be left out. */
function filesMeantBy(path: string, extensions: readonly string[]): string[] {
  const stem = path.replace(/\.[cm]?[jt]sx?$/, "");
  const stems = stem === path ? [stem, `${stem}/index`] : [stem];
  const files = stems.flatMap((each) => extensions.map((extension) => `${each}.${extension}`));
  return files.includes(path) ? [path, ...files.filter((file) => file !== path)] : files;
}
