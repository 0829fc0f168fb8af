// Finds the syntax of a loop's head, which the fixes edit.
import { spellingOf } from "../../../fixes/loop/code";
import type { Counter, FaultyLoop } from "../../../fixes/loop/model";
import { contains, type Span } from "../../../source/file";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { type Script, statementsIn } from "./script";

/** `a.each { … }`, `a.map.with_index { … }` or `for x in a`. */
export interface WalkHead {
  readonly form: "walk";
  readonly node: prism.CallNode | prism.ForNode;
  /** The methods called on the collection, joined by dots; `each` for a `for`. */
  readonly methods: string;
  /** Null for an `each` with no receiver. */
  readonly receiver: Node | null;
}

/** `n.times { … }`, `0.upto(last) { … }`, `(0...n).each { … }` or `for i in 0...n`. */
export interface RangeHead {
  readonly form: "range";
  readonly node: prism.CallNode | prism.ForNode;
  /** What enumerates the indices: a range, or a call such as `n.times`. */
  readonly numbers: Node;
}

/** `while`, `until`, or a `loop` with a `break` for its test. */
export interface WhileHead extends Counter {
  readonly form: "while";
  readonly node: Node;
}

export type Head = WalkHead | RangeHead | WhileHead;

export interface Loop {
  readonly model: FaultyLoop;
  readonly script: Script;
  readonly head: Head;
  readonly body: Node | null;
  /** The text of what the head walks. */
  readonly list: string;
}

export function loopIn(script: Script, model: FaultyLoop): Loop | null {
  const node = script.nodeAt(model.head.loop);
  const head = headOf(script, node, model);
  const body = blockOf(node)?.body ?? ("statements" in node ? (node.statements as Node) : null);
  const isSelf = spellingOf(script.file, model.collection) === "self";
  return (
    head && { model, script, head, body, list: isSelf ? "self" : script.textOf(model.collection) }
  );
}

function headOf(script: Script, node: Node, { head }: FaultyLoop): Head | null {
  const { drive } = head.loop;
  if (head.counter) return { form: "while", node, ...head.counter };
  if (!(node instanceof prism.CallNode || node instanceof prism.ForNode)) return null;
  if (drive.by !== "elements") {
    const isEach = node instanceof prism.CallNode && node.name === "each";
    const numbers = node instanceof prism.ForNode ? node.collection : isEach ? node.receiver : node;
    return numbers && { form: "range", node, numbers };
  }
  if (drive.walker.inPlace) return null;
  if (node instanceof prism.ForNode) {
    return { form: "walk", node, methods: "each", receiver: node.collection };
  }
  if (node.arguments_ && contains(script.spanOf(node.arguments_), drive.collection)) {
    return {
      form: "walk",
      node,
      methods: `.${node.name}`,
      receiver: script.nodeAt(drive.collection),
    };
  }
  const methods = [];
  let receiver: Node | null = node;
  const isCollection = (each: Node) =>
    each !== node && contains(drive.collection, script.spanOf(each));
  for (
    ;
    receiver instanceof prism.CallNode && !isCollection(receiver);
    receiver = receiver.receiver
  ) {
    methods.unshift(receiver.name);
  }
  return { form: "walk", node, methods: methods.join("."), receiver };
}

/** The range or call that gives the numbers, and the first of them if it is written out. */
export function rangeOf({ numbers }: RangeHead): { range: Node; lowest: number | undefined } {
  const range = numbers instanceof prism.ParenthesesNode ? statementsIn(numbers.body)[0]! : numbers;
  const call = range instanceof prism.CallNode ? range : null;
  const first = range instanceof prism.RangeNode ? range.left : call?.receiver;
  const written = first instanceof prism.IntegerNode ? Number(first.value) : undefined;
  return { range, lowest: call?.name === "times" ? 0 : written };
}

export function blockOf(node: Node): prism.BlockNode | null {
  return node instanceof prism.CallNode && node.block instanceof prism.BlockNode
    ? node.block
    : null;
}

export function parametersOf(block: prism.BlockNode | null): readonly Node[] {
  const list = block?.parameters;
  return (list instanceof prism.BlockParametersNode && list.parameters?.requireds) || [];
}

/** A node, or a call with its name and arguments but without its block. */
export function withoutBlock(script: Script, node: Node): Span {
  const { start, end } = script.spanOf(node);
  if (!(node instanceof prism.CallNode) || !node.block) return { start, end };
  return { start, end: script.spanOf(node.closingLoc ?? node.arguments_ ?? node.messageLoc!).end };
}
