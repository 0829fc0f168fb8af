import { loadProgram, seedsAround } from "../analysis/load";
import type { AnalyzedProgram } from "../analysis/program";
import { loadLanguage, loadReader } from "../languages/load";
import type { Platform } from "../platform";
import { DEFAULT_LIMITS, type Limits, MAX_FILE_BYTES } from "../sandbox/limits";
import { Sandbox } from "../sandbox/sandbox";
import { languageOf, type Place, type ReadSource } from "../source/file";
import { placeOf } from "../source/lines";
import type { Snippet } from "../source/snippet";
import { isFault } from "../trace/finding";
import { counted, numeral } from "../trace/narration/words";
import { sumOf } from "../trace/store/run";
import type { Trace } from "../trace/trace";
import { asParseError, Execution } from "./execution";
import { reachedIn } from "./coverage";
import { focusOn, ranToEnd } from "./focus";
import { marksIn } from "./marks";
import { type Attempt, type AttemptResult, CannotInspect, type Reached } from "./plan";
import { emptyReport, type InspectRequest, type Report } from "./report";
import { findingsOf, invalidReport, reportOn, type Search } from "./reporting";
import { Throttle } from "./throttle";

/** Generated inputs are small, so a run on them that needs more than this does not end. */
const SMALL_LIMITS = { steps: 5000, seconds: 3 };
const MOST_ATTEMPTS = 80;
const MOST_TIME_OUTS = 2;

export interface Inspection {
  readonly report: Report;
  /** Null where nothing ran. */
  readonly trace: Trace | null;
  readonly attempt: Attempt | null;
}

export interface InspectOptions {
  readonly readSource?: ReadSource;
  readonly signal?: AbortSignal;
  readonly onProgress?: (inspection: Inspection) => void;
}

export interface Outcome extends AttemptResult {
  readonly execution: Execution;
  readonly trace: Trace;
  readonly output: string;
}

export interface Tried extends Outcome {
  readonly attempt: Attempt;
  readonly program: AnalyzedProgram;
}

/** From a place in a file to a report: plans what to run, runs it, and picks the run to show. */
export class Inspector {
  private readonly sandbox: Sandbox;

  constructor(private readonly platform: Platform) {
    this.sandbox = new Sandbox(platform);
  }

  async inspect(request: InspectRequest, options: InspectOptions = {}): Promise<Inspection> {
    const { file } = request;
    let best: Tried | undefined;
    let errors = 0;
    const search = { inputsTried: 0, reached: [] as Reached[], reentered: [] as Place[] };
    // While the search goes on, the best run so far gives the panel its cells.
    const onProgress = (now: Inspection) =>
      options.onProgress?.(
        now.trace === null && best?.visits ? whileSearching(best, search, now.report) : now,
      );
    try {
      const watched = { ...options, onProgress: options.onProgress && onProgress };
      for await (const tried of this.attempts(request, watched)) {
        if (tried.hasEnded || tried.findings.length > 0) {
          search.inputsTried++;
          search.reached.push(...tried.reached);
          const { reenters } = tried.attempt;
          if (reenters && tried.suppositions.length > 0) search.reentered.push(reenters);
        } else if (tried.visits > 0 && tried.ending.outcome === "threw") errors++;
        const hasBadInput = tried.attempt.inputs.some(({ error }) => error !== undefined);
        const isFinal =
          hasBadInput || tried.findings.some(isFault) || (tried.attempt.isReal && tried.visits > 0);
        if (isFinal || !best || isBetter(tried, best) || isCancelled(tried)) best = tried;
        if (isFinal) break;
      }
    } catch (error) {
      if (error instanceof CannotInspect)
        return withoutRun(invalidReport("CannotInspect", error.message, null));
      const { name, message, offset } = asParseError(error);
      const end = Math.min(offset + 1, file.text.length);
      return withoutRun(
        invalidReport(name, message, placeOf(file, { start: Math.min(offset, end), end })),
      );
    }
    if (!best)
      return withoutRun(invalidReport("CannotInspect", "There is no loop here to inspect.", null));
    const { execution, trace, program } = best;
    const attempt = withErrorsNoted(best, errors);
    return { report: reportOn(attempt, execution, { ...search, program }), trace, attempt };
  }

  /** Runs the planner's attempts in turn, within a budget that is counted and so repeatable. */
  async *attempts(request: InspectRequest, options: InspectOptions = {}): AsyncGenerator<Tried> {
    const { file, selection, inputs = {}, data = "best" } = request;
    if (file.text.length > MAX_FILE_BYTES) {
      throw new CannotInspect(
        `The file is over the size limit of ${numeral(MAX_FILE_BYTES)} characters.`,
      );
    }
    const { readSource = async () => undefined, signal } = options;
    const language = await loadLanguage(languageOf(file.dialect), this.platform.readAsset);
    const reader = await loadReader(languageOf(file.dialect), this.platform.readAsset);
    const program = await loadProgram(file, reader, readSource, (main) =>
      seedsAround(main, selection),
    );
    const plan = language.plan({
      file,
      selection,
      inputs,
      data,
      readSource,
      program,
      lower: reader.lower,
    });
    let timeOuts = 0;
    let next = await plan.next();
    for (let count = 1; !next.done; count++) {
      const attempt = next.value;
      const execution = new Execution(attempt.snippet, limitsFor(attempt, request.limits));
      const progress = new Throttle(() =>
        options.onProgress?.(progressOf(program, attempt, execution, count)),
      );
      progress.request();
      await execution
        .run(language, this.sandbox, signal, () => progress.request())
        .finally(() => progress.stop());
      const tried = { ...outcomeOf(execution, file.path, attempt), attempt, program };
      yield tried;
      if (tried.ending.outcome === "stopped" && tried.ending.limit === "time") timeOuts++;
      if (isCancelled(tried) || count === MOST_ATTEMPTS || timeOuts === MOST_TIME_OUTS) return;
      next = await plan.next(tried);
    }
  }

