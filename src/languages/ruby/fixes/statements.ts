// Adds to statements, turning a modifier into a block where one no longer fits.
import { insert, replace } from "../../../fixes/layout";
import { isPath, isValueUsed } from "../../../fixes/loop/code";
import { statementOf } from "../../../fixes/loop/flow";
import type { Code } from "../../../ir/code";
import type { TextEdit } from "../../../source/file";
import * as prism from "../syntax/tree";
import type { Loop, WalkHead } from "./head";
import { isConditional, type Script } from "./script";

/**
 * Adds a statement that runs right after the one that holds a node. Null where there is no room
 * for one. A modifier's test moves ahead of the statement, and takes with it those of the `others`
 * that lie within it.
 */
export function follow(
  script: Script,
  code: Code,
  added: string,
  others: readonly TextEdit[] = [],
): TextEdit[] | null {
  const { layout } = script;
  const statement = statementOf(code);
  // In a test, it does not run whenever the statement does.
  if (statement !== code && statement.kind === "branch") return null;
  const { start, end } = statement;
  const list = script.parentOf(script.nodeAt(statement));
  if (script.isOpenList(list)) return [layout.insertAfter({ start, end }, [added])];
  const modifier = script.parentOf(list);
  const isModifier = isConditional(modifier) && script.spanOf(modifier).start === start;
  if (!isModifier || script.statementOf(modifier) !== modifier) {
    return isValueUsed(statement) ? null : [insert(start, "("), insert(end, `; ${added})`)];
  }

  const whole = script.spanOf(modifier);
  const tail = { start: end, end: whole.end };
  const test = layout.editedText(tail, others).replace(/^[\s\\]+/, "");
  const endOfLine = layout.endOfLineAfter(whole.end);
  if (!layout.startsLine(start) || endOfLine === null) {
    return [insert(start, `${test} then `), replace(tail, `; ${added} end`)];
  }
  const inner = layout.newLine(start, 1);
  return [
    insert(start, test + inner),
    replace(tail, ""),
    insert(endOfLine, `${inner}${added}${layout.newLine(start)}end`),
  ];
}

export function isStatement({ script, head }: Loop): boolean {
  return script.statementOf(head.node) === head.node;
}

/** Adds statements ahead of the loop's own. */
export function precede({ script, head }: Loop, statements: readonly string[]): TextEdit {
  return script.layout.insertBefore(script.spanOf(script.statementOf(head.node)), statements);
}

/** Adds statements at the start of the loop's body. */
export function openBody({ script, body }: Loop, statements: readonly string[]): TextEdit[] {
  const hasRoom = body instanceof prism.StatementsNode && statements.length > 0;
  return hasRoom ? [script.layout.insertBefore(script.spanOf(body), statements)] : [];
}

/**
 * `each` gives its receiver. Where that value counts and the loop now walks something else, these
 * edits give the collection again. Null where that cannot be done.
 */
export function keepValue(loop: Loop): TextEdit[] | null {
  const { model, script, head, list } = loop;
  const givesReceiver =
    head.form === "walk" &&
    /^(reverse_)?each(?!_with_object)\w*(\.with_index)?$/.test(head.methods);
  const span = model.head.loop;
  if (!givesReceiver || !isValueUsed(span)) return [];
  if (!isPath(model.collection)) return null;
  return [
    isStatement(loop)
      ? script.layout.insertAfter(span, [list])
      : insert(span.end, `.then { ${list} }`),
  ];
}

/** Calls methods on what a loop walks, which may need parentheses for it. */
export function chain({ model, script }: Loop, head: WalkHead, methods: string): TextEdit[] {
  if (!head.receiver) return [insert(model.head.loop.start, `${methods}.`)];
  const { start, end } = script.spanOf(head.receiver);
  const parent = script.parentOf(head.receiver);
  if (parent instanceof prism.CallNode) {
    return [insert(end, `${parent.isSafeNavigation() ? "&." : "."}${methods}`)];
  }
  return isPath(model.collection)
    ? [insert(end, `.${methods}`)]
    : [insert(start, "("), insert(end, `).${methods}`)];
}
