import { folderOf, joinPath } from "../../../../project/paths";
import { resolveScript } from "../../resolve";
import { isFunction } from "../../syntax/tree";
import type { AnyNode } from "acorn";
import type { Dialect, ReadSource, SourceFile, Span } from "../../../../source/file";
import { ParseError } from "../../../../source/parse-error";
import type { Variable } from "../../syntax/scope";
import { type Binding, declarationsOf, isBuiltIn } from "./bindings";
import { declaredBy, exportsOf, type Import, importOf, WHOLE_MODULE } from "./imports";
import { type Module, moduleOf, parentOf, readModule, variableOf } from "./module";
import { isNamespace, keyName, statementsOf } from "./typescript";

const MAX_MODULES = 40;
const MAX_CHARACTERS = 900_000;
/** Re-exports may form a ring. */
const MAX_HOPS = 8;

/** A snippet has one dialect, which must cover every file that it copies from. */
const READABLE: Record<Dialect, readonly Dialect[]> = {
  js: ["js", "jsx"],
  jsx: ["js", "jsx"],
  ts: ["ts", "js"],
  tsx: ["ts", "tsx", "js", "jsx"],
  rb: [],
};

/**
 * The inspected file and the project's files that it imports. Resolving a name never waits:
 * a file that is not loaded yet is noted, its names count as external, and `loadWanted` fetches it
 * for the next try. So only files that the loop needs are ever read.
 */
export class Workspace {
  private readonly modules = new Map<string, Module | undefined>();
  private readonly wanted = new Map<string, readonly [Module, string]>();
  private readonly bindings = new Map<unknown, Binding>();
  /** The paths of the JSON files that imports turned out to mean. */
  private readonly jsonFiles = new Map<string, string>();
  private characters = 0;
  private parsedNeighbours: Module[] | undefined;

  constructor(
    readonly main: Module,
    private readonly loops: readonly Span[],
    private readonly readSource: ReadSource,
    /** The files in which the analysis found classes that nothing imports. */
    private readonly neighbours: readonly SourceFile[] = [],
  ) {}

  /** A function that is the body of a loop, as the argument of `forEach` is. */
  isLoopBody(node: AnyNode): boolean {
    const call = isFunction(node) ? parentOf(node) : undefined;
    return !!call && this.loops.some(({ start, end }) => start === call.start && end === call.end);
  }

  get loaded(): Module[] {
    return [...new Set([this.main, ...this.modules.values()])].filter((module) => !!module);
  }

  /** Tells whether any file was added. */
  async loadWanted(): Promise<boolean> {
    const before = this.loaded.length + this.jsonFiles.size;
    for (const [path, [importer, specifier]] of this.wanted) {
      const hasRoom = this.loaded.length <= MAX_MODULES && this.characters < MAX_CHARACTERS;
      this.modules.set(path, hasRoom ? await this.load(importer, specifier) : undefined);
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
      : (this.definedElsewhere(name) ?? this.global(name));
  }

  /** `Game.Group`, where a file assigns a constructor to that. */
  constructorAt(path: string): Binding | undefined {
    if (/^(module|exports)\./.test(path)) return undefined;
    const node = [this.main, ...this.others]
      .find(({ constructors }) => constructors.has(path))
      ?.constructors.get(path);
    return node && this.intern(node, { kind: "expression", name: path.split(".")[1]!, node, path });
  }

  /** Scripts on one page share their top-level functions and classes. */
  private definedElsewhere(name: string): Binding | undefined {
    const variable = isBuiltIn(name)
      ? undefined
      : this.others
          .find(({ isStrict, topLevel }) => !isStrict && topLevel.has(name))
          ?.topLevel.get(name);
    return variable && /^(Function|Class)Name$/.test(variable.defs[0]?.type ?? "")
      ? this.follow(variable, 0)
      : undefined;
  }

  private get others(): Module[] {
    const isReadable = ({ dialect }: SourceFile) =>
      READABLE[this.main.file.dialect].includes(dialect);
    return (this.parsedNeighbours ??= this.neighbours.filter(isReadable).map(readModule));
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
    const source = pathOf(importer, from.specifier);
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
    if (!this.modules.has(path)) this.wanted.set(path, [importer, specifier]);
    return this.modules.get(path);
  }

  private async load(importer: Module, specifier: string): Promise<Module | undefined> {
    const file = await resolveScript(specifier, importer.file, this.readSource);
    if (!file) return void (await this.findJson(pathOf(importer, specifier)));
    const known = this.loaded.find((module) => module.file.path === file.path);
    const isReadable = READABLE[this.main.file.dialect].includes(file.dialect);
    if (known || !isReadable || file.text.length > MAX_CHARACTERS) return known;
    this.characters += file.text.length;
    try {
      return readModule(file);
    } catch (error) {
      // A neighbour that does not parse is stood in for, like one that is missing.
      if (error instanceof ParseError) return undefined;
      throw error;
    }
  }

  private async findJson(path: string): Promise<void> {
    const jsonPath = path.replace(/(\.json)?$/, ".json");
    if (await this.readSource(jsonPath)) this.jsonFiles.set(path, jsonPath);
  }

  private intern(key: unknown, binding: Binding): Binding {
    if (!this.bindings.has(key)) this.bindings.set(key, binding);
    return this.bindings.get(key)!;
  }
}

/** The same for all imports of one file or package, as far as their text tells. */
function pathOf(importer: Module, specifier: string): string {
  return /^\.\.?(\/|$)/.test(specifier)
    ? joinPath(folderOf(importer.file.path), specifier)
    : specifier;
}
