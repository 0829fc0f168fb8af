// The rounds of one execution of a loop, and its variables. Only a loop's first rounds are recorded,
// so a long loop costs little more than its count.
import { Event, Exit, Implicit, MOST_ROUNDS, NO_SITE } from "../../../trace/events";
import { Fraction } from "./bridge";
import { flush, send, textToken } from "./channel";
import type { List } from "./collection";
import { tokenOf } from "./elements";
import { bare, isObject } from "./natives";
import { preview } from "./preview";
import { findRecord, UNNUMBERED } from "./records";
import type { Run } from "./run";
import { activity, trackToShow } from "./tracking";

/** Once all the loops together have recorded this many rounds, each further loop gets only a few. */
const MOST_ROUNDS_IN_ALL = 20_000;
const FEWEST_ROUNDS = 50;
/** One round without progress is proof enough. A few more let the reader see it. */
const STUCK_ROUNDS = 5;
const MOST_GRID_ROWS = 40;
const VARIABLE = { width: 60, depth: 2 };
const OFF = -2;

type Reader = () => readonly unknown[];

/** By site. */
const recorded = bare<number>();
const isSpent = bare<boolean>();
let recordedInAll = 0;
let loopCount = 0;

export class Rounds {
  /** The loop's site while it is recorded. Instrumented code tests this before any call. */
  declare site: number;
  /** It has nothing to send, so a loop that is not recorded need not call it at all. */
  declare readonly isIdle: boolean;
  declare count: number;
  /** The site of the jump that leaves the loop. */
  declare exit: number;
  /** The round ran code that may have made progress. */
  declare hasMoved: boolean;
  /** `NO_SITE` ahead of the first round. */
  declare private id: number;
  declare private readonly home: number;
  declare private lastRead: Reader | null;
  declare private isFinished: boolean;
  declare private run: Run | null;
  declare private lists: (List | null)[] | null;
  declare private rows: (List | null)[] | null;
  declare private state: readonly unknown[] | null;
  declare private repeats: number;

  constructor(site: number) {
    this.site = this.home = site;
    this.isIdle = site === OFF;
    this.count = this.repeats = 0;
    this.exit = this.id = NO_SITE;
    this.hasMoved = this.isFinished = false;
    this.run = this.lists = this.rows = this.state = this.lastRead = null;
  }

  round(run: Run | null): void {
    const { site } = this;
    const done = recorded[site] ?? 0;
    if (done >= MOST_ROUNDS || (done >= FEWEST_ROUNDS && recordedInAll >= MOST_ROUNDS_IN_ALL)) {
      isSpent[site] = true;
      if (this.id === NO_SITE) this.begin(run);
      send(2, Event.Pause, this.id, 0);
      return this.stop();
    }
    recorded[site] = done + 1;
    recordedInAll++;
    this.begin(run);
  }

  /** `read` gives each variable's number, then its value. */
  note(site: number, read: Reader): void {
    if (this.site === OFF || this.id === NO_SITE) return;
    if (site === NO_SITE) this.lastRead = read;
    this.assignAll(site, this.attempt(read));
  }

  /** Shows the collections that the loop's variables index. */
  index(read: Reader, isGrid: boolean): void {
    if (this.site === OFF || this.id === NO_SITE) return;
    if (this.lists === null) {
      const sources = this.attempt(read) ?? [];
      const lists = (this.lists = bare() as (List | null)[]);
      for (let at = 0; at < sources.length; at++) {
        const list = (lists[at] = trackToShow(sources[at]));
        if (list !== null) send(4, Event.Index, this.id, at, list.id);
      }
    }
    if (!isGrid) return;
    const walked = this.run?.collection;
    let isShown = walked?.isList === true && this.showRows(walked);
    for (let at = 0; !isShown && at < this.lists.length; at++)
      isShown = this.showRows(this.lists[at]!);
  }

  /** `read` gives all that decides whether the loop goes on. */
  compare(read: Reader): void {
    if (this.site === OFF) return;
    const before = this.state;
    const state = this.attempt(read);
    let isSame = before !== null && state !== null && !this.hasMoved;
    for (let at = 0; isSame && at < state!.length; at++) isSame = state![at] === before![at];
    this.state = state;
    this.hasMoved = false;
    this.repeats = isSame ? this.repeats + 1 : 0;
    if (this.repeats < STUCK_ROUNDS) return;
    send(2, Event.Stuck, this.id, 0);
    flush();
  }

  /** For a callback's result, its accumulator, and the value of the whole call. */
  give(variable: (typeof Implicit)[keyof typeof Implicit], site: number, value: unknown): void {
    const isRecorded = this.site !== OFF || variable === Implicit.Value;
    if (isRecorded && this.id !== NO_SITE) this.assign(variable, site, value);
  }

  /** The code after the loop is reached, by its own end or by a `break`. */
  finish(): void {
    this.isFinished = this.exit === NO_SITE;
  }

  /** `read` gives the variables that outlive the loop. A callback's were last read in a round. */
  leave(read: Reader | null = this.lastRead): void {
    this.stop();
    if (this.id === NO_SITE) return;
    if (read !== null) this.assignAll(this.home, this.attempt(read));
    send(
      5,
      Event.Leave,
      this.id,
      this.isFinished ? Exit.Finished : Exit.Left,
      this.count,
      this.exit,
    );
    this.id = NO_SITE;
  }

  private assignAll(site: number, pairs: readonly unknown[] | null): void {
    for (let at = 0; pairs !== null && at < pairs.length; at += 2)
      this.assign(pairs[at] as number, site, pairs[at + 1]);
  }

  private begin(run: Run | null): void {
    if (this.id === NO_SITE) this.id = loopCount++;
    this.run = run;
    send(4, Event.Round, this.id, this.site, run === null || run.collection === null ? -1 : run.id);
  }

  private stop(): void {
    if (this.site !== OFF) activity.recording--;
    this.site = OFF;
  }

  private attempt(read: Reader): readonly unknown[] | null {
    try {
      return read();
    } catch {
      return null;
    }
  }

  /** An element is sent as itself, so that it goes by the same name as in its cell. */
  private assign(variable: number, site: number, value: unknown): void {
    const record = isObject(value) ? findRecord(value) : undefined;
    const isElement = record !== undefined && record.id !== UNNUMBERED && record.preview !== null;
    const token = isElement
      ? record.id + Fraction.Object
      : isObject(value)
        ? textToken(preview(value, VARIABLE))
        : tokenOf(value);
    send(5, Event.Assign, this.id, variable, site, token);
  }

  private showRows(grid: List | null): boolean {
    if (grid === null || grid.length > MOST_GRID_ROWS) return false;
    const rows = (this.rows ??= bare() as (List | null)[]);
    let hasRows = false;
    for (let slot = 0; slot < grid.length; slot++) {
      const row = trackToShow(grid.items[slot]);
      if (row !== null && row !== rows[slot]) send(4, Event.Nest, grid.id, slot, row.id);
      rows[slot] = row;
      hasRows ||= row !== null;
    }
    return hasRows;
  }
}

Object.setPrototypeOf(Rounds.prototype, null);

/** Stands in for every loop that is not recorded. */
const UNRECORDED = new Rounds(OFF);

export function roundsOf(site: number): Rounds {
  if (site < 0 || isSpent[site] || activity.muted > 0) return UNRECORDED;
  activity.recording++;
  return new Rounds(site);
}

__iiRounds = UNRECORDED;
