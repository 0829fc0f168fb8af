// Iterators that the user's code drives: `a.entries()`, a hand-called `next()`, `yield*`. Such an
// iterator gets a `next` of its own that reports. Those made for a spread or a destructuring, and
// the prototypes' `next`, stay as they are.
import { Exit, Walk } from "../../../trace/events";
import { beginRound } from "./channel";
import { defineHidden, wrapMethod } from "./disguise";
import type { IterableLoop } from "./loops";
import {
  apply,
  defineProperty,
  type Indexable,
  invoke,
  isObject,
  ITERATOR,
  type Method,
  TYPED_ARRAY_PROTOTYPE,
} from "./natives";
import { findRecord, recordOf } from "./records";
import { dataValue } from "./reflection";
import { NO_SLOT, Run } from "./run";
import { Flag, FLAG_BITS } from "./tags";
import { track } from "./tracking";

const TO_STRING_TAG = Symbol.toStringTag;
const IS_DEFAULT_FACTORY = new WeakSet<object>();
IS_DEFAULT_FACTORY.add((TYPED_ARRAY_PROTOTYPE as Indexable)[ITERATOR] as object);
const isDefaultFactory = IS_DEFAULT_FACTORY.has.bind(IS_DEFAULT_FACTORY) as (
  value: unknown,
) => boolean;

/** A `for…of` that is about to take its first element from an iterator or a user's iterable. */
let offeredLoop: IterableLoop | null = null;

export function offerLoop(loop: IterableLoop, source: unknown): void {
  if (!isObject(source)) return;
  // The loops inside a generator are its own.
  const tag = findRecord(source)?.iterator ? undefined : dataValue(source, TO_STRING_TAG);
  if (tag !== "Generator" && tag !== "AsyncGenerator") offeredLoop = loop;
}

export function withdrawLoop(): void {
  offeredLoop = null;
}

export class WalkedIterator extends Run {
  private nextSlot = 0;
  private isDone = false;
  private keyedCursor: (() => number | undefined) | null = null;
  /** Makes an iterator like this one, so that the console can list what a new one holds. */
  twin: (() => Iterator<unknown>) | null = null;

  givesEntries = false;

  constructor(
    private readonly source: object,
    site: number,
    label: string,
  ) {
    super(site, label, Walk.Live, 1);
  }

  /** The underlying `next` has just given a result. */
  advanced(isDone: boolean): void {
    if (this.isDone) return;
    this.twin = null;
    if (this.collection === null) this.start();
    this.isDone = isDone;
    if (isDone) this.close(Exit.Finished, this.keyedCursor ? NO_SLOT : this.nextSlot);
    else if (this.keyedCursor) this.visit(this.keyedCursor());
    else beginRound(this, this.source, this.nextSlot++);
  }

  private start(): void {
    if (offeredLoop) {
      this.site = offeredLoop.site;
      this.label = offeredLoop.label;
      offeredLoop.delegate = this;
      offeredLoop = null;
    }
    const collection = track(this.source);
    // A keyed cursor that missed a step could never be in step again.
    if (collection === null) this.isDone = true;
    else if (!collection.isList) this.keyedCursor ??= collection.cursor();
    this.open(collection);
  }
}

function adopt(iterator: object, source: object, site: number, label: string): WalkedIterator {
  const nativeNext = (iterator as Indexable).next as Method;
  const walked = (recordOf(iterator).iterator = new WalkedIterator(source, site, label));
  const { next } = {
    next(this: unknown) {
      const result = invoke(nativeNext, this) as IteratorResult<unknown>;
      if (this === iterator) walked.advanced(result.done === true);
      return result;
    },
  };
  defineHidden(iterator, "next", next);
  return walked;
}

/** Wraps `entries`, `keys` and `values`, one of which is also the prototype's default iterator. */
export function wrapIteratorFactories(prototype: object, defaultName: string): void {
  const owner = prototype as Indexable;
  const keysAreValues = owner.keys === owner.values;
  for (const name of ["entries", "keys", "values"]) {
    wrapMethod(prototype, name, (native) => ({
      method(this: unknown, ...args: unknown[]) {
        const tag = __iiSite;
        const iterator = apply(native, this, args) as object;
        if (tag < 0 || (tag & Flag.Walked) === 0 || !isObject(this)) return iterator;
        __iiSite = tag & ~Flag.Walked;
        const walked = adopt(iterator, this, tag >> FLAG_BITS, "iterator");
        walked.twin = () => invoke(native, this) as Iterator<unknown>;
        walked.givesEntries = native.name === "entries";
        return iterator;
      },
    }));
  }
  if (keysAreValues) defineProperty(prototype, "keys", { value: owner.values });
  defineProperty(prototype, ITERATOR, { value: owner[defaultName] });
  IS_DEFAULT_FACTORY.add(owner[defaultName] as object);
}

/** A collection that `for…of` walks with the built-in iterator. */
export function isWalkable(source: unknown): source is object {
  if (typeof source !== "object" || source === null) return false;
  const record = findRecord(source);
  if (record?.collection) return isDefaultFactory((source as Indexable)[ITERATOR]);
  return !record?.isOpaque && isDefaultFactory(dataValue(source, ITERATOR));
}

export function walkedIteratorOf(source: object, site: number, label: string): object {
  __iiSite &= ~Flag.Walked;
  const iterator = (source as Iterable<unknown>)[ITERATOR]();
  adopt(iterator, source, site, label);
  return iterator;
}

/** Surrounds the operand of `yield*` in a synchronous generator. */
export function delegated(site: number, source: unknown): unknown {
  return isWalkable(source) ? walkedIteratorOf(source, site, "yield*") : source;
}
