import { replace } from "../../../fixes/layout";
import { isPath } from "../../../fixes/loop/code";
import {
  compensationsOf,
  keepingJumpsOf,
  planRoundExits,
  type RoundExit,
} from "../../../fixes/loop/plans";
import type { Rewrite } from "../../../fixes/repair";
import type { TextEdit } from "../../../source/file";
import { readAt } from "./counting";
import type { Loop } from "./head";
import { asStatements } from "./script";
import { walksAll } from "./sieve";
import { declare, dropIndex, extendBody, hostOf, statementIs, surround } from "./statements";

/**
 * A read and a write index. Each round that keeps its element copies it down to the write index,
 * and the array is cut once at the end. So a removal turns into leaving the round, and every other
 * way out of a round gains the copy.
 */
export function onePass(loop: Loop): Rewrite[] {
  const { model, script, head, list } = loop;
  const { element, index } = model.head;
  const host = hostOf(script, head);
  const named = element?.writes.length === 1 ? element.name : null;
  const current = named ?? (index && readAt(loop, index.name));
  if (!host || !current || !statementIs(script, head) || !walksAll(loop)) return [];
  if (
    !isPath(model.collection) ||
    (head.form === "callback" && head.body.type !== "BlockStatement")
  )
    return [];
  const exits = planRoundExits(model)?.map((exit) => leaveRound(loop, exit));
  if (!exits || exits.includes(null)) return [];

  const kept = script.layout.freshName("kept");
  const keep = `${list}[${kept}++] = ${current}`;
  const keepingJumps = keepingJumpsOf(model);
  const endsInRemoval = model.removals.some(({ code }) =>
    asStatements(head.body).includes(script.statementAt(code)),
  );
  if (endsInRemoval && keepingJumps.length === 0) return [];
  const [opening, ...closing] = surround(
    script,
    host,
    [declare(script, "let", `${kept} = 0`)],
    [`${list}.length = ${kept}`],
  );
  const edits = [
    opening!,
    ...(named ? dropIndex(loop) : []),
    ...exits.flatMap((each) => each ?? []),
    ...compensationsOf(model).map((step) => script.layout.remove(script.statementAt(step))),
    ...keepingJumps.flatMap((jump) => surround(script, script.statementAt(jump), [keep], [])),
    ...(endsInRemoval ? [] : extendBody(script, head.body, [], [keep])),
    ...closing,
  ];
  return [{ title: "Remove in one pass, with a read and a write index", edits }];
}

function leaveRound({ script, head }: Loop, { removal, last, jump }: RoundExit): TextEdit[] | null {
  const { layout } = script;
  const statement = script.statementAt(removal.code);
  const block = script.parentOf(statement);
  if (statement.type !== "ExpressionStatement" || !script.runsWithStatement(removal.code))
    return null;
  if (jump || (block === head.body && block.type === "BlockStatement"))
    return [layout.remove(statement)];
  const next = head.form === "callback" ? "return" : "continue";
  return last
    ? [layout.remove(statement), layout.insertAfter(script.statementAt(last), [next])]
    : [replace(removal.code, next)];
}
