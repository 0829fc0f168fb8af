import { NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import type { Change } from "./change";

/**
 * Finds the loop that was to run once for each element, and ends early because each round takes
 * one from an end: `a.forEach(() => a.pop())`.
 */
export class Shortfall {
  /**
   * The elements that the rounds popped, with the time of each. Null once any other kind of change
   * occurs.
   */
  popped: Map<number, number> | null = new Map();
  private takes = 0;
  private lastRound = NONE;

  constructor(
    private readonly trace: Trace,
    private readonly run: Run,
  ) {}

  change({ time, slot, removed, count, collection }: Change): void {
    const isLast = slot === collection.length;
    const isTake = count === 0 && removed.length === 1 && (isLast || slot === 0);
    if (isTake && this.lastRound !== this.run.visits) this.takes++;
    this.lastRound = this.run.visits;
    if (isTake && isLast && this.isBlindPop(time)) this.popped?.set(removed[0]!, time);
    else this.popped = null;
  }

  get takesEachRound(): boolean {
    return this.takes === this.run.visits;
  }

  /** A round that uses both its own element and the popped one works from both ends on purpose. */
  private isBlindPop(time: number): boolean {
    const pop = this.trace.siteAt(time)?.unguardedPop;
    return (
      pop === "dropped" || (pop === "used" && !!this.trace.siteOf(this.run.site)?.ignoresElement)
    );
  }
}
