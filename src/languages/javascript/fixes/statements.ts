// Adds statements where JavaScript may have room for only one.
import type { AnyNode } from "acorn";
import { insert, replace } from "../../../fixes/layout";
import type { Span, TextEdit } from "../../../source/file";
import { isFunction } from "../syntax/tree";
import type { Head, Loop } from "./head";
import { isLoopStatement, type Script, statementsIn } from "./script";

/** Puts statements before and after one, adding braces where it stands alone. */
export function surround(
  script: Script,
  statement: AnyNode,
  before: readonly string[],
  after: readonly string[],
): TextEdit[] {
  const { layout } = script;
  if (before.length + after.length === 0) return [];
  const parent = script.parentOf(statement);
  if (statementsIn(parent)) {
    return [layout.insertBefore(statement, before), layout.insertAfter(statement, after)];
  }
  const opening = layout.endOfCodeBefore(statement.start);
  const endOfLine = layout.endOfLineAfter(statement.end);
  const closing = isFunction(parent) ? layout.terminator : "";
  if (endOfLine === null || !layout.startsLine(ownerOf(script, statement).start)) {
    return onOneLine(script, statement, before, after);
  }
  const end = layout.newLine(opening) + "}";
  if (layout.startsLine(statement.start)) {
    return [
      insert(opening, " {"),
      layout.insertBefore(statement, before),
      insert(statement.end, closing),
      layout.insertAfter(statement, after),
      insert(endOfLine, end),
    ];
  }
  if (!layout.isOneLine(statement)) return onOneLine(script, statement, before, after);
  const inner = layout.newLine(opening, 1);
  const lines = (list: readonly string[]) =>
    list.map((s) => inner + s + layout.terminator).join("");
  return [
    insert(statement.start, `{${lines(before)}${inner}`),
    insert(statement.end, closing),
    insert(endOfLine, lines(after) + end),
  ];
}

/** The statement whose line a closing brace lines up with. */
function ownerOf(script: Script, statement: AnyNode): AnyNode {
  const owner = script.parentOf(statement);
  const above = script.parentOf(owner);
  return above.type === "IfStatement" && above.alternate === owner ? ownerOf(script, owner) : owner;
}

function onOneLine(
  { layout, file }: Script,
  { start, end }: AnyNode,
  before: readonly string[],
  after: readonly string[],
): TextEdit[] {
  const isTerminated = file.text[end - 1] === ";";
  const tail = after.map((each) => (isTerminated ? ` ${each};` : `; ${each}`)).join("");
  const last = isTerminated || tail === "" ? "" : layout.terminator;
  return [
    insert(start, `{ ${before.map((each) => `${each}; `).join("")}`),
    insert(end, `${tail}${last} }`),
  ];
}

/** Adds statements at the start and at the end of a loop's body. */
export function extendBody(
  script: Script,
  body: AnyNode,
  first: readonly string[],
  last: readonly string[],
): TextEdit[] {
  const statements = statementsIn(body);
  if (!statements) return surround(script, body, first, last);
  if (statements.length === 0) return [];
  const { layout } = script;
  const endOfLine = layout.endOfLineAfter(body.start + 1);
  const lines = first.map((s) => layout.newLine(statements[0]!.start) + s + layout.terminator);
  return [
    endOfLine === null
      ? layout.insertBefore(statements[0]!, first)
      : insert(endOfLine, lines.join("")),
    layout.insertAfter(statements.at(-1)!, last),
  ];
}

/** The statement ahead of which a loop can be prepared, with its labels; null if there is none. */
export function hostOf(script: Script, { node }: Head): AnyNode | null {
  let host = script.statementAt(node);
  if (!isLoopStatement(node)) {
    if (isFunction(script.parentOf(host)) || !script.runsWithStatement(node)) return null;
    const isFirstDeclarator =
      host.type !== "VariableDeclaration" || node.end <= host.declarations[0]!.end;
    if (!isFirstDeclarator || isLoopHead(script, host)) return null;
  }
  while (script.parentOf(host).type === "LabeledStatement") host = script.parentOf(host);
  return host;
}

function isLoopHead(script: Script, statement: AnyNode): boolean {
  const parent = script.parentOf(statement);
  return isLoopStatement(parent) && "body" in parent && parent.body !== statement;
}

/** The statement that is nothing but this loop; null where the loop's value is used. */
export function statementIs(script: Script, head: Head): AnyNode | null {
  if (head.form !== "callback") return head.node;
  const parent = script.parentOf(head.node);
  return head.isForEffect && parent.type === "ExpressionStatement" ? parent : null;
}

/** `var` in a file that knows nothing newer. */
export function declare(script: Script, keyword: "const" | "let", declarator: string): string {
  return `${script.isOldStyle ? "var" : keyword} ${declarator}`;
}

/** Replaces a variable, also where it stands for `name: name`. */
export function replaceUse(script: Script, use: Span, text: string): TextEdit {
  const parent = script.parentOf(script.nodeAt(use));
  const isShorthand = parent.type === "Property" && parent.shorthand;
  return replace(use, isShorthand ? `${script.textOf(use)}: ${text}` : text);
}

/** Takes away a callback's index, where only the removals that are being rewritten used it. */
export function dropIndex({ model, head }: Loop): TextEdit[] {
  if (head.form !== "callback" || !head.element || !head.index || head.alias) return [];
  const isSpent = model.indexUses.every(({ role }) => role === "removal");
  const isLast = head.element.end < head.index.end;
  return isSpent && isLast ? [replace({ start: head.element.end, end: head.index.end }, "")] : [];
}
