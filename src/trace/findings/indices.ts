import { contains } from "../../source/file";
import { Exit, Walk } from "../events";
import type { Collection } from "../store/collection";
import type { Incident } from "../store/incidents";
import { Entry, NONE } from "../store/log";
import type { Run } from "../store/run";
import { integerOf } from "../store/values";
import type { PlacedSite, Trace } from "../trace";
import type { OpenRuns } from "./open-runs";
import type { Watch } from "./watch";

/** A removal by index, or a read that hit nothing. Judged before the collection changes. */
export interface IndexUse {
  readonly time: number;
  readonly collection: Collection;
  /** Nothing where the index is no integer. */
  readonly index: number | undefined;
}

interface Located {
  readonly element: number;
  readonly time: number;
  readonly firstNewElement: number;
}

/** What one run has done with the slots of a collection that it does not walk. */
interface Borrowing {
  original?: Int32Array;
  newestOriginal?: number;
  /**
   * Whether a helper's index argument has always equalled the loop's cursor, or its element. Only
   * then is it taken to come from there.
   */
  byCursor: boolean;
  byElement: boolean;
}

/**
 * Finds `stale-index`, `past-end` and `value-as-index`. The text says where an index came from;
 * the run says which element it stood for then, and which one it hits now.
 */
export class Indices {
  /** The drain that is about to remove an element, where the probe has said so. */
  taker: Watch | undefined;
  private readonly located = new Map<string, Located>();
  /** By collection and site. */
  private readonly endedRuns = new Map<string, Run>();
  private readonly stories = new Map<string, number>();
  private readonly borrowings = new WeakMap<Watch, Map<Collection, Borrowing>>();
  /** The time of the round in which each drain last took an element. */
  private readonly takenRounds = new WeakMap<Watch, number>();
  /** A read at the cursor after a removal: harmless as a look ahead, unless the program then throws. */
  private lastDoubt: Incident | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly open: OpenRuns,
  ) {}

  locate(collection: Collection, site: number, slot: number): void {
    this.located.set(`${collection.id} ${site} ${slot}`, {
      element: collection.at(slot),
      time: this.trace.log.length,
      firstNewElement: collection.elementCount,
    });
  }

  ended(run: Run): void {
    if (run.walk !== Walk.Drain) this.endedRuns.set(`${run.collection.id} ${run.site}`, run);
  }

  use(use: IndexUse): void {
    const site = this.trace.siteAt(use.time);
    const source = site?.index;
    if (!source) return;
    if (source.from === "search") return this.useSearchResult(use, source.search, site);
    if (source.from === "parameter") return this.useParameter(use);
    const watches = this.open.all.filter(({ run }) => run.site === source.loop);
    if (source.from === "drain") return this.useDrainEnd(use, watches);
    if (source.from === "neighbour") {
      const walking = watches.findLast(({ collection }) => collection === use.collection);
      // With a longer stride, as over pairs, the code may rightly rely on the neighbour being
      // there.
      return walking && Math.abs(walking.run.stride) === 1
        ? this.useOutside(use, walking, site)
        : undefined;
    }
    const watch = watches.findLast((candidate) =>
      source.from === "cursor"
        ? candidate.cursor.slot === use.index
        : this.currentIndex(candidate) === use.index,
    );
    if (!watch)
      return source.from === "cursor" ? this.useAfterLoop(use, source.loop, site) : undefined;
    if (watch.collection !== use.collection) this.useElsewhere(use, watch, source.from, site);
    else if (source.from === "cursor") this.useCursor(use, watch, site);
    else if (hit(use) === NONE)
      watch.report("value-as-index", use.time, use.time, watch.cursor.element);
  }

  /** The program ended in an error, and no round began after `lastVisit`. */
  blameError(lastVisit: number, message: string): void {
    const doubt = this.lastDoubt;
    if (!doubt || doubt.time <= lastVisit) return;
    const isAboutNothing =
      /\bnil\b|of undefined/.test(message) && this.trace.runs[doubt.run]!.exit !== Exit.Finished;
    if (doubt.kind !== "past-end" || isAboutNothing) this.trace.incidents.add(doubt);
  }

  private useCursor(use: IndexUse, watch: Watch, site: PlacedSite): void {
    const { cursor, run } = watch;
    if (cursor.element === NONE) {
      const wasInRange = cursor.slot >= 0 && cursor.slot < run.initialLength;
      if (wasInRange && run.walk !== Walk.Live && watch.shrankAt !== NONE) {
        this.oncePerRound(watch, () => watch.report("past-end", watch.shrankAt, use.time, NONE));
      } else this.useOutside(use, watch, site);
      return;
    }
    if (cursor.elementSlot === use.index || site.repeats) return;
    const incident = staleIncident(use, run.id, cursor.element);
    // `while (a[i] === x) a.splice(i, 1)` means whatever is in the slot. But a removal inside an
    // inner loop over another collection means the element that the round began with.
    const isInInnerLoop = this.open.all.some(
      (inner) => inner.run.start > cursor.since && inner.run.start <= cursor.disturbedAt,
    );
    const isOtherRemoval = hit(use) !== NONE && this.trace.siteAt(cursor.disturbedAt) !== site;
    if (isInInnerLoop && hit(use) !== NONE) this.trace.incidents.add(incident);
    else if (isOtherRemoval) this.trace.incidents.add(incident);
    else if (hit(use) === NONE) this.lastDoubt = incident;
  }

  /** Reports a read one slot outside the collection, if the loop's bound comes from its length. */
  private useOutside({ time, index, collection }: IndexUse, watch: Watch, site: PlacedSite): void {
    const { run } = watch;
    if (!this.trace.siteOf(run.site)?.isBoundByLength || run.walk === Walk.Free) return;
    if (this.trace.log.entry(time) !== Entry.Miss || (index !== collection.length && index !== -1))
      return;
    const incident = {
      kind: "past-end",
      run: run.id,
      collection: collection.id,
      cause: time,
      time,
      element: NONE,
    } as const;
    if (site.miss === "doubtful") this.lastDoubt = incident;
    else if (!site.miss) this.oncePerRound(watch, () => this.trace.incidents.add(incident));
  }

  /**
   * An index used after its loop has ended, as by a timer. It meant the element that was there
   * during the loop.
   */
  private useAfterLoop(use: IndexUse, loop: number, site: PlacedSite): void {
    const { collection, index } = use;
    const run = this.endedRuns.get(`${collection.id} ${loop}`);
    if (!run || run.changes > 0 || index === undefined || site.repeats) return;
    if (index < 0 || index >= run.initialLength) return;
    const intended = collection.windowAt(run.start, index, 1)[0]!;
    const isOverwritten = collection.length === run.initialLength;
    if (hit(use) === intended || isOverwritten) return;
    this.trace.incidents.add(
      staleIncident(use, this.storyOf(collection, loop, run.start), intended),
    );
  }

  private storyOf(collection: Collection, site: number, start: number): number {
    const key = `${collection.id} ${site}`;
    const story =
      this.stories.get(key) ?? this.trace.addStory(collection, site, "saved index", start).id;
    this.stories.set(key, story);
    return story;
  }

  /** Indices of a copy, or a list of indices: they stand for slots as the loop found them. */
  private useElsewhere(use: IndexUse, watch: Watch, from: "cursor" | "element", site?: PlacedSite) {
    const { collection, index } = use;
    const { run } = watch;
    if (index === undefined || site?.repeats) return;
    if (collection.versionAt(run.start - 1) === collection.changes.length) return;
    const borrowing = this.borrowingOf(watch, collection);
    const original = (borrowing.original ??= collection.elementsAt(run.start - 1));
    if (from === "cursor" && (run.changes > 0 || original.length !== run.initialLength)) return;
    borrowing.newestOriginal ??= original.reduce((a, b) => Math.max(a, b), NONE);
    const intended = original[index];
    if (intended === undefined || intended === hit(use) || hit(use) > borrowing.newestOriginal)
      return;
    this.trace.incidents.add(staleIncident(use, run.id, intended));
  }

  private useParameter(use: IndexUse): void {
    const watch = this.open.innermost;
    if (!watch || watch.collection === use.collection || use.index === undefined) return;
    const borrowing = this.borrowingOf(watch, use.collection);
    borrowing.byCursor &&= watch.cursor.slot === use.index;
    // If the slot holds its own index, the helper may be removing by value, so this proves nothing.
    const isOwnValue =
      hit(use) !== NONE && integerOf(use.collection.valueOf(hit(use))) === use.index;
    borrowing.byElement &&= this.currentIndex(watch) === use.index && !isOwnValue;
    if (borrowing.byElement) this.useElsewhere(use, watch, "element");
    else if (borrowing.byCursor) this.useElsewhere(use, watch, "cursor");
  }

  private useSearchResult(use: IndexUse, search: number, site: PlacedSite): void {
    const found = this.located.get(`${use.collection.id} ${search} ${use.index}`);
    if (!found || found.element === NONE || site.repeats) return;
    if (hit(use) === found.element || hit(use) >= found.firstNewElement) return;
    const run = this.open.innermost?.run.id ?? this.storyOf(use.collection, search, found.time);
    this.trace.incidents.add(staleIncident(use, run, found.element));
  }

  /** Finds a drain that looks at its first element, and later removes a different first element. */
  private useDrainEnd(use: IndexUse, watches: Watch[]): void {
    const waiting = watches.filter(
      (watch) =>
        watch.collection === use.collection && this.takenRounds.get(watch) !== watch.cursor.since,
    );
    const watch =
      waiting.find((each) => each === this.taker) ??
      waiting.find(({ cursor }) => cursor.elementSlot === use.index) ??
      waiting[0];
    this.taker = undefined;
    if (!watch) return;
    const { cursor, run, collection } = watch;
    this.takenRounds.set(watch, cursor.since);
    if (cursor.element === NONE || cursor.elementSlot === use.index || hit(use) === NONE) return;
    const loop = this.trace.siteOf(run.site);
    const disturber = this.trace.siteAt(collection.changes.at(collection.changes.length - 1));
    const isOwnDoing =
      loop && disturber && contains(loop, disturber) && disturber.index?.from !== "drain";
    if (!isOwnDoing) this.trace.incidents.add(staleIncident(use, run.id, cursor.element));
  }

  /** The current element as an index: an integer, or a key such as `Object.keys` gives. */
  private currentIndex({ cursor, collection }: Watch): number | undefined {
    if (cursor.element === NONE) return undefined;
    const digits = /^"?(-?\d+)"?$/.exec(
      this.trace.previewOf(collection, cursor.element, cursor.since),
    );
    return digits ? Number(digits[1]) : undefined;
  }

  private oncePerRound(watch: Watch, action: () => void): void {
    if (this.takenRounds.get(watch) !== watch.cursor.since) action();
    this.takenRounds.set(watch, watch.cursor.since);
  }

  private borrowingOf(watch: Watch, collection: Collection): Borrowing {
    const byCollection = this.borrowings.get(watch) ?? new Map<Collection, Borrowing>();
    const borrowing = byCollection.get(collection) ?? { byCursor: true, byElement: true };
    this.borrowings.set(watch, byCollection.set(collection, borrowing));
    return borrowing;
  }
}

function hit({ collection, index }: IndexUse): number {
  return index === undefined ? NONE : collection.at(index);
}

function staleIncident(use: IndexUse, run: number, intended: number): Incident {
  const { time, collection } = use;
  return {
    kind: "stale-index",
    run,
    collection: collection.id,
    cause: time,
    time,
    element: hit(use),
    intended,
  };
}
