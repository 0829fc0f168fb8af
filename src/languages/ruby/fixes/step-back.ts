import { replace } from "../../../fixes/layout";
import { restOfRound } from "../../../fixes/loop/flow";
import { planLiveBound, planStepsBack } from "../../../fixes/loop/plans";
import type { Rewrite } from "../../../fixes/repair";
import type { Loop } from "./head";
import { follow } from "./statements";

/** Lowers the index of a `while` after each removal, so that the round's own step undoes it. */
export function stepBack(loop: Loop): Rewrite[] {
  const { model, script, head } = loop;
  if (head.form !== "while") return model.rule === "skipped-pair" ? redo(loop) : [];
  const [plan, bounds] = [planStepsBack(model), planLiveBound(model)];
  if (!plan || !bounds || plan.some(({ leaves, isUncertain }) => leaves || isUncertain)) return [];
  const index = model.head.index!.name;
  const steps = plan.map(({ anchor, amount }) => follow(script, anchor, `${index} -= ${amount}`));
  if (steps.includes(null) || !model.removals.every(({ code }) => follow(script, code, "")))
    return [];
  const edits = bounds.flatMap(({ bound, value, write, isOnlyTested }) => [
    replace(bound, script.textOf(value)),
    ...(isOnlyTested ? [script.layout.remove(write)] : []),
  ]);
  const title =
    plan.length > 0
      ? `Step ${index} back after the removal`
      : `Read the size of ${model.name} in each round`;
  return [{ title, edits: [...edits, ...steps.flatMap((each) => each ?? [])] }];
}

/** A block cannot lower its index, but it can run again on the same element. */
function redo({ model, script }: Loop): Rewrite[] {
  const [removal, other] = model.removals;
  if (removal?.at !== "next" || other) return [];
  const { statements, jump } = restOfRound(model.head, removal.code);
  const edits = statements.length === 0 && !jump ? follow(script, removal.code, "redo") : null;
  return edits ? [{ title: "Compare again after the removal, with redo", edits }] : [];
}