  /** Runs a snippet that was put together elsewhere, with all its loops in focus. */
  async run(snippet: Snippet, limits?: Partial<Limits>, signal?: AbortSignal): Promise<Outcome> {
    const language = await loadLanguage(languageOf(snippet.dialect), this.platform.readAsset);
    const execution = new Execution(snippet, { ...DEFAULT_LIMITS, ...limits });
    await execution.run(language, this.sandbox, signal);
    return outcomeOf(execution, "", { focus: null });
  }

  dispose(): void {
    this.sandbox.dispose();
  }
}

/** The inputs that threw may be just those that would have shown a fault. */
function withErrorsNoted({ attempt, ending, findings }: Tried, errors: number): Attempt {
  if (errors === 0 || ending.outcome !== "finished" || findings.some(isFault)) return attempt;
  const note = `On ${counted(errors, "other input")}, an error ended the run.`;
  return { ...attempt, notes: [...(attempt.notes ?? []), note] };
}

function limitsFor({ isReal, inputs }: Attempt, limits: Partial<Limits> | undefined): Limits {
  const mayBeLarge = isReal || inputs.some(({ origin }) => origin === "user");
  const given = { ...DEFAULT_LIMITS, ...limits };
  if (mayBeLarge) return given;
  return {
    ...given,
    steps: Math.min(given.steps, SMALL_LIMITS.steps),
    seconds: Math.min(given.seconds, SMALL_LIMITS.seconds),
  };
}

function outcomeOf(
  execution: Execution,
  path: string,
  attempt: Pick<Attempt, "focus" | "walker" | "assumes" | "discounts" | "isSubstituted">,
): Outcome {
  const { trace, output } = execution;
  const focused = focusOn(trace, path, attempt);
  const { runs } = focused;
  const marks = marksIn(trace);
  return {
    execution,
    trace,
    output,
    ending: execution.ending!,
    visits: sumOf(runs, (run) => run.visits),
    changes: sumOf(runs, (run) => run.changes),
    findings: findingsOf(trace, focused, attempt, marks),
    hasEnded: execution.ending!.outcome !== "stopped" && ranToEnd(runs),
    reached: reachedIn(trace, runs).filter((one) => one.isOfWalked || !attempt.isSubstituted),
    suppositions: marks.suppositions,
  };
}

/** Scores an attempt that found no fault, to pick the one to show. Earlier numbers matter more. */
function meritsOf({ visits, changes, ending, hasEnded, attempt, output }: Tried): number[] {
  const isFinished = Number(ending.outcome === "finished");
  if (visits > 0)
    return [2, Number(hasEnded), isFinished, Math.min(changes, 2), Math.min(visits, 4)];
  const isWholeProgram = attempt.isReal && attempt.focus === null && (changes > 0 || output !== "");
  // The attempt with the most inputs gives the user the most to fill in.
  return [Number(isWholeProgram), attempt.inputs.length, isFinished];
}

function isBetter(tried: Tried, best: Tried): boolean {
  const others = meritsOf(best);
  const lead = meritsOf(tried).map((merit, k) => merit - (others[k] ?? 0));
  return (lead.find((difference) => difference !== 0) ?? 0) > 0;
}

function isCancelled({ ending }: Tried): boolean {
  return ending.outcome === "stopped" && ending.limit === "cancelled";
}

function progressOf(
  program: AnalyzedProgram,
  attempt: Attempt,
  execution: Execution,
  count: number,
): Inspection {
  const { inputs, isReal } = attempt;
  const { trace, hasStarted } = execution;
  if (isReal && hasStarted)
    return {
      report: reportOn(attempt, execution, {
        program,
        inputsTried: count,
        reached: [],
        reentered: [],
      }),
      trace,
      attempt,
    };
  if (count > 1 || hasStarted) {
    const headline = `Looking for an input that shows a problem (${counted(count, "input")} so far)…`;
    return withoutRun({ ...emptyReport("searching", [headline]), inputs });
  }
  const engine = trace.language === "ruby" ? "Ruby" : "JavaScript";
  return withoutRun({ ...emptyReport("loading", [`Starting ${engine}…`]), inputs });
}

function whileSearching(best: Tried, search: Omit<Search, "program">, now: Report): Inspection {
  const { attempt, execution, program, trace } = best;
  const report = reportOn(attempt, execution, { ...search, program });
  return { report: { ...report, outcome: now.outcome, verdict: now.verdict }, trace, attempt };
}

function withoutRun(report: Report): Inspection {
  return { report, trace: null, attempt: null };
}
