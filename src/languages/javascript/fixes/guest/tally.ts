import { countOf } from "./cursor";
import { note } from "./notes";

/**
 * The reference for a loop whose index only counts. Its body picks the elements itself, so there is
 * a round for each element at the start, for as long as any is left.
 */
export class Tally {
  readonly slot = 0;
  position = -1;
  private rounds = 0;
  private contents: unknown[] | null = null;

  constructor(private readonly visitsAdded: boolean) {}

  advance(collection: ArrayLike<unknown>, start = 0): boolean {
    const now = Array.from(collection);
    const before = this.contents;
    const added = [...new Set(now)]
      .map((value) => (before ? countOf(now, value) - countOf(before, value) : 0))
      .reduce((sum, gain) => sum + Math.max(0, gain), 0);
    if (added > 0) note("added", "");
    if (!before) [this.rounds, this.position] = [now.length, start - 1];
    else if (this.visitsAdded) this.rounds += added;
    this.contents = now;
    const goesOn = ++this.position < this.rounds && now.length > 0;
    if (!goesOn) note("visits", String(this.rounds));
    return goesOn;
  }
}
