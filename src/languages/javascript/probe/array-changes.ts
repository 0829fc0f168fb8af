// Array.prototype's mutators. Each wrapper reads the site first, since the built-in may run other
// code, and reports one event for the whole call.
import { Event } from "../../../trace/events";
import { send } from "./channel";
import { type List, sendMiss } from "./collection";
import { wrapMethod } from "./disguise";
import { changed, recordChanged, storedOutliving } from "./elements";
import {
  apply,
  arrayPush,
  invoke,
  isObject,
  max,
  type Method,
  min,
  TYPED_ARRAY_PROTOTYPE,
} from "./natives";
import { share, shareIfCollected } from "./sharing";
import { isPlainArgument, relativeSlot, toInteger } from "./slots";
import { Flag, FLAG_BITS } from "./tags";
import { changingList } from "./tracking";

interface Mutator {
  /** Whether the call is worth tracking the array for, even outside any run. */
  matters(args: unknown[]): boolean;
  /** The positions of the arguments that are slots or counts. */
  readonly numeric?: readonly number[];
  before?(list: List, args: unknown[]): void;
  /** `list.length` is still the length before the call. */
  report(list: List, site: number, args: unknown[], tag: number): void;
}

const { Outlives: OUTLIVES, RoundsOwn: ROUNDS_OWN } = Flag;
const always = (): boolean => true;
const never = (): boolean => false;
const argument = (args: unknown[], index: number): unknown =>
  index < args.length ? args[index] : undefined;

function take(list: List, slot: number, stride: number): void {
  if (list.length > 0) list.taker?.taking(list, slot, stride);
}

const MUTATORS: Record<string, Mutator> = {
  unshift: {
    matters: always,
    report(list, site, args, tag) {
      list.spliced(site, 0, 0, args.length);
      if (tag & OUTLIVES) storedOutliving(argument(args, 0));
    },
  },
  splice: {
    matters: always,
    numeric: [0, 1],
    before(list, args) {
      if (list.taker === null || args.length > 2 || argument(args, 1) === 0) return;
      const start = argument(args, 0);
      if (start === 0) take(list, 0, 1);
      else if (start === -1 || start === list.length - 1) take(list, list.length - 1, -1);
    },
    report(list, site, args, tag) {
      const start = relativeSlot(argument(args, 0), list.length, 0);
      const count = max(args.length - 2, 0);
      const removed = list.length + count - list.items.length;
      const meantToRemove = args.length === 1 || toInteger(argument(args, 1)) > 0;
      if (removed === 0 && meantToRemove && tag >= 0 && tag & Flag.Indexed) {
        sendMiss(list, site, toInteger(args[0]));
      }
      list.spliced(site, start, removed, count);
    },
  },
  fill: {
    matters: (args) => isObject(argument(args, 0)),
    numeric: [1, 2],
    report(list, site, args) {
      const start = relativeSlot(argument(args, 1), list.length, 0);
      const count = relativeSlot(argument(args, 2), list.length, list.length) - start;
      const value = argument(args, 0);
      list.wrote(site, start, count);
      if (count > 1 && isObject(value)) share(list, site, value);
    },
  },
  copyWithin: {
    matters: never,
    numeric: [0, 1, 2],
    report(list, site, args) {
      const { length } = list;
      const to = relativeSlot(argument(args, 0), length, 0);
      const from = relativeSlot(argument(args, 1), length, 0);
      list.wrote(
        site,
        to,
        min(relativeSlot(argument(args, 2), length, length) - from, length - to),
      );
    },
  },
  reverse: { matters: never, report: (list, site) => send(3, Event.Reverse, list.id, site) },
  sort: { matters: never, report: (list, site) => list.rewritten(site) },
};

function hasPlainArguments({ numeric }: Mutator, args: unknown[]): boolean {
  if (numeric === undefined) return true;
  for (let index = 0; index < numeric.length; index++) {
    if (!isPlainArgument(argument(args, numeric[index]!))) return false;
  }
  return true;
}

/** A call that throws may have made part of its change. */
function callOn(list: List, native: Method, args: unknown[], site: number): unknown {
  try {
    return apply(native, list.items, args);
  } catch (error) {
    list.rewritten(site);
    throw error;
  }
}

function wrapMutator(name: string, mutator: Mutator): void {
  wrapMethod(Array.prototype, name, (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const tag = __iiSite;
      const site = tag >> FLAG_BITS;
      const list = changingList(this, mutator.matters(args));
      if (list !== null) mutator.before?.(list, args);
      const result = list === null ? apply(native, this, args) : callOn(list, native, args, site);
      if (list !== null && !list.record.isOpaque) {
        if (hasPlainArguments(mutator, args)) mutator.report(list, site, args, tag);
        else list.rewritten(site);
      }
      changed(this, site);
      return result;
    },
  }));
}

// The most frequent calls have wrappers of their own, which do as little as they can.

function wrapPush(): void {
  wrapMethod(Array.prototype, "push", (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const tag = __iiSite;
      const site = tag >> FLAG_BITS;
      const count = args.length;
      const value = count > 0 ? args[0] : undefined;
      const matters = (tag & OUTLIVES) !== 0 && isObject(value);
      const list = changingList(this, matters);
      const length = count === 1 ? arrayPush(this, value) : apply(native, this, args);
      if (list === null) changed(this, site);
      else {
        if (count === 1) list.pushed(site, value);
        else list.resized(site);
        if (matters) storedOutliving(value);
        if (list.record.isWatched) recordChanged(list.record, site);
      }
      if (tag & ROUNDS_OWN) shareIfCollected(this, value);
      return length;
    },
  }));
}

function wrapTake(name: "pop" | "shift", stride: number): void {
  wrapMethod(Array.prototype, name, (native) => ({
    method(this: unknown) {
      const tag = __iiSite;
      const site = tag >> FLAG_BITS;
      const list = changingList(this, stride > 0);
      if (list === null) {
        const element = invoke(native, this);
        changed(this, site);
        return element;
      }
      if (list.length === 0) {
        if (tag >= 0 && tag & Flag.Indexed) sendMiss(list, site, 0);
        return invoke(native, this);
      }
      const slot = stride > 0 ? 0 : list.length - 1;
      list.taker?.taking(list, slot, stride);
      const element = invoke(native, this);
      list.spliced(site, slot, 1, 0);
      if (list.record.isWatched) recordChanged(list.record, site);
      return element;
    },
  }));
}

function wrapTypedMutator(name: string): void {
  wrapMethod(TYPED_ARRAY_PROTOTYPE, name, (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const site = __iiSite >> FLAG_BITS;
      const list = changingList(this, false);
      const result = apply(native, this, args);
      if (name === "sort" || name === "reverse") list?.rewritten(site);
      else list?.replaced(site, list.items);
      return result;
    },
  }));
}

export function wrapArrayMutators(): void {
  for (const name of ["fill", "set", "copyWithin", "sort", "reverse"]) wrapTypedMutator(name);
  wrapPush();
  wrapTake("shift", 1);
  wrapTake("pop", -1);
  for (const [name, mutator] of Object.entries(MUTATORS)) {
    wrapMutator(name, Object.setPrototypeOf(mutator, null) as Mutator);
  }
}
