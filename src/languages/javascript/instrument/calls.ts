// Every call sets the current site, as late as it can: after its arguments. The wrapper of a built-in
// or a stand-in reads it there, however the call reached it.
import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { Flag, tagOf } from "../probe/tags";
import { WALKERS } from "../library";
import { isFunction, memberName, methodCall, unwrap } from "../syntax/tree";
import type { Context } from "./context";
import {
  cursorDistanceOf,
  drainOf,
  isWalkedBy,
  originOf,
  repeats,
  SEARCHES,
  toIndexSource,
} from "./index-source";
import { accessOf, receiverOf } from "./loops/accesses";
import { type CallbackLoop, callbackLoopOf } from "./loops/callback-loops";
import { runsEveryRound } from "./loops/counter";
import { isLoop } from "./loops/shapes";
import type { SiteFacts } from "./sites";
import { mayRunCode } from "./source";
import { destinationOf, storeFacts } from "./stored-value";

type Call = CallExpression | NewExpression;

/** The position of the first argument that each method stores. */
const STORES = new Map([
  ["push", 0],
  ["unshift", 0],
  ["fill", 0],
  ["add", 0],
  ["splice", 2],
  ["set", 1],
]);
const VIEWS = new Set(["entries", "keys", "values"]);

export function instrumentCall(context: Context, call: Call): void {
  const facts = factsOf(context, call);
  const site = context.sites.describe(call, facts);
  setSite(context, call, tagOf(site, flagsOf(context, call, facts)));
}

/** `a.splice(…)`, `[].splice.call(a, …)` and `[].splice.apply(a, […])` alike. */
function invocationOf(call: Call): ReturnType<typeof methodCall> {
  const method = methodCall(call);
  const borrowed = method && /^(call|apply)$/.test(method.name) && memberName(method.receiver);
  const [receiver, ...rest] = method?.args ?? [];
  if (!borrowed || !receiver) return method;
  return { receiver, name: borrowed, args: method.name === "call" ? rest : [] };
}

function factsOf(context: Context, call: Call): SiteFacts {
  const { source } = context;
  const method = invocationOf(call);
  const callee = source.excerpt({ start: call.start, end: Math.max(call.callee.end, call.start) });
  const label = `${callee}(${call.arguments.length > 0 ? "…" : ""})`;
  const loop = callbackLoopOf(source, call) ?? borrowedLoopOf(method);
  if (loop) return { label, ...loopFacts(context, call, loop) };
  if (!method) return { label };
  const isNew = /^(Call|New|Array)Expression$/.test(method.receiver.type);
  const destination = method.name === "fill" && isNew ? destinationOf(source, call) : undefined;
  const facts = { label, collection: destination ?? source.excerpt(method.receiver) };
  const stored = method.args.slice(STORES.get(method.name) ?? Infinity);
  const unguardedPop = method.name === "pop" ? useOfPop(context, call) : undefined;
  return { ...facts, ...storeFacts(source, stored), ...removalFacts(context, call), unguardedPop };
}

/** `[].forEach.call(nodes, f)` */
function borrowedLoopOf(method: ReturnType<typeof methodCall>): CallbackLoop | undefined {
  const [callback] = method?.args ?? [];
  const roles = method && WALKERS.get(method.name)?.roles;
  return roles && callback && { collection: method.receiver, callback, roles };
}

function loopFacts(context: Context, call: Call, { collection, callback, walker }: CallbackLoop) {
  const { source } = context;
  const hasBlock = isFunction(callback) && callback.body.type === "BlockStatement";
  const text = source.text.slice(call.start, hasBlock ? callback.body.start : call.end);
  return {
    collection: source.excerpt(collection),
    walker,
    head: { start: call.start, end: call.start + text.trimEnd().length },
    // `find` and its kin read their cursor's slot, whether or not it is still there.
    index: toIndexSource(context, { from: "cursor", node: call }),
    ...(isFunction(callback) && source.interestOf(callback.params)),
  };
}

function useOfPop({ source }: Context, call: Call): SiteFacts["unguardedPop"] {
  const owner = source.closest(call, (node): node is AnyNode => isLoop(node) || isFunction(node));
  if (!owner || !runsEveryRound(source, call, owner)) return undefined;
  return source.parentOf(source.outermost(call))?.type === "ExpressionStatement"
    ? "dropped"
    : "used";
}

