import { Shape } from "../trace/events";
import type { Collection } from "../trace/store/collection";
import { NONE } from "../trace/store/log";
import { Timeline } from "../trace/views/timeline";
import { Viewer } from "../trace/views/viewer";
import { type Body, bodyOf, REMOVES_ALL } from "./body";
import type { Comparison, StrategyId, StrategyResult } from "./comparison";
import { figuresOf, NO_FIGURES, signaturesOf } from "./figures";
import type { Evidence } from "./evidence";
import type { Dependence } from "./reading";
import { NotApplicable, type Setting, Stage } from "./stage";
import { STRATEGIES, type Strategy } from "./strategies";
import { Subject } from "./subject";

const CHART_SIZES = [10, 100, 1000, 10_000];

export interface Compared {
  readonly comparison: Comparison;
  /** For each row that applies: how to draw it, and which run. */
  readonly views: ReadonlyMap<StrategyId, { readonly viewer: Viewer; readonly run: number }>;
}

/** What the runs and the text have shown of a loop. */
export interface Gathered {
  readonly evidence: Evidence;
  readonly needs: Partial<Record<StrategyId, string>>;
}

const UNOBSERVED: Record<Dependence, string> = {
  element: "Replaying what the body did does not give what the real run left.",
  order: "What the body does depends on the rounds before, and it was not run in this order.",
  index: "What the body does depends on the index, and it was not run with these indices.",
  collection:
    "What the body does depends on where the other elements stand, and it was not run this way.",
};

/** A run of one strategy, read the way that the user's own run is. */
interface Played {
  readonly subject: Subject;
  readonly result: Collection;
}

/** Plays the body's decisions under every strategy. */
export function compareStrategies(
  subject: Subject,
  { evidence, needs }: Gathered,
  breakAtStep: number | undefined,
): Compared {
  const { trace, run, target } = subject;
  const breaking = breakAtStep === undefined ? undefined : visitAtStep(subject, breakAtStep);
  const setting = settingOf(subject);
  const written: Played = { subject, result: target };
  const views = new Map<StrategyId, { viewer: Viewer; run: number }>([
    ["as-written", viewOf(written)],
  ]);

  const rows = STRATEGIES.map((strategy): StrategyResult => {
    const { id, title, metIn, isModel = false } = strategy;
    const row = { id, title, metIn, model: isModel, growth: growthOf(strategy) };
    const played = playTruly(strategy, setting, evidence, breaking?.slot);
    if (typeof played === "string")
      return { ...row, ...NO_FIGURES, notApplicable: played, needs: null, partsAt: null };
    views.set(id, viewOf(played));
    const partsAt = firstDifference(written, played);
    const figures = figuresOf(played.subject, played.result);
    const isAsWritten = partsAt === null && !breaking;
    return {
      ...row,
      ...figures,
      notApplicable: null,
      needs: (!isAsWritten && needs[id]) || null,
      partsAt,
    };
  });

  const figures = figuresOf(subject, target, breaking?.time);
  // A real `reject!` would clean up after the break; the run as it happened shows only up to there.
  const twin = rows.find(
    (row) =>
      row.notApplicable === null &&
      (figures.showsHalfFinished ? row.id === "compact" : row.partsAt === null),
  );
  const asWritten: StrategyResult = {
    ...(breaking && twin ? twin : figures),
    id: "as-written",
    title: "As written",
    metIn: "your code",
    model: false,
    notApplicable: null,
    needs: null,
    partsAt: null,
    growth: twin?.growth ?? [],
  };
  const comparison = {
    run: run.id,
    loop: trace.placeOfLoop(run),
    collection: setting.name,
    breaksAt: breaking?.slot === undefined ? null : subject.previews[breaking.slot]!,
    strategies: [asWritten, ...rows],
  };
  return { comparison, views };
}

