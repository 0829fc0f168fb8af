import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import * as build from "../../../ir/build";
import type { Code, Drive } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import type { Role, Walker } from "../../../ir/methods";
import type { Span } from "../../../source/file";
import { isFunction, methodCall, unwrap } from "../syntax/tree";
import { type Context, inBlock, inFunction, type Targets, lower, lowerAll } from "./context";
import { lowerBody } from "./functions";
import { bind, scopeFor } from "./patterns";

type LoopNode =
  | Syntax.ForStatement
  | Syntax.ForInStatement
  | Syntax.ForOfStatement
  | Syntax.WhileStatement
  | Syntax.DoWhileStatement;

const STATEMENT = { direction: 1, isForEffect: true, returns: "" } as const;
const FOR_OF: Walker = { ...STATEMENT, roles: ["element"], length: "live" };
const FOR_OF_ENTRIES: Walker = { ...FOR_OF, onTable: "entry" };
const FOR_IN: Walker = { ...STATEMENT, roles: ["index"], length: "fixed" };
const KEYWORDS = {
  ForStatement: "for",
  ForInStatement: "for…in",
  ForOfStatement: "for…of",
  WhileStatement: "while",
  DoWhileStatement: "do…while",
};

function newTargets(): Required<Targets> {
  return { exit: Symbol(), next: Symbol() };
}

export function lowerLoop(node: LoopNode, outer: Context, targets = newTargets()): Code {
  const context = { ...inBlock(outer), breakTo: targets.exit, continueTo: targets.next };
  const label = KEYWORDS[node.type];
  const nameSpan = { start: node.start, end: node.start + label.split("…")[0]!.length };
  if (node.type === "ForInStatement" || node.type === "ForOfStatement") {
    const { drive, start } = lowerHead(node, outer, context);
    const body = build.sequence(node.body, [start, lower(node.body, context)]);
    return build.loop(node, { label, nameSpan, drive, ...targets }, body);
  }
  const { init, update } = node.type === "ForStatement" ? node : { init: null, update: null };
  const before = init && lower(init, context);
  const drive: Drive = {
    by: "test",
    test: node.test ? lower(node.test, context) : build.constant(nameSpan, true),
    update: update ? lower(update, context) : null,
    testsFirst: node.type !== "DoWhileStatement",
  };
  const loop = build.loop(node, { label, nameSpan, drive, ...targets }, lower(node.body, context));
  return before ? build.sequence(node, [before, loop]) : loop;
}

function lowerHead(
  { type, left, right }: Syntax.ForInStatement | Syntax.ForOfStatement,
  outer: Context,
  context: Context,
): { drive: Drive; start: Code } {
  const isDeclared = left.type === "VariableDeclaration";
  const pattern = isDeclared ? left.declarations[0]!.id : left;
  const scope = isDeclared ? scopeFor(left, context) : null;
  const call = type === "ForOfStatement" ? methodCall(unwrap(right)) : undefined;
  const view = call?.args.length === 0 ? viewOf(call.name, pattern) : undefined;
  const walker = type === "ForInStatement" ? FOR_IN : view ? FOR_OF : FOR_OF_ENTRIES;
  const value = view ?? build.given(pattern, walker.roles[0]!);
  const collection = lower(call && view ? call.receiver : right, outer);
  return {
    drive: { by: "elements", collection, walker },
    start: bind(pattern, value, context, scope),
  };
}

/** What an iterator that is a live view of its receiver hands out. */
function viewOf(method: string, span: Span): Code | undefined {
  if (method === "keys") return build.given(span, "index");
  if (method === "values") return build.given(span, "element");
  if (method !== "entries") return undefined;
  return build.fresh(span, "list", [build.given(span, "index"), build.given(span, "element")]);
}

export interface CallbackLoop {
  readonly node: Syntax.CallExpression;
  readonly label: string;
  readonly nameSpan: Span;
  readonly drive: Drive & { by: "elements" };
  readonly callback: AnyNode;
  readonly thisArg?: AnyNode;
  /** Returning `false` itself ends the walk, as in Lodash and jQuery. */
  readonly stopsOnFalse?: boolean;
}

