import type { Ending } from "../sandbox/engine";
import { LimitReached } from "../sandbox/limits";
import { editsBetween } from "./edits-between";
import { CorruptEvents, Exit, NO_SITE, Shape, Walk } from "./events";
import { Aliases } from "./findings/aliases";
import { judgeCost, judgeEndless } from "./findings/cost";
import { Indices } from "./findings/indices";
import { OpenRuns } from "./findings/open-runs";
import { Watch } from "./findings/watch";
import { type OpenLoop, RoundReplay } from "./round-replay";
import { Collection } from "./store/collection";
import { Entry, NONE } from "./store/log";
import { Run } from "./store/run";
import { integerOf } from "./store/values";
import type { Trace } from "./trace";

// Rough sizes in 32-bit words, to bound what one trace can hold.
const WORDS = { entry: 7, run: 40, collection: 160, assignment: 12 };
const MOST_STORIES = 5;

/** Applies what happened to the trace, and shows it to the parts that look for findings. */
export class Replay {
  readonly loops: RoundReplay;
  private readonly open: OpenRuns;
  private readonly indices: Indices;
  private readonly aliases: Aliases;
  /** Runs that an error or a limit ended since the last visit. */
  private unwound: Watch[] = [];
  /** The same, with those that have no cursor. */
  private left: Run[] = [];
  private nothing: Collection | undefined;
  /** What a compacting run began with, if other runs are walking the same collection. */
  private readonly beforeCompaction = new Map<Run, Int32Array>();
  private lastVisit = NONE;
  private words = 0;

  constructor(
    readonly trace: Trace,
    private readonly mostWords = Infinity,
  ) {
    this.loops = new RoundReplay(trace, () => this.emptyCollection());
    this.open = new OpenRuns(trace);
    this.indices = new Indices(trace, this.open);
    this.aliases = new Aliases(trace);
  }

  /** Call between events: the trace is whole when this throws. */
  enforceSize(): void {
    const { log, values } = this.trace;
    const words = this.words + WORDS.entry * log.length + values.characters / 2;
    if (words > this.mostWords) throw new LimitReached("trace size");
  }

  /** Its elements are to be added, and then given to `reset`. */
  track(shape: Shape, model: string | null): Collection {
    const { collections, log } = this.trace;
    const collection = new Collection(collections.length, shape, model, log, (words) => {
      this.words += words;
    });
    this.words += WORDS.collection;
    collections.push(collection);
    return collection;
  }

  openRun(site: number, collection: Collection, walk: Walk, stride: number, label: string): Watch {
    const { runs, log } = this.trace;
    const run = new Run(
      runs.length,
      site,
      collection,
      walk,
      stride,
      this.trace.siteOf(site)?.walker ?? label,
      log.length,
      collection.length,
    );
    runs.push(run);
    this.words += WORDS.run;
    this.learnName(collection, site);
    if (walk === Walk.Compacting && this.open.on(collection).length > 0) {
      this.beforeCompaction.set(run, collection.elements());
    }
    const watch = new Watch(this.trace, run);
    this.open.add(watch);
    this.loops.adopt(run);
    return watch;
  }

  visit(watch: Watch, reportedSlot: number): void {
    const { run, collection } = watch;
    const slot = run.hasCursor ? reportedSlot : NONE;
    const element = collection.at(slot);
    this.lastVisit = this.trace.log.add(Entry.Visit, run.id, run.site, slot, element);
    if (this.left.length > 0) this.goOn();
    run.visits++;
    watch.visit(slot, element, this.lastVisit);
  }

  closeRun(watch: Watch, exit: Exit, finalSlot: number): void {
    const { run, collection } = watch;
    this.open.remove(watch);
    const before = this.beforeCompaction.get(run);
    if (before && this.beforeCompaction.delete(run) && run.changes > 0) {
      this.showRearrangement(
        collection,
        before,
        collection.changes.at(collection.changes.length - 1),
      );
    }
    run.exit = exit;
    run.end = this.trace.log.add(Entry.End, run.id, run.site, finalSlot);
    watch.end(exit, finalSlot, run.end);
    this.indices.ended(run);
    judgeCost(watch, run.end);
    if (exit !== Exit.Left) return;
    this.unwound.push(watch);
    this.left.push(run);
  }

