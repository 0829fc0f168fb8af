import type { LimitName, Limits } from "../../sandbox/limits";
import { counted, numeral } from "./words";

export function tellLimit(limit: LimitName, limits: Limits): string {
  if (limit === "cancelled") return "The run was cancelled";
  if (limit === "no progress") return "The run was stopped, since it would never end";
  const amount = {
    time: `time limit of ${counted(limits.seconds, "second")}`,
    steps: `limit of ${counted(limits.steps, "step")}`,
    memory: `memory limit of ${numeral(limits.megabytes)} MB`,
    output: `output limit of ${counted(limits.outputCharacters, "character")}`,
    "trace size": "limit on the trace's size, which grows with the limit on steps",
  }[limit];
  return `The run was stopped at the ${amount}`;
}