function removalFacts(context: Context, call: Call): Partial<SiteFacts> {
  const access = accessOf(context.source, call);
  const drain = drainOf(context, call);
  if (drain || access?.kind !== "removal") return { index: toIndexSource(context, drain) };
  const origin = originOf(context, access.index);
  return origin
    ? { index: toIndexSource(context, origin), repeats: repeats(context, access, origin) }
    : {};
}

function flagsOf(context: Context, call: Call, facts: SiteFacts): number {
  if (call.type === "NewExpression")
    return /^(Map|Set)$/.test(context.source.excerpt(call.callee)) ? Flag.Building : 0;
  const name = methodCall(call)?.name ?? "";
  return (
    (facts.index ? Flag.Indexed : 0) |
    (facts.outlivesRound ? Flag.Outlives : 0) |
    (facts.verbatim && !facts.outlivesRound ? Flag.RoundsOwn : 0) |
    (SEARCHES.has(name) && isKept(context, call) ? Flag.Search : 0) |
    (name === "slice" && isWindow(context, call) ? Flag.Window : 0) |
    (makesWalkedIterator(context, call) ? Flag.Walked : 0)
  );
}

/** Whether the result goes into a variable that is later the index of a removal. */
function isKept({ source }: Context, call: AnyNode): boolean {
  const parent = source.parentOf(source.outermost(call));
  const target =
    parent?.type === "VariableDeclarator"
      ? parent.id
      : parent?.type === "AssignmentExpression" && parent.left;
  const variable = target ? source.variableOf(target) : undefined;
  return (variable?.references ?? []).some(({ identifier }) => {
    const user = source.parentOf(source.outermost(identifier as AnyNode))!;
    return accessOf(source, user)?.kind === "removal";
  });
}

function isWindow(context: Context, call: CallExpression): boolean {
  return call.arguments.some((argument) => {
    const cursor = cursorDistanceOf(context, argument);
    return cursor !== undefined && isWalkedBy(context, cursor.loop, receiverOf(call)!);
  });
}

/** An iterator that is only copied, or asked for its first element, is no loop to show. */
function makesWalkedIterator({ source }: Context, call: CallExpression): boolean {
  const callee = unwrap(call.callee);
  if (callee.type !== "MemberExpression" || call.arguments.length > 0) return false;
  const isDefault = callee.computed && source.excerpt(callee.property) === "Symbol.iterator";
  if (!isDefault && !VIEWS.has(memberName(callee) ?? "")) return false;
  const parent = source.parentOf(source.outermost(call))!;
  switch (parent.type) {
    case "SpreadElement":
    case "NewExpression":
      return false;
    case "VariableDeclarator":
      return parent.id.type === "Identifier";
    case "MemberExpression":
      return !/^(next|toArray)$/.test(memberName(parent) ?? "");
    default:
      return !/^(from|fromEntries)$/.test(methodCall(parent)?.name ?? "");
  }
}

function setSite({ edits, source }: Context, call: Call, tag: number): void {
  const last = call.arguments.at(-1);
  const { callee } = call;
  if (last) {
    const value = last.type === "SpreadElement" ? last.argument : last;
    if (mayRunCode(value)) edits.passTo("__iiAt", [tag], value);
    else edits.wrap(value, `(__iiSite = ${tag}, `, ")");
  } else if (callee.type === "MemberExpression" && call.type === "CallExpression") {
    // The key is the last thing to be evaluated, and wrapping it keeps `this` and any `?.`.
    const { property, computed, optional, object } = callee;
    if (computed) edits.passTo("__iiAt", [tag], property);
    else if (property.type === "Identifier") {
      if (!optional) edits.replace(edits.tokenAfter(object.end), "");
      edits.replace(property, `[(__iiSite = ${tag}, ${JSON.stringify(property.name)})]`);
    }
  } else if (call.type === "CallExpression" && unwrap(callee).type === "Identifier") {
    if (source.nameOf(callee) !== "eval") edits.passTo("__iiAt", [tag], callee);
  }
}
