import type { Fix, FixOptions } from "../fixes/fix";
import type { InspectRequest, Report } from "../inspect/report";
import type { Diagnostic } from "../rules/diagnostic";
import type { Explanation } from "../explain/explanation";
import type { Place, ReadSource, SourceFile, TextEdit } from "../source/file";
import type { CompareOptions, Comparison, StrategyId } from "../strategies/comparison";
import type { FindingKind } from "../trace/finding";
import type { Frame, FrameRequest, StepLine } from "../trace/view";

/** An inspection's trace, or that of a row in its latest comparison. */
export interface TraceRef {
  readonly inspection: number;
  readonly strategy?: StrategyId;
}

/**
 * The whole core behind one door. Arguments and results are plain data, so the editor can keep it
 * in a worker. A question about an inspection that was released gives null.
 */
export interface Service {
  /** The caller numbers its inspections. The trace is kept until `release`. */
  inspect(
    inspection: number,
    request: InspectRequest,
    readSource: ReadSource,
    onProgress: (report: Report) => void,
  ): Promise<Report>;
  /** Ends the run and keeps its steps. */
  cancel(inspection: number): void;
  release(inspection: number): void;
  frame(trace: TraceRef, request: FrameRequest): Frame | null;
  stepLines(trace: TraceRef, run: number, first: number, count: number): StepLine[] | null;
  /** A few lines of plain text that draw the main run's first problem. */
  diagram(inspection: number): string | null;
  /** The code, the cursor diagram and the verdict. */
  markdown(inspection: number, run: number): string | null;
  /** A string says why there is nothing to compare. */
  compare(inspection: number, options: CompareOptions): Promise<Comparison | string | null>;
  /** Runs nothing. Null where the text does not parse. */
  check(file: SourceFile, readSource?: ReadSource): Promise<Diagnostic[] | null>;
  /** Runs nothing. Every loop of the file; none where the text does not parse. */
  loops(file: SourceFile): Promise<Place[]>;
  /** Runs nothing. */
  explain(file: SourceFile, offset: number, readSource?: ReadSource): Promise<Explanation | null>;
  fixes(
    file: SourceFile,
    diagnostic: Diagnostic,
    options: FixOptions,
    readSource: ReadSource,
  ): Promise<Fix[]>;
  /** The safe fixes, as edits of the file's real text. Null where it does not parse. */
  fixAll(
    file: SourceFile,
    disabled: readonly FindingKind[],
    readSource: ReadSource,
  ): Promise<TextEdit[] | null>;
  /** Null where no comment can silence it without changing the program. */
  silence(file: SourceFile, diagnostic: Diagnostic): Promise<TextEdit | null>;
  /** Those of a run's diagnostics that no comment silences. */
  unsilenced(file: SourceFile, diagnostics: readonly Diagnostic[]): Promise<Diagnostic[]>;
  dispose(): void;
}
