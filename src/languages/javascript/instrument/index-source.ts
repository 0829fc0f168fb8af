// Works out from the text where the index of a read or a removal comes from.
import type { AnyNode } from "acorn";
import { contains } from "../../../source/file";
import type { IndexSource } from "../../../trace/site";
import { isFunction, methodCall, unwrap } from "../syntax/tree";
import type { Binding } from "./bindings";
import type { Context } from "./context";
import { type Access, accessOf, walkInline } from "./loops/accesses";
import { callbackLoopOf } from "./loops/callback-loops";
import { regionOf, runsEveryRound } from "./loops/counter";
import { integerOf, splitOffset } from "./loops/linear";
import { isLoop, isTestedLoop } from "./loops/shapes";
import type { Source } from "./source";

export const SEARCHES = new Set(["indexOf", "lastIndexOf", "findIndex", "findLastIndex"]);
const CONVERSIONS = new Set(["Number", "parseInt"]);
const MAX_HOPS = 3;

/** An index source, with nodes in the place of sites. */
export type Origin =
  | { readonly from: "cursor" | "element" | "drain" | "search"; readonly node: AnyNode }
  | { readonly from: "parameter" };

export function toIndexSource(
  { sites }: Context,
  origin: Origin | undefined,
): IndexSource | undefined {
  if (!origin || origin.from === "parameter") return origin;
  const site = sites.numberOf(origin.node);
  return origin.from === "search"
    ? { from: "search", search: site }
    : { from: origin.from, loop: site };
}

/** `+key`, `Number(key)` and `parseInt(key)` all stand for the key. */
function withoutConversion(expression: AnyNode): AnyNode {
  const node = unwrap(expression);
  if (node.type === "UnaryExpression" && node.operator === "+") return unwrap(node.argument);
  const isConversion =
    node.type === "CallExpression" &&
    node.callee.type === "Identifier" &&
    CONVERSIONS.has(node.callee.name);
  return isConversion && node.arguments[0] ? unwrap(node.arguments[0]) : node;
}

export function originOf(context: Context, index: AnyNode, hops = 0): Origin | undefined {
  const { source } = context;
  const node = withoutConversion(index);
  const cursor = cursorDistanceOf(context, node);
  if (cursor) return cursor.distance === 0 ? { from: "cursor", node: cursor.loop } : undefined;
  if (hops > MAX_HOPS) return undefined;

  const access = accessOf(source, node);
  if (access?.kind === "read") {
    const inner = originOf(context, access.index, hops + 1);
    const walks = inner?.from === "cursor" && isWalkedBy(context, inner.node, access.object);
    return walks ? { from: "element", node: inner.node } : undefined;
  }
  const variable = source.variableOf(node);
  if (!variable) return undefined;
  const definition = source.definitionOf(node);
  if (!definition) return roleOf(context, variable);
  const isSearch = SEARCHES.has(methodCall(unwrap(definition))?.name ?? "");
  return isSearch
    ? { from: "search", node: unwrap(definition) }
    : originOf(context, definition, hops + 1);
}

/** For an index such as `i` or `i + 1`: the loop whose cursor it follows, and how far from it. */
export function cursorDistanceOf(
  context: Context,
  index: AnyNode,
): { loop: AnyNode; distance: number } | undefined {
  for (const loop of context.source.ancestorsOf(index)) {
    const shape = context.loops.of(loop);
    if (shape?.kind !== "index" || shape.offset === undefined) continue;
    const offset =
      isTestedLoop(loop) && contains(loop.body, index) ? shape.counter.offsetOf(index) : undefined;
    if (offset !== undefined) return { loop, distance: offset - shape.offset };
  }
  const { base, offset } = splitOffset(index);
  const variable = base && context.source.variableOf(base);
  const role = variable && roleOf(context, variable);
  return role?.from === "cursor" ? { loop: role.node, distance: offset } : undefined;
}

/** Whether the loop or the callback method at `loop` walks the collection that `object` names. */
export function isWalkedBy({ source, loops }: Context, loop: AnyNode, object: AnyNode): boolean {
  const walked =
    loop.type === "ForInStatement" || loop.type === "ForOfStatement" ? loop.right : loop;
  const named =
    loops.of(loop)?.object ??
    callbackLoopOf(source, loop)?.collection ??
    methodCall(walked)?.receiver ??
    walked;
  const path = source.pathOf(object);
  if (path !== undefined && path === source.pathOf(named)) return true;
  const definition = source.variableOf(object)?.defs[0];
  const callback = definition?.type === "Parameter" ? (definition.node as AnyNode) : undefined;
  return callback !== undefined && source.parentOf(callback) === loop;
}

