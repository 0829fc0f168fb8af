// The methods of Map and Set.
import { Exit, Walk } from "../../../trace/events";
import type { Keyed } from "./collection";
import { wrapMethod } from "./disguise";
import { changed, storedOutliving } from "./elements";
import { wrapIteratorFactories } from "./iterators";
import { apply, invoke, isObject, mapHas, mapSize, setSize } from "./natives";
import { findRecord } from "./records";
import { roundsOf } from "./rounds";
import { NO_SLOT, Run } from "./run";
import { Flag, FLAG_BITS } from "./tags";
import { activity, track } from "./tracking";

function asKeyed(target: unknown): Keyed | null {
  const collection = track(target);
  return collection?.isList === false ? collection : null;
}

function changingKeyed(target: unknown, tag: number, stored?: unknown): Keyed | null {
  if (typeof target !== "object" || target === null) return null;
  const known = findRecord(target)?.collection;
  if (known) return known.isList ? null : known;
  if (tag >= 0 && tag & Flag.Building) return null;
  const matters = (tag & Flag.Outlives) !== 0 && isObject(stored);
  return matters || activity.openRuns > 0 ? asKeyed(target) : null;
}

function wrapStores(): void {
  wrapMethod(Map.prototype, "set", (native) => ({
    method(this: unknown, key: unknown, value: unknown) {
      const tag = __iiSite;
      const map = changingKeyed(this, tag, value);
      invoke(native, this, key, value);
      map?.stored(tag >> FLAG_BITS, key === 0 ? 0 : key, value);
      if (map && tag & Flag.Outlives) storedOutliving(value);
      changed(this, tag >> FLAG_BITS);
      return this;
    },
  }));
  wrapMethod(Set.prototype, "add", (native) => ({
    method(this: unknown, member: unknown) {
      const tag = __iiSite;
      const set = changingKeyed(this, tag);
      invoke(native, this, member);
      set?.stored(tag >> FLAG_BITS, member === 0 ? 0 : member, undefined);
      changed(this, tag >> FLAG_BITS);
      return this;
    },
  }));
  for (const name of ["getOrInsert", "getOrInsertComputed"]) {
    wrapMethod(Map.prototype, name, (native) => ({
      method(this: unknown, key: unknown, fallback: unknown) {
        const tag = __iiSite;
        if (mapHas(this, key)) return invoke(native, this, key, fallback);
        const map = changingKeyed(this, tag, fallback);
        const value = invoke(native, this, key, fallback);
        (map ?? (findRecord(this as object)?.collection as Keyed | null))?.stored(
          tag >> FLAG_BITS,
          key === 0 ? 0 : key,
          value,
        );
        changed(this, tag >> FLAG_BITS);
        return value;
      },
    }));
  }
}

function wrapRemovals(prototype: object, sizeOf: (collection: unknown) => number): void {
  wrapMethod(prototype, "delete", (native) => ({
    method(this: unknown, key: unknown) {
      const site = __iiSite >> FLAG_BITS;
      const keyed = changingKeyed(this, __iiSite);
      if (!invoke(native, this, key)) return false;
      keyed?.deleted(site, key);
      changed(this, site);
      return true;
    },
  }));
  wrapMethod(prototype, "clear", (native) => ({
    method(this: unknown) {
      const site = __iiSite >> FLAG_BITS;
      if (sizeOf(this) === 0) return;
      const keyed = changingKeyed(this, __iiSite);
      invoke(native, this);
      keyed?.cleared(site);
      changed(this, site);
    },
  }));
}

/** Wraps a `forEach` that follows the live contents; `slotOf` gives the slot of each call back. */
export function wrapLiveForEach(
  prototype: object,
  slotOf: (run: Run, key: unknown, round: number) => number | undefined,
): void {
  wrapMethod(prototype, "forEach", (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const tag = __iiSite;
      const callback = args.length > 0 ? args[0] : undefined;
      if (typeof callback !== "function") return apply(native, this, args);
      const self = args.length > 1 ? args[1] : undefined;
      const run = new Run(tag >> FLAG_BITS, "forEach", Walk.Live, 1);
      const outer = __iiRounds;
      const recorder = (__iiRounds = roundsOf(run.site));
      let rounds = 0;
      run.open(track(this));
      try {
        invoke(native, this, (value: unknown, key: unknown, collection: unknown) => {
          if (run.collection !== null) run.visit(slotOf(run, key, rounds++));
          if (recorder.site === run.site && run.collection !== null) recorder.round(run);
          invoke(callback, self, value, key, collection);
        });
        run.close(Exit.Finished, run.collection?.isList ? rounds : NO_SLOT);
      } finally {
        run.leave();
        recorder.leave();
        __iiRounds = outer;
        __iiSite = tag;
      }
    },
  }));
}

export function wrapMapAndSet(): void {
  const slotOfKey = (run: Run, key: unknown) => (run.collection as Keyed).slotOf(key);
  wrapStores();
  wrapRemovals(Map.prototype, mapSize);
  wrapRemovals(Set.prototype, setSize);
  wrapLiveForEach(Map.prototype, slotOfKey);
  wrapLiveForEach(Set.prototype, slotOfKey);
  wrapIteratorFactories(Map.prototype, "entries");
  wrapIteratorFactories(Set.prototype, "values");
}
