// Finds the files that some code can lead to, and links them into a program.
//
// It goes outwards from the code by summaries: the names that a function uses lead to imports and
// to other functions, and the methods that it calls lead to the methods of the classes met so far.
// Each pass notes the files that it lacked, and reads them for the next. So the cost follows the
// files that are touched, however large the project is.
import type { Class, Code, Import } from "../ir/code";
import { type Module, moduleOf } from "../ir/module";
import { type Scope, variableOf } from "../ir/scope";
import { visitAll } from "../ir/tree";
import type { Type } from "../ir/type";
import type { ReadSource, SourceFile } from "../source/file";
import { ParseError } from "../source/parse-error";
import { moduleFor } from "./modules";
import { Neighbours } from "./neighbours";
import { joinPath } from "./paths";
import { classAround, isModule, MOST_NAMESAKES, Program } from "./program";
import type { Reader } from "./reader";
import { summaryOf } from "./summary";

const MOST_MODULES = 32;
const MOST_CHARACTERS = 1_200_000;
const MOST_PASSES = 8;
/** How many calls away from the code that is asked about. */
const DEEPEST_CALL = 4;

export interface Linked {
  readonly modules: readonly Module[];
  readonly links: ReadonlyMap<Module, ReadonlyMap<string, Module | null>>;
}

/** What is to be followed out of a file. */
export interface Seeds {
  readonly code: readonly Code[];
  /** Methods that are worth looking for in files that nothing imports. */
  readonly methods: readonly string[];
}

export class Linker implements Linked {
  readonly modules: Module[];
  readonly links = new Map<Module, Map<string, Module | null>>();
  private readonly neighbours: Neighbours;
  private readonly searched = new Set<string>();
  private readonly byPath = new Map<string, Module>();
  /** The names that each file of an index was found not to have. */
  private readonly lacking = new Map<Import, Set<string>>();
  private characters = 0;

  constructor(
    private readonly main: Module,
    private readonly reader: Reader,
    private readonly read: ReadSource,
  ) {
    this.modules = [main];
    this.byPath.set(joinPath(main.file.path, ""), main);
    this.neighbours = new Neighbours(main.file, reader, read);
  }

  async link(seeds: Seeds): Promise<this> {
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const before = this.progress;
      const needs = new Needs(this.main, this, seeds.code);
      for (const [link, name] of needs.imports) await this.follow(link, name);
      for (const name of needs.classes) await this.search(name, this.neighbours.withClass);
      // A guess by name comes last, when all that the code does name has been read.
      if (this.progress === before && this.modules.length < MOST_MODULES) {
        for (const name of [...seeds.methods, ...needs.methodsOfGuests]) {
          if (needs.program.methodsNamed(name).length === 0)
            await this.search(name, this.neighbours.defining);
        }
      }
      if (this.progress === before) break;
    }
    return this;
  }

  private get progress(): number {
    return [...this.links.values()].reduce(
      (sum, links) => sum + [...links.values()].filter(Boolean).length,
      this.modules.length,
    );
  }

  private async follow(link: Import, name: string): Promise<void> {
    const from = moduleOf(link);
    const links = this.links.get(from) ?? new Map<string, Module | null>();
    this.links.set(from, links);
    if (links.has(link.specifier) || this.lacking.get(link)?.has(name)) return;
    const file = await this.reader.resolve(link.specifier, from.file, this.read);
    // An index file may pass on a hundred others, of which one has the name.
    const isPassedOver = name !== link.name && file && !mayProvide(file, name);
    if (isPassedOver)
      this.lacking.set(link, (this.lacking.get(link) ?? new Set<string>()).add(name));
    else links.set(link.specifier, (file && this.add(file)) ?? null);
  }

  private async search(name: string, find: (name: string) => Promise<SourceFile[]>) {
    if (this.searched.has(name) || this.modules.length >= MOST_MODULES) return;
    this.searched.add(name);
    const files = await find.call(this.neighbours, name);
    if (files.length <= MOST_NAMESAKES) for (const file of files) this.add(file);
  }

  private add(file: SourceFile): Module | undefined {
    const path = joinPath(file.path, "");
    const known = this.byPath.get(path);
    const size = this.characters + file.text.length;
    if (known || this.modules.length >= MOST_MODULES || size > MOST_CHARACTERS) return known;
    try {
      const module = moduleFor(file, this.reader);
      this.modules.push(module);
      this.byPath.set(path, module);
      this.characters = size;
      return module;
    } catch (error) {
      // A file that does not parse is unknown code, like one that is missing.
      if (error instanceof ParseError) return undefined;
      throw error;
    }
  }
}

const wordsByFile = new WeakMap<SourceFile, ReadonlySet<string>>();

function mayProvide(file: SourceFile, name: string): boolean {
  let words = wordsByFile.get(file);
  if (!words)
    wordsByFile.set(file, (words = new Set(file.text.match(/export \*|[\p{ID_Continue}$]+/gu))));
  return words.has(name) || words.has("export *");
}

const leadsByCode = new WeakMap<Code, readonly Code[]>();

