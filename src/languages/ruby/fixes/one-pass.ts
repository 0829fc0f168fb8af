// The fixes that ask a block about each element: `delete_if`, `partition` and `reject`.
import { replace } from "../../../fixes/layout";
import { codeAt, effectOf, findAll, isPath, isValueUsed } from "../../../fixes/loop/code";
import { keepingJumpsOf, planRoundExits, type RoundExit } from "../../../fixes/loop/plans";
import { isCurrent } from "../../../fixes/loop/removals";
import type { Rewrite } from "../../../fixes/repair";
import { contains, type TextEdit } from "../../../source/file";
import type { Node } from "../syntax/tree";
import type { Loop } from "./head";
import { isConditional, otherBranchOf } from "./script";
import { type Sieve, sieveOf, verdictOf } from "./sieve";
import { isStatement } from "./statements";

/** `delete_if` gives its receiver, as `each` does; `reject!` would give nil where nothing went. */
export function onePass(loop: Loop): Rewrite[] {
  const sieve = sieveOf(loop);
  if (!sieve) return [];
  const verdict = verdictOf(loop, sieve);
  if (verdict?.onRemove.length !== 0) return withEffects(loop, sieve);
  const keeper = isValueUsed(loop.model.head.loop) ? "keep_if" : "select!";
  const method = verdict.removesIfTrue ? "delete_if" : keeper;
  const edits = [...sieve.head(method), ...verdict.edits];
  return [{ title: `Remove in one pass with ${method}`, edits }];
}

/** The body stays. A round that removed now ends in true, and every other in nil or false. */
function withEffects(loop: Loop, sieve: Sieve): Rewrite[] {
  const { model, script, body } = loop;
  const last = sieve.statements.at(-1);
  const exits = planRoundExits(model);
  const givesValue = keepingJumpsOf(model).some((jump) => !contains(jump.value, jump));
  if (!last || !exits || givesValue) return [];
  const branch = script.parentOf(script.nodeAt(exits[0]!.removal.code));
  const endsInTrue =
    exits.length === 1 &&
    (branch === body ||
      (isConditional(last) && !otherBranchOf(last) && branch === last.statements));
  const verdicts = exits.map((each) => asVerdict(loop, each, endsInTrue ? "true" : "next true"));
  if (verdicts.includes(null)) return [];
  const changed = verdicts.flatMap((each) => each ?? []);
  const edits = [
    ...sieve.head("delete_if"),
    ...sieve.renames.filter((rename) => !changed.some((edit) => contains(edit, rename))),
    ...changed,
    ...(endsInTrue ? [] : [script.layout.insertAfter(script.spanOf(last), ["false"])]),
  ];
  return [{ title: "Remove in one pass with delete_if", edits }];
}

function asVerdict({ script }: Loop, exit: RoundExit, verdict: string): TextEdit[] | null {
  const { layout } = script;
  const { code } = exit.removal;
  if (code.parent?.kind !== "sequence") return null;
  if (exit.jump) return [layout.remove(code), replace(exit.jump, "next true")];
  if (!exit.last) return [replace(code, verdict)];
  const hasRoom = script.isOpenList(script.parentOf(script.nodeAt(code)));
  return hasRoom ? [layout.remove(code), layout.insertAfter(exit.last, [verdict])] : null;
}

export function newCollection(loop: Loop): Rewrite[] {
  const sieve = sieveOf(loop);
  const verdict = sieve && verdictOf(loop, sieve);
  if (verdict?.onRemove.length !== 0 || !isStatement(loop)) return [];
  const method = verdict.removesIfTrue ? "reject" : "select";
  const edits = [...sieve!.head(method, `${loop.list} = `), ...verdict.edits];
  return [{ title: `Build a new array with ${method}`, edits }];
}

/** For a loop that moves its matches to another array. Both arrays stay the objects they were. */
export function partition(loop: Loop): Rewrite[] {
  const { model, script, list } = loop;
  const { layout } = script;
  const sieve = sieveOf(loop);
  const verdict = sieve && verdictOf(loop, sieve);
  const destination = verdict?.onRemove.length === 1 && destinationOf(loop, verdict.onRemove[0]!);
  if (!destination || !isStatement(loop)) return [];
  const [taken, kept] = [layout.freshName("taken"), layout.freshName("kept")];
  const halves = verdict.removesIfTrue ? `${taken}, ${kept}` : `${kept}, ${taken}`;
  const edits = [
    ...sieve!.head("partition", `${halves} = `),
    ...verdict.edits,
    layout.insertAfter(model.head.loop, [
      `${destination}.concat(${taken})`,
      `${list}.replace(${kept})`,
    ]),
  ];
  return [{ title: "Split into taken and kept with partition", edits }];
}

function destinationOf({ model, script }: Loop, statement: Node): string | null {
  const call = codeAt(model.head.body, script.spanOf(statement));
  if (call?.kind !== "call" || effectOf(call) !== "append" || !call.receiver) return null;
  const { receiver, args } = call;
  const isFixed = isPath(receiver) && findAll(receiver, ({ kind }) => kind === "slot").length === 0;
  return isFixed && args.length === 1 && isCurrent(model, args[0]!)
    ? script.textOf(receiver)
    : null;
}
