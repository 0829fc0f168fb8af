// Two fixes that leave each element the index that it had at the start.
import { replace } from "../../../fixes/layout";
import { isPath, isValueUsed } from "../../../fixes/loop/code";
import type { Removal } from "../../../fixes/loop/model";
import { canOffset, slotUsesOf } from "../../../fixes/loop/plans";
import type { Rewrite } from "../../../fixes/repair";
import { contains, type Span, type TextEdit } from "../../../source/file";
import { isFunction } from "../syntax/tree";
import type { Loop } from "./head";
import { copyNameOf, redirect } from "./redirect";
import { declare, hostOf, statementIs, surround } from "./statements";
import { copyOf } from "./walk-copy";

/** Takes the removals so far off each slot that the loop names. */
export function offsetIndex(loop: Loop): Rewrite[] {
  const { model, script } = loop;
  const removed = script.layout.freshName("removed");
  const headEdits = canOffset(model) ? keepRounds(loop, removed) : null;
  if (!headEdits) return [];
  const uses = slotUsesOf(model).map(({ code }) => code);
  const inline = model.removals.filter((removal) => countsInline(loop, removal));
  const readsAfter = ({ code }: Removal) =>
    uses.some((use) => use.start >= code.end && contains(script.statementAt(code), use));
  if (inline.some(readsAfter)) return [];
  const stepAt = (use: Span) => (inline.some(({ slot }) => contains(slot!, use)) ? "++" : "");
  const edits = [
    ...headEdits,
    ...uses
      .filter((use) => !headEdits.some((edit) => contains(edit, use)))
      .map((use) => lowered(loop, use, removed + stepAt(use))),
    ...model.removals
      .filter((each) => !inline.includes(each))
      .flatMap(({ code }) => surround(script, script.statementAt(code), [], [`${removed}++`])),
  ];
  return [{ title: "Allow for the elements already removed", edits }];
}

/** Where no statement can follow a removal, it counts itself in its own argument. */
function countsInline({ script }: Loop, { code }: Removal): boolean {
  const statement = script.statementAt(code);
  const isResult = statement.type === "ReturnStatement" || isFunction(script.parentOf(statement));
  return isResult || !script.runsWithStatement(code);
}

/** Makes the loop go round once for each element that there was at the start. */
function keepRounds(loop: Loop, removed: string): TextEdit[] | null {
  const { model, script, head } = loop;
  const counter = declare(script, "let", `${removed} = 0`);
  if (model.walked === "list" && head.form !== "counted") {
    return redirect(loop, copyNameOf(loop), copyOf(loop), [counter]);
  }
  const host = hostOf(script, head);
  if (!host) return null;
  if (model.walked !== "list" || head.form !== "counted" || !head.isLive) {
    return surround(script, host, [counter], []);
  }
  const count = script.layout.freshName("count");
  const total = declare(script, "const", `${count} = ${script.textOf(head.bound!)}`);
  return [...surround(script, host, [total, counter], []), replace(head.bound!, count)];
}

function lowered({ script }: Loop, use: Span, removed: string): TextEdit {
  // The key of a `for…in` is a number only once it has been converted.
  const node = script.nodeAt(use);
  const parent = script.parentOf(node);
  const converts =
    parent.type === "CallExpression" && /^(Number|parseInt)$/.test(script.textOf(parent.callee));
  const index =
    converts || (parent.type === "UnaryExpression" && parent.operator === "+") ? parent : node;
  const difference = `${script.textOf(index)} - ${removed}`;
  const standsAlone = /^(Member|Call)Expression$/.test(script.parentOf(index).type);
  return replace(index, standsAlone ? difference : `(${difference})`);
}

/** Notes each slot to remove, once however often a round names it, and removes them at the end. */
export function removeAfter({ model, script, head }: Loop): Rewrite[] {
  const { removals, target, name } = model;
  const host = statementIs(script, head) && hostOf(script, head);
  const isPlain = removals.every(({ at, code }) => at === "cursor" && !isValueUsed(code));
  if (!host || !isPlain || !isPath(target)) return [];
  const [gone, slot] = [script.layout.freshName("gone"), script.layout.freshName("slot")];
  const removal = `${script.textOf(script.expressionAt(target))}.splice(${slot}, 1)`;
  const [start, note, sweep] = script.isOldStyle
    ? [
        "[]",
        (index: string) => `${gone}[${index}] = true`,
        `for (var ${slot} = ${gone}.length - 1; ${slot} >= 0; ${slot}--) if (${gone}[${slot}])`,
      ]
    : [
        `new Set${script.isTyped ? "<number>" : ""}()`,
        (index: string) => `${gone}.add(${index})`,
        `for (const ${slot} of Array.from(${gone}).sort((a, b) => b - a))`,
      ];
  const notes = removals.map(({ code, slot: index }) => {
    const call = script.nodeAt(code);
    const argument = "arguments" in call && call.arguments.find((each) => contains(each, index!));
    return replace(code, note(script.textOf(argument || index!)));
  });
  const [opening, ...closing] = surround(
    script,
    host,
    [declare(script, "const", `${gone} = ${start}`)],
    [`${sweep} ${removal}`],
  );
  return [{ title: `Remove from ${name} after the loop`, edits: [opening!, ...notes, ...closing] }];
}
