// Turns `forEach`, `for…in` and a walk over `entries()` into a `for` loop with an index of its own.
import type { AnyNode } from "acorn";
import { replace } from "../../../fixes/layout";
import { findAll, isDeclaredIn, isPath, variableIn } from "../../../fixes/loop/code";
import { contains, type TextEdit } from "../../../source/file";
import { isFunction, walk } from "../syntax/tree";
import type { CallbackHead, Loop } from "./head";
import { findNodes, isLoopStatement, ownNodesOf } from "./script";
import { declare, extendBody, statementIs } from "./statements";

export function canCount(loop: Loop): boolean {
  const { model, script, head } = loop;
  if (head.form === "counted" || head.index?.type !== "Identifier" || !isPath(model.collection)) {
    return false;
  }
  if (head.form === "callback") return statementIs(script, head) !== null && canInline(loop, head);
  const isAwaited = head.node.type === "ForOfStatement" && head.node.await;
  const hasRoom = head.element === null || head.body.type === "BlockStatement";
  const breaksTypes = head.form === "for-in" && script.isTyped && needsKeyAsText(loop);
  return head.node.left.type === "VariableDeclaration" && !isAwaited && hasRoom && !breaksTypes;
}

/** The key of a `for…in` is a string, and a counter is a number. */
function needsKeyAsText({ model, script }: Loop): boolean {
  return model.indexUses.some(({ code }) => {
    const user = script.parentOf(script.nodeAt(code));
    if (user.type === "CallExpression") return script.textOf(user.callee) !== "Number";
    return user.type !== "UnaryExpression" && !(user.type === "MemberExpression" && user.computed);
  });
}

/** Whether the callback's body means the same as the body of a loop. */
function canInline({ model, script }: Loop, { node, argument, callback, element }: CallbackHead) {
  if (callback?.body.type !== "BlockStatement" || callback.async || callback.generator)
    return false;
  if (argument !== node.arguments.at(-1) || element?.type === "AssignmentPattern") return false;
  if (script.textOf(node.callee).includes("?.")) return false;
  const round = ownNodesOf(callback.body);
  const cannotContinue = (each: AnyNode) =>
    each.type === "ReturnStatement" &&
    (each.argument || script.ancestorsOf(each, callback.body).some(isLoopStatement));
  // A `var` would be shared by all rounds, and a name of the callback's would hide the collection.
  const isVar = (each: AnyNode) => each.type === "VariableDeclaration" && each.kind === "var";
  const variablesIn = (code: Loop["model"]["collection"]) =>
    findAll(code, ({ kind }) => kind === "name").map((name) => variableIn(name)!);
  const { body } = model.head;
  const outerNames = variablesIn(model.collection).map(({ name }) => name);
  const clashes = variablesIn(body).some(
    (each) =>
      (outerNames.includes(each.name) && isDeclaredIn(each, body)) ||
      each.name === callback.id?.name,
  );
  return (
    !round.some((each) => cannotContinue(each) || isVar(each)) &&
    !clashes &&
    (callback.type === "ArrowFunctionExpression" || !usesOwnThis(callback.body)) &&
    !(script.isOldStyle && findNodes(callback.body, isFunction).length > 0)
  );
}

function usesOwnThis(body: AnyNode): boolean {
  let found = false;
  walk(body, (node) => {
    found ||=
      node.type === "ThisExpression" || (node.type === "Identifier" && node.name === "arguments");
    return node.type !== "FunctionExpression" && node.type !== "FunctionDeclaration";
  });
  return found;
}

/** Gives the loop a counting head. `clauses` follow the index's name: ` = 0; i < n; i++`. */
export function countingEdits(loop: Loop, clauses: string): TextEdit[] {
  const { model, script, head } = loop;
  const index = model.head.index!.name;
  const whole = statementIs(script, head)!;
  const opening = { start: whole.start, end: head.body.start };
  const gap = head.form === "callback" ? " " : /\s*$/.exec(script.textOf(opening))![0];
  const edits = [
    script.layout.rewrite(opening, `for (${declare(script, "let", index)}${clauses})${gap}`, []),
    ...bindings(loop, readAt(loop, index)),
  ];
  if (head.form !== "callback") return edits;
  const returns = ownNodesOf(head.body).filter(({ type }) => type === "ReturnStatement");
  return [
    ...edits,
    ...returns.map(({ start }) => replace({ start, end: start + "return".length }, "continue")),
    replace({ start: head.body.end, end: whole.end }, ""),
  ];
}

/** The element at an index, in the type that a callback would have been given. */
export function readAt({ script, list }: Loop, index: string): string {
  return `${list}[${index}]${script.doubtsIndices ? "!" : ""}`;
}

/** Declares what the old head handed to the body, as far as the body uses it. */
function bindings({ model, script, head, list }: Loop, read: string): TextEdit[] {
  const declarations = [
    { target: head.element, value: read },
    { target: head.form === "callback" ? head.alias : null, value: list },
  ].flatMap(({ target, value }) => {
    if (!target) return [];
    const names = findAll(
      model.head.body,
      (code) => code.kind === "name" && contains(target, code),
    );
    const variables = names.map((name) => variableIn(name)!);
    const keyword = variables.some(({ writes }) => writes.length > 1) ? "let" : "const";
    const isUsed = variables.some(({ isRead }) => isRead);
    return isUsed ? [declare(script, keyword, `${script.textOf(target)} = ${value}`)] : [];
  });
  return extendBody(script, head.body, declarations, []);
}
