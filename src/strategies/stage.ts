import type { LanguageId } from "../source/file";
import { Exit, Shape, type Walk } from "../trace/events";
import type { Watch } from "../trace/findings/watch";
import { Replay } from "../trace/replay";
import type { Collection } from "../trace/store/collection";
import { NONE } from "../trace/store/log";
import { codeOfObject } from "../trace/store/values";
import { type PlacedSite, Trace } from "../trace/trace";
import type { Body } from "./body";
import type { Decision } from "./decisions";
import type { Look } from "./subject";

export interface Setting {
  readonly language: LanguageId;
  readonly shape: Shape;
  readonly name: string;
  /** Previews: an element's value and, in a map, its key. */
  readonly elements: readonly {
    readonly value: string;
    readonly key?: string;
    readonly look?: Look;
  }[];
  readonly loop: PlacedSite | undefined;
  readonly change: PlacedSite | undefined;
}

/** The strategy cannot be run on this body; the message says why. */
export class NotApplicable extends Error {}

const [LOOP, CHANGE, READ, COPY, NEW] = [0, 1, 2, 3, 4];

/**
 * What a strategy acts on. Its steps go into a trace like any other, so they are drawn, told and
 * judged by the same code as the user's own run. An element's number is its first slot.
 */
export class Stage {
  readonly trace: Trace;
  readonly list: Collection;
  /** The collection that holds the outcome. */
  result: Collection;
  private readonly replay: Replay;
  private watch!: Watch;
  private readonly gone = new Set<number>();
  /** Where the last search found its element; the next is usually close. */
  private hint = 0;

  constructor(
    readonly setting: Setting,
    readonly body: Body,
  ) {
    const { loop, change, name } = setting;
    const sites = [
      loop && { ...loop, collection: name, margin: 0, unevenStride: false },
      change && { ...change, collection: name, index: undefined, verbatim: false },
      loop && { ...loop, index: { from: "cursor", loop: LOOP } as const },
      loop && { ...loop, collection: `copy of ${name}` },
      loop && { ...loop, collection: "result" },
    ];
    this.trace = new Trace(setting.language, (site) => sites[site]);
    this.replay = new Replay(this.trace);
    this.result = this.list = this.track(setting.elements);
    this.list.name = name;
  }

  begin(walk: Walk, label: string, stride = 1): void {
    this.watch = this.replay.openRun(LOOP, this.list, walk, stride, label);
  }

  beginOnCopy(walk: Walk, label: string): void {
    this.watch = this.replay.openRun(COPY, this.track(this.setting.elements), walk, 1, label);
  }

  /** Moves the cursor and runs the body's decision, which the strategy then carries out its own way. */
  visit(slot: number): { element: number; decision: Decision } {
    const element = this.watch.collection.at(slot);
    this.replay.visit(this.watch, slot);
    const decision = element === NONE ? this.decideOnNothing(slot) : this.body.decide(element);
    const look = this.setting.elements[element]?.look;
    if (look && decision?.becomes) this.describe({ ...decision.becomes, object: look.object });
    if (decision) return { element, decision };
    const preview = this.trace.previewOf(this.watch.collection, element, 0);
    throw new NotApplicable(
      `It would visit ${preview}, and the body could not be run on that element.`,
    );
  }

  /** Makes the body's changes at once, as it makes them itself. */
  change(element: number, { removes, inserts }: Decision): void {
    const slot = inserts.length > 0 ? this.find(element) : NONE;
    const anchor = slot === NONE ? this.hint : slot;
    const placed = { start: 0, before: 0, after: 0, end: 0 };
    for (const { where, preview } of inserts) {
      const own = anchor + placed.start + placed.before;
      const at = {
        start: placed.start,
        before: own,
        after: own + 1 + placed.after,
        end: this.list.length,
      }[where];
      placed[where]++;
      const value = this.trace.values.encode(preview);
      this.list.addElement(value, this.list.shape === Shape.Map ? value : undefined);
      this.replay.splice(this.list, CHANGE, Math.min(at, this.list.length), 0, 1);
    }
    for (const removed of removes) {
      if (this.find(removed) !== NONE) this.removeAt(this.hint);
    }
  }

  removeAt(slot: number): void {
    this.gone.add(this.list.at(slot));
    this.replay.splice(this.list, CHANGE, slot, 1, 0);
  }

  /** Copies an element to another slot, shifting nothing. */
  copy(from: number, to: number): void {
    this.replay.keep(this.watch, from, to);
  }

  cut(slot: number, count: number): void {
    this.replay.compact(this.watch, slot, count);
  }

  startResult(): void {
    this.result = this.watch.run.built = this.track([]);
    this.result.name = "result";
  }

  addToResult(element: number): void {
    this.result.addElement(this.list.valueOf(element), this.list.keyOf(element));
    this.replay.splice(this.result, NEW, this.result.length, 0, 1);
  }

  finish(slot: number): void {
    this.replay.closeRun(this.watch, Exit.Finished, slot);
  }

  /** By an error of this name, or by `break` if null. */
  leave(error: string | null): void {
    this.replay.closeRun(this.watch, Exit.Left, NONE);
    this.watch.run.error = error ?? undefined;
  }

  giveUp(): never {
    throw new NotApplicable(
      "It would not end: the body's insertions keep elements ahead of the cursor.",
    );
  }

  /** Gives an object its look from now on, and returns its value. */
  private describe({ object, preview, detail }: Look): number {
    this.trace.values.describe(object, this.trace.log.length, preview, detail);
    return codeOfObject(object);
  }

  private decideOnNothing(slot: number): Decision {
    const error = this.body.errorOnNothing;
    if (error === undefined)
      throw new NotApplicable(
        "It would read past the end, and the body could not be run on an empty value.",
      );
    this.replay.miss(this.list, READ, this.trace.values.encode(slot));
    return { removes: [], inserts: [], leaves: error ?? undefined };
  }

  private find(element: number): number {
    const { list, hint } = this;
    if (this.gone.has(element)) return NONE;
    for (let distance = 0; distance <= list.length + 1; distance++) {
      if (list.at(hint + distance) === element) return (this.hint = hint + distance);
      if (list.at(hint - distance) === element) return (this.hint = hint - distance);
    }
    return NONE;
  }

  private track(elements: Setting["elements"]): Collection {
    const { values } = this.trace;
    const collection = this.replay.track(this.setting.shape, null);
    const add = ({ value, key, look }: Setting["elements"][number]) =>
      collection.addElement(
        look ? this.describe(look) : values.encode(value),
        key === undefined ? undefined : values.encode(key),
      );
    collection.reset(Int32Array.from(elements, add));
    return collection;
  }
}
