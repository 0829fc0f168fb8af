import { lowerScript } from "../languages/javascript/lower";
import type { ReadAsset } from "../platform";
import { languageOf, type SourceFile } from "../source/file";
import { placeOf } from "../source/lines";
import { ParseError } from "../source/parse-error";
import { phraseText, type Sentence } from "../trace/view";
import { aliased } from "./aliased";
import type { Diagnostic } from "./diagnostic";
import { endless } from "./endless";
import { collectFacts, type Program, type Lowered } from "../project/program";
import { encloses } from "../ir/tree";
import { mayConcernRules } from "../analysis/loops/screening";
import { analysesOf, type LoopAnalysis } from "../analysis/loops/analyze";
import { pastEnd } from "./past-end";
import type { Prediction, Rule } from "./prediction";
import { quadratic } from "./quadratic";
import { raised } from "./raised";
import { revisited } from "./revisited";
import { silencerOf } from "./silence";
import { skipped } from "./skipped";
import { staleIndex } from "./stale-index";
import { valueAsIndex } from "./value-as-index";

/** Where several rules speak of one change, the earliest here says it best. */
const RULES: readonly Rule[] = [
  endless,
  raised,
  valueAsIndex,
  pastEnd,
  skipped,
  revisited,
  staleIndex,
  aliased,
  quadratic,
];

const DEEPEST_WARNING = 3;

export interface CheckedFile {
  readonly program: Program;
  readonly analyses: readonly LoopAnalysis[];
  /** Silenced ones too: a silenced loop must not be called safe. */
  readonly predictions: readonly Prediction[];
  readonly reported: readonly {
    readonly prediction: Prediction;
    readonly diagnostic: Diagnostic;
  }[];
}

let latest: CheckedFile | undefined;

/** Throws `ParseError`. The latest analysis is kept, so a hover after a check costs no parse. */
export async function analyze(file: SourceFile, readAsset: ReadAsset): Promise<CheckedFile> {
  const known = latest?.program.file;
  if (
    latest &&
    known?.text === file.text &&
    known.path === file.path &&
    known.dialect === file.dialect
  )
    return latest;
  // Let go of first, so that the collector need not carry it through the parse.
  latest = undefined;
  try {
    return (latest = applyRules(collectFacts(file, await lower(file, readAsset))));
  } catch (error) {
    const isOverflow = error instanceof RangeError && error.message.includes("call stack");
    throw isOverflow ? new ParseError("The code is nested too deeply", 0) : error;
  }
}

async function lower(file: SourceFile, readAsset: ReadAsset): Promise<Lowered> {
  if (languageOf(file.dialect) === "javascript") return lowerScript(file);
  const { lowerRuby } = await import("../languages/ruby/lower");
  return lowerRuby(file, readAsset);
}

function applyRules(program: Program): CheckedFile {
  const loops = program.loops.filter((loop) => mayConcernRules(loop, program));
  const analyses = loops.flatMap((loop) => analysesOf(program, loop));
  const predictions = withoutRepeats(
    RULES.flatMap((rule) => [...rule(program, analyses)]).map(tempered),
  );
  const all = predictions.map((prediction) => ({
    prediction,
    diagnostic: diagnosticOf(prediction, program.file),
  }));
  const isSilenced = silencerOf(program.file, all.length > 0 ? program.comments : []);
  const reported = all.filter(({ diagnostic }) => !isSilenced(diagnostic));
  return { program, analyses, predictions, reported };
}

/** Far down a chain of calls, tests that the analysis cannot decide tend to rule the path out. */
function tempered(prediction: Prediction): Prediction {
  const { depth = 0 } = prediction;
  return depth > DEEPEST_WARNING ? { ...prediction, isCertain: false } : prediction;
}

/** One change gets one diagnostic for each loop that it upsets; loops in one nest count as one. */
function withoutRepeats(predictions: readonly Prediction[]): Prediction[] {
  const kept: Prediction[] = [];
  for (const next of predictions.toSorted((a, b) => Number(b.isCertain) - Number(a.isCertain))) {
    const isRepeat = ({ change, loop }: Prediction) =>
      change === next.change &&
      (!loop ||
        !next.loop ||
        !next.isCertain ||
        encloses(loop, next.loop) ||
        encloses(next.loop, loop));
    if (!kept.some(isRepeat)) kept.push(next);
  }
  return kept.sort((a, b) => a.change.start - b.change.start);
}

function diagnosticOf(prediction: Prediction, file: SourceFile): Diagnostic {
  const { rule, isCertain, change, loop, via, collection, message } = prediction;
  return {
    rule,
    severity: isCertain ? "warning" : "information",
    change: placeOf(file, change),
    loop: loop && placeOf(file, loop),
    via: via && placeOf(file, via),
    collection,
    message: withBackticks(message),
  };
}

function withBackticks(sentence: Sentence): string {
  return sentence
    .map((phrase) => (typeof phrase === "string" ? phrase : `\`${phraseText(phrase)}\``))
    .join("");
}
