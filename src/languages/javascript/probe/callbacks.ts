// The array methods that take a callback. The built-in still does the walking; it is handed a
// callback that reports the visit and then calls the user's.
import { Exit, Implicit, NO_SITE, Walk } from "../../../trace/events";
import { derived, located } from "./array-reads";
import { beginRound } from "./channel";
import { type List, sendMiss } from "./collection";
import { wrapMethod } from "./disguise";
import {
  apply,
  getPrototypeOf,
  hasOwn,
  invoke,
  type Method,
  TYPED_ARRAY_PROTOTYPE,
} from "./natives";
import { findRecord } from "./records";
import { type Rounds, roundsOf } from "./rounds";
import { NO_SLOT, Run } from "./run";
import { watchPromise } from "./runtime/rejections";
import { shareIfHandedOut } from "./sharing";
import { FLAG_BITS } from "./tags";
import { trackList } from "./tracking";

const ASYNC_FUNCTION = getPrototypeOf(async () => {});

interface Traits {
  readonly stride: 1 | -1;
  /** The truth value of a callback's result that ends the walk. */
  readonly stopsOn: boolean | null;
  readonly result: "list" | "slot" | "total" | "other" | "none";
}

const METHODS: Record<string, Traits> = {
  forEach: { stride: 1, stopsOn: null, result: "none" },
  map: { stride: 1, stopsOn: null, result: "list" },
  flatMap: { stride: 1, stopsOn: null, result: "list" },
  filter: { stride: 1, stopsOn: null, result: "list" },
  some: { stride: 1, stopsOn: true, result: "other" },
  every: { stride: 1, stopsOn: false, result: "other" },
  find: { stride: 1, stopsOn: true, result: "other" },
  findIndex: { stride: 1, stopsOn: true, result: "slot" },
  findLast: { stride: -1, stopsOn: true, result: "other" },
  findLastIndex: { stride: -1, stopsOn: true, result: "slot" },
  reduce: { stride: 1, stopsOn: null, result: "total" },
  reduceRight: { stride: -1, stopsOn: null, result: "total" },
};

/** Only `find` and its kin call back for a slot that is no longer there. */
function reportIfGone(run: Run, slot: number): void {
  const list = run.collection as List | null;
  if (list !== null && slot >= list.length) sendMiss(list, run.site, slot);
}

function visiting(
  run: Run,
  rounds: Rounds,
  callback: Method,
  self: unknown,
  traits: Traits,
): Method {
  const { stopsOn } = traits;
  const { site } = run;
  const hasResult = traits.result !== "none";
  const isAsync = !findRecord(callback)?.isOpaque && getPrototypeOf(callback) === ASYNC_FUNCTION;
  return (value, slot, array) => {
    beginRound(run, array, slot);
    if (rounds.site === site) rounds.round(run);
    if (value === undefined) reportIfGone(run, slot as number);
    const result =
      self === undefined
        ? callback(value, slot, array)
        : invoke(callback, self, value, slot, array);
    if (hasResult && rounds.site === site) rounds.give(Implicit.Result, site, result);
    if (isAsync) watchPromise(result);
    if (stopsOn !== null && !result !== stopsOn) run.leave();
    return result;
  };
}

function reducing(run: Run, rounds: Rounds, callback: Method): Method {
  const { site } = run;
  return (total, value, slot, array) => {
    beginRound(run, array, slot);
    if (rounds.site !== site) return callback(total, value, slot, array);
    rounds.round(run);
    rounds.give(Implicit.Accumulator, NO_SITE, total);
    const result = callback(total, value, slot, array);
    rounds.give(Implicit.Result, site, result);
    return result;
  };
}

/** With no initial value, `reduce` takes the first element without calling back. */
function visitSeed(run: Run, { items, length }: List): void {
  let slot = run.stride > 0 ? 0 : length - 1;
  while (slot >= 0 && slot < length && !hasOwn(items, slot)) slot += run.stride;
  if (slot >= 0 && slot < length) run.visit(slot);
}

function wrapCallbackMethod(prototype: object, name: string, traits: Traits): void {
  wrapMethod(prototype, name, (native) => ({
    method(this: unknown, ...args: unknown[]) {
      const tag = __iiSite;
      const site = tag >> FLAG_BITS;
      const callback = (args.length > 0 ? args[0] : undefined) as Method;
      if (typeof callback !== "function") return apply(native, this, args);
      const outer = __iiRounds;
      const rounds = (__iiRounds = roundsOf(site));
      const run = new Run(site, name, Walk.Fixed, traits.stride);
      try {
        const list = trackList(this);
        run.open(list);
        if (list === null || run.collection === null) {
          rounds.leave();
          return apply(native, this, args);
        }
        const end = traits.stride > 0 ? list.length : NO_SLOT;
        if (traits.result === "total") {
          args[0] = reducing(run, rounds, callback);
          if (args.length < 2) visitSeed(run, list);
        } else
          args[0] = visiting(run, rounds, callback, args.length > 1 ? args[1] : undefined, traits);
        const result = apply(native, this, args);
        if (traits.result === "list") {
          derived(result, site, list);
          shareIfHandedOut(result);
        }
        run.close(Exit.Finished, end);
        if (traits.result !== "none") rounds.give(Implicit.Value, site, result);
        if (traits.result === "slot") located(this, tag, result);
        return result;
      } finally {
        run.leave();
        rounds.leave();
        __iiRounds = outer;
        // Support code that called this goes on at the site of the user's call.
        __iiSite = tag;
      }
    },
  }));
}

export function wrapCallbackMethods(): void {
  for (const [name, traits] of Object.entries(METHODS)) {
    wrapCallbackMethod(Array.prototype, name, traits);
    if (name in TYPED_ARRAY_PROTOTYPE) wrapCallbackMethod(TYPED_ARRAY_PROTOTYPE, name, traits);
  }
}
