import { type Batch, CorruptEvents, Event, Exit, nextEvent, Shape, Walk } from "./events";
import type { Watch } from "./findings/watch";
import type { Replay } from "./replay";
import type { OpenLoop } from "./round-replay";
import type { Collection } from "./store/collection";
import { KeyedSlots } from "./store/keyed-slots";
import { Entry, NONE } from "./store/log";

const LARGEST_FIELD = 2 ** 31 - 1;

/** Reads a probe's events, which the user's code could have forged, and replays the sound ones. */
export class Recorder {
  private readonly collections = new Map<number, Collection>();
  private readonly keyedSlots = new Map<Collection, KeyedSlots>();
  private readonly watches = new Map<number, Watch>();
  private readonly loops = new Map<number, OpenLoop>();
  private batch: Batch = [];
  private at = 0;

  constructor(private readonly replay: Replay) {}

  /** Throws `CorruptEvents` or `LimitReached`, and keeps the events ahead of the cause. */
  record(batch: Batch): void {
    this.batch = batch;
    for (let start = 0, end; start < batch.length; start = end) {
      end = nextEvent(batch, start);
      this.at = start + 1;
      this.apply(batch[start] as number);
      this.replay.enforceSize();
    }
    this.batch = [];
  }

  private apply(event: number): void {
    const { replay } = this;
    const { log, values } = replay.trace;
    switch (event) {
      case Event.Track:
        return this.track();
      case Event.Open:
        return this.open();
      case Event.Visit:
        return this.withRun((watch) => replay.visit(watch, this.slotIn(watch.collection)));
      case Event.Close:
        return this.withRun((watch, run) => {
          this.watches.delete(run);
          replay.closeRun(watch, this.oneOf(Exit), this.integer());
        });
      case Event.Splice:
        return this.splice();
      case Event.Write:
        return this.write();
      case Event.Rewrite:
        return this.rewrite();
      case Event.Reverse: {
        const list = this.list();
        return replay.rewrite(list, this.integer(), list.elements().reverse());
      }
      case Event.Put:
        return this.put();
      case Event.Drop: {
        const [collection, site] = [this.collection(), this.integer()];
        return replay.splice(collection, site, this.slotIn(collection), 1, 0);
      }
      case Event.Keep:
        return this.withRun((watch) => replay.keep(watch, this.integer(), this.integer()));
      case Event.Compact:
        return this.withRun((watch) => replay.compact(watch, this.integer(), this.integer()));
      case Event.Miss:
        return replay.miss(this.collection(), this.integer(), this.value());
      case Event.Locate:
        return replay.locate(this.collection(), this.integer(), this.integer());
      case Event.Refuse:
        return replay.refuse(this.collection(), this.integer(), this.value());
      case Event.Glance:
        return replay.glance(this.collection(), this.integer(), this.integer());
      case Event.Derive: {
        const [built, , source] = [this.collection(), this.integer(), this.collection()];
        return replay.derive(built, source);
      }
      case Event.Describe:
        return values.describe(this.integer(), log.length, this.text() ?? "…", this.text());
      case Event.Share:
        return replay.share(this.collection(), this.integer(), this.integer());
      case Event.Mutate:
        return replay.mutate(this.integer(), this.integer());
      case Event.Take:
        return this.withRun((watch) => replay.take(watch));
      case Event.Call:
        return void log.add(Entry.Call, NONE, this.integer(), NONE, this.value());
      case Event.Round:
        return this.round();
      case Event.Assign:
        return this.withLoop((loop) =>
          replay.assign(loop, this.integer(), this.integer(), this.value()),
        );
      case Event.Pause:
        return this.withLoop((loop) => replay.loops.pause(loop));
      case Event.Leave:
        return this.withLoop((loop, id) => {
          this.loops.delete(id);
          replay.leave(loop, this.oneOf(Exit), this.integer(), this.integer());
        });
      case Event.Index:
        return this.withLoop(({ rounds }) => rounds.indexed.set(this.integer(), this.list()));
      case Event.Nest:
        return replay.nest(this.list(), this.integer(), this.list());
      case Event.Replace:
        return this.replace();
      case Event.Stuck:
        return this.withLoop((loop) => replay.loops.stuck(loop));
    }
  }

  private round(): void {
    const [id, site, watch] = [this.integer(), this.integer(), this.watches.get(this.integer())];
    if (!this.replay.trace.siteOf(site)?.place) return;
    if (!this.loops.has(id)) this.loops.set(id, this.replay.loops.begin(site));
    this.replay.round(this.loops.get(id)!, watch);
  }

  /**
   * Applies new contents as edits of the old. If the two have too little in common, each run on the
   * list starts again.
   */
  private replace(): void {
    const { replay } = this;
    const [list, site] = [this.list(), this.integer()];
    const values = Array.from({ length: this.integer() }, () => this.value());
    if (replay.edit(list, site, values)) return;
    const walking = [...this.watches].filter(([, watch]) => watch.collection === list);
    for (const [, watch] of walking) replay.closeRun(watch, Exit.Rebound, NONE);
    replay.rewrite(
      list,
      site,
      Int32Array.from(values, (value) => list.addElement(value)),
    );
    for (const [id, { run }] of walking)
      this.watches.set(id, replay.openRun(run.site, list, run.walk!, run.stride, run.label));
  }

