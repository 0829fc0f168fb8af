import type { SourceFile, Span } from "../source/file";
import type { Classes } from "./classes";
import type { Assign, Call, Code, Fresh, Func, Import, Loop, Repeat } from "./code";
import type { Library } from "./library";
import { addTo } from "./lists";
import { type Scope, variableOf } from "./scope";
import { forEachPart } from "./tree";

/** What a language makes of a file. */
export interface Lowered {
  readonly root: Func;
  readonly scope: Scope;
  readonly comments: readonly Span[];
  readonly library: Library;
  readonly classes: Classes;
  /** The expression behind each exported name. */
  readonly exports: ReadonlyMap<string, Code>;
  /** The files whose names all count as this one's: `export * from`, or Ruby's `require`. */
  readonly includes: readonly Import[];
}

/** One file's IR, with its nodes listed in the order of the code. It depends on no other file. */
export interface Module extends Lowered {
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

const modulesByRoot = new WeakMap<Code, Module>();
let nodeCount = 0;

/** Numbers and links the nodes, resolves the names, and lists what the analysis looks up. */
export function indexModule(file: SourceFile, lowered: Lowered): Module {
  const loops: Loop[] = [];
  const repeats: Repeat[] = [];
  const mutations: (Call | Assign)[] = [];
  const calls = new Map<string, Call[]>();
  const fieldWrites = new Map<string, Assign[]>();
  const properties = new Map<string, Code[]>();
  const instances = new Map<string, Fresh[]>();

  function link(code: Code, parent: Code | null): void {
    code.parent = parent;
    code.first = nodeCount++;
    forEachPart(code, link);
    code.last = nodeCount - 1;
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
  const module = { ...lowered, file, ...lists };
  modulesByRoot.set(lowered.root, module);
  return (lowered.scope.module = module);
}

export function moduleOf(code: Code): Module {
  while (code.parent) code = code.parent;
  return modulesByRoot.get(code)!;
}

/** The source text of a node. */
export function textOf(code: Code): string {
  return moduleOf(code).file.text.slice(code.start, code.end);
}
