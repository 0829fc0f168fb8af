// The fixes that give a loop one round, and one index, for each element that there was at the start.
import { replace } from "../../../fixes/layout";
import { isPath, isValueUsed } from "../../../fixes/loop/code";
import { canOffset, slotUsesOf } from "../../../fixes/loop/plans";
import type { Rewrite } from "../../../fixes/repair";
import { contains, type TextEdit } from "../../../source/file";
import type { Loop } from "./head";
import { chain, follow, isStatement, keepValue, precede } from "./statements";

/** For a `while` that only counts its rounds, against a size that each round changes. */
export function countFirst(loop: Loop): Rewrite[] {
  const { script, head } = loop;
  if (head.form !== "while" || !head.isLive || !head.bound) return [];
  const count = script.layout.freshName("rounds");
  const edits = [
    precede(loop, [`${count} = ${script.textOf(head.bound)}`]),
    replace(head.bound, count),
  ];
  return [{ title: "Count the rounds before the loop", edits }];
}

/** Takes the removals so far off each slot that the loop names. */
export function offsetIndex(loop: Loop): Rewrite[] {
  const { model, script } = loop;
  const rounds = canOffset(model) ? keepRounds(loop) : null;
  if (!rounds) return [];
  const removed = script.layout.freshName("removed");
  const lowered = slotUsesOf(model).map(({ code }) => {
    const difference = `${script.textOf(code)} - ${removed}`;
    const user = code.parent;
    const isArgument = user?.kind === "call" && user.receiver !== code && /^\w/.test(user.name);
    return replace(code, isArgument || user?.kind === "slot" ? difference : `(${difference})`);
  });
  const counts = model.removals.map(({ code }) => follow(script, code, `${removed} += 1`, lowered));
  if (counts.includes(null)) return [];
  const counting = counts.flatMap((each) => each ?? []);
  const standing = lowered.filter((edit) => !counting.some((moved) => contains(moved, edit)));
  const edits = [precede(loop, [`${removed} = 0`]), ...counting, ...standing, ...rounds];
  return [{ title: "Allow for the elements already removed", edits }];
}

function keepRounds(loop: Loop): TextEdit[] | null {
  const { model, head } = loop;
  if (model.walked !== "list" || head.form === "range") return [];
  if (head.form === "while") return [...(countFirst(loop)[0]?.edits ?? [])];
  const value = keepValue(loop);
  return value && [...chain(loop, head, "dup"), ...value];
}

/** Notes each slot to remove, once however often a round names it, and removes them at the end. */
export function removeAfter(loop: Loop): Rewrite[] {
  const { model, script, list } = loop;
  const { removals, target, head } = model;
  const isPlain = removals.every(({ at, code }) => at === "cursor" && !isValueUsed(code));
  const value = keepValue(loop);
  if (!isPlain || !isPath(target) || !isStatement(loop) || !value) return [];
  const [gone, slot] = [script.layout.freshName("gone"), script.layout.freshName("slot")];
  const changed = target === model.collection ? list : script.textOf(target);
  const sweep = `${gone}.uniq.sort.reverse_each { |${slot}| ${changed}.delete_at(${slot}) }`;
  const edits = [
    precede(loop, [`${gone} = []`]),
    ...removals.map(({ code, slot: index }) =>
      replace(code, `${gone}.push(${script.textOf(index!)})`),
    ),
    script.layout.insertAfter(head.loop, [sweep]),
    ...value,
  ];
  return [{ title: `Remove from ${model.name} after the loop`, edits }];
}
