// Gives each of a planner's attempts its host: libraries, installed packages, JSON files and globals.
import type { Attempt, AttemptResult, Planner, PlanRequest } from "../../../../inspect/plan";
import { callsEntry } from "../../plan/assemble/entry";
import { Equipment } from "./equipment";
import { type Needs, needsOf } from "./needs";

export function withHost(planner: Planner): Planner {
  return async function* (request) {
    const equipment = new Equipment(request);
    const plan = planner(request);
    let next = await plan.next();
    const real = next.done ? undefined : await realRun(planner, request, next.value, equipment);
    if (real && isConclusive(real, yield real.attempt)) return;
    while (!next.done) {
      const { snippet } = next.value;
      const needs = request.data === "as-is" ? needsOf(snippet, request.file) : undefined;
      next = await plan.next(yield await equipment.equip(next.value, needs));
    }
  };
}

/**
 * The program as its own host would run it, with nothing generated or stood in for. It is tried
 * first where the planner would make something up, but only if the run has all that it needs.
 */
async function realRun(
  planner: Planner,
  request: PlanRequest,
  planned: Attempt,
  equipment: Equipment,
): Promise<{ attempt: Attempt; needs: Needs } | undefined> {
  if (request.data !== "best" || callsEntry(planned.snippet)) return undefined;
  const isMadeUp = planned.inputs.some(({ origin }) => origin !== "file" && origin !== "user");
  if (!isMadeUp && !equipment.mayUseGlobals(planned.snippet)) return undefined;
  const asItIs = isMadeUp ? (await planner({ ...request, data: "as-is" }).next()).value : planned;
  const needs = asItIs && needsOf(asItIs.snippet, request.file);
  if (!needs || !(await equipment.hasAll(needs))) return undefined;
  if (!isMadeUp && needs.globals.length === 0) return undefined;
  return { attempt: await equipment.equip(asItIs, needs), needs };
}

/** A whole file that walks no collection is still done, unless it may have wanted a fuller page. */
function isConclusive(
  { attempt, needs }: { attempt: Attempt; needs: Needs },
  { visits, ending }: AttemptResult,
): boolean {
  const isRun = attempt.focus === null && ending.outcome === "finished";
  return visits > 0 || (isRun && needs.prints && !needs.globals.includes("document"));
}