/** The nodes of some code that may name something in another file, each meaning once. */
function leadsIn(code: Code): readonly Code[] {
  let leads = leadsByCode.get(code);
  if (leads) return leads;
  const found = new Map<string, Code>();
  const idOf = (part: Code | null | undefined) => part?.kind === "name" && variableOf(part).id;
  visitAll(code, (part) => {
    if (part.kind === "fresh" && part.className) found.set(`new ${part.className}`, part);
    else if (part.kind === "name") found.set(`${idOf(part)}`, part);
    else if (part.kind === "field" && part.object.kind === "name")
      found.set(`${idOf(part.object)}.${part.name}`, part);
    else if (part.kind === "call" && (part.traits.callee || part.receiver?.kind === "name"))
      found.set(
        `${idOf(part.traits.callee ?? part.receiver) || `@${part.first}`} ${part.name}()`,
        part,
      );
  });
  leadsByCode.set(code, (leads = [...found.values()]));
  return leads;
}

/** One pass over what is linked so far, which notes what is still missing. */
class Needs {
  readonly imports: [link: Import, name: string][] = [];
  readonly classes = new Set<string>();
  /** What the methods that were found by name call in turn on objects of no known class. */
  readonly methodsOfGuests = new Set<string>();
  readonly program: Program;
  private readonly depths = new Map<Code, number>();
  private readonly met = new Set<Class | Type>();

  constructor(main: Module, { modules, links }: Linked, seeds: readonly Code[]) {
    this.program = new Program(main, [...modules], links, (...link) => this.imports.push(link));
    for (const seed of seeds) this.depths.set(seed, 0);
    for (const [code, depth] of this.depths) this.visit(code, depth);
  }

  private visit(code: Code, depth: number): void {
    const { program } = this;
    const { names, methods, fields } = summaryOf(code);
    const module = moduleOf(code);
    const reach = (next: Code) => {
      if (depth < DEEPEST_CALL && !this.depths.has(next)) this.depths.set(next, depth + 1);
    };
    const cls = classAround(code);
    if (cls) this.meetClass(cls);
    const wanted = new Set(names);
    leadsIn(code).forEach((part) => {
      if (part.kind === "fresh") this.meetName(part.className, module.scope);
      const called = part.kind === "call" && program.functionCalledBy(part);
      if (called) reach(called);
      if (part.kind !== "name" && part.kind !== "field") return;
      const variable = part.kind === "name" ? variableOf(part) : undefined;
      if (variable?.type && depth < 2) this.meetType(variable.type);
      const start = part.kind === "field" ? part.object : part;
      if (start.kind !== "name" || !(wanted.has(start.name) || start.name.startsWith("%"))) return;
      const definition = program.definitionOf(part);
      if (isModule(definition)) return;
      const statics = definition.kind === "name" && variableOf(definition).selfOf?.instances;
      if (statics) this.meetClass(statics);
      else if (definition.kind === "name" && program.library.namesClass(definition.name))
        this.meetName(definition.name, definition.scope);
      else if (definition.kind === "function" || definition.kind === "call") reach(definition);
      else if (definition.kind === "fresh" && definition.cls)
        this.meetClass(definition.cls.instances ?? definition.cls);
      else if (definition.kind === "fresh")
        this.meetName(definition.className, moduleOf(definition).scope);
    });
    for (const name of [...methods, ...fields]) {
      const own = cls && program.methodOf(cls, name);
      const namesakes = program.methodsNamed(name);
      if (own) reach(own);
      if (namesakes.length <= MOST_NAMESAKES) namesakes.forEach(reach);
    }
    for (const name of fields) this.meetField(name, cls);
    const isGuest =
      depth > 0 &&
      depth < DEEPEST_CALL &&
      program.main.includes.length + program.main.exports.size === 0;
    if (isGuest && !program.library.sharesGlobals)
      for (const name of methods)
        if (!program.library.isBuiltIn(name)) this.methodsOfGuests.add(name);
  }

  /** A field leads to the class that is declared for it, or made for it or for its elements. */
  private meetField(name: string, cls: Class | undefined): void {
    const type = cls && this.program.fieldType(cls, name);
    if (type) this.meetType(type);
    for (const { value } of this.program.writesOfField(name)) {
      if (value.kind === "fresh") this.meetName(value.className, moduleOf(value).scope);
    }
  }

  private meetType(type: Type): void {
    if (this.met.has(type)) return;
    this.met.add(type);
    if (type.kind === "union") for (const option of type.options) this.meetType(option);
    if (type.kind === "object") for (const base of type.bases) this.meetType(base);
    if (type.kind !== "named") return;
    for (const arg of type.args) this.meetType(arg);
    const expanded = this.program.expand(type);
    if (expanded !== type) this.meetType(expanded);
    else if (type.scope.find(type.name)?.writes.length) this.meetName(type.name, type.scope);
  }

  private meetName(name: string | null | undefined, scope: Scope, except?: Class): void {
    const { program } = this;
    // A project may well have a `Node` or an `Event` of its own.
    if (!name || (program.library.isBuiltInClass(name) && !scope.find(name)?.writes.length)) return;
    const cls = program.classNamed(name, scope, except);
    if (cls) return this.meetClass(cls);
    if (scope.find(name)?.writes.length) return;
    if (program.library.sharesGlobals) program.exported(scope.root.module!, name);
    this.classes.add(name);
  }

  private meetClass(cls: Class): void {
    if (this.met.has(cls)) return;
    this.met.add(cls);
    for (const name of [cls.superName, ...cls.mixins]) this.meetName(name, cls.scope, cls);
  }
}
