// What a function does by itself, as plain data. It names what it calls and resolves nothing, so
// an edit to another file cannot make it stale, and it is kept for as long as its file's IR is.
import type { Code, Func } from "../ir/code";
import { type Effect, isAddition } from "../ir/methods";
import { moduleOf } from "../ir/module";
import { variableOf } from "../ir/scope";
import { changedObjectOf, encloses, functionOf, resultOf, visitAll } from "../ir/tree";

/** From `this`, a captured variable or an argument (`$0`), through fields and slots (`[]`). */
export type AccessPath = readonly string[];

export interface ChangeSummary {
  /** The node's number, counted from the function's own. */
  readonly node: number;
  readonly path: AccessPath | null;
  readonly effect: Effect;
  /** It may move elements of a list: a removal, an insertion or a reordering. */
  readonly mayShift: boolean;
}

export interface Summary {
  readonly changes: readonly ChangeSummary[];
  /** The methods that it calls, the fields that it reads, and the outer names that it uses. */
  readonly methods: readonly string[];
  readonly fields: readonly string[];
  readonly names: readonly string[];
  /** The positions of the arguments that it calls, and of those that it walks. */
  readonly calledArguments: readonly number[];
  readonly walkedArguments: readonly number[];
  readonly returns: readonly AccessPath[];
  /** It calls a function that it did not write itself, such as one that it finds in a table. */
  readonly callsUnknown: boolean;
}

const MOST_ALIASES = 6;
const summaries = new WeakMap<Code, Summary>();

/** Of a function, or of a loop. The functions inside it count as its own code. */
export function summaryOf(root: Code): Summary {
  let summary = summaries.get(root);
  if (!summary) summaries.set(root, (summary = summarize(root)));
  return summary;
}

function summarize(root: Code): Summary {
  const { keyedRemovers, viewChangers, refusesNewKeys } = moduleOf(root).library;
  const changes: ChangeSummary[] = [];
  const [methods, fields, names] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const [called, walked] = [new Set<number>(), new Set<number>()];
  let callsUnknown = false;
  const change = (code: Code, effect: Effect, mayShift = false) => {
    const object = changedObjectOf(code);
    changes.push({
      node: code.first - root.first,
      path: object && pathOf(object),
      effect,
      mayShift,
    });
  };
  const noteArgument = (positions: Set<number>, code: Code) => {
    const [start, next] = pathOf(code) ?? [];
    if (start?.startsWith("$") && !next) positions.add(Number(start.slice(1)));
  };
  visitAll(root, (code) => {
    if (code.kind === "call") {
      const { mutator, callee, mayRead } = code.traits;
      const moves = !!mutator && mutator.effect !== "overwrite" && !isAddition(mutator.effect);
      if (mutator) change(code, mutator.effect, moves && !keyedRemovers.has(code.name));
      else if (viewChangers.has(code.name)) change(code, "remove-value");
      if (callee) noteArgument(called, callee);
      if (callee?.kind !== "name") methods.add(code.name);
      callsUnknown ||= !!code.traits.isDynamic || (!!callee && isHeld(callee));
      if (mayRead) fields.add(code.name);
    } else if (code.kind === "assign" && code.target.kind !== "name") {
      if (code.target.kind === "slot" && refusesNewKeys) change(code, "put");
      if (code.target.kind === "field" && code.target.name === "length") change(code, "truncate");
    } else if (code.kind === "loop" && code.drive.by === "elements") {
      if (code.drive.mutator) change(code, code.drive.mutator.effect, true);
      noteArgument(walked, code.drive.collection);
    } else if (code.kind === "slot") noteArgument(walked, code.object);
    else if (code.kind === "field") fields.add(code.name);
    else if (code.kind === "fresh" && code.className) names.add(code.className);
    else if (code.kind === "name") {
      const [write] = variableOf(code).writes;
      if (!write || !encloses(root, write) || write.value.kind === "import") names.add(code.name);
    }
  });
  return {
    changes,
    methods: [...methods],
    fields: [...fields],
    names: [...names],
    calledArguments: [...called],
    walkedArguments: [...walked],
    callsUnknown,
    returns: root.kind === "function" ? returnsOf(root).flatMap((one) => [pathOf(one) ?? []]) : [],
  };
}

/** The function is data: it is in a field, a slot or a parameter, and not defined or imported by name. */
function isHeld(callee: Code): boolean {
  const value = callee.kind === "name" ? variableOf(callee).writes[0]?.value : callee;
  return !!value && value.kind !== "function" && value.kind !== "import";
}

/** The expressions that may give a function its result. */
export function returnsOf(fn: Func): Code[] {
  const results = [resultOf(fn.body)];
  visitAll(fn.body, (code) => {
    if (code.kind === "jump" && code.to === fn.exit && functionOf(code) === fn)
      results.push(code.value);
  });
  return [...new Set(results)];
}

function pathOf(code: Code, aliases = MOST_ALIASES): AccessPath | null {
  const step = (object: Code, name: string) => {
    const path = pathOf(object, aliases);
    return path && [...path, name];
  };
  if (code.kind === "argument") return [`$${code.position}`];
  if (code.kind === "field") return step(code.object, code.name);
  if (code.kind === "slot") return step(code.object, "[]");
  if (code.kind === "call" && code.traits.mayRead && code.receiver)
    return step(code.receiver, code.name);
  if (code.kind !== "name") return null;
  const [write, other] = variableOf(code).writes;
  return (write && !other && aliases > 0 && pathOf(write.value, aliases - 1)) || [code.name];
}

const changesByRoot = new WeakMap<Code, readonly Code[]>();

/** The nodes that a summary's changes stand for, in their order. */
export function changeNodesOf(root: Code): readonly Code[] {
  let nodes = changesByRoot.get(root);
  if (!nodes) {
    const numbers = summaryOf(root).changes.map(({ node }) => root.first + node);
    const wanted = new Set(numbers);
    const found: Code[] = (nodes = []);
    if (wanted.size > 0) visitAll(root, (code) => wanted.has(code.first) && found.push(code));
    changesByRoot.set(root, nodes);
  }
  return nodes;
}
