import { Event, Exit, type Walk } from "../../../trace/events";
import { send, sendClose, sendVisit, textToken } from "./channel";
import type { Collection } from "./collection";
import { activity } from "./tracking";

export const NO_SLOT = -1;

let runCount = 0;

/** A cursor on one collection at a time. It can be opened again after it was closed. */
export class Run {
  declare id: number;
  /** Null while the run is not open. */
  declare collection: Collection | null;
  declare site: number;
  declare label: string;
  declare walk: Walk;
  declare stride: number;
  /** The run that was opened on the same collection before this one, and is still open. */
  declare outer: Run | null;
  /** The object whose keys it walks. */
  declare private listed: typeof activity.listed;

  constructor(site: number, label: string, walk: Walk, stride: number) {
    this.id = -1;
    this.collection = null;
    this.site = site;
    this.label = label;
    this.walk = walk;
    this.stride = stride;
  }

  open(collection: Collection | null): void {
    if (collection === null || activity.muted > 0) return;
    const label = textToken(this.label);
    send(7, Event.Open, runCount, this.site, collection.id, this.walk, this.stride, label);
    this.id = runCount++;
    this.collection = collection;
    this.outer = collection.innermostRun;
    collection.innermostRun = this;
    activity.openRuns++;
    this.listed = activity.listed;
    activity.listed = null;
    if (this.listed !== null) this.listed.listings++;
  }

  /** A round that `beginRound` did not expect. */
  round(_source: unknown, slot: unknown): void {
    this.visit(slot as number);
  }

  visit(slot: number | undefined): void {
    const { collection } = this;
    if (collection === null || slot === undefined) return;
    if (!collection.isList || collection.sync()) sendVisit(this, slot);
    else this.leave();
  }

  close(exit: Exit, slot: number): void {
    const { collection } = this;
    if (collection === null) return;
    const isFollowed = !collection.isList || collection.sync();
    this.collection = null;
    activity.openRuns--;
    this.unlinkFrom(collection);
    if (this.listed !== null && --this.listed.listings === 0) this.listed.release();
    sendClose(this, isFollowed ? exit : Exit.Left, isFollowed ? slot : NO_SLOT);
  }

  /** Called on every way out of a loop; does nothing if its test has ended it. */
  leave(): void {
    if (this.collection !== null) this.close(Exit.Left, NO_SLOT);
  }

  /** Runs that `await` or `yield` need not end in the order in which they began. */
  private unlinkFrom(collection: Collection): void {
    let inner = collection.innermostRun!;
    if (inner === this) collection.innermostRun = this.outer;
    else {
      while (inner.outer !== this) inner = inner.outer!;
      inner.outer = this.outer;
    }
  }
}

// No setter that the user puts on Object.prototype can catch a run's fields.
Object.setPrototypeOf(Run.prototype, null);
