import { Shape, Walk } from "../trace/events";
import { isFault } from "../trace/finding";
import { Entry, isChange, NONE } from "../trace/store/log";
import { notationOf } from "../trace/views/notation";
import type { Collection } from "../trace/store/collection";
import type { Trace } from "../trace/trace";
import type { StrategyResult } from "./comparison";
import type { Subject } from "./subject";

const MOST_PREVIEWS = 100;

export type Figures = Pick<
  StrategyResult,
  | "visited"
  | "visitCount"
  | "skipped"
  | "result"
  | "labels"
  | "error"
  | "moves"
  | "visitsEachOnce"
  | "keepsOrder"
  | "showsHalfFinished"
>;

export const NO_FIGURES: Figures = {
  visited: [],
  visitCount: 0,
  skipped: [],
  result: "",
  labels: { visited: [], skipped: [], result: "" },
  error: null,
  moves: 0,
  visitsEachOnce: false,
  keepsOrder: false,
  showsHalfFinished: false,
};

/** Counts what a run did, up to the time `until`. The user's run and the strategies' are read alike. */
export function figuresOf(subject: Subject, result: Collection, until = subject.end): Figures {
  const { trace, run, target } = subject;
  const { log } = trace;
  const visits = [...subject.visits()].filter(({ time }) => time <= until);
  const nothing = trace.language === "ruby" ? "nil" : "undefined";
  const incidents = [...trace.standingIncidents()].filter(
    (incident) => incident.run === run.id && incident.time <= until && isFault(incident),
  );
  const error = until === subject.end ? (run.error ?? null) : null;
  const slotsOf = (elements: Iterable<number>) =>
    [...elements].flatMap((element) => subject.slotOf(element) ?? []);
  const slots = slotsOf(target.elementsAt(until));
  // Where little is left, only the order of the visits shows that elements changed places.
  const isForward = run.stride > 0 && run.collection === target;
  const met = isForward ? [...new Set(slotsOf(visits.map(({ time }) => log.item(time))))] : [];
  const moves = movesOf(subject, until);
  const named = (nameOf: Trace["previewOf"]) => ({
    visited: visits
      .slice(0, MOST_PREVIEWS)
      .map(({ time }) =>
        log.item(time) === NONE ? nothing : nameOf(run.collection, log.item(time), time),
      ),
    skipped: incidents
      .filter(({ kind }) => kind === "skipped")
      .slice(0, MOST_PREVIEWS)
      .map(({ element, time }) => nameOf(run.collection, element, time)),
  });
  const notation = notationOf(trace, result, until, MOST_PREVIEWS);
  const isShortList = result.shape === Shape.List && result.lengthAt(until) <= MOST_PREVIEWS;
  const labelOf = (element: number) => trace.labelIn(target, result.valueOf(element), until + 1);
  return {
    ...named((...place) => trace.previewOf(...place)),
    visitCount: visits.length,
    result: notation,
    labels: {
      ...named((...place) => trace.labelOf(...place)),
      result: isShortList
        ? `[${Array.from(result.elementsAt(until), labelOf).join(", ")}]`
        : notation,
    },
    error,
    moves,
    visitsEachOnce: incidents.length === 0 && error === null && run.end !== undefined,
    keepsOrder: ascends(met) && (new Set(slots).size < slots.length || ascends(slots)),
    showsHalfFinished: run.walk === Walk.Compacting,
  };
}

function ascends(slots: readonly number[]): boolean {
  return slots.every((slot, k) => k === 0 || slots[k - 1]! < slot);
}

/** A move is one element copied to another slot of the same collection. */
function movesOf({ trace, run, target }: Subject, until: number): number {
  const { log } = trace;
  if (target.shape !== Shape.List) return 0;
  let moves = 0;
  for (
    let version = target.versionAt(run.start - 1);
    version < target.versionAt(until);
    version++
  ) {
    const time = target.changes.at(version);
    const entry = log.entry(time);
    if (entry === Entry.Keep) moves++;
    else if (entry === Entry.Write)
      moves += Number(
        isCopyOfLast(target, time, log.slot(time), log.item(time)) &&
          trace.siteAt(time)?.verbatim === true,
      );
    else if (entry !== Entry.Rewrite)
      moves += target.lengthAt(time) - log.slot(time) - log.count(time);
  }
  return moves;
}

function isCopyOfLast(target: Collection, time: number, slot: number, element: number): boolean {
  const last = target.lengthAt(time) - 1;
  return (
    slot !== last && target.valueOf(target.windowAt(time, last, 1)[0]!) === target.valueOf(element)
  );
}

/** The run's steps in a form that can be held against another trace's. */
export function* signaturesOf(subject: Subject, result: Collection): Generator<string> {
  const { trace, run, target } = subject;
  const { log } = trace;
  const slots = new Map([...subject.visits()].map(({ time, slot }) => [time, slot]));
  for (let time = run.start; time < subject.end; time++) {
    const entry = log.entry(time);
    const isShown = [target.id, result.id, run.collection.id].includes(log.subject(time));
    if (slots.has(time)) yield `visit ${slots.get(time)}`;
    else if (isShown && isChange(entry))
      yield `${entry} ${log.slot(time)} ${log.removed(time)} ${log.count(time)}`;
    else if (isShown && (entry === Entry.Miss || entry === Entry.Refuse)) yield `${entry}`;
  }
  yield `end ${run.exit} ${run.error}`;
}
