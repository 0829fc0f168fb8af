// Prints the fixes for a bound one too far, and for an index that never moves.
import { insert, replace } from "../../../fixes/layout";
import { loweredLimit, planAdvance, planOverrun } from "../../../fixes/loop/slips";
import type { Rewrite } from "../../../fixes/repair";
import type { TextEdit } from "../../../source/file";
import * as prism from "../syntax/tree";
import { type Loop, rangeOf, withoutBlock } from "./head";
import { statementsIn } from "./script";

export function stopAtEnd(loop: Loop): Rewrite[] {
  const { model, script, head } = loop;
  const { range, lowest } = head.form === "range" ? rangeOf(head) : { range: null, lowest: 0 };
  const overrun = planOverrun(model, lowest);
  if (!overrun) return [];
  const { limit, isInclusiveLength } = overrun;
  const lowered = loweredLimit(model, overrun);
  const isArgument = range instanceof prism.CallNode && limit.start > script.spanOf(range).start;
  const isOperand = range && !isArgument;
  let edit = replace(limit, isOperand && lowered.includes(" ") ? `(${lowered})` : lowered);
  if (isInclusiveLength && range instanceof prism.RangeNode) {
    edit = replace(script.spanOf(range.operatorLoc), "...");
  } else if (isInclusiveLength && limit.parent?.kind === "operation") {
    edit = script.layout.toggleEquality(limit.parent.operands);
  }
  const verb = model.head.stride > 0 ? "Stop" : "Start";
  return [{ title: `${verb} at the last element of ${model.name}`, edits: [edit] }];
}

export function advance({ model, script, body }: Loop): Rewrite[] {
  const { jumps, atEnd, orElse } = planAdvance(model)!;
  const { index, stride } = model.head;
  const step = `${index!.name} ${stride > 0 ? "+" : "-"}= ${Math.abs(stride)}`;
  const last = statementsIn(body).at(-1);
  if (!last || !script.isOpenList(body!)) return [];
  const edits = jumps.map((jump) =>
    script.isOpenList(script.parentOf(script.nodeAt(jump)))
      ? script.layout.insertBefore(jump, [step])
      : replace(jump, `(${step}; ${script.textOf(jump)})`),
  );
  if (atEnd) edits.push(script.layout.insertAfter(script.spanOf(last), [step]));
  if (!orElse) return [{ title: `Add ${step} to each round`, edits }];
  const { layout } = script;
  const closing =
    last instanceof prism.IfNode && last.endKeywordLoc && script.spanOf(last.endKeywordLoc);
  if (!closing) return [];
  const added = `else${layout.newLine(orElse.start, 1)}${step}${layout.newLine(orElse.start)}`;
  return [
    { title: `Add ${step} to the other rounds`, edits: [...edits, insert(closing.start, added)] },
  ];
}

/** The loop's test, or its range, is made to do what the head or the body fails to. */
export function referenceForSlip({ model, script, head, list }: Loop, reading: string): TextEdit[] {
  const { stride, collection } = model.head;
  const last = `${list}.size - ${1 + (planOverrun(model)?.margin ?? 0)}`;
  if (head.form === "range") {
    const numbers = withoutBlock(script, head.numbers);
    const each = head.numbers === head.node ? ".each" : "";
    return [
      replace(numbers, `(${script.textOf(numbers)}).reject { |__fix_n| __fix_n > ${last} }${each}`),
    ];
  }
  if (head.form !== "while") return [];
  const index = model.head.index!.name;
  const after = (text: string) => replace(head.test, `(${text}; ${script.textOf(head.test)})`);
  if (reading === "in-range") {
    return [
      after(stride > 0 ? `break if ${index} > ${last}` : `${index} = [${index}, ${last}].min`),
    ];
  }
  const state = `[${index}, ${collection ? `${list}.size` : 0}]`;
  return [
    insert(script.spanOf(script.statementOf(head.node)).start, "__fix_state = nil; "),
    after(`${index} += ${stride} if __fix_state == ${state}; __fix_state = ${state}`),
  ];
}