/** What a variable is by its declaration, if nothing assigns to it. */
function roleOf({ source }: Context, variable: Binding): Origin | undefined {
  const declared = variable.identifiers[0] as AnyNode | undefined;
  const writes = source.writesOf(variable);
  const parent = declared && source.parentOf(declared);
  if (parent && isFunction(parent) && variable.defs[0]?.type === "Parameter") {
    if (writes.length > 0) return undefined;
    const call = source.parentOf(parent)!;
    const walker = callbackLoopOf(source, call);
    if (walker?.callback !== parent) return { from: "parameter" };
    const role = walker.roles[parent.params.indexOf(declared as never)];
    if (role === "index") return { from: "cursor", node: call };
    return role === "element" ? { from: "element", node: call } : undefined;
  }
  return writes.length === 1 ? roleInLoopHead(source, writes[0]!.at) : roleAsTally(source, writes);
}

/** `let i = 0; for (const x of a) { …; i++; }` keeps the cursor by hand. */
function roleAsTally(source: Source, writes: ReturnType<Source["writesOf"]>): Origin | undefined {
  const [first, second, ...others] = writes;
  if (!first?.value || integerOf(first.value) !== 0 || !second || others.length > 0)
    return undefined;
  const step = source.parentOf(second.at)!;
  const node = source.closest(step, (ancestor): ancestor is AnyNode => isLoop(ancestor));
  const isTally =
    step.type === "UpdateExpression" && step.operator === "++" && node?.type === "ForOfStatement";
  return isTally && runsEveryRound(source, step, node) ? { from: "cursor", node } : undefined;
}

function roleInLoopHead(source: Source, target: AnyNode): Origin | undefined {
  const pattern = source.parentOf(target)!;
  const position = pattern.type === "ArrayPattern" ? pattern.elements.indexOf(target as never) : -1;
  let left = position >= 0 ? pattern : target;
  while (source.parentOf(left)?.type.startsWith("VariableDeclarat")) left = source.parentOf(left)!;
  const node = source.parentOf(left);
  if (node?.type === "ForInStatement" && position < 0) return { from: "cursor", node };
  if (node?.type !== "ForOfStatement") return undefined;
  const call = methodCall(node.right);
  const view = call?.args.length === 0 || call?.name === "entries" ? call.name : undefined;
  if (view === "entries" && position >= 0)
    return { from: position === 0 ? "cursor" : "element", node };
  return position < 0 ? { from: view === "keys" ? "cursor" : "element", node } : undefined;
}

/** The drain whose own take this call is. */
export function drainOf({ source, loops }: Context, call: AnyNode) {
  for (const node of source.ancestorsOf(call)) {
    const shape = loops.of(node);
    if (shape?.kind === "drain" && shape.uses.some((use) => use.isTake && use.node === call)) {
      return { from: "drain", node } as const;
    }
  }
  return undefined;
}

/** Whether a removal is meant to hit one index again: after another, or in a loop of its own. */
export function repeats(context: Context, removal: Access, origin: Origin): boolean {
  const { source } = context;
  const owner = origin.from === "parameter" ? undefined : origin.node;
  for (const ancestor of source.ancestorsOf(removal.node)) {
    if (ancestor === owner || isFunction(ancestor)) break;
    if (isLoop(ancestor) && !(owner && contains(ancestor, owner))) {
      if (isRepeatingLoop(context, ancestor, removal)) return true;
    }
  }
  return followsRemoval(
    context,
    removal,
    owner && contains(owner, removal.node) ? owner : undefined,
  );
}

function isRepeatingLoop({ source, loops }: Context, loop: AnyNode, removal: Access): boolean {
  if (!isTestedLoop(loop)) return false;
  const shape = loops.of(loop);
  const countsOnly = shape?.kind !== "index" || shape.accesses.length === 0;
  return countsOnly && (shape?.kind !== "drain" || runsEveryRound(source, removal.node, loop));
}

function followsRemoval({ source }: Context, removal: Access, owner: AnyNode | undefined): boolean {
  const scope = source.closest(
    removal.node,
    (node): node is AnyNode => node === owner || isFunction(node) || node.type === "Program",
  )!;
  const spelling = (access: Access) =>
    `${source.pathOf(access.object)} ${source.excerpt(access.index)}`;
  let follows = false;
  walkInline(isFunction(scope) ? scope.body : scope, (node) => {
    const earlier = node.end <= removal.node.start ? accessOf(source, node) : undefined;
    if (earlier?.kind !== "removal" || spelling(earlier) !== spelling(removal)) return;
    follows ||= contains(regionOf(source, node, scope), removal.node);
  });
  return follows;
}
