import type { LimitName, Limits } from "../sandbox/limits";
import type { Place, SourceFile, Span } from "../source/file";
import type { Finding } from "../trace/finding";
import type { RunSummary, Sentence, Verdict } from "../trace/view";
import type { Input, PlanRequest } from "./plan";

export interface InspectRequest {
  readonly file: SourceFile;
  /** A caret if empty; null for the whole file. */
  readonly selection: Span | null;
  readonly inputs?: PlanRequest["inputs"];
  readonly data?: PlanRequest["data"];
  readonly limits?: Partial<Limits>;
}

/** Where an inspection stands. Sent again and again while it runs. */
export interface Report {
  /** `loading`: an engine is starting. `searching`: generated inputs are being tried. */
  readonly outcome:
    "loading" | "searching" | "running" | "finished" | "threw" | "stopped" | "invalid";
  readonly verdict: Verdict;
  readonly findings: readonly Finding[];
  readonly error: {
    readonly name: string;
    readonly message: string;
    readonly place: Place | null;
  } | null;
  readonly limit: LimitName | null;
  readonly output: string;
  /** In all the runs together. */
  readonly steps: number;
  /** For the picker: the first runs of each loop, and those with a problem. */
  readonly runs: readonly RunSummary[];
  /** The run to show first. */
  readonly mainRun: number | null;
  /** The code that was inspected, once the selection was widened; null for the whole file. */
  readonly focus: Place | null;
  readonly inputs: readonly Input[];
  readonly inputsTried: number;
  /** False where the run rests on a generated input or a stand-in. */
  readonly isRealData: boolean;
}

export function isSettled({ outcome }: Report): boolean {
  return outcome !== "loading" && outcome !== "searching" && outcome !== "running";
}

/** A report with no trace behind it. */
export function emptyReport(outcome: Report["outcome"], headline: Sentence): Report {
  return {
    outcome,
    verdict: { conclusion: "inconclusive", isError: outcome === "invalid", headline, details: [] },
    findings: [],
    error: null,
    limit: null,
    output: "",
    steps: 0,
    runs: [],
    mainRun: null,
    focus: null,
    inputs: [],
    inputsTried: 0,
    isRealData: true,
  };
}
