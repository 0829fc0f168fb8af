import { firstIndexWhere } from "../../search-sorted";
import type { Place } from "../../source/file";
import { Exit, NO_SITE, SUPPOSED_MARK } from "../events";
import { tellStep } from "../narration/steps";
import { fitted } from "../narration/words";
import type { Collection } from "../store/collection";
import { Entry, isChange } from "../store/log";
import type { Trace } from "../trace";
import type { Frame, FrameRequest, StepLine } from "../view";
import { cursorsOn } from "./cursors";
import { drawGrid } from "./grid";
import { notationOf } from "./notation";
import { drawRow } from "./row";
import { RunIndex } from "./runs";
import { Timeline } from "./timeline";
import { variablesAt } from "./variables";

const MOST_CELLS = 400;
const MOST_LINES = 500;
const CELLS_IN_A_LINE = 8;
const MOST_MARKS = 100;
const MOST_OBSERVED = 20;

/** Answers a front's questions about a trace, which may still be growing. */
export class Viewer {
  private cached: { timeline: Timeline; runs: RunIndex; size: number } | undefined;

  /** With `only`, a run shows just its own steps and the changes to those collections. */
  constructor(
    readonly trace: Trace,
    private readonly only?: readonly Collection[],
  ) {}

  timeline(runId: number): Timeline | undefined {
    const { runs, log, incidents } = this.trace;
    const run = runs[runId];
    if (!run) return undefined;
    const size = log.length + incidents.length + runs.length;
    const current = this.cached?.size === size ? this.cached : undefined;
    if (current?.timeline.run === run) return current.timeline;
    const timeline = new Timeline(this.trace, run, this.only);
    this.cached = { timeline, runs: current?.runs ?? new RunIndex(this.trace), size };
    return timeline;
  }

  frame(request: FrameRequest): Frame | null {
    const timeline = this.timeline(request.run);
    if (!timeline || timeline.length === 0) return null;
    const { run } = timeline;
    const step = clamp(request.step, 0, timeline.length - 1);
    const width = clamp(request.width, 1, MOST_CELLS);
    const time = timeline.timeOf(step);
    const { walked, grid } = timeline;
    const firstSlot =
      request.firstSlot === undefined ? undefined : Math.trunc(request.firstSlot) || 0;
    // What `map` built is known only once it returns, so it is drawn at the end.
    const companions = timeline.companions.filter(
      (companion) => companion !== run.built || companion.changes.length > 0 || time === run.end,
    );
    const isDrawn = time < timeline.pausedAt;
    const { brief, full } = tellStep(timeline, step);
    return {
      run: this.cached!.runs.summaryOf(run),
      step,
      stepCount: timeline.length,
      kind: this.kindAt(time),
      brief: fitted(brief),
      sentence: fitted(full),
      place: this.placeAt(timeline, time),
      rows: isDrawn
        ? [...(walked ? [walked] : []), ...companions].map((collection) =>
            drawRow(timeline, {
              collection,
              step,
              width,
              cursors: cursorsOn(timeline, collection, step),
              ...(collection === walked && { firstSlot }),
            }),
          )
        : [],
      grid: grid && isDrawn ? drawGrid(timeline, grid, step, width) : undefined,
      variables: variablesAt(timeline, step),
      variablesEndAt: variablesEndOf(timeline),
      observed:
        walked && isDrawn
          ? notationOf(this.trace, walked, time, MOST_OBSERVED, { usesLabels: true })
          : "",
      isProblem: timeline.isProblem(time),
      ...problemsAround(timeline, time),
    };
  }

  stepLines(
    runId: number,
    first: number,
    count: number,
    width = CELLS_IN_A_LINE,
  ): StepLine[] | null {
    const timeline = this.timeline(runId);
    if (!timeline) return null;
    const start = clamp(first, 0, timeline.length);
    const length = Math.min(clamp(count, 0, MOST_LINES), timeline.length - start);
    return Array.from({ length }, (_, k) => this.stepLine(timeline, start + k, width));
  }

  private stepLine(timeline: Timeline, step: number, width: number): StepLine {
    const time = timeline.timeOf(step);
    const collection = time < timeline.pausedAt ? timeline.walked : undefined;
    return {
      step,
      kind: this.kindAt(time),
      text: tellStep(timeline, step).brief,
      place: this.placeAt(timeline, time),
      isProblem: timeline.isProblem(time),
      variables: variablesAt(timeline, step),
      row: collection
        ? drawRow(timeline, {
            collection,
            step,
            width,
            cursors: cursorsOn(timeline, collection, step),
          })
        : null,
    };
  }

  private placeAt({ run }: Timeline, time: number): Place | null {
    const exit = time === run.end && run.exit === Exit.Left ? run.rounds?.exitSite : undefined;
    const site = this.trace.siteOf(exit ?? NO_SITE) ?? this.trace.siteAt(time);
    return site?.headPlace ?? site?.place ?? null;
  }

  private kindAt(time: number): StepLine["kind"] {
    const { log, values } = this.trace;
    const entry = log.entry(time);
    if (entry === Entry.End) return "end";
    if (entry !== Entry.Call) return isChange(entry) || entry >= Entry.Refuse ? "change" : "visit";
    return values.preview(log.item(time), time).startsWith(SUPPOSED_MARK) ? "supposition" : "call";
  }
}

function variablesEndOf({ trace, run }: Timeline): number | undefined {
  if (!run.rounds) return run.visits > 0 && trace.pauses.has(run.site) ? 0 : undefined;
  return run.rounds.pausedAt === undefined ? undefined : run.rounds.times.length;
}

function problemsAround(timeline: Timeline, time: number) {
  const times = timeline.problemTimes;
  const stepOf = (index: number) =>
    times[index] === undefined ? null : timeline.stepAt(times[index]);
  const marks = Math.min(times.length, MOST_MARKS);
  return {
    previousProblem: stepOf(firstIndexWhere(times.length, (k) => times[k]! >= time) - 1),
    nextProblem: stepOf(firstIndexWhere(times.length, (k) => times[k]! > time)),
    problemMarks: Array.from({ length: marks }, (_, k) =>
      stepOf(Math.floor((k * times.length) / marks))!,
    ),
  };
}

function clamp(number: number, least: number, most: number): number {
  return Math.max(least, Math.min(Math.trunc(number) || 0, most));
}
