import type { Collection } from "../store/collection";
import type { Trace } from "../trace";
import type { Watch } from "./watch";

// An iterator that is dropped unfinished stays open, and every change is checked against each open
// run. So their number is capped.
const MOST_WATCHED = 256;

/** The runs in progress, oldest first. */
export class OpenRuns {
  readonly all: Watch[] = [];

  constructor(private readonly trace: Trace) {}

  add(watch: Watch): void {
    // By place, since a snippet can hold two copies of one method.
    const loop = this.trace.placeOfLoop(watch.run);
    for (const open of this.all) {
      const other = this.trace.placeOfLoop(open.run);
      if (other?.start === loop?.start && other?.end === loop?.end && other?.path === loop?.path)
        open.reenter();
      else if (open.collection === watch.collection) open.search();
    }
    this.all.push(watch);
    if (this.all.length <= MOST_WATCHED) return;
    const idlest = this.all.findIndex(({ run }, k) => run.visits <= 1 && k < MOST_WATCHED / 2);
    this.all.splice(Math.max(0, idlest), 1);
  }

  remove(watch: Watch): void {
    const index = this.all.lastIndexOf(watch);
    if (index !== -1) this.all.splice(index, 1);
  }

  on(collection: Collection): Watch[] {
    return this.all.filter((watch) => watch.collection === collection);
  }

  /** The run whose round began last. */
  get innermost(): Watch | undefined {
    let latest: Watch | undefined;
    for (const watch of this.all)
      if (watch.cursor.since >= (latest?.cursor.since ?? 0)) latest = watch;
    return latest;
  }
}
