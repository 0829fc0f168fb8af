import type { AnyNode } from "acorn";
import { insert } from "../../../fixes/layout";
import { findAll, isPath } from "../../../fixes/loop/code";
import { planStepsBack, type StepBack } from "../../../fixes/loop/plans";
import type { Rewrite } from "../../../fixes/repair";
import type { TextEdit } from "../../../source/file";
import { isFunction } from "../syntax/tree";
import { followLength } from "./bound";
import { canCount, countingEdits, readAt } from "./counting";
import type { Loop } from "./head";
import { isLoopStatement, statementsIn } from "./script";
import { declare, statementIs, surround } from "./statements";

const COUNTING_TITLE = "Count with an index, and step it back after the removal";

/** Lowers the index after each removal, so that the next round reads the element that moved up. */
export function stepBack(loop: Loop): Rewrite[] {
  const { model, script, head, list } = loop;
  if (model.head.callback && head.form === "callback" && !head.callback) return callByIndex(loop);
  const plan = head.form === "counted" || canCount(loop) ? planStepsBack(model) : null;
  const steps = plan?.map((step) => stepEdits(loop, step));
  if (!plan || !steps || steps.includes(null)) return [];
  const index = model.head.index!.name;
  const headEdits =
    head.form === "counted"
      ? followLength(loop, list)
      : countingEdits(loop, ` = 0; ${index} < ${list}.length; ${index}++`);
  if (!headEdits) return [];
  const leaving = plan.filter(({ leaves }) => leaves);
  const premise = leaving.flatMap(({ anchor }) =>
    surround(script, script.statementAt(anchor), [], ["break"]),
  );
  const edits = [...headEdits, ...steps.flatMap((each) => each ?? [])];
  const stepping = `Step ${index} back after the removal${leaving[0] ? ", and leave the inner loop" : ""}`;
  const counted = plan.length > 0 ? stepping : `Read the length of ${model.name} in each round`;
  return [{ title: head.form === "counted" ? counted : COUNTING_TITLE, edits, premise }];
}

function stepEdits(loop: Loop, plan: StepBack): TextEdit[] | null {
  const { model, script, head } = loop;
  const { removal, amount, leaves, isUncertain } = plan;
  const [statement, anchor] = [script.statementAt(removal.code), script.statementAt(plan.anchor)];
  // An inner callback can neither be left by `break`, nor be trusted to run within the round.
  if (script.ancestorsOf(statement, head.body).some(isFunction)) return null;
  if (leaves && !canBreak(loop, anchor)) return null;
  if (!script.runsWithStatement(removal.code)) {
    const isPlain = removal.slot?.kind === "name" && removal.at === "cursor" && amount === 1;
    return isPlain && anchor === statement && !leaves ? [insert(removal.slot.end, "--")] : null;
  }
  const index = model.head.index!.name;
  const step = amount === 1 ? `${index}--` : `${index} -= ${amount}`;
  if (!isUncertain) return surround(script, anchor, [], leaves ? [step, "break"] : [step]);
  const { measure, test } = lengthCheck(loop);
  return surround(script, statement, [measure], [`if (${test}) ${step}`]);
}

function canBreak({ script }: Loop, statement: AnyNode): boolean {
  const catchesBreak = (node: AnyNode) => isLoopStatement(node) || node.type === "SwitchStatement";
  return isLoopStatement(script.ancestorsOf(statement).find(catchesBreak)!);
}

function lengthCheck({ script, list }: Loop) {
  const before = script.layout.freshName("lengthBefore");
  return {
    measure: declare(script, "const", `${before} = ${list}.length`),
    test: `${list}.length < ${before}`,
  };
}

/** For `items.forEach(drop)`, where `drop` removes at the index that it is given. */
function callByIndex(loop: Loop): Rewrite[] {
  const { model, script, head, list } = loop;
  const { layout } = script;
  const statement = statementIs(script, head);
  if (head.form !== "callback" || !head.isMethod || head.node.arguments.length > 1) return [];
  if (!statement || !statementsIn(script.parentOf(statement)) || !isPath(model.collection))
    return [];
  const { callback, body } = model.head;
  const index = layout.freshName("index");
  const count = findAll(
    callback!,
    (code) => code.kind === "argument" && code.parent?.parent === body,
  ).length;
  const values = [readAt(loop, index), index, list].slice(0, count);
  const { measure, test } = lengthCheck(loop);
  const lines = [
    measure,
    `${script.textOf(head.argument)}(${values.join(", ")})`,
    `if (${test}) ${index}--`,
  ];
  const text = [
    `for (${declare(script, "let", index)} = 0; ${index} < ${list}.length; ${index}++) {`,
    ...lines.map((line) => layout.newLine(statement.start, 1) + line + layout.terminator),
    `${layout.newLine(statement.start)}}`,
  ].join("");
  return [{ title: COUNTING_TITLE, edits: [layout.rewrite(statement, text, [])] }];
}
