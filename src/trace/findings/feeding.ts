import { NONE } from "../store/log";

interface Tally {
  readonly visits: number;
  readonly inserted: number;
}

const NOTHING: Tally = { visits: 0, inserted: 0 };
const KEEPS_PACE = 0.9;

/**
 * Tells whether, in the later half of a run, elements were added as fast as the loop visited them.
 */
export class Feeding {
  private visits = 0;
  private inserted = 0;
  private older = NOTHING;
  private newer = NOTHING;
  /** The first insertion by the site that made the latest one. */
  causeTime = NONE;
  private site: number | undefined;

  countVisit(): void {
    this.visits++;
    if (this.visits < 2 * this.newer.visits) return;
    this.older = this.newer;
    this.newer = { visits: this.visits, inserted: this.inserted };
  }

  countInsertion(count: number, site: number, time: number): void {
    this.inserted += count;
    if (site !== this.site) this.causeTime = time;
    this.site = site;
  }

  get keepsPace(): boolean {
    const rounds = this.visits - this.older.visits - 1;
    return rounds > 0 && this.inserted - this.older.inserted >= KEEPS_PACE * rounds;
  }
}
