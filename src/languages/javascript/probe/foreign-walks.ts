// A package's own loop, such as lodash's `each`. The package does the walking, with a callback that
// reports each visit and then calls the user's.
import { Exit, Implicit, Walk } from "../../../trace/events";
import { sendMiss } from "./collection";
import { apply, type Method } from "./natives";
import { trackProperties } from "./object-keys";
import { roundsOf } from "./rounds";
import { NO_SLOT, Run } from "./run";
import { FLAG_BITS } from "./tags";
import { trackList } from "./tracking";

export interface WalkTraits {
  readonly label: string;
  readonly stride: 1 | -1;
  /** Which of the callback's arguments is the index or key. */
  readonly indexAt: number;
  /** The callback's result that ends the walk. */
  readonly stopsOn?: false | "truthy" | "falsy";
}

export function walkBy<Result>(
  collection: unknown,
  callback: unknown,
  { label, stride, indexAt, stopsOn }: WalkTraits,
  walker: (callback: unknown) => Result,
): Result {
  if (typeof callback !== "function") return walker(callback);
  const tag = __iiSite;
  const outer = __iiRounds;
  const rounds = (__iiRounds = roundsOf(tag >> FLAG_BITS));
  const list = trackList(collection);
  const properties = list ? null : trackProperties(collection);
  const run = new Run(tag >> FLAG_BITS, label, Walk.Fixed, stride);
  const end = list && stride > 0 ? list.length : NO_SLOT;
  run.open(list ?? properties);
  function reporting(this: unknown, ...args: unknown[]): unknown {
    const slot = properties ? properties.slotOf(args[indexAt]) : args[indexAt];
    if (typeof slot === "number") {
      run.visit(slot);
      if (rounds.site === run.site && run.collection) rounds.round(run);
      if (list && run.collection && slot >= list.length) sendMiss(list, run.site, slot);
    }
    const result = apply(callback as Method, this, args);
    if (stopsOn !== false && result !== undefined) rounds.give(Implicit.Result, run.site, result);
    const stops = stopsOn === false ? result === false : stopsOn === (result ? "truthy" : "falsy");
    if (stops) run.leave();
    __iiSite = tag;
    return result;
  }
  try {
    const result = walker(reporting);
    run.close(Exit.Finished, end);
    if (result !== collection && result !== undefined)
      rounds.give(Implicit.Value, run.site, result);
    return result;
  } finally {
    run.leave();
    rounds.leave();
    __iiRounds = outer;
    properties?.release();
    __iiSite = tag;
  }
}
