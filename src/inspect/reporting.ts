import type { AnalyzedProgram } from "../analysis/program";
import type { Place } from "../source/file";
import { placeOf } from "../source/lines";
import { type Finding, isFault } from "../trace/finding";
import { findingOf } from "../trace/findings/groups";
import { type Run, sumOf } from "../trace/store/run";
import { RunIndex, widestViewOf } from "../trace/views/runs";
import type { Trace } from "../trace/trace";
import { doubtsOn, type Evidence } from "./coverage";
import { type Marks, marksIn } from "./marks";
import type { Execution } from "./execution";
import { type Focused, focusOn } from "./focus";
import type { Attempt } from "./plan";
import { emptyReport, type Report } from "./report";
import { tellError, verdictOf } from "./verdict";

export function invalidReport(name: string, message: string, place: Place | null): Report {
  const error = { name, message, place };
  const headline = name === "SyntaxError" ? tellError(error, "Syntax error") : [message];
  return { ...emptyReport("invalid", headline), error };
}

/** What all the attempts of a search have come to. */
export interface Search extends Evidence {
  readonly program: AnalyzedProgram;
  readonly inputsTried: number;
}

export function findingsOf(
  trace: Trace,
  { groups }: Focused,
  attempt: Pick<Attempt, "assumes">,
  marks: Marks,
): Finding[] {
  const assumes = [...marks.suppositions, ...(attempt.assumes ?? [])];
  return groups.map((group) => ({ ...findingOf(trace, group), assumes }));
}

export function reportOn(attempt: Attempt, execution: Execution, search: Search): Report {
  const { program, inputsTried } = search;
  const { file } = program.main;
  const { trace, ending, parseError, limits, output } = execution;
  const { inputs } = attempt;
  if (parseError)
    return { ...invalidReport("SyntaxError", parseError.message, execution.errorPlace), inputs };
  const focused = focusOn(trace, file.path, attempt);
  const marks = marksIn(trace);
  const mainRun = mainRunOf(trace, focused);
  const required = [...focused.groups.map(({ run }) => run), ...(mainRun ? [mainRun] : [])];
  const stepsOf = (run: Run) =>
    run.visits + run.changes + (run.end === undefined || run.visits === 0 ? 0 : 1);
  const report: Omit<Report, "verdict"> = {
    outcome: ending?.outcome ?? "running",
    findings: findingsOf(trace, focused, attempt, marks),
    error:
      ending?.outcome === "threw"
        ? { name: ending.error.name, message: ending.error.message, place: execution.errorPlace }
        : null,
    limit: ending?.outcome === "stopped" ? ending.limit : null,
    output,
    steps: sumOf(focused.runs, stepsOf),
    runs: new RunIndex(trace).pick([...focused.runs, ...focused.enclosing], required),
    mainRun: mainRun?.id ?? null,
    focus: attempt.focus && placeOf(file, attempt.focus),
    inputs,
    inputsTried,
    isRealData:
      inputs.every(({ origin }) => origin === "file" || origin === "user") &&
      (attempt.isReal || inputs.length > 0),
  };
  const ran = [...new Map(focused.runs.map((run) => [run.site, run])).values()];
  const doubts = () =>
    doubtsOn(
      program,
      attempt.focus,
      ran.map((run) => trace.placeOfLoop(run)),
      search,
    );
  return {
    ...report,
    verdict: verdictOf({
      trace,
      focused,
      limits,
      notes: attempt.notes ?? [],
      marks,
      doubts,
      report,
    }),
  };
}

function mainRunOf(trace: Trace, { groups, runs }: Focused): Run | undefined {
  const busiest =
    runs.find((run) => run.changes > 0) ??
    runs.find((run) => run.visits > 0 && run.hasCursor) ??
    runs.find((run) => run.visits > 0) ??
    runs[0];
  return (
    groups.find(({ first }) => isFault(first))?.run ??
    (busiest && widestViewOf(trace, busiest, runs))
  );
}
