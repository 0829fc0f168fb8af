import { Table } from "./table";

export const Entry = {
  Visit: 0,
  End: 1,
  Splice: 2,
  Write: 3,
  /** A sort, a reversal or a replacement of everything. */
  Rewrite: 4,
  Keep: 5,
  Compact: 6,
  Miss: 7,
  Refuse: 8,
  Glance: 9,
  Share: 10,
  Mutate: 11,
  Call: 12,
  /** A round that may yet get a visit of its own. It is no step. */
  Round: 13,
} as const;
export type Entry = (typeof Entry)[keyof typeof Entry];

export const NONE = -1;

export function isChange(entry: Entry): boolean {
  return entry >= Entry.Splice && entry <= Entry.Compact;
}

/**
 * Everything that happened, in order. An entry's index is its *time*. Each change reads as "at
 * `slot`, `removed` elements gave way to `count` elements numbered from `item`".
 */
export class Log extends Table {
  constructor() {
    super(7);
  }

  add(
    entry: Entry,
    subject: number,
    site: number,
    slot = NONE,
    item = NONE,
    count = 0,
    removed = 0,
  ) {
    const time = this.addRow();
    this.set(time, 0, entry);
    this.set(time, 1, subject);
    this.set(time, 2, site);
    this.set(time, 3, slot);
    this.set(time, 4, item);
    this.set(time, 5, count);
    this.set(time, 6, removed);
    return time;
  }

  /** The round at `time` got no visit, so it is one itself. */
  makeVisit(time: number, run: number): void {
    this.set(time, 0, Entry.Visit);
    this.set(time, 1, run);
  }

  entry(time: number): Entry {
    return this.get(time, 0) as Entry;
  }

  /** The run of a visit or an end; otherwise the collection. */
  subject(time: number): number {
    return this.get(time, 1);
  }

  site(time: number): number {
    return this.get(time, 2);
  }

  slot(time: number): number {
    return this.get(time, 3);
  }

  /** The element visited or first inserted; for a miss, refusal, share or call, a value. */
  item(time: number): number {
    return this.get(time, 4);
  }

  count(time: number): number {
    return this.get(time, 5);
  }

  removed(time: number): number {
    return this.get(time, this.entry(time) === Entry.Write ? 5 : 6);
  }

  /** For a write, the first element that it replaced. It removes as many as it stores. */
  replaced(time: number): number {
    return this.get(time, 6);
  }

  setReplaced(time: number, element: number): void {
    this.set(time, 6, element);
  }
}
