import { firstIndexWhere } from "../../search-sorted";
import { Walk } from "../events";
import type { Collection } from "../store/collection";
import { Column } from "../store/column";
import type { Incident } from "../store/incidents";
import { Entry, NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import { chooseCollections } from "./collections";
import { type Reading, readingsAt, slotsRead } from "./readings";
import { isSwap } from "./swaps";

/**
 * The steps of one run: the log's entries that concern it, and what drawing them needs to look up.
 * It is built when the run is first looked at, so the runs that nobody opens cost nothing.
 */
export class Timeline {
  /** The collection under the cursor; without one, the first that the loop's variables index. */
  readonly walked: Collection | undefined;
  /** The array of arrays that the loop and those inside it walk. */
  readonly grid: Collection | undefined;
  /** Other collections to draw: one that a finding is about, one that the loop built or changed. */
  readonly companions: readonly Collection[];
  /** The other runs on the collections that are drawn, as far as they overlap this one. */
  readonly neighbours: readonly Run[];
  /** The times of the problem steps, in order. */
  readonly problemTimes: Int32Array;
  private readonly times = new Column();
  private readonly visitSteps = new Column();
  /** By element of the walked collection; `NONE` if it never came to that. */
  private readonly visitedAt: Int32Array;
  /** The same for the companions, such as the second list of a merge. */
  private readonly companionsReadAt: ReadonlyMap<Collection, Int32Array>;
  private readonly skippedAt = new Map<number, number>();
  private readonly revisitedAt = new Map<number, number>();
  private readonly incidents: Incident[] = [];
  private readonly byCause: Incident[];
  /** By the time of a swap's second write: the slot of its first. */
  private readonly swaps = new Map<number, number>();
  private readonly gridRows: ReadonlySet<number>;
  private readonly end: number;

  constructor(
    readonly trace: Trace,
    readonly run: Run,
    /** Leaves out all but the run's own steps and the changes to these collections. */
    private readonly only?: readonly Collection[],
  ) {
    this.end = run.end === undefined ? (run.rounds?.stoppedAt ?? trace.log.length) : run.end + 1;
    this.collectIncidents();
    const drawn = chooseCollections(
      trace,
      run,
      this.incidents,
      Math.min(this.end, this.pausedAt),
      only,
    );
    ({
      walked: this.walked,
      grid: this.grid,
      gridRows: this.gridRows,
      companions: this.companions,
    } = drawn);
    this.visitedAt = new Int32Array(this.walked?.elementCount ?? 0).fill(NONE);
    this.companionsReadAt = new Map(
      this.companions.map((one) => [one, new Int32Array(one.elementCount).fill(NONE)]),
    );
    this.byCause = this.incidents.toSorted((a, b) => a.cause - b.cause);
    this.neighbours = trace.runs.filter(
      ({ collection, start, end = Infinity }) =>
        start < this.end &&
        end > run.start &&
        (collection === this.walked || this.gridRows.has(collection.id)),
    );
    const writesAhead = this.collectSteps();
    this.markRead();
    for (const time of writesAhead) {
      const wasVisited = this.stateOf(trace.log.replaced(time), time) !== "unvisited";
      if (wasVisited) this.visitedAt[trace.log.item(time)] = time;
    }
    const problems = this.incidents.map(({ kind, cause, time }) =>
      kind === "skipped" ? cause : time,
    );
    this.problemTimes = Int32Array.from(new Set(problems)).sort();
  }

  get length(): number {
    return this.times.length;
  }

  /** A loop with no cursor has no steps for the rounds that were only counted. */
  get pausedAt(): number {
    return (this.run.walk === Walk.Rounds ? this.run.rounds?.pausedAt : undefined) ?? Infinity;
  }

  draws(collection: Collection): boolean {
    return (
      collection === this.walked ||
      this.gridRows.has(collection.id) ||
      this.companions.includes(collection)
    );
  }

  isGridRow(collection: Collection): boolean {
    return this.gridRows.has(collection.id);
  }

  nameOf(collection: Collection): string {
    const { trace, run } = this;
    const position = [...(run.rounds?.indexed ?? [])].find(([, one]) => one === collection)?.[0];
    const indexed = trace.siteOf(run.site)?.indexed?.[position ?? NONE];
    if (collection === run.built) return collection.name ?? `result of ${run.label}`;
    return (collection !== run.collection && indexed) || trace.nameOf(collection, run);
  }

  /** Where the write at `time` completes a swap: the other slot. */
  swappedWith(time: number): number | undefined {
    return this.swaps.get(time);
  }

  /** What the variables hold at a step. */
  readingsAt(step: number): Reading[] {
    const next = step + 1 < this.length ? this.timeOf(step + 1) : Infinity;
    return readingsAt(this.trace, this.run, this.timeOf(step), next);
  }

  timeOf(step: number): number {
    return this.times.at(step);
  }

  /** The first step at or after `time`. */
  stepAt(time: number): number {
    return Math.min(
      this.length - 1,
      firstIndexWhere(this.length, (step) => this.timeOf(step) >= time),
    );
  }

  /** The step of the run's own latest visit, or `NONE` ahead of the first. */
  roundOf(step: number): number {
    const { visitSteps } = this;
    const rounds = firstIndexWhere(visitSteps.length, (round) => visitSteps.at(round) > step);
    return rounds === 0 ? NONE : visitSteps.at(rounds - 1);
  }

  /** From 1. */
  roundNumberAt(time: number): number {
    const { visitSteps } = this;
    return firstIndexWhere(visitSteps.length, (round) => this.timeOf(visitSteps.at(round)) > time);
  }

  stateOf(element: number, time: number): "unvisited" | "visited" | "skipped" | "revisited" {
    if ((this.revisitedAt.get(element) ?? Infinity) <= time) return "revisited";
    if ((this.skippedAt.get(element) ?? Infinity) <= time) return "skipped";
    const visited = this.visitedAt[element] ?? NONE;
    return visited !== NONE && visited <= time ? "visited" : "unvisited";
  }

  companionStateOf(collection: Collection, element: number, time: number): "unvisited" | "visited" {
    const read = this.companionsReadAt.get(collection)?.[element] ?? NONE;
    return read !== NONE && read <= time ? "visited" : "unvisited";
  }

  incidentsShownAt(time: number): Incident[] {
    return equalRange(this.incidents, "time", time);
  }

  incidentsCausedAt(time: number): Incident[] {
    return equalRange(this.byCause, "cause", time);
  }

  isProblem(time: number): boolean {
    const { problemTimes } = this;
    return (
      problemTimes[firstIndexWhere(problemTimes.length, (k) => problemTimes[k]! >= time)] === time
    );
  }

  /** A slot that a further variable reads in a round has been visited too, in any row. */
  private markRead(): void {
    const { walked, visitSteps } = this;
    const marks = new Map(this.companionsReadAt);
    if (walked) marks.set(walked, this.visitedAt);
    const recorded = Math.min(visitSteps.length, this.run.rounds?.times.length ?? 0);
    for (let round = 0; marks.size > 0 && round < recorded; round++) {
      const time = this.timeOf(visitSteps.at(round));
      const readings = this.readingsAt(visitSteps.at(round));
      for (const [collection, visitedAt] of marks) {
        for (const slot of slotsRead(readings, collection, time)) {
          const element = collection.windowAt(time, slot, 1)[0]!;
          if (visitedAt[element] === NONE || visitedAt[element]! > time) visitedAt[element] = time;
        }
      }
    }
  }

  private collectIncidents(): void {
    for (const incident of this.trace.standingIncidents()) {
      if (incident.run !== this.run.id || incident.kind === "quadratic") continue;
      const { kind, element, cause, time } = incident;
      this.incidents.push(incident);
      if (kind === "skipped") this.skippedAt.set(element, cause);
      if (kind === "revisited" && !this.revisitedAt.has(element))
        this.revisitedAt.set(element, time);
    }
    this.incidents.sort((a, b) => a.time - b.time);
  }

  /** Gives the times of the writes ahead of the cursor. */
  private collectSteps(): number[] {
    const { log } = this.trace;
    const { run } = this;
    const takesGroups = this.trace.siteOf(run.site)?.takesGroups;
    const writesAhead: number[] = [];
    let cursor = NONE;
    for (let time = run.start; time < this.end; time++) {
      if (!this.isStep(time) || (time >= this.pausedAt && time !== run.end)) continue;
      const previous = this.length > 0 ? this.timeOf(this.length - 1) : NONE;
      if (previous !== NONE && !this.swaps.has(previous) && isSwap(this.trace, previous, time)) {
        this.swaps.set(time, log.slot(previous));
        this.times.length--;
      }
      const entry = log.entry(time);
      if (entry === Entry.Visit && log.subject(time) === run.id) {
        // `each_cons` and its like visit all of a group's elements at once. They become one step.
        if (
          takesGroups &&
          previous === time - 1 &&
          this.roundOf(this.length) === this.length - 1 &&
          this.length > 0
        ) {
          this.times.length--;
          this.visitSteps.length--;
        }
        this.visitSteps.push(this.length);
        cursor = log.slot(time);
        if (this.visitedAt[log.item(time)] === NONE) this.visitedAt[log.item(time)] = time;
      } else if (entry === Entry.Write && log.subject(time) === this.walked?.id) {
        const isPassed = cursor !== NONE && (log.slot(time) - cursor) * run.stride <= 0;
        if (isPassed) this.visitedAt[log.item(time)] = time;
        else writesAhead.push(time);
      }
      this.times.push(time);
    }
    return writesAhead;
  }

  private isStep(time: number): boolean {
    const { log, runs } = this.trace;
    const { run } = this;
    const subject = log.subject(time);
    switch (log.entry(time)) {
      case Entry.Visit:
        return (
          subject === run.id || (!this.only && run.walk !== null && this.shows(runs[subject]!))
        );
      case Entry.End:
        return subject === run.id;
      case Entry.Call:
        return run.walk !== null && !this.only;
      case Entry.Glance:
      case Entry.Round:
        return false;
      case Entry.Share:
      case Entry.Mutate:
        return run.walk === null && subject === run.collection.id;
      default:
        return this.draws(this.trace.collections[subject]!);
    }
  }

  private shows(other: Run): boolean {
    if (this.grid && other.rounds?.isInside(this.run.rounds)) return true;
    return other.hasCursor && other.collection === this.walked;
  }
}

function equalRange(sorted: Incident[], key: "time" | "cause", time: number): Incident[] {
  const bound = (least: number) => firstIndexWhere(sorted.length, (k) => sorted[k]![key] >= least);
  return sorted.slice(bound(time), bound(time + 1));
}