  round(loop: OpenLoop, watch: Watch | undefined): void {
    this.words += WORDS.run;
    const visited = watch && { run: watch.run, time: watch.cursor.since };
    if (this.loops.round(loop, visited)) this.goOn();
  }

  assign(loop: OpenLoop, variable: number, site: number, value: number): void {
    this.words += WORDS.assignment;
    this.loops.assign(loop, variable, site, value);
  }

  leave(loop: OpenLoop, exit: Exit, rounds: number, exitSite: number): void {
    const run = this.loops.leave(loop, exit, rounds, exitSite);
    if (run && exit === Exit.Left) this.left.push(run);
  }

  nest(grid: Collection, slot: number, row: Collection): void {
    if (grid.at(slot) === NONE) return;
    const { rows, log } = this.trace;
    const value = grid.valueOf(grid.at(slot));
    const known = rows.get(value) ?? [];
    if (known.at(-1)?.row !== row) rows.set(value, [...known, { since: log.length, row }]);
  }

  /** Gives false, and changes nothing, if the new values are no edit of the old ones. */
  edit(list: Collection, site: number, values: readonly number[]): boolean {
    const before = Array.from(list.elements(), (element) => list.valueOf(element));
    const edits = editsBetween(before, values, this.open.on(list).at(-1)?.cursor.slot ?? 0);
    for (const { slot, removed, from, count } of edits ?? []) {
      for (const value of values.slice(from, from + count)) list.addElement(value);
      this.splice(list, site, slot, removed, count);
    }
    return edits !== undefined;
  }

  /** The `count` new elements must be the last that were added to the collection. */
  splice(collection: Collection, site: number, slot: number, removedCount: number, count: number) {
    const first = collection.elementCount - count;
    const isOverwrite = removedCount === count;
    const entry = isOverwrite ? Entry.Write : Entry.Splice;
    const time = this.logChange(entry, collection, site, slot, first, count, removedCount);
    if (removedCount > count) this.indices.use({ time, collection, index: slot });
    const removed = [];
    for (let k = 0; k < removedCount; k++) removed.push(collection.at(slot + k));
    if (isOverwrite) this.trace.log.setReplaced(time, removed[0] ?? NONE);
    const shifts = !isOverwrite && collection.shape === Shape.List;
    const moves =
      shifts && !this.continuesRemoval(time) ? collection.length - slot - removedCount : 0;
    collection.apply(time);
    const change = { time, collection, slot, removed, first, count };
    for (const watch of this.open.all) {
      if (watch.collection !== collection) continue;
      watch.run.changes++;
      watch.run.moves += moves;
      watch.change(change);
    }
    this.aliases.change(change);
  }

  rewrite(collection: Collection, site: number, elements: Int32Array): void {
    const before = collection.elements();
    if (before.length === elements.length && before.every((element, k) => element === elements[k]))
      return;
    const time = this.logChange(
      Entry.Rewrite,
      collection,
      site,
      0,
      NONE,
      elements.length,
      before.length,
    );
    collection.reset(elements, time);
    this.showRearrangement(collection, before, time);
  }

  keep({ run, collection }: Watch, from: number, to: number): void {
    if (from === to) return;
    if (collection.at(from) === NONE) throw new CorruptEvents("a copy from outside its collection");
    collection.apply(
      this.logChange(Entry.Keep, collection, run.site, to, collection.at(from), 1, 1),
    );
    run.changes++;
    run.moves++;
  }

  compact({ run, collection }: Watch, slot: number, removed: number): void {
    if (removed === 0) return;
    collection.apply(this.logChange(Entry.Compact, collection, run.site, slot, NONE, 0, removed));
    run.changes++;
    run.moves += collection.length - slot;
  }

  miss(collection: Collection, site: number, value: number): void {
    const index = integerOf(value);
    const time = this.trace.log.add(Entry.Miss, collection.id, site, index ?? NONE, value);
    this.indices.use({ time, collection, index });
  }

  glance(collection: Collection, slot: number, count: number): void {
    this.trace.log.add(Entry.Glance, collection.id, NONE, slot, NONE, count);
    for (const watch of this.open.all)
      if (watch.collection === collection) watch.glance(slot, count);
  }

