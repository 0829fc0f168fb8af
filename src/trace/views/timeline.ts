import { firstIndexWhere } from "../../search-sorted";
import type { Collection } from "../store/collection";
import { Column } from "../store/column";
import type { Incident } from "../store/incidents";
import { Entry, isChange, NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";

const MOST_COMPANIONS = 2;

/**
 * The steps of one run: the log's entries that concern it, and what drawing them needs to look up.
 * It is built when the run is first looked at, so the runs that nobody opens cost nothing.
 */
export class Timeline {
  /** Other collections to draw: one that a finding is about, one that the loop built or changed. */
  readonly companions: readonly Collection[];
  /** The times of the problem steps, in order. */
  readonly problemTimes: Int32Array;
  private readonly times = new Column();
  private readonly visitSteps = new Column();
  /** By element of the walked collection; `NONE` if it never came to that. */
  private readonly visitedAt: Int32Array;
  private readonly skippedAt = new Map<number, number>();
  private readonly revisitedAt = new Map<number, number>();
  private readonly incidents: Incident[] = [];
  private readonly byCause: Incident[];
  private readonly end: number;

  constructor(
    readonly trace: Trace,
    readonly run: Run,
    /** Leaves out all but the run's own steps and the changes to these collections. */
    private readonly only?: readonly Collection[],
  ) {
    this.end = run.end === undefined ? trace.log.length : run.end + 1;
    this.visitedAt = new Int32Array(run.collection.elementCount).fill(NONE);
    this.collectIncidents();
    this.byCause = this.incidents.toSorted((a, b) => a.cause - b.cause);
    this.companions = only?.filter((one) => one !== run.collection) ?? this.chooseCompanions();
    this.collectSteps();
    const problems = this.incidents.map(({ kind, cause, time }) =>
      kind === "skipped" ? cause : time,
    );
    this.problemTimes = Int32Array.from(new Set(problems)).sort();
  }

  get length(): number {
    return this.times.length;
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

  private chooseCompanions(): Collection[] {
    const { log, collections } = this.trace;
    const { run } = this;
    if (run.walk === null) return [];
    const changes = new Map<number, number>();
    for (let time = run.start; time < this.end; time++) {
      const isUsers = isChange(log.entry(time)) && log.subject(time) !== run.collection.id;
      if (isUsers && this.trace.siteAt(time)?.place) {
        changes.set(log.subject(time), (changes.get(log.subject(time)) ?? 0) + 1);
      }
    }
    const busiest = [...changes].sort((a, b) => b[1] - a[1]).map(([id]) => id);
    const ids = new Set(this.incidents.map(({ collection }) => collection));
    if (run.built) ids.add(run.built.id);
    for (const id of busiest.slice(0, MOST_COMPANIONS)) ids.add(id);
    ids.delete(run.collection.id);
    return [...ids].slice(0, MOST_COMPANIONS).map((id) => collections[id]!);
  }

  private collectSteps(): void {
    const { log } = this.trace;
    const { run } = this;
    let cursor = NONE;
    for (let time = run.start; time < this.end; time++) {
      if (!this.isStep(time)) continue;
      const entry = log.entry(time);
      if (entry === Entry.Visit && log.subject(time) === run.id) {
        this.visitSteps.push(this.length);
        cursor = log.slot(time);
        if (this.visitedAt[log.item(time)] === NONE) this.visitedAt[log.item(time)] = time;
      } else if (
        entry === Entry.Write &&
        log.subject(time) === run.collection.id &&
        cursor !== NONE
      ) {
        const isPassed = (log.slot(time) - cursor) * run.stride <= 0;
        if (isPassed) this.visitedAt[log.item(time)] = time;
      }
      this.times.push(time);
    }
  }

  private isStep(time: number): boolean {
    const { log, runs } = this.trace;
    const { run } = this;
    const subject = log.subject(time);
    switch (log.entry(time)) {
      case Entry.Visit:
        if (this.only) return subject === run.id;
        return run.walk !== null && runs[subject]!.collection === run.collection;
      case Entry.End:
        return subject === run.id;
      case Entry.Call:
        return run.walk !== null && !this.only;
      case Entry.Glance:
        return false;
      case Entry.Share:
      case Entry.Mutate:
        return run.walk === null && subject === run.collection.id;
      default:
        return subject === run.collection.id || this.companions.some(({ id }) => id === subject);
    }
  }
}

function equalRange(sorted: Incident[], key: "time" | "cause", time: number): Incident[] {
  const bound = (least: number) => firstIndexWhere(sorted.length, (k) => sorted[k]![key] >= least);
  return sorted.slice(bound(time), bound(time + 1));
}
