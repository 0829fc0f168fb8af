import type { Limits } from "../sandbox/limits";
import { isFault } from "../trace/finding";
import { tellFinding } from "../trace/narration/findings";
import { tellLimit } from "../trace/narration/limits";
import { tellOutcome } from "../trace/narration/outcome";
import { clip, collectionName, counted, lineLink, numeral } from "../trace/narration/words";
import { type Run, sumOf } from "../trace/store/run";
import type { Trace } from "../trace/trace";
import { type Sentence, type Verdict, withCode } from "../trace/view";
import type { Doubts } from "./coverage";
import { caveatsOf, choiceOf, inconclusiveBy } from "./doubts";
import { type Focused, ranToEnd } from "./focus";
import type { Marks } from "./marks";
import type { Report } from "./report";

const MOST_FINDINGS_TOLD = 4;
const MOST_MODELS_TOLD = 2;

export interface Case {
  readonly trace: Trace;
  readonly focused: Focused;
  readonly limits: Limits;
  readonly notes: readonly string[];
  readonly marks: Marks;
  /** Asked only of a run that has ended and shows no fault. */
  readonly doubts: () => Doubts;
  readonly report: Omit<Report, "verdict">;
}

/** Says only what the run shows: one that was cut short, or never reached the loop, is not clean. */
export function verdictOf(subject: Case): Verdict {
  const { trace, focused, report, notes, marks } = subject;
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
    ...[...notes, ...marks.models.slice(0, MOST_MODELS_TOLD)].map(withCode),
  ];
  const ending = tellEnding(subject);
  if (main) {
    const details = [main.reason, ...further, ...(ending ? [[...ending, "."]] : []), ...footing];
    const { assumes } = report.findings[0]!;
    if (marks.gaps.length > 0) {
      const gap = inconclusiveBy(subject.doubts(), marks.gaps, report)!;
      return { ...gap, details: [...gap.details, [...main.headline, "."], ...details] };
    }
    if (assumes.length === 0) return { conclusion: "fault", headline: main.headline, details };
    const others = assumes.slice(1).map((one) => ["Also supposed: ", ...withCode(one), "."]);
    const headline = ["If ", ...withCode(assumes[0]!), ", ", ...lowerCased(main.headline)];
    return { conclusion: "possible", headline, details: details.toSpliced(1, 0, ...others) };
  }
  // What follows a loop often cannot live with made-up values, and says nothing about the loop.
  const isAftermath = !!report.error && !report.isRealData && ranToEnd(focused.runs);
  const verdict = ending && !isAftermath ? cutShort(subject, ending) : nothingFound(subject);
  const aftermath = isAftermath
    ? [[...tellError(report.error!, "After the loop, an error ended the run"), "."]]
    : [];
  return { ...verdict, details: [...verdict.details, ...further, ...aftermath, ...footing] };
}

function lowerCased([first = "", ...rest]: Sentence): Sentence {
  const keepsCapital = typeof first !== "string" || first.startsWith("Ruby ");
  return [keepsCapital ? first : first.charAt(0).toLowerCase() + first.slice(1), ...rest];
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

function nothingFound({ trace, focused: { runs }, report, marks, ...subject }: Case): Verdict {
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
  const doubts = subject.doubts();
  const outcome = inconclusiveBy(doubts, marks.gaps, report) ?? tellOutcome(trace, runs);
  if (outcome.conclusion !== "clean") return outcome;
  const tried = report.isRealData
    ? []
    : [
        [
          `No problem showed in ${report.inputsTried === 1 ? "the one input" : `the ${numeral(report.inputsTried)} inputs`} that ran to the end.`,
        ],
      ];
  return { ...outcome, details: [...caveatsOf(doubts, report), ...outcome.details, ...tried] };
}

function askForInputs({ steps, inputs }: Case["report"]): Sentence[] {
  if (steps > 0 || inputs.length === 0) return [];
  return [
    [
      "No input that was tried got the loop to take a step. Give a value for ",
      ...choiceOf({ inputs }),
      ".",
    ],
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
