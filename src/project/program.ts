import type { SourceFile, Span } from "../source/file";
import type { Assign, Call, Code, Fresh, Loop, Class, Repeat, Func } from "../ir/code";
import type { Library } from "../ir/library";
import { type Variable, variableOf } from "../ir/scope";
import { forEachPart } from "../ir/tree";

/** What a language makes of a file. */
export interface Lowered {
  readonly root: Func;
  readonly comments: readonly Span[];
  readonly library: Library;
  readonly classes: Classes;
  /** The class that a type annotation gives to a variable, or to the fields of one name. */
  readonly declared: ReadonlyMap<Variable | string, string>;
}

/** A lowered file, with its nodes listed in the order of the code. */
export interface Program extends Lowered {
  readonly file: SourceFile;
  readonly loops: readonly Loop[];
  readonly repeats: readonly Repeat[];
  /** Calls of methods that may change their receiver, and assignments to fields and slots. */
  readonly mutations: readonly (Call | Assign)[];
  /** By the name of the method or function. */
  readonly calls: ReadonlyMap<string, readonly Call[]>;
  readonly fieldWrites: ReadonlyMap<string, readonly Assign[]>;
  /** The values that object literals give to a key. */
  readonly properties: ReadonlyMap<string, readonly Code[]>;
  /** By the name of the class. */
  readonly instances: ReadonlyMap<string, readonly Fresh[]>;
}

export class Classes {
  private readonly byName = new Map<string, Class>();
  private readonly methods = new Map<string, Func[]>();
  private count = 0;

  /** One name is one owner, so that reopened classes and prototypes gather their methods. */
  obtain(name: string | null): Class {
    const known = name === null ? undefined : this.byName.get(name);
    const cls = known ?? { id: this.count++, name, superName: null, methods: new Map() };
    if (name !== null) this.byName.set(name, cls);
    return cls;
  }

  /** The class itself, as the owner of its static methods. */
  staticsOf({ name }: Class): Class {
    return this.obtain(name === null ? null : `${name}.self`);
  }

  named(name: string | null | undefined): Class | undefined {
    return name ? this.byName.get(name) : undefined;
  }

  define(cls: Class, name: string, method: Func): void {
    cls.methods.set(name, method);
    addTo(this.methods, name, method);
  }

  methodsNamed(name: string): readonly Func[] {
    return this.methods.get(name) ?? [];
  }

  /** The owner, then its superclasses in this file. */
  lineage(cls: Class): Class[] {
    const line: Class[] = [];
    let next: Class | undefined = cls;
    for (; next && !line.includes(next); next = this.named(next.superName)) line.push(next);
    return line;
  }
}

export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Numbers and links the nodes, resolves the names, and lists what the rules look up. */
export function collectFacts(file: SourceFile, lowered: Lowered): Program {
  const loops: Loop[] = [];
  const repeats: Repeat[] = [];
  const mutations: (Call | Assign)[] = [];
  const calls = new Map<string, Call[]>();
  const fieldWrites = new Map<string, Assign[]>();
  const properties = new Map<string, Code[]>();
  const instances = new Map<string, Fresh[]>();
  let count = 0;

  function link(code: Code, parent: Code | null): void {
    code.parent = parent;
    code.first = count++;
    forEachPart(code, link);
    code.last = count - 1;
    switch (code.kind) {
      case "name":
        if (parent?.kind === "assign" && parent.target === code) return;
        return void (variableOf(code).isRead = true);
      case "call":
        if (code.traits.mutator) mutations.push(code);
        return addTo(calls, code.name, code);
      case "assign":
        if (code.target.kind === "name") return void variableOf(code.target).writes.push(code);
        if (code.target.kind === "field") addTo(fieldWrites, code.target.name, code);
        return void mutations.push(code);
      case "fresh":
        if (code.className) addTo(instances, code.className, code);
        return code.keys?.forEach((key, at) => key && addTo(properties, key, code.items[at]!));
      case "loop":
        return void loops.push(code);
      case "repeat":
        return void repeats.push(code);
    }
  }

  link(lowered.root, null);
  const lists = { loops, repeats, mutations, calls, fieldWrites, properties, instances };
  return { ...lowered, file, ...lists };
}

/** Remembers a question's answers for as long as the file's facts live. */
export function remembered<K, V>(
  answer: (program: Program, key: K) => V,
): (program: Program, key: K) => V {
  const answersByFile = new WeakMap<Program, Map<K, V>>();
  return (program, key) => {
    let answers = answersByFile.get(program);
    if (!answers) answersByFile.set(program, (answers = new Map()));
    if (!answers.has(key)) answers.set(key, answer(program, key));
    return answers.get(key)!;
  };
}
