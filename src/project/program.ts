import { isDefined } from "../ir/classes";
import {
  type Assign,
  type Call,
  type Class,
  type Code,
  type Func,
  type Import,
  WHOLE_MODULE,
} from "../ir/code";
import type { Library } from "../ir/library";
import { type Module, moduleOf } from "../ir/module";
import { type Scope, type Variable, variableOf } from "../ir/scope";
import { functionOf } from "../ir/tree";
import type { Type } from "../ir/type";

/** Imports, re-exports and type aliases may form a ring. */
const MOST_HOPS = 12;

/** With more methods of one name than this, the name tells nothing. */
export const MOST_NAMESAKES = 4;

/** For each file, what its specifiers stand for; null for one that cannot be had. */
export type Links = ReadonlyMap<Module, ReadonlyMap<string, Module | null>>;

export function isModule(definition: Code | Module): definition is Module {
  return "file" in definition;
}

/** One file together with the files that its loops can lead to. It changes none of them. */
export class Program {
  readonly library: Library;
  private readonly lineages = new Map<Class, readonly Class[]>();
  private readonly calls = new Map<string, readonly Call[]>();
  private readonly fieldWrites = new Map<string, readonly Assign[]>();
  private readonly methods = new Map<string, readonly Func[]>();
  private allMutations: readonly (Call | Assign)[] | undefined;

  /** `modules` starts with `main`. `onMissing` is told of each import that is not linked yet. */
  constructor(
    readonly main: Module,
    readonly modules: readonly Module[] = [main],
    private readonly links: Links = new Map(),
    private readonly onMissing?: (link: Import, name: string) => void,
  ) {
    this.library = main.library;
  }

  get mutations(): readonly (Call | Assign)[] {
    return (this.allMutations ??= this.gather(({ mutations }) => mutations));
  }

  callsNamed(name: string): readonly Call[] {
    return this.gatherOnce(this.calls, name, ({ calls }) => calls.get(name));
  }

  writesOfField(name: string): readonly Assign[] {
    return this.gatherOnce(this.fieldWrites, name, ({ fieldWrites }) => fieldWrites.get(name));
  }

  methodsNamed(name: string): readonly Func[] {
    return this.gatherOnce(this.methods, name, ({ classes }) => classes.methodsNamed(name));
  }

  private gatherOnce<T>(
    lists: Map<string, readonly T[]>,
    name: string,
    listOf: (module: Module) => readonly T[] | undefined,
  ): readonly T[] {
    let list = lists.get(name);
    if (!list) lists.set(name, (list = this.gather(listOf)));
    return list;
  }

  gather<T>(listOf: (module: Module) => readonly T[] | undefined): readonly T[] {
    // Most names are in one file or none, and `flatMap` is slow.
    let all: readonly T[] = [];
    for (const module of this.modules) {
      const list = listOf(module);
      if (list) all = all.length > 0 ? all.concat(list) : list;
    }
    return all;
  }

  /** The file that an import names. Nothing for a package, or a file that cannot be read. */
  sourceOf(link: Import, name = link.name): Module | undefined {
    const source = this.links.get(moduleOf(link))?.get(link.specifier);
    if (source === undefined) this.onMissing?.(link, name);
    return source ?? undefined;
  }

  /** The expression that a file exports under a name; the file itself where all of it is meant. */
  exported(module: Module, name: string, seen = new Set<Module>()): Code | Module | undefined {
    const own = module.exports.get(name);
    const whole = module.exports.get(WHOLE_MODULE);
    if (own && name !== WHOLE_MODULE) return own;
    if (name === WHOLE_MODULE || name === "default")
      return whole && !isRecord(whole) ? whole : module;
    seen.add(module);
    for (const link of module.includes) {
      const source = this.sourceOf(link, name);
      const found = source && !seen.has(source) && this.exported(source, name, seen);
      if (found) return found;
    }
    return undefined;
  }

  /** Where all files share their constants: the one that another file defines under this name. */
  sharedVariable(variable: Variable): Variable {
    const isOwn = variable.writes.length > 0 || variable.selfOf || variable.scope.parent;
    if (isOwn || !this.library.sharesGlobals) return variable;
    for (const { scope } of this.modules) {
      const other = scope.find(variable.name);
      if (other && (other.selfOf || other.writes.length > 0)) return other;
    }
    return variable;
  }

  /** Follows names and imports to the expression that first gave them their value. */
  definitionOf(code: Code, hops = MOST_HOPS): Code | Module {
    const next = hops > 0 ? this.stepFrom(code, hops - 1) : undefined;
    if (!next) return code;
    return isModule(next) ? next : this.definitionOf(next, hops - 1);
  }

  private stepFrom(code: Code, hops: number): Code | Module | undefined {
    if (code.kind === "name") return this.sharedVariable(variableOf(code)).writes[0]?.value;
    if (code.kind === "assign" && !code.operator) return code.value;
    if (code.kind === "import") {
      const source = this.sourceOf(code);
      return source && this.exported(source, code.name);
    }
    if (code.kind !== "field") return undefined;
    const holder = this.definitionOf(code.object, hops);
    return isModule(holder) ? this.exported(holder, code.name) : undefined;
  }

