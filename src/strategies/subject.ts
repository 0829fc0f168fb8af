import { Walk } from "../trace/events";
import type { Collection } from "../trace/store/collection";
import { Entry, isChange, NONE } from "../trace/store/log";
import type { Run } from "../trace/store/run";
import { objectOf } from "../trace/store/values";
import type { PlacedSite, Trace } from "../trace/trace";

/** How an object shows at one time. */
export interface Look {
  readonly object: number;
  readonly preview: string;
  readonly detail: string | null;
}

/** A loop and the collection that it changes: the one it walks, or the original of that copy. */
export class Subject {
  /** The target's elements when the loop began. */
  readonly elements: Int32Array;
  readonly previews: readonly string[];
  readonly end: number;
  private readonly firstSlots: Map<number, number>;

  constructor(
    readonly trace: Trace,
    readonly run: Run,
    readonly target: Collection,
  ) {
    this.end = run.end ?? trace.log.length;
    this.elements = target.elementsAt(run.start - 1);
    this.previews = Array.from(this.elements, (element) =>
      trace.previewOf(target, element, run.start),
    );
    this.firstSlots = new Map(Array.from(this.elements, (element, slot) => [element, slot]));
  }

  /** Nothing where the run changes neither what it walks nor the original of that. */
  static of(trace: Trace, run: Run): Subject | undefined {
    if (run.walk === null || !run.hasCursor) return undefined;
    if (run.changes > 0 || run.walk === Walk.Compacting)
      return new Subject(trace, run, run.collection);
    const { log, collections } = trace;
    const shrunk = new Set<Collection>();
    for (let time = run.start; time < (run.end ?? log.length); time++) {
      if (isChange(log.entry(time)) && log.removed(time) > log.count(time))
        shrunk.add(collections[log.subject(time)]!);
    }
    const walked = identitiesOf(run.collection, run.start - 1);
    const original = [...shrunk].find((collection) => {
      const held = identitiesOf(collection, run.start - 1);
      return held.size === walked.size && [...walked].every((identity) => held.has(identity));
    });
    return original && new Subject(trace, run, original);
  }

  /** Nothing for an element that is no object. */
  lookOf(element: number, time: number): Look | undefined {
    const { values } = this.trace;
    const value = this.target.valueOf(element);
    const object = objectOf(value);
    if (object === undefined) return undefined;
    return {
      object,
      preview: values.preview(value, time),
      detail: values.detail(value, time) ?? null,
    };
  }

  firstChange(): PlacedSite | undefined {
    const { changes } = this.target;
    const version = this.target.versionAt(this.run.start - 1);
    return version < changes.length ? this.trace.siteAt(changes.at(version)) : undefined;
  }

  /** The first slot of one of the target's elements; nothing for a later arrival. */
  slotOf(element: number): number | undefined {
    return this.firstSlots.get(element);
  }

  /** Each of the run's visits, with the first slot of the target's element that it stands for. */
  *visits(): Generator<{ time: number; slot: number | undefined }> {
    const { trace, run, target } = this;
    const twins = run.collection === target ? undefined : this.slotsByIdentity();
    for (let time = run.start; time < this.end; time++) {
      if (trace.log.entry(time) !== Entry.Visit || trace.log.subject(time) !== run.id) continue;
      const element = trace.log.item(time);
      if (element === NONE) yield { time, slot: undefined };
      else
        yield {
          time,
          slot: twins
            ? twins.get(identityOf(run.collection, element))?.pop()
            : this.slotOf(element),
        };
    }
  }

  /** In the order in which `pop` should give them. */
  private slotsByIdentity(): Map<number, number[]> {
    const slots = new Map<number, number[]>();
    this.elements.forEach((element, slot) => {
      const identity = identityOf(this.target, element);
      if (!slots.get(identity)?.push(slot)) slots.set(identity, [slot]);
    });
    if (this.run.stride > 0) for (const list of slots.values()) list.reverse();
    return slots;
  }
}

export function isEqual({ target, elements }: Subject, slot: number, other: number): boolean {
  return identityOf(target, elements[slot]!) === identityOf(target, elements[other]!);
}

export function identityOf(collection: Collection, element: number): number {
  return collection.keyOf(element) ?? collection.valueOf(element);
}

function identitiesOf(collection: Collection, time: number): Set<number> {
  return new Set(
    Array.from(collection.elementsAt(time), (element) => identityOf(collection, element)),
  );
}