  private track(): void {
    const id = this.integer();
    const collection = this.replay.track(this.oneOf(Shape), this.text());
    this.collections.set(id, collection);
    if (collection.shape !== Shape.List)
      this.keyedSlots.set(collection, new KeyedSlots(collection));
    collection.reset(numbersFrom(0, this.addElements(collection)));
  }

  private open(): void {
    const [run, site, collection] = [this.integer(), this.integer(), this.collection()];
    const [walk, stride, label] = [this.oneOf(Walk), this.integer() || 1, this.text() ?? "loop"];
    // A loop that we generated, or that is in a library, is not the user's to fix.
    if (!this.replay.trace.siteOf(site)?.place) return;
    this.watches.set(run, this.replay.openRun(site, collection, walk, stride, label));
  }

  private splice(): void {
    const [list, site, slot, removed] = [
      this.list(),
      this.integer(),
      this.integer(),
      this.integer(),
    ];
    const count = this.addElements(list);
    if (removed + count > 0) this.replay.splice(list, site, slot, removed, count);
  }

  private write(): void {
    const [collection, site, serial] = [this.collection(), this.integer(), this.integer()];
    const keyed = this.keyedSlots.get(collection);
    if (!keyed) {
      const count = this.addElements(collection);
      if (count > 0) this.replay.splice(collection, site, serial, count, count);
      return;
    }
    const slot = keyed.slotOf(serial);
    if (slot === NONE) throw new CorruptEvents("a write to a missing key");
    // The value comes last, with or without its key ahead of it.
    const tokens = this.integer();
    this.at += tokens - 1;
    collection.addElement(this.value(), collection.keyOf(collection.at(slot)));
    keyed.add(serial);
    this.replay.splice(collection, site, slot, 1, 1);
  }

  private put(): void {
    const [collection, site] = [this.collection(), this.integer()];
    this.replay.splice(collection, site, collection.length, 0, this.addElements(collection));
  }

  /** Equal values keep their order, as in a stable sort. A keyed collection starts afresh. */
  private rewrite(): void {
    const [collection, site] = [this.collection(), this.integer()];
    if (collection.shape !== Shape.List) {
      const elements = numbersFrom(collection.elementCount, this.addElements(collection));
      return this.replay.rewrite(collection, site, elements);
    }
    const byValue = new Map<number, number[]>();
    for (const element of collection.elements().reverse()) {
      const value = collection.valueOf(element);
      if (!byValue.get(value)?.push(element)) byValue.set(value, [element]);
    }
    const elements = new Int32Array(this.integer()).map(() => {
      const value = this.value();
      return byValue.get(value)?.pop() ?? collection.addElement(value);
    });
    this.replay.rewrite(collection, site, elements);
  }

  private addElements(collection: Collection): number {
    const isMap = collection.shape === Shape.Map;
    const count = this.integer() >> (isMap ? 1 : 0);
    const keyed = this.keyedSlots.get(collection);
    for (let k = 0; k < count; k++) {
      const key = isMap ? this.value() : undefined;
      collection.addElement(this.value(), key);
      keyed?.add();
    }
    return count;
  }

  private withRun(action: (watch: Watch, run: number) => void): void {
    const run = this.integer();
    const watch = this.watches.get(run);
    if (watch) action(watch, run);
  }

  private withLoop(action: (loop: OpenLoop, id: number) => void): void {
    const id = this.integer();
    const loop = this.loops.get(id);
    if (loop) action(loop, id);
  }

  private slotIn(collection: Collection): number {
    const slot = this.integer();
    return collection.shape === Shape.List ? slot : this.keyedSlots.get(collection)!.slotOf(slot);
  }

  private collection(): Collection {
    const collection = this.collections.get(this.integer());
    if (!collection) throw new CorruptEvents("an unknown collection");
    return collection;
  }

  private list(): Collection {
    const collection = this.collection();
    if (collection.shape !== Shape.List) throw new CorruptEvents("a shift in a keyed collection");
    return collection;
  }

  private integer(): number {
    const token = this.batch[this.at++];
    if (typeof token !== "number" || !Number.isInteger(token)) {
      throw new CorruptEvents("a field that is no integer");
    }
    return Math.max(-LARGEST_FIELD, Math.min(token, LARGEST_FIELD));
  }

  private oneOf<T extends number>(choices: Record<string, T>): T {
    const choice = this.integer() as T;
    if (!Object.values(choices).includes(choice)) throw new CorruptEvents("an unknown choice");
    return choice;
  }

  private text(): string | null {
    const token = this.batch[this.at++];
    return typeof token === "string" ? token : null;
  }

  private value(): number {
    return this.replay.trace.values.encode(this.batch[this.at++]);
  }
}

function numbersFrom(first: number, count: number): Int32Array {
  return new Int32Array(count).map((_, k) => first + k);
}
