import type { AnyNode } from "acorn";
import { replace } from "../../../fixes/layout";
import { usesOf } from "../../../fixes/loop/code";
import type { Rewrite } from "../../../fixes/repair";
import { contains, type TextEdit } from "../../../source/file";
import { canCount, countingEdits } from "./counting";
import type { CountedHead, Loop } from "./head";

/** Going down, a removal only moves elements that have had their turn. */
export function walkBackwards(loop: Loop): Rewrite[] {
  const { model, head, list } = loop;
  const index = model.head.index!.name;
  const edits =
    head.form === "counted"
      ? countDown(loop, head, index)
      : canCount(loop) && countingEdits(loop, ` = ${list}.length - 1; ${index} >= 0; ${index}--`);
  return edits ? [{ title: "Loop backwards", edits }] : [];
}

function countDown({ model, script }: Loop, head: CountedHead, index: string): TextEdit[] | null {
  const { node, bound } = head;
  if (node.type !== "ForStatement" || !node.init || !node.update || !bound) return null;
  const { test } = node;
  if (model.head.stride !== 1 || test?.type !== "BinaryExpression" || test.operator !== "<")
    return null;
  const start = startOf(node.init);
  const isReadLater = usesOf(model.head.index, model.program.main.root).some(
    (use) => use.start > node.end,
  );
  if (start?.type !== "Literal" || isReadLater || !contains(test.right, bound)) return null;
  if (node.update.type === "SequenceExpression" || bound.kind === "operation") return null;
  return [
    replace(start, `${script.textOf(bound)} - 1`),
    replace(test, `${index} >= ${script.textOf(start)}`),
    replace(node.update, `${index}--`),
  ];
}

function startOf(init: AnyNode): AnyNode | undefined {
  if (init.type === "AssignmentExpression") return init.right;
  const isSole = init.type === "VariableDeclaration" && init.declarations.length === 1;
  return isSole ? (init.declarations[0]!.init ?? undefined) : undefined;
}