/** A replay counts only where a real run bears it out, as far as the body's decisions require. */
function playTruly(
  strategy: Strategy,
  setting: Setting,
  { observations, dependence, errorOnNothing }: Evidence,
  breaksAt: number | undefined,
): Played | string {
  if (typeof observations === "string") return observations;
  let reason = UNOBSERVED[dependence];
  for (const { subject, decisions } of observations) {
    const body = bodyOf(subject, decisions, errorOnNothing, breaksAt);
    const misfit = misfitOf(strategy, setting, body);
    if (misfit) return misfit;
    const played = play(strategy, setting, body);
    if (typeof played === "string") {
      if (dependence === "element") reason = played;
      continue;
    }
    const [own, real] = [roundsOf(played.subject, dependence), roundsOf(subject, dependence)];
    const follows = own.every((round, k) => round === real[k]);
    const endsAlike = breaksAt === undefined && played.subject.run.exit === subject.run.exit;
    const isRepeat = follows && own.length === real.length && endsAlike && !strategy.isModel;
    const leaves = (one: Subject, list: Collection) => figuresOf(one, list).result;
    const keepsOrder = figuresOf(subject, subject.target).keepsOrder && strategy.id !== "swap-last";
    const isInPlace = played.result === played.subject.target;
    if (
      isRepeat &&
      keepsOrder &&
      isInPlace &&
      leaves(played.subject, played.result) !== leaves(subject, subject.target)
    )
      continue;
    if (follows || dependence === "element") return played;
  }
  return reason;
}

/** What each round of a run had to go by. */
function roundsOf(subject: Subject, dependence: Dependence): string[] {
  const { trace, target } = subject;
  return Array.from(subject.visits(), ({ time, slot }) => {
    const index = dependence === "index" || dependence === "collection" ? trace.log.slot(time) : "";
    return `${slot} ${index} ${dependence === "collection" ? target.lengthAt(time) : ""}`;
  });
}

function misfitOf(strategy: Strategy, setting: Setting, body: Body): string | null {
  if (strategy.needsIndices && setting.shape !== Shape.List)
    return "It goes by index, and this collection has keys.";
  if (strategy.needsFilter && !body.isFilter)
    return "It only keeps or removes the element being visited, and this body does more.";
  return null;
}

function play(strategy: Strategy, setting: Setting, body: Body): Played | string {
  const stage = new Stage(setting, body);
  try {
    strategy.run(stage);
  } catch (error) {
    if (error instanceof NotApplicable) return error.message;
    throw error;
  }
  return {
    subject: new Subject(stage.trace, stage.trace.runs[0]!, stage.list),
    result: stage.result,
  };
}

const growthByStrategy = new Map<Strategy, StrategyResult["growth"]>();

function growthOf(strategy: Strategy): StrategyResult["growth"] {
  const growth =
    growthByStrategy.get(strategy) ??
    CHART_SIZES.map((size) => {
      const elements = Array.from({ length: size }, () => ({ value: "x" }));
      const setting: Setting = {
        language: "javascript",
        shape: Shape.List,
        name: "",
        elements,
        loop: undefined,
        change: undefined,
      };
      const { subject, result } = play(strategy, setting, REMOVES_ALL) as Played;
      return { size, moves: figuresOf(subject, result).moves };
    });
  growthByStrategy.set(strategy, growth);
  return growth;
}

function settingOf(subject: Subject): Setting {
  const { trace, run, target, elements } = subject;
  const preview = (value: number) => trace.values.preview(value, run.start);
  const loop = trace.siteOf(run.site);
  return {
    language: trace.language,
    shape: target.shape,
    name: trace.nameOf(target, run),
    elements: Array.from(elements, (element) => {
      const key = target.keyOf(element);
      return {
        value: preview(target.valueOf(element)),
        look: subject.lookOf(element, run.start),
        key: key === undefined ? undefined : preview(key),
      };
    }),
    loop,
    change: subject.firstChange() ?? loop,
  };
}

function viewOf({ subject: { trace, run, target }, result }: Played) {
  return { viewer: new Viewer(trace, [...new Set([target, result])]), run: run.id };
}

/** The visit of the round that holds a step of the run, as the Steps view counts them. */
function visitAtStep(subject: Subject, step: number) {
  const timeline = new Timeline(subject.trace, subject.run);
  const round = timeline.roundOf(Math.min(step, timeline.length - 1));
  const time = round === NONE ? NONE : timeline.timeOf(round);
  const visits = [...subject.visits()].filter(({ slot }) => slot !== undefined);
  return visits.findLast((visit) => visit.time <= time) ?? visits[0];
}

function firstDifference(written: Played, other: Played): number | null {
  const theirs = signaturesOf(other.subject, other.result);
  let step = 0;
  for (const signature of signaturesOf(written.subject, written.result)) {
    if (theirs.next().value !== signature) return step;
    step++;
  }
  return null;
}
