import { firstIndexWhere } from "../../search-sorted";
import { NO_SITE } from "../events";
import type { Collection } from "./collection";

/** A variable's value from `time` on, that is, ahead of the log's entry at that time. */
export interface Assignment {
  readonly time: number;
  /** From 0. */
  readonly round: number;
  /** `NO_SITE` where the value was only read, at the start of the round. */
  readonly site: number;
  readonly value: number;
  /** It was read at the end of a loop whose later rounds were only counted. */
  readonly isLast: boolean;
}

/** The rounds of one execution of a loop, and what its variables held in them. */
export class Rounds {
  /** When each recorded round began. */
  readonly times: number[] = [];
  readonly assignments = new Map<number, Assignment[]>();
  /** By position in the site's `indexed`. */
  readonly indexed = new Map<number, Collection>();
  /** The executions of the loops directly inside this one. */
  readonly inner: Rounds[] = [];
  /** From this time on, rounds were only counted. */
  pausedAt: number | undefined;
  end: number | undefined;
  /** The start of the round in which it was stopped for making no progress. */
  stoppedAt: number | undefined;
  /** The `break` or `return` that left the loop. */
  exitSite = NO_SITE;

  constructor(
    readonly site: number,
    readonly outer: Rounds | undefined,
  ) {
    outer?.inner.push(this);
  }

  /** From 0; -1 ahead of the first. */
  roundAt(time: number): number {
    return firstIndexWhere(this.times.length, (round) => this.times[round]! > time) - 1;
  }

  /** The inner loop that is running at `time`. */
  innerAt(time: number): Rounds | undefined {
    const { inner } = this;
    const latest = inner[firstIndexWhere(inner.length, (k) => inner[k]!.times[0]! > time) - 1];
    return latest && time < (latest.end ?? Infinity) ? latest : undefined;
  }

  isInside(other: Rounds | undefined): boolean {
    return this.outer !== undefined && (this.outer === other || this.outer.isInside(other));
  }
}
