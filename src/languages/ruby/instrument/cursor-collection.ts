// Which collection an index loop's cursor moves over.
import { MUTATORS } from "../library";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import {
  argumentsOf,
  asCall,
  bare,
  integerOf,
  isIndexWrite,
  isWithin,
  nodesIn,
  splitOffset,
  startOf,
  words,
} from "./nodes";
import type { Program } from "./program";
import { offsetFrom, valueOf } from "./steps";
import type { Variable } from "./variables";

/** A bound that is a collection's size. */
export interface SizeBound {
  /** Null for `self`. */
  readonly collection: Node | null;
  /** The constant that is added to the size; nothing if the bound does more than add one. */
  readonly offset: number | undefined;
  /** The variable in which the size was kept. */
  readonly keptIn?: Variable;
}

export interface IndexLoop {
  readonly node: Node;
  readonly body: Node | null;
  readonly test?: Node;
  readonly cursor: Variable;
  readonly bound: SizeBound | undefined;
}

export interface CursorCollection {
  readonly node: Node | null;
  /** The visited slot, less the cursor variable at the start of a round. */
  readonly offset: number;
  readonly isBound: boolean;
}

const SIZES = words("size length count");
const ARITHMETIC = words("+ - / *");
export const READS = words("[] at fetch dig slice");
export const REMOVALS = words("delete_at slice!");
const STORES = words("[]= insert");
/** These give a new collection at each call, so no cursor can stay on it. */
const COPIES = words(
  "keys values chars bytes lines split dup clone to_a sort reverse uniq compact flatten",
);

export function sizeBoundOf(program: Program, bound: Node): SizeBound | undefined {
  const { base, offset } = splitOffset(bound);
  const variable = program.variables.readBy(base);
  if (variable) {
    const writes = variable.writes.filter(
      (write) => valueOf(write) && startOf(write) < startOf(bound),
    );
    const value = valueOf(writes.at(-1));
    const kept = value && !isWithin(bound, value) && sizeBoundOf(program, value);
    if (!kept) return undefined;
    return {
      ...kept,
      offset: kept.offset === undefined ? undefined : kept.offset + offset,
      keptIn: variable,
    };
  }
  const size = asCall(base, SIZES);
  if (size && !size.block && !size.arguments_) return { collection: size.receiver, offset };
  const left = asCall(base, ARITHMETIC)?.receiver;
  const inner = left && sizeBoundOf(program, left);
  return inner ? { ...inner, offset: undefined } : undefined;
}

/**
 * A size in the bound names the collection, provided that the cursor really indexes it or is handed
 * to a helper: `deck.size.times { deal(deck) }` only counts. Failing that, it is the first
 * collection that the cursor reads or removes from, and that is the same in each round.
 */
export function cursorCollectionOf(
  program: Program,
  loop: IndexLoop,
): CursorCollection | undefined {
  const { bound, cursor, body } = loop;
  const nodes = nodesIn(loop.test ?? null, body);
  const uses = nodes.flatMap((node) => {
    const use = indexUseOf(node);
    const offset = use && offsetFrom(program, cursor, body, use.index);
    return use && offset !== undefined ? [{ ...use, offset }] : [];
  });
  const usesOf = (collection: Node | null) =>
    uses.filter(({ receiver }) => isSamePath(program, receiver, collection));
  const offsetOn = (collection: Node | null) =>
    usesOf(collection).some(({ offset }) => offset === 0)
      ? 0
      : (usesOf(collection)[0]?.offset ?? 0);

  if (bound) {
    const [use] = usesOf(bound.collection);
    const { collection } = bound;
    const isUsable = !bound.keptIn || canName(program, collection, loop);
    const isIndexed =
      use ??
      (nodes.some((node) => handsOver(program, node, cursor)) ||
        onlyGrows(program, nodes, collection));
    if (isIndexed && !asCall(collection, COPIES) && (isUsable || use)) {
      return {
        node: isUsable ? collection : use!.receiver,
        offset: offsetOn(collection),
        isBound: true,
      };
    }
  }
  const read = uses.find(
    ({ receiver, isStore }) => !isStore && isInvariant(program, receiver, loop),
  );
  return read && { node: read.receiver, offset: offsetOn(read.receiver), isBound: false };
}

/** Naming it at the start of a round runs no code, and means the same thing there. */
export function canName(program: Program, node: Node | null, loop: IndexLoop): boolean {
  if (!node || node instanceof prism.SelfNode || node instanceof prism.InstanceVariableReadNode)
    return true;
  const variable = node instanceof prism.LocalVariableReadNode && program.variables.of(node);
  if (!variable || startOf(variable.firstMention) >= startOf(loop.node)) return false;
  const scopes = [...program.ancestorsOf(loop.body ?? loop.node)];
  const declared = scopes.map((scope) => program.variables.declaredIn(scope, variable.name));
  return declared.find(Boolean) === variable;
}

export function isSamePath({ parsed }: Program, a: Node | null, b: Node | null): boolean {
  const pathOf = (node: Node | null) =>
    node ? parsed.textOf(bare(node)).replace(/^self\./, "") : "self";
  return pathOf(a) === pathOf(b);
}

export function indexUseOf(node: Node) {
  const isCall = node instanceof prism.CallNode;
  if (!isCall && !isIndexWrite(node) && !(node instanceof prism.IndexTargetNode)) return undefined;
  const isStore = isCall ? STORES.has(node.name) : node instanceof prism.IndexTargetNode;
  const [index] = argumentsOf(node);
  const isUse = !isCall || isStore || READS.has(node.name) || REMOVALS.has(node.name);
  return isUse && index ? { receiver: node.receiver, index, isStore } : undefined;
}

function handsOver(program: Program, node: Node, cursor: Variable): boolean {
  const call = asCall(node, program.definedMethods);
  return argumentsOf(call ?? { arguments_: null }).some(
    (value) => program.variables.readBy(value) === cursor,
  );
}

/** `while i < list.size` with `list << x` in it may never end, even if nothing reads `list[i]`. */
function onlyGrows(program: Program, nodes: readonly Node[], collection: Node | null): boolean {
  const effects = nodes.flatMap((node) => {
    const isOnIt = node instanceof prism.CallNode && isSamePath(program, node.receiver, collection);
    return (isOnIt && MUTATORS.get(node.name)?.effect) || [];
  });
  return effects.length > 0 && effects.every((effect) => effect.startsWith("append"));
}

function isInvariant(program: Program, path: Node | null, loop: IndexLoop): boolean {
  if (!path || path instanceof prism.SelfNode) return true;
  if (path instanceof prism.ConstantReadNode || path instanceof prism.ConstantPathNode) return true;
  const variable = program.variables.readBy(path);
  if (variable) return !variable.scope || !isWithin(variable.firstMention, loop.node);
  if (!(path instanceof prism.CallNode) || path.block || COPIES.has(path.name)) return false;
  const isFixedKey = (key: Node) => {
    const named = program.variables.readBy(key);
    if (!named)
      return (
        integerOf(key) !== undefined ||
        key instanceof prism.SymbolNode ||
        key instanceof prism.StringNode
      );
    return (
      isInvariant(program, key, loop) && !named.writes.some((write) => isWithin(write, loop.node))
    );
  };
  const keys = argumentsOf(path);
  const isLookUp = keys.length === 0 || (path.name === "[]" && keys.every(isFixedKey));
  return isLookUp && isInvariant(program, path.receiver, loop);
}
