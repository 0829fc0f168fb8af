import { Walk } from "../events";
import { isFault } from "../finding";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import type { RunSummary } from "../view";
import { Timeline } from "./timeline";

const MOST_RUNS_OF_A_LOOP = 25;
const MOST_RUNS = 300;

/** The outermost of the runs around `run` that still shows the changes which `run` makes. */
export function widestViewOf(trace: Trace, run: Run, among: readonly Run[]): Run {
  const outer = run.rounds?.outer && among.find(({ rounds }) => rounds === run.rounds!.outer);
  if (!outer || (run.changes > 0 && !new Timeline(trace, outer).draws(run.collection))) return run;
  return widestViewOf(trace, outer, among);
}

/** Numbers each run within its loop. Valid for the trace as it stood when this was made. */
export class RunIndex {
  private readonly ordinals: Int32Array;
  private readonly totals = new Map<number, number>();
  private readonly problems = new Set<number>();

  constructor(private readonly trace: Trace) {
    this.ordinals = Int32Array.from(trace.runs, ({ site }) => {
      this.totals.set(site, (this.totals.get(site) ?? 0) + 1);
      return this.totals.get(site)!;
    });
    for (const incident of trace.standingIncidents())
      if (isFault(incident)) this.problems.add(incident.run);
  }

  summaryOf(run: Run): RunSummary {
    return {
      run: run.id,
      loop: this.trace.placeOfLoop(run),
      label: run.label,
      collection: this.collectionOf(run),
      ordinal: this.ordinals[run.id]!,
      runsOfLoop: this.totals.get(run.site)!,
      hasChanges: run.changes > 0,
      hasProblem: this.problems.has(run.id),
    };
  }

  private collectionOf(run: Run): string {
    if (run.walk !== Walk.Rounds) return this.trace.nameOf(run.collection, run);
    const first = Math.min(...run.rounds!.indexed.keys());
    return this.trace.siteOf(run.site)?.indexed?.[first] ?? "";
  }

  /** For the picker: those that must be there, then the first of each loop and its faulty ones. */
  pick(runs: readonly Run[], required: readonly Run[]): RunSummary[] {
    const picked = new Set(required);
    const faultyOfLoop = new Map<number, number>();
    for (const run of runs) {
      if (picked.size >= MOST_RUNS) break;
      const isFaulty = this.problems.has(run.id);
      if (isFaulty) faultyOfLoop.set(run.site, (faultyOfLoop.get(run.site) ?? 0) + 1);
      const rank = isFaulty ? faultyOfLoop.get(run.site)! : this.ordinals[run.id]!;
      if (rank <= MOST_RUNS_OF_A_LOOP && (isFaulty || run.walk !== null || run.changes > 0))
        picked.add(run);
    }
    return [...picked].sort((a, b) => a.id - b.id).map((run) => this.summaryOf(run));
  }
}