  /** The function that a call names outright: one of a variable, or an export of a file. */
  functionCalledBy({ name, receiver, traits: { callee } }: Call): Func | undefined {
    const holder = !callee && receiver?.kind === "name" && this.definitionOf(receiver);
    const named = holder && isModule(holder) ? this.exported(holder, name) : callee;
    const definition = named && !isModule(named) ? this.definitionOf(named) : undefined;
    return definition && !isModule(definition) && definition.kind === "function"
      ? definition
      : undefined;
  }

  /** The class that a name means in a scope. */
  classNamed(name: string | null | undefined, scope: Scope, except?: Class): Class | undefined {
    if (!name) return undefined;
    const fits = (cls: Class | undefined) => !!cls && cls !== except && isDefined(cls);
    const own = scope.root.module!.classes.named(name);
    if (fits(own)) return own;
    const value = scope.find(name)?.writes[0]?.value;
    if (!value) return this.modules.map(({ classes }) => classes.named(name)).find(fits);
    const definition = this.definitionOf(value);
    if (isModule(definition)) return undefined;
    if (definition.kind === "function") return definition.self?.selfOf ?? undefined;
    if (definition.kind === "name") return variableOf(definition).selfOf?.instances ?? undefined;
    return (definition.kind === "fresh" && definition.cls?.instances) || undefined;
  }

  /** The class, then its ancestors in the order in which they are asked for a method. */
  lineage(cls: Class): readonly Class[] {
    let line = this.lineages.get(cls);
    if (!line) this.lineages.set(cls, (line = [...this.addLineage(cls, new Set())]));
    return line;
  }

  private addLineage(cls: Class, line: Set<Class>): Set<Class> {
    const openings = this.openingsOf(cls).filter((opening) => !line.has(opening));
    for (const opening of openings) line.add(opening);
    const ancestors = [
      ...openings.flatMap(({ mixins, scope }) =>
        mixins.map((name) => this.classNamed(name, scope)),
      ),
      ...openings.map((opening) => this.superclassOf(opening)),
    ];
    for (const ancestor of ancestors) if (ancestor) this.addLineage(ancestor, line);
    return line;
  }

  /** Ruby may open one class in several files. */
  private openingsOf(cls: Class): Class[] {
    const { name, instances } = cls;
    if (!name || !this.library.sharesGlobals) return [cls];
    const { path } = instances ?? cls;
    const others = this.modules.flatMap(({ classes }) => classes.named(name) ?? []);
    return [cls, ...others.filter((one) => one !== cls && (one.instances ?? one).path === path)];
  }

  private superclassOf(cls: Class): Class | undefined {
    if (!cls.instances) return this.classNamed(cls.superName, cls.scope, cls);
    const parent = this.superclassOf(cls.instances);
    return parent && parent.scope.module!.classes.staticsOf(parent);
  }

  methodOf(cls: Class, name: string, after?: Class | null): Func | undefined {
    const line = this.lineage(cls);
    const rest = after ? line.slice(Math.max(0, line.indexOf(after)) + 1) : line;
    return rest.find(({ methods }) => methods.has(name))?.methods.get(name);
  }

  /** Whether one object can be of both classes. */
  areRelated(a: Class, b: Class): boolean {
    return this.lineage(a).includes(b) || this.lineage(b).includes(a);
  }

  /** Follows a name to the interface or the alias that defines it. Any other type is given back. */
  expand(type: Type, hops = MOST_HOPS): Type {
    let variable = type.kind === "named" ? type.scope.find(type.name) : undefined;
    for (; variable && hops > 0; hops--) {
      if (variable.definesType) return this.expand(variable.definesType, hops - 1);
      let next: Code | Module | undefined = variable.writes[0]?.value;
      for (; next && !isModule(next) && next.kind === "import" && hops > 0; hops--)
        next = this.stepFrom(next, hops);
      variable = next && !isModule(next) && next.kind === "name" ? variableOf(next) : undefined;
    }
    return type;
  }

  /** The declared type of a field of a value of this type. */
  memberType(declared: Type, name: string, hops = MOST_HOPS): Type | undefined {
    const type = this.expand(declared);
    if (type.kind === "named") {
      const cls = this.classNamed(type.name, type.scope);
      return cls && this.fieldType(cls, name);
    }
    if (type.kind === "object" && type.members.has(name)) return type.members.get(name);
    const others = type.kind === "object" ? type.bases : type.kind === "union" ? type.options : [];
    for (const other of hops > 0 ? others : []) {
      const found = this.memberType(other, name, hops >> 1);
      if (found) return found;
    }
    return undefined;
  }

  fieldType(cls: Class, name: string): Type | undefined {
    return this.lineage(cls)
      .find(({ fieldTypes }) => fieldTypes.has(name))
      ?.fieldTypes.get(name);
  }
}

function isRecord(code: Code): boolean {
  return code.kind === "fresh" && code.type === "record" && !code.cls;
}

/** The class in whose method some code stands. */
export function classAround(code: Code): Class | undefined {
  for (let fn: Func = code.kind === "function" ? code : functionOf(code); ; fn = functionOf(fn)) {
    const cls = fn.self?.selfOf;
    if (cls && isDefined(cls)) return cls;
    if (!fn.parent) return undefined;
  }
}
