import { replace } from "../../../fixes/layout";
import { isPath } from "../../../fixes/loop/code";
import type { Rewrite } from "../../../fixes/repair";
import type { Loop } from "./head";
import { dropIndex } from "./statements";

/** Asks where the element stands now, in place of an index that has gone stale. */
export function findAgain(loop: Loop): Rewrite[] {
  const { model, script } = loop;
  const { head, removals, indexUses, target } = model;
  const isPlain = removals.every(
    (each) => each.at === "cursor" && each.isSingle && !each.isDelegated,
  );
  if (!head.element || !isPlain || !isPath(target)) return [];
  if (indexUses.some(({ role }) => role === "element")) return [];
  const search = `${script.textOf(script.expressionAt(target))}.indexOf(${head.element.name})`;
  const edits = [...removals.map(({ slot }) => replace(slot!, search)), ...dropIndex(loop)];
  return [{ title: `Look ${head.element.name} up again before removing it`, edits }];
}
