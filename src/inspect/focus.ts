import { overlaps, type Place } from "../source/file";
import { type Group, groupIncidents } from "../trace/findings/groups";
import type { Incident } from "../trace/store/incidents";
import type { Run } from "../trace/store/run";
import type { Trace } from "../trace/trace";
import type { Attempt } from "./plan";

/** The part of a trace that the user asked about. */
export interface Focused {
  /** The runs of the loops in focus, and of the loops around those. */
  readonly runs: readonly Run[];
  readonly enclosing: readonly Run[];
  readonly groups: readonly Group[];
}

/** Whether the loops took a step, and no error or limit cut one of them short. */
export function ranToEnd(runs: readonly Run[]): boolean {
  return (
    runs.some(({ visits }) => visits > 0) &&
    runs.every((run) => run.end !== undefined && run.error === undefined)
  );
}

export function focusOn(
  trace: Trace,
  path: string,
  { focus, walker, discounts }: Pick<Attempt, "focus" | "walker" | "discounts">,
): Focused {
  const isWalker = (run: Run) => {
    const loop = trace.placeOfLoop(run);
    return !!walker && loop?.path === walker.path && overlaps(loop, walker);
  };
  const touches = (place: Place | null | undefined) =>
    focus === null || (place?.path === path && overlaps(place, focus));
  const encloses = (run: Run) => {
    const loop = trace.placeOfLoop(run)!;
    return focus !== null && !isWalker(run) && loop.start < focus.start && loop.end >= focus.end;
  };
  const loops = trace.runs.filter(
    (run) => run.walk !== null && (isWalker(run) || touches(trace.placeOfLoop(run))),
  );
  const stories =
    focus === null ? trace.runs.filter((run) => run.walk === null && run.changes > 0) : [];
  const runs = [...loops.filter((run) => !encloses(run)), ...stories];
  const concerns = ({ run: id, cause, time, kind }: Incident) => {
    if (discounts?.includes(kind)) return false;
    const run = trace.runs[id]!;
    if (touches(trace.placeOfLoop(run)) || touches(trace.siteAt(cause)?.place)) return true;
    if (run.walk !== null) return isWalker(run);
    return (
      touches(trace.siteAt(time)?.place) ||
      runs.some((one) => one.start <= time && time < (one.end ?? Infinity))
    );
  };
  return { runs, enclosing: loops.filter(encloses), groups: groupIncidents(trace, concerns) };
}
