import { skippedPair } from "./skipped-pair";
import { loadProgram } from "../analysis/load";
import { remembered } from "../analysis/memo";
import type { Code, Loop } from "../ir/code";
import { addTo } from "../ir/lists";
import { type Module, moduleOf } from "../ir/module";
import { loadReader } from "../languages/load";
import { unlessTooDeep } from "../project/modules";
import { summaryOf } from "../project/summary";
import { presented } from "./present";
import type { ReadAsset } from "../platform";
import { languageOf, type ReadSource, type SourceFile } from "../source/file";
import { aliased } from "./aliased";
import type { Diagnostic } from "./diagnostic";
import { endless } from "./endless";
import type { AnalyzedProgram } from "../analysis/program";
import { encloses, functionOf } from "../ir/tree";
import { mayConcernRules } from "../analysis/loops/screening";
import {
  analysesOf,
  isPartlySeen,
  isUnfinished,
  type LoopAnalysis,
} from "../analysis/loops/analyze";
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
  skippedPair,
  quadratic,
];

const DEEPEST_WARNING = 3;

export interface CheckedFile {
  readonly program: AnalyzedProgram;
  readonly analyses: readonly LoopAnalysis[];
  /** Silenced ones too: a silenced loop must not be called safe. */
  readonly predictions: readonly Prediction[];
  readonly reported: readonly {
    readonly prediction: Prediction;
    readonly diagnostic: Diagnostic;
  }[];
  /** The file's loops on which the analysis ran out of steps. */
  readonly unfinished: readonly Loop[];
}

/** Throws `ParseError`. Without `read`, the file is taken on its own. */
export async function analyze(
  file: SourceFile,
  readAsset: ReadAsset,
  read?: ReadSource,
): Promise<CheckedFile> {
  const reader = await loadReader(languageOf(file.dialect), readAsset);
  const program = await loadProgram(file, reader, read);
  return unlessTooDeep(() => applyRules(program, null));
}

export const applyRules = remembered((program, _key: null): CheckedFile => {
  const { main } = program;
  const loops = [...main.loops, ...foreignWalkers(program)].filter((loop) =>
    mayConcernRules(loop, program),
  );
  const analyses = loops
    .flatMap((loop) => analysesOf(program, loop))
    .filter(
      ({ loop, context: { caller } }) =>
        moduleOf(loop) === main || (caller?.call && moduleOf(caller.call) === main),
    );
  const givenUp = new Set(analyses.filter(isUnfinished).map(({ loop }) => loop));
  const partlySeen = new Set<Loop | null>(analyses.filter(isPartlySeen).map(({ loop }) => loop));
  const predictions = withoutRepeats(
    main,
    RULES.flatMap((rule) => [...rule(program, analyses)]).map((one) =>
      tempered(one, partlySeen.has(one.loop)),
    ),
  );
  const all = predictions.flatMap((prediction) => {
    const diagnostic = presented(prediction, main);
    return diagnostic ? [{ prediction, diagnostic }] : [];
  });
  all.sort((a, b) => a.diagnostic.change.start - b.diagnostic.change.start);
  const isSilenced = silencerOf(main.file, all.length > 0 ? main.comments : []);
  const reported = all.filter(({ diagnostic }) => !isSilenced(diagnostic));
  const unfinished = main.loops
    .filter((loop) => givenUp.has(loop))
    .sort((a, b) => a.start - b.start);
  return { program, analyses, predictions, reported, unfinished };
});

/** The loops of other files that run a callback which this file may give them. */
function foreignWalkers({ main, modules }: AnalyzedProgram): Loop[] {
  return modules.slice(1).flatMap(({ loops }) =>
    loops.filter((loop) => {
      const fn = functionOf(loop);
      const isNamed =
        main.calls.has(fn.name ?? "") || [...moduleOf(fn).exports.values()].includes(fn);
      return isNamed && summaryOf(fn).calledArguments.length > 0;
    }),
  );
}

/**
 * A warning becomes information where the analysis left out some ways through the loop, where a
 * call is resolved only by its name, and far down a chain of calls, whose tests may rule it out.
 */
function tempered(prediction: Prediction, isPartial: boolean): Prediction {
  const { frames = [] } = prediction;
  const isDoubtful =
    isPartial || frames.length > DEEPEST_WARNING || frames.some(({ isGuessed }) => isGuessed);
  return isDoubtful ? { ...prediction, isCertain: false } : prediction;
}

/** One change gets one diagnostic for each loop that it upsets; loops in one nest count as one. */
function withoutRepeats(main: Module, predictions: readonly Prediction[]): Prediction[] {
  const kept: Prediction[] = [];
  const byChange = new Map<Code, Prediction[]>();
  for (const next of predictions.toSorted((a, b) => Number(b.isCertain) - Number(a.isCertain))) {
    // Information adds nothing on the same squiggle, unless that speaks of a loop around the change.
    const isOnChange = moduleOf(next.change) === main;
    const isRepeat = ({ loop }: Prediction) =>
      !loop ||
      !next.loop ||
      (!next.isCertain && isOnChange && !encloses(loop, next.change)) ||
      areOneWalker(loop, next.loop) ||
      encloses(loop, next.loop) ||
      encloses(next.loop, loop);
    if (byChange.get(next.change)?.some(isRepeat)) continue;
    kept.push(next);
    addTo(byChange, next.change, next);
  }
  return kept;
}

/** A function such as `each(list, callback)` may have a loop for each kind of list. */
function areOneWalker(one: Loop, other: Loop): boolean {
  const fn = functionOf(one);
  return fn === functionOf(other) && summaryOf(fn).calledArguments.length > 0;
}
