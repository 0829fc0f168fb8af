import type { Collection } from "../store/collection";
import type { Change } from "./change";

/**
 * A queue of work may hold a value twice on purpose. But a loop that also recurses then processes
 * that value twice. So in a recursive loop only, an appended duplicate counts as a second visit.
 */
export class Duplicates {
  private readonly visitedValues = new Set<number>();
  private readonly appendedAt = new Map<number, number>();

  constructor(
    private readonly collection: Collection,
    visited: Iterable<number>,
  ) {
    for (const element of visited) this.visitedValues.add(collection.valueOf(element));
  }

  change({ slot, removed, first, count, time }: Change): void {
    if (removed.length > 0 || slot + count < this.collection.length) return;
    for (let k = 0; k < count; k++) this.appendedAt.set(first + k, time);
  }

  /** The element was only put back, so it repeats nothing. */
  excuse(element: number): void {
    this.appendedAt.delete(element);
  }

  /** If the element repeats one that was visited: the time at which it was appended. */
  visit(element: number): number | undefined {
    const value = this.collection.valueOf(element);
    const isRepeat = this.visitedValues.has(value);
    this.visitedValues.add(value);
    return isRepeat ? this.appendedAt.get(element) : undefined;
  }
}
