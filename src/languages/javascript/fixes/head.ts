// Finds the syntax of a loop's head, which the fixes edit.
import type {
  AnyNode,
  CallExpression,
  DoWhileStatement,
  ForInStatement,
  ForOfStatement,
  ForStatement,
  WhileStatement,
} from "acorn";
import type { Counter, FaultyLoop } from "../../../fixes/loop/model";
import type { Role } from "../../../ir/methods";
import { contains } from "../../../source/file";
import { type FunctionNode, isFunction, methodCall, unwrap } from "../syntax/tree";
import type { Script } from "./script";

interface Common {
  readonly body: AnyNode;
  /** A name or a pattern. */
  readonly element: AnyNode | null;
  readonly index: AnyNode | null;
}

export interface CountedHead extends Common, Counter {
  readonly form: "counted";
  readonly node: ForStatement | WhileStatement | DoWhileStatement;
}

export interface IteratorHead extends Common {
  readonly form: "for-of" | "for-in";
  readonly node: ForOfStatement | ForInStatement;
}

export interface CallbackHead extends Common {
  readonly form: "callback";
  readonly node: CallExpression;
  /** The argument that gives the callback. */
  readonly argument: AnyNode;
  /** Null where a function is passed by name. */
  readonly callback: FunctionNode | null;
  /** The callback's own name for the collection. */
  readonly alias: AnyNode | null;
  /** The collection is the receiver, and not an argument as in `_.each(items, …)`. */
  readonly isMethod: boolean;
  /** The callback's results are not used. */
  readonly isForEffect: boolean;
}

export type Head = CountedHead | IteratorHead | CallbackHead;

export interface Loop {
  readonly model: FaultyLoop;
  readonly script: Script;
  readonly head: Head;
  /** What the head walks, and its text. */
  readonly collection: AnyNode;
  readonly list: string;
}

export function loopIn(script: Script, model: FaultyLoop): Loop | null {
  const head = headOf(script, model);
  const collection = script.expressionAt(model.collection);
  return head && { model, script, head, collection, list: script.textOf(collection) };
}

function headOf(script: Script, model: FaultyLoop): Head | null {
  const { loop, counter } = model.head;
  const node = script.nodeAt(loop);
  switch (node.type) {
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return (
        counter && {
          form: "counted",
          node,
          body: node.body,
          element: null,
          index: null,
          ...counter,
        }
      );
    case "ForOfStatement":
    case "ForInStatement":
      return iteratorHead(node, model);
    case "CallExpression":
      return callbackHead(node, model);
    default:
      return null;
  }
}

function iteratorHead(node: IteratorHead["node"], { head }: FaultyLoop): IteratorHead {
  const { left, right, body } = node;
  const target = left.type === "VariableDeclaration" ? left.declarations[0]!.id : left;
  const form = node.type === "ForInStatement" ? "for-in" : "for-of";
  const walksView = head.collection!.end < unwrap(right).end;
  const view = form === "for-in" ? "keys" : walksView ? methodCall(unwrap(right))?.name : null;
  if (view === "entries" && target.type === "ArrayPattern") {
    const [index = null, element = null] = target.elements;
    return { form, node, body, element, index };
  }
  if (view === "keys") return { form, node, body, element: null, index: target };
  return { form, node, body, element: target, index: null };
}

function callbackHead(node: CallExpression, { head: { loop } }: FaultyLoop): CallbackHead | null {
  const argument = node.arguments.find((each) => contains(each, loop.body));
  if (!argument || loop.drive.by !== "elements") return null;
  const { walker, collection, mutator } = loop.drive;
  if (walker.direction < 0 || mutator) return null;
  const given = unwrap(methodCall(argument)?.receiver ?? argument);
  const callback = isFunction(given) ? given : null;
  const parameter = (role: Role) => callback?.params[walker.roles.indexOf(role)] ?? null;
  return {
    form: "callback",
    node,
    argument,
    callback,
    body: callback?.body ?? argument,
    element: parameter("element"),
    index: parameter("index"),
    alias: parameter("collection"),
    isMethod: contains(node.callee, collection),
    isForEffect: walker.isForEffect ?? false,
  };
}