/** Lowers `items.forEach(callback)` and its kin as loops whose body is the callback. */
export function lowerCallbackLoop(loop: CallbackLoop, context: Context): Code {
  const { node, label, nameSpan } = loop;
  const { exit, next } = newTargets();
  const bound = methodCall(unwrap(loop.callback));
  const isBound = bound?.name === "bind" && bound.args.length === 1;
  const callback = isBound ? bound.receiver : unwrap(loop.callback);
  const thisArg = isBound ? bound.args[0] : loop.thisArg;
  const returned = Symbol();
  const { roles } = loop.drive.walker;
  let body = lowerCallback(callback, thisArg, roles, { ...context, returnTo: returned });
  body = build.sequence(callback, [body], returned);
  if (loop.stopsOnFalse) {
    const isFalse = build.operation(callback, "==", [body, build.constant(callback, false)]);
    body = build.branch(callback, isFalse, build.jump(node, exit, build.nothing(node)), null);
  }
  const drive = { ...loop.drive, isAsync: isFunction(callback) && callback.async };
  return build.loop(node, { label, nameSpan, drive, exit, next }, body);
}

/** `_.invokeMap(items, "close", code)` calls `close(code)` on each element. */
export function lowerInvokingLoop(
  { node, label, nameSpan, drive, callback }: CallbackLoop,
  context: Context,
): Code {
  const [method, ...args] = lowerAll(node.arguments.slice(1), context);
  const element = build.given(callback, "element");
  const body =
    method!.kind === "constant"
      ? build.call(callback, element, String(method!.value), args)
      : build.call(callback, element, "", [method!, ...args], { isDynamic: true });
  return build.loop(node, { label, nameSpan, drive, ...newTargets() }, body);
}

function lowerCallback(
  callback: AnyNode,
  thisArg: AnyNode | undefined,
  roles: readonly Role[],
  context: Context,
): Code {
  const self = thisArg && lower(thisArg, context);
  if (!isFunction(callback)) {
    const args = roles.map((role) => build.given(callback, role));
    const callee = lower(callback, context);
    if (callee.kind === "field")
      return build.call(callback, self ?? callee.object, callee.name, args);
    return build.call(callback, self ?? null, callee.kind === "name" ? callee.name : "", args, {
      callee,
    });
  }
  const hasThis = callback.type !== "ArrowFunctionExpression";
  const inner = inFunction(
    context,
    context.returnTo,
    hasThis ? context.classes.obtain(null) : null,
  );
  const body = lowerBody(callback, inner, (span, at) => build.given(span, roles[at] ?? "other"));
  if (!hasThis || !self) return body;
  const setSelf = build.assign(callback, build.name(callback, SELF, inner.scope), self);
  return build.sequence(callback, [setSelf, body]);
}

export function lowerLabeled(node: Syntax.LabeledStatement, context: Context): Code {
  const targets = newTargets();
  const inner = { ...context, labels: new Map(context.labels).set(node.label.name, targets) };
  if (node.body.type in KEYWORDS) return lowerLoop(node.body as LoopNode, inner, targets);
  return build.sequence(node, [lower(node.body, inner)], targets.exit);
}

export function lowerJump(
  node: Syntax.BreakStatement | Syntax.ContinueStatement,
  context: Context,
): Code {
  const nearest = { exit: context.breakTo, next: context.continueTo };
  const targets = node.label ? context.labels.get(node.label.name) : nearest;
  const to = node.type === "BreakStatement" ? targets?.exit : targets?.next;
  return build.jump(node, to ?? null, build.nothing(node));
}

/**
 * A `switch` becomes nested sequences, the first case innermost. The tests stand at the centre,
 * and each jumps out to the start of its case, from where control falls through to the next.
 */
export function lowerSwitch(node: Syntax.SwitchStatement, outer: Context): Code {
  const exit = Symbol();
  const context = { ...inBlock(outer), breakTo: exit };
  const holder = context.scope.temporary();
  const subject = () => build.name(node.discriminant, holder, context.scope);
  const starts = node.cases.map(() => Symbol());
  const tests = [build.assign(node, subject(), lower(node.discriminant, outer))];
  let otherwise: symbol = exit;
  node.cases.forEach(({ test }, at) => {
    if (!test) return void (otherwise = starts[at]!);
    const matches = build.operation(test, "==", [subject(), lower(test, context)]);
    tests.push(
      build.branch(test, matches, build.jump(test, starts[at]!, build.nothing(test)), null),
    );
  });
  let items = [...tests, build.jump(node, otherwise, build.nothing(node))];
  node.cases.forEach(({ consequent }, at) => {
    items = [build.sequence(node, items, starts[at]), ...lowerAll(consequent, context)];
  });
  return build.sequence(node, items, exit);
}
