import { NONE } from "../store/log";
import type { Trace } from "../trace";
import type { Change } from "./change";
import type { Cursor } from "./cursor";

/**
 * Finds `skipped-pair`: a round compares its element with the next one, removes that one and moves
 * on, so the element never meets its new neighbour. A loop that reads ahead only in some rounds is
 * consuming, as in "a flag and its value", and not comparing.
 */
export class Pairs {
  private hasReadAhead = false;
  private readsAheadEachRound = true;
  /** The removal of the neighbour, until the round reads the new one. */
  private removedAt = NONE;
  private readonly incidents: number[] = [];

  constructor(
    private readonly trace: Trace,
    private readonly cursor: Cursor,
    private readonly stride: number,
  ) {}

  glance(slot: number, count: number): void {
    const { neighbour } = this;
    if (neighbour === NONE || neighbour < slot || neighbour >= slot + count) return;
    this.hasReadAhead = true;
    this.removedAt = NONE;
  }

  /** Call once the cursor has followed the change. */
  change({ slot, removed, count, time }: Change): void {
    if (this.hasReadAhead && slot === this.neighbour && removed.length > count)
      this.removedAt = time;
  }

  /** `report` adds an incident for the removal at a time, and gives its row. */
  endRound(nextSlot: number, length: number, report: (cause: number) => number): void {
    const { neighbour, removedAt } = this;
    const hasNeighbour = neighbour !== NONE && neighbour < length;
    if (hasNeighbour && !this.hasReadAhead) {
      this.readsAheadEachRound = false;
      for (const row of this.incidents.splice(0)) this.trace.incidents.retract(row);
    }
    if (hasNeighbour && removedAt !== NONE && nextSlot === neighbour && this.readsAheadEachRound)
      this.incidents.push(report(removedAt));
    this.hasReadAhead = false;
    this.removedAt = NONE;
  }

  private get neighbour(): number {
    const { elementSlot } = this.cursor;
    return elementSlot === NONE || this.stride !== 1 ? NONE : elementSlot + 1;
  }
}
