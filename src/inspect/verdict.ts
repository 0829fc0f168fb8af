import type { Limits } from "../sandbox/limits";
import { MODEL_MARK } from "../trace/events";
import { isFault } from "../trace/finding";
import { tellFinding } from "../trace/narration/findings";
import { tellLimit } from "../trace/narration/limits";
import { tellOutcome } from "../trace/narration/outcome";
import { clip, collectionName, counted, lineLink, numeral } from "../trace/narration/words";
import { Entry } from "../trace/store/log";
import { type Run, sumOf } from "../trace/store/run";
import type { Trace } from "../trace/trace";
import type { Sentence, Verdict } from "../trace/view";
import { type Focused } from "./focus";
import type { Report } from "./report";

const MOST_FINDINGS_TOLD = 4;
const MOST_MODELS_TOLD = 2;
const MOST_INPUTS_ASKED = 3;

export interface Case {
  readonly trace: Trace;
  readonly focused: Focused;
  readonly limits: Limits;
  readonly notes: readonly string[];
  readonly report: Omit<Report, "verdict">;
}

/** Says only what the run shows: one that was cut short, or never reached the loop, is not clean. */
export function verdictOf(subject: Case): Verdict {
  const { trace, focused, report, notes } = subject;
  const unusable = report.inputs.find(({ error }) => error !== undefined);
  if (unusable) {
    const headline = ["The value given for ", { code: unusable.name }, " cannot be used"];
    return { conclusion: "inconclusive", isError: true, headline, details: [] };
  }
  const tellings = focused.groups.map((group) => ({
    ...tellFinding(trace, group),
    isFault: isFault(group.first),
  }));
  const main = tellings[0]?.isFault ? tellings.shift() : undefined;
  const further = tellings
    .slice(0, MOST_FINDINGS_TOLD)
    .map(({ headline, reason }) => [...headline, ". ", ...reason]);
  const footing = [
    ...basisOf(report, main !== undefined),
    ...[...notes, ...modelsOf(trace)].map((note) => [note]),
  ];
  const ending = tellEnding(subject);
  if (main) {
    const details = [main.reason, ...further, ...(ending ? [[...ending, "."]] : []), ...footing];
    return { conclusion: "fault", headline: main.headline, details };
  }
  const verdict = ending ? cutShort(subject, ending) : nothingFound(subject);
  return { ...verdict, details: [...verdict.details, ...further, ...footing] };
}

export function tellError(
  { name, message, place }: NonNullable<Report["error"]>,
  lead: string,
): Sentence {
  const where = place ? [" on ", lineLink(place)] : [];
  return [
    lead,
    ...where,
    ": ",
    { code: clip(name === "SyntaxError" ? message : `${name}: ${message}`, 300) },
  ];
}

function tellEnding({ report, limits }: Case): Sentence | undefined {
  if (report.error) return tellError(report.error, "An error ended the run");
  return report.limit ? [tellLimit(report.limit, limits)] : undefined;
}

function cutShort({ report }: Case, headline: Sentence): Verdict {
  const steps =
    report.steps > 0
      ? `Nothing was skipped or visited again in the ${counted(report.steps, "step")} up to there.`
      : "No loop had taken a step by then.";
  return {
    conclusion: "inconclusive",
    isError: report.error !== null,
    headline,
    details: [[steps], ...askForInputs(report)],
  };
}

function nothingFound({ trace, focused: { runs }, report }: Case): Verdict {
  if (report.outcome === "running") return stillRunning(trace, runs, report.steps);
  if (sumOf(runs, (run) => run.visits) === 0) {
    const isEmpty = runs.some((run) => run.walk !== null && run.initialLength === 0);
    const unreached = report.focus
      ? "This run never took a step of the loop"
      : "No loop walked a collection in this run";
    const headline = isEmpty
      ? "The collection was empty, so the loop had nothing to visit"
      : unreached;
    return { conclusion: "inconclusive", headline: [headline], details: askForInputs(report) };
  }
  const has = (wanted: string) => report.inputs.some(({ origin }) => origin === wanted);
  // A stand-in may hold generated data too, and never makes the change that the real thing would.
  if (!report.isRealData && (has("generated") || (has("stand-in") && !has("user")))) {
    const tried =
      report.inputsTried === 1 ? "the one input" : `the ${numeral(report.inputsTried)} inputs`;
    const here = runs.every((run) => run.visitedEachOnce)
      ? "In the run shown, every element was visited once. "
      : "";
    return {
      conclusion: "inconclusive",
      headline: [`No problem showed in ${tried} tried`],
      details: [[`${here}That does not prove the loop right for every input.`]],
    };
  }
  return tellOutcome(trace, runs);
}

function askForInputs({ steps, inputs }: Case["report"]): Sentence[] {
  if (steps > 0 || inputs.length === 0) return [];
  const guessed = inputs.filter(({ origin }) => origin === "generated");
  const names = (guessed.length > 0 ? guessed : inputs).slice(0, MOST_INPUTS_ASKED);
  const choice = names.flatMap(({ name }, k) => [k === 0 ? "" : " or ", { code: name }]);
  return [
    ["No input that was tried got the loop to take a step. Give a value for ", ...choice, "."],
  ];
}

function stillRunning(trace: Trace, runs: readonly Run[], steps: number): Verdict {
  const fed = runs.find((run) => run.isBeingFed && run.end === undefined);
  const name = fed && collectionName(trace.nameOf(fed.collection, fed));
  const details = name
    ? [["The loop adds to ", name, " as fast as it visits it, so it may never end."]]
    : [];
  return {
    conclusion: "inconclusive",
    headline: [`Running: ${counted(steps, "step")} so far…`],
    details,
  };
}

function basisOf({ inputs, isRealData }: Case["report"], hasFault: boolean): Sentence[] {
  if (isRealData) return [];
  const kinds = [
    inputs.some(({ origin }) => origin === "generated") && "generated inputs",
    inputs.some(({ origin }) => origin === "stand-in") && "stand-ins for missing code",
  ].filter(Boolean);
  const basis = kinds.join(" and ") || "generated inputs";
  return [[`This ${hasFault ? "verdict" : "run"} rests on ${basis}.`]];
}

/** What the engine could only imitate, as its probe reported it. */
function modelsOf({ log, values }: Trace): string[] {
  const models = new Set<string>();
  for (let time = 0; time < log.length && models.size < MOST_MODELS_TOLD; time++) {
    if (log.entry(time) !== Entry.Call) continue;
    const [call, model] = values.preview(log.item(time), time).split(MODEL_MARK);
    if (model !== undefined)
      models.add(`${call} is a model here: ${model.trim().replace(/\.$/, "")}.`);
  }
  return [...models];
}
