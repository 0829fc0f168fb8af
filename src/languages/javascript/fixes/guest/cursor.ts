// The reference for a fix: a cursor that follows elements, wherever the loop's body moves them.
import type { Reading } from "../../../../fixes/repair";
import { note } from "./notes";

interface Entry {
  readonly value: unknown;
  /** Its slot when the loop began. */
  readonly position: number;
  /** Its slot now; -1 once it has left together with an equal element. */
  slot: number;
}

/** Following costs a pass a round, so a large collection is left to the other inputs. */
const MAX_LENGTH = 300;

const same = (a: unknown, b: unknown) => a === b || (a !== a && b !== b);
export const countOf = (list: readonly unknown[], value: unknown) =>
  list.filter((each) => same(each, value)).length;

/** What belongs to the innermost run of the loop, which may run inside itself by recursion. */
export const open: { cursor?: Cursor; taken: number[] } = { taken: [] };

/**
 * Knows nothing of how a body changes the collection. After each round it compares the contents
 * with those before, and finds the elements that still wait for their turn: first as one unbroken
 * run, which is how a removal, an insertion and a write leave them, and otherwise one by one.
 */
export class Cursor {
  slot = 0;
  position = 0;
  value: unknown;
  /** This round has removed its element. */
  hasRemoved = false;
  private contents: unknown[] | null = null;
  private waiting: Entry[] = [];
  private nextPosition = 0;
  private visits = 0;

  constructor(
    private readonly reading: Reading,
    private readonly visitsAdded: boolean,
    /** False where the body reads each element by its slot, so that it must still have one. */
    private readonly holdsValues: boolean,
  ) {}

  /** Moves to the next element, if there is one. `start` counts only in the first call. */
  advance(collection: ArrayLike<unknown> | Iterable<unknown>, start = 0, stride = 1): boolean {
    const now = Array.from(collection);
    const mirror = (slot: number) => (stride < 0 ? now.length - 1 - slot : slot);
    if (stride < 0) now.reverse();
    if (!this.contents) this.begin(now, mirror(start));
    else if (this.reading !== "pairs") this.follow(this.contents, now);
    else this.begin(now, now.length < this.contents.length ? this.slot : this.slot + 1);
    this.hasRemoved = false;
    open.cursor = this;
    this.contents = now;

    const earliest = this.visits > 0 && Math.abs(stride) > 1 ? this.position + Math.abs(stride) : 0;
    this.waiting = this.waiting.filter(({ position }) => position >= earliest);
    const entry = this.waiting.shift();
    this.slot = mirror(entry?.slot ?? now.length);
    this.position = entry?.position ?? this.nextPosition;
    this.value = entry?.value;
    if (entry) this.visits++;
    else note("visits", String(this.visits));
    return entry !== undefined;
  }

  private begin(now: unknown[], start: number): void {
    if (now.length > MAX_LENGTH) giveUp();
    this.waiting = now.map((value, slot) => ({ value, position: slot, slot })).slice(start);
    this.nextPosition = now.length;
  }

  private follow(before: unknown[], now: unknown[]): void {
    if (now.length > MAX_LENGTH) giveUp();
    const present = this.waiting.filter(({ slot }) => slot >= 0);
    const start = startOfRun(present, before, now);
    if (start === null) this.followEach(present, before, now);
    else present.forEach((entry, offset) => (entry.slot = start + offset));

    const taken = new Set(present.map(({ slot }) => slot));
    const firstAhead = start === null ? Math.min(...[...taken].filter((s) => s >= 0)) : start;
    for (let slot = firstAhead; slot < now.length; slot++) {
      const isNew = countOf(now, now[slot]) > countOf(before, now[slot]);
      if (!taken.has(slot) && isNew) this.added(now[slot], slot);
    }
    if (this.reading === "live") this.waiting.sort((a, b) => a.slot - b.slot);
  }

  /** Of several equal elements, those that wait are the last ones. */
  private followEach(present: Entry[], before: unknown[], now: unknown[]): void {
    const free = [...now.keys()];
    for (const entry of present.toReversed()) {
      const found = free.findLastIndex((slot) => same(now[slot], entry.value));
      entry.slot = found < 0 ? -1 : free.splice(found, 1)[0]!;
      const isTwin = same(entry.value, this.value);
      const left = countOf(now, entry.value);
      // One of several equal elements is gone, and nothing tells which.
      if (this.holdsValues && !isTwin && left > 0 && left < countOf(before, entry.value)) giveUp();
      const keepsTurn = found >= 0 || (isTwin && this.holdsValues && this.reading === "snapshot");
      if (!keepsTurn) this.waiting.splice(this.waiting.indexOf(entry), 1);
    }
  }

  private added(value: unknown, slot: number): void {
    // By every emitter's custom, a listener that is added during an event does not hear it.
    if (typeof value === "function") return;
    note("added", "");
    if (this.visitsAdded) this.waiting.push({ value, slot, position: this.nextPosition++ });
  }
}

/** Where the waiting elements stand, if they are still side by side: as near as can be to before. */
function startOfRun(entries: readonly Entry[], before: unknown[], now: unknown[]): number | null {
  const was = entries[0]?.slot ?? before.length;
  const last = now.length - entries.length;
  const starts = Array.from({ length: Math.max(0, last + 1) }, (_, start) => start);
  starts.sort((a, b) => Math.abs(a - was) - Math.abs(b - was) || a - b);
  const fits = (start: number) => entries.every(({ value }, at) => same(now[start + at], value));
  return starts.find(fits) ?? null;
}

function giveUp(): never {
  note("unusable", "");
  throw new Error("The reference cannot follow this collection.");
}