  take(watch: Watch): void {
    this.indices.taker = watch;
  }

  locate(collection: Collection, site: number, slot: number): void {
    this.indices.locate(collection, site, slot);
  }

  refuse(collection: Collection, site: number, key: number): void {
    const time = this.trace.log.add(Entry.Refuse, collection.id, site, NONE, key);
    this.open.on(collection).at(-1)?.report("raised", time, time, NONE);
  }

  derive(built: Collection, source: Collection): void {
    const { runs } = this.trace;
    const latest =
      this.unwound.at(-1)?.run ?? runs.slice(-8).findLast((run) => run.collection === source);
    const run = this.open.on(source).at(-1)?.run ?? latest;
    if (run?.collection === source) run.built ??= built;
  }

  share(collection: Collection, site: number, object: number): void {
    this.aliases.share(collection, site, object);
  }

  mutate(object: number, site: number): void {
    this.aliases.mutate(object, site);
  }

  finish(ending: Ending): void {
    const counting = this.loops.finish();
    const { runs, incidents } = this.trace;
    if (incidents.length === 0 && runs.every((run) => run.visits === 0)) this.addStories();
    if (ending.outcome === "threw") {
      this.indices.blameError(this.lastVisit, ending.error.message);
      const lastEntries = this.trace.log.length - this.left.length;
      const unwound = this.left.filter(
        ({ end, rounds }) => end! >= lastEntries && (rounds?.exitSite ?? NO_SITE) === NO_SITE,
      );
      for (const run of [...unwound, ...counting, ...this.open.all.map(({ run }) => run)])
        run.error = ending.error.name;
    }
    if (ending.outcome !== "stopped" || ending.limit === "no progress") return;
    const time = this.trace.log.length;
    for (const watch of [...this.open.all, ...this.unwound])
      judgeEndless(watch, ending.limit, time);
  }

  private goOn(): void {
    this.unwound = [];
    this.left = [];
  }

  private emptyCollection(): Collection {
    if (!this.nothing) (this.nothing = this.track(Shape.List, null)).reset(new Int32Array());
    return this.nothing;
  }

  /** Ruby's `delete` reports each equal element by itself, but moves the rest only once. */
  private continuesRemoval(time: number): boolean {
    const { log, language } = this.trace;
    if (language !== "ruby" || time === 0 || log.count(time) > 0) return false;
    return log.entry(time - 1) === Entry.Splice && log.site(time - 1) === log.site(time);
  }

  /**
   * Where no loop ran, adds a run without a cursor (a story), so that the changes can still be
   * shown.
   */
  private addStories(): void {
    const { collections, log } = this.trace;
    const firstChange = ({ changes }: Collection) => changes.at(0);
    const changed = collections.filter(
      (one) => one.changes.length > 0 && this.trace.siteAt(firstChange(one))?.place,
    );
    for (const collection of changed.slice(0, MOST_STORIES)) {
      const start = firstChange(collection);
      this.trace.addStory(collection, log.site(start), "changes", start).changes =
        collection.changes.length;
    }
  }

  private showRearrangement(collection: Collection, before: Int32Array, time: number): void {
    const after = collection.elements();
    for (const watch of this.open.on(collection)) {
      watch.run.changes++;
      watch.rearrange(before, after, time);
    }
  }

  private logChange(
    entry: Entry,
    collection: Collection,
    site: number,
    slot: number,
    first: number,
    count: number,
    removed: number,
  ): number {
    if (slot < 0 || removed < 0 || slot + removed > collection.length) {
      throw new CorruptEvents("a change outside its collection");
    }
    this.learnName(collection, site);
    return this.trace.log.add(entry, collection.id, site, slot, first, count, removed);
  }

  private learnName(collection: Collection, site: number): void {
    // A variable or field names it better than the expression that made it.
    if (collection.hasPlainName) return;
    const spelled = this.trace.siteOf(site)?.collection;
    if (spelled === undefined) return;
    collection.hasPlainName = /^[\p{L}_$@][\p{L}\d_$@#.]*$/u.test(spelled);
    if (collection.hasPlainName || collection.name === undefined) collection.name = spelled;
  }
}
