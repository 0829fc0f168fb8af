// Holds what the runs did against what the analysis says that the loop may do.
import { analysesOf } from "../analysis/loops/analyze";
import { reentriesOf } from "../analysis/loops/reentry";
import { opaqueCallOf } from "../analysis/loops/opaque-calls";
import { type Target, targetsOf } from "../analysis/loops/targets";
import type { AnalyzedProgram } from "../analysis/program";
import type { Code, Loop } from "../ir/code";
import { applyRules } from "../rules/apply";
import type { Diagnostic } from "../rules/diagnostic";
import { placeOfCode } from "../rules/present";
import { contains, overlaps, type Place, type Span } from "../source/file";
import { isFault } from "../trace/finding";
import { Entry, isChange } from "../trace/store/log";
import type { Run } from "../trace/store/run";
import type { Trace } from "../trace/trace";
import type { Reached } from "./plan";

/** A long run makes the same few changes again and again, so its start tells enough. */
const MOST_ENTRIES_READ = 50_000;

export function reachedIn(trace: Trace, runs: readonly Run[]): Reached[] {
  const { log } = trace;
  const bySite = new Map<number, Reached>();
  let budget = MOST_ENTRIES_READ;
  for (const run of runs) {
    let visits = 0;
    for (let time = run.start; time < (run.end ?? log.length) && budget-- > 0; time++) {
      const entry = log.entry(time);
      if (entry === Entry.Visit && log.subject(time) === run.id) visits++;
      const place = isChange(entry) && trace.siteAt(time)?.place;
      if (!place) continue;
      const isOfWalked = log.subject(time) === run.collection.id;
      const key = 2 * log.site(time) + Number(isOfWalked);
      const hadElementsAhead = visits < Math.max(run.visits, run.initialLength);
      if (!bySite.get(key)?.hadElementsAhead)
        bySite.set(key, { place, hadElementsAhead, isOfWalked });
    }
  }
  return [...bySite.values()];
}

/** A change that only may be to the walked collection counts once it was made to that one. */
export function isReached(target: Target, reached: readonly Reached[]): boolean {
  const { change, goesOn, isCertain } = target;
  const { path, line, endLine } = placeOfCode(change.code);
  return reached.some(
    ({ place, hadElementsAhead, isOfWalked }) =>
      (isCertain || isOfWalked) &&
      place.path === path &&
      place.line <= endLine &&
      line <= place.endLine &&
      (hadElementsAhead || !goesOn),
  );
}

/** Why runs that show no fault do not clear the loop. */
export interface Doubts {
  readonly unreached: Target | undefined;
  /** Whether that change ran at all. */
  readonly hasRun: boolean;
  /** Unknown code may call back to make this change, and no run tried that. */
  readonly untriedReentry: Code | undefined;
  readonly opaqueCall: Code | undefined;
  /** The gravest squiggle on the loop. */
  readonly diagnostic: Diagnostic | undefined;
}

export interface Evidence {
  readonly reached: readonly Reached[];
  /** The changes that unknown code was made to call back into. */
  readonly reentered: readonly Place[];
}

/** `focus` is null for the whole file, of which only the loops that ran are judged. */
export function doubtsOn(
  program: AnalyzedProgram,
  focus: Span | null,
  ran: readonly (Place | null)[],
  { reached, reentered }: Evidence,
): Doubts {
  const { main } = program;
  const hasRun = (loop: Span) =>
    ran.some((place) => place?.path === main.file.path && overlaps(place, loop));
  const isJudged = (loop: Span) =>
    focus
      ? contains(focus, loop) || (overlaps(focus, loop) && !contains(loop, focus))
      : hasRun(loop);
  const loops: readonly Loop[] = main.loops.filter(isJudged);
  const diagnostics = applyRules(program, null).reported.flatMap(({ diagnostic }) =>
    isFault({ kind: diagnostic.rule }) &&
    isJudged(diagnostic.loop?.path === main.file.path ? diagnostic.loop : diagnostic.change)
      ? diagnostic
      : [],
  );
  const reentries = loops
    .flatMap((loop) => analysesOf(program, loop).slice(0, 1))
    .flatMap(reentriesOf);
  const isTried = (change: Code) => {
    const place = placeOfCode(change);
    return reentered.some(({ path, start }) => path === place.path && start === place.start);
  };
  const unreached = loops
    .flatMap((loop) => targetsOf(loop, program))
    .find((one) => !isReached(one, reached));
  return {
    unreached,
    hasRun: !!unreached && isReached({ ...unreached, isCertain: true, goesOn: false }, reached),
    untriedReentry: reentries.find(({ change }) => !isTried(change))?.change,
    opaqueCall: loops.map((loop) => opaqueCallOf(loop, program)).find(Boolean),
    diagnostic: diagnostics.find(({ severity }) => severity === "warning") ?? diagnostics[0],
  };
}
