// Prints the fixes for a bound one too far, and for an index that never moves.
import { insert, replace } from "../../../fixes/layout";
import { loweredLimit, planAdvance, planOverrun } from "../../../fixes/loop/slips";
import type { Rewrite } from "../../../fixes/repair";
import type { TextEdit } from "../../../source/file";
import type { Loop } from "./head";
import { extendBody, hostOf, surround } from "./statements";

export function stopAtEnd({ model, script }: Loop): Rewrite[] {
  const overrun = planOverrun(model)!;
  const comparison = overrun.limit.parent;
  const edit =
    overrun.isInclusiveLength && comparison?.kind === "operation"
      ? script.layout.toggleEquality(comparison.operands)
      : replace(overrun.limit, loweredLimit(model, overrun));
  const verb = model.head.stride > 0 ? "Stop" : "Start";
  return [{ title: `${verb} at the last element of ${model.name}`, edits: [edit] }];
}

export function advance({ model, script, head }: Loop): Rewrite[] {
  const { jumps, atEnd, orElse } = planAdvance(model)!;
  const { index, stride } = model.head;
  const operator = stride > 0 ? "+" : "-";
  const step =
    index!.name +
    (Math.abs(stride) === 1 ? operator + operator : ` ${operator}= ${Math.abs(stride)}`);
  const title = `Add ${step} to each round`;
  const { node } = head;
  if (
    node.type === "ForStatement" &&
    atEnd &&
    model.removals.length === 0 &&
    index!.writes.length === 1
  ) {
    const closing = script.layout.endOfCodeBefore(node.body.start) - 1;
    return [{ title, edits: [insert(script.layout.endOfCodeBefore(closing), ` ${step}`)] }];
  }
  const edits = [
    ...jumps.flatMap((jump) => surround(script, script.statementAt(jump), [step], [])),
    ...(atEnd ? extendBody(script, head.body, [], [step]) : []),
  ];
  const otherwise = orElse && script.nodeAt(orElse);
  if (!otherwise) return [{ title, edits }];
  if (otherwise.type !== "IfStatement") return [];
  const { layout } = script;
  const [outer, inner] = [layout.newLine(otherwise.start), layout.newLine(otherwise.start, 1)];
  const hasBraces = otherwise.consequent.type === "BlockStatement";
  const added = hasBraces
    ? insert(otherwise.end, ` else {${inner}${step}${layout.terminator}${outer}}`)
    : layout.insertAfter(otherwise, [`else ${step}`]);
  return [{ title: `Add ${step} to the other rounds`, edits: [...edits, added] }];
}

/** The loop's test is made to do what the head or the body fails to. */
export function referenceForSlip({ model, script, head, list }: Loop, reading: string): TextEdit[] {
  if (head.form !== "counted") return [];
  const { stride, collection } = model.head;
  const index = model.head.index!.name;
  const test = script.expressionAt(head.test);
  const after = (text: string) => replace(test, `(${text}(${script.textOf(test)}))`);
  if (reading === "in-range") {
    const last = `${list}.length - ${1 + planOverrun(model)!.margin}`;
    return [
      after(stride > 0 ? `${index} <= ${last} && ` : `${index} = Math.min(${index}, ${last}), `),
    ];
  }
  const state = `[${index}, ${collection ? `${list}.length` : 0}].join()`;
  return [
    insert(hostOf(script, head)!.start, `var __fixState = ${head.testsFirst ? "null" : state}; `),
    after(`__fixState === ${state} && (${index} += ${stride}), __fixState = ${state}, `),
  ];
}
