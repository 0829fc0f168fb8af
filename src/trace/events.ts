/**
 * What a probe tells the trace. A batch is a flat list of tokens: an event's code, then its
 * fields in the order given here. Collections, runs and objects are numbered from 0 by the probe,
 * in the order of their first event. A `site` indexes the program's sites, or is `NO_SITE`.
 *
 * In a keyed collection a `slot` is the entry's serial number: the entries given to `Track` count
 * from 0 and each `Put` takes the next number. A map gives two values an entry, key first.
 */
export const Event = {
  /** collection, shape, model label or null, count, ...values. Precedes any other mention. */
  Track: 0,
  /** run, site, collection, walk, stride (negative when going down), label such as "each". */
  Open: 1,
  /** run, slot. A round begins. In a list, the slot may lie outside it. */
  Visit: 2,
  /** run, exit, the slot at which the cursor stood when the loop's test failed (else -1). */
  Close: 3,
  /** collection, site, slot, removed, count, ...values. Within the list's bounds. */
  Splice: 4,
  /** collection, site, slot, count, ...values. Overwrites existing slots, or one key's value. */
  Write: 5,
  /** collection, site, count, ...values. All the new contents; elements are matched by value. */
  Rewrite: 6,
  /** collection, site. */
  Reverse: 7,
  /** collection, site, count, ...values. Adds one key at the end of a keyed collection. */
  Put: 8,
  /** collection, site, slot. Removes one key. */
  Drop: 9,
  /** run, from, to. A compacting walk copies a kept element down to its write cursor. */
  Keep: 10,
  /** run, slot, removed. A compacting walk closes the gap between its cursors, before `Close`. */
  Compact: 11,
  /** collection, site, index as a value. A read or removal at a site with `index` hit nothing. */
  Miss: 12,
  /** collection, site, slot. A search such as `indexOf` gave this slot. */
  Locate: 13,
  /** collection, site, key as a value. The language refused to add this key during a walk. */
  Refuse: 14,
  /** collection, slot, count. The current round also reads these slots: a window or neighbour. */
  Glance: 15,
  /** collection, site, source collection. The first was built from the second, as by `map`. */
  Derive: 16,
  /** object, preview, longer preview or null. Precedes its first use; sent again to update it. */
  Describe: 17,
  /** collection, site, object. One expression put the object in several slots, or made it the default. */
  Share: 18,
  /**
   * object, site. The object, or something inside it, changed. It need be sent only once after each
   * time that the object is stored.
   */
  Mutate: 19,
  /** site, text such as `log.info("a") → undefined`. A stand-in was called. */
  Call: 20,
  /** run, slot. Where several loops drain one list, this run makes the next removal. */
  Take: 21,
  /**
   * loop, site, run or -1. A round begins, just after the run's `Visit` if it has one by now. A
   * `loop` numbers one execution of a loop, with or without a collection.
   */
  Round: 22,
  /** loop, variable, site, value. `NO_SITE` gives the value at the start of the round. */
  Assign: 23,
  /** loop. Its further rounds are only counted. */
  Pause: 24,
  /** loop, exit, rounds, the site of the `break` or `return` that left it. */
  Leave: 25,
  /** loop, position in its site's `indexed`, collection. */
  Index: 26,
  /** collection, slot, the collection that the element in that slot is: a row of a grid. */
  Nest: 27,
  /** collection, site, count, ...values. The new contents of a string or a rebound variable. */
  Replace: 28,
  /** loop. Several rounds have changed nothing that could end the loop. Ends the run. */
  Stuck: 29,
} as const;

/** An `Assign` names a variable by its position in the site's `variables`, or is one of these. */
export const Implicit = { Result: -1, Value: -2, Accumulator: -3 } as const;

/** The rounds of one loop, over all its runs, whose variables are recorded. */
export const MOST_ROUNDS = 1000;

export const NO_SITE = -1;

/** In the text of a `Call`: what follows says how the engine imitates something that it lacks. */
export const MODEL_MARK = " → a model:";

/** In the text of a `Call`: what precedes is a member that a model lacks. The run proves nothing. */
export const GAP_MARK = " → not modelled";

/** Starts the text of a `Call`: what follows was supposed, such as "a listener calls off". */
export const SUPPOSED_MARK = "supposed: ";

/** An integer, the preview of another immutable value, `[object]`, or null for a hole. */
export type Value = number | string | readonly [number] | null;
export type Batch = readonly Value[];

export const Shape = { List: 0, Map: 1, Set: 2 } as const;
export type Shape = (typeof Shape)[keyof typeof Shape];

/** How a run's cursor relates to the collection's length. */
export const Walk = {
  /** The bound follows the length: `for…of`, `each`, `i < a.length`, a bound that the body lowers. */
  Live: 0,
  /** The bound was set before the first round: `forEach`, `for…in`, `size.times`, any countdown. */
  Fixed: 1,
  /** Something else can end the loop: a compound test, `while (true)`. */
  Free: 2,
  /**
   * A drain: each round takes the first or last element off, as in `while (a.length) a.shift()`.
   */
  Drain: 3,
  /** A drain with a counter: `for (let i = 0; i < a.length; i++) a.shift()`. */
  CountedDrain: 4,
  /** `reject!` and its kin: a read cursor and a write cursor. */
  Compacting: 5,
  /** Rounds are counted up against the live length, and the counter indexes nothing. */
  Counted: 6,
  /** Rounds with no collection: a sum of squares, a binary search. */
  Rounds: 7,
} as const;
export type Walk = (typeof Walk)[keyof typeof Walk];

export const Exit = {
  /** The loop's own test ended it. */
  Finished: 0,
  /** `break`, `return`, an error, or a callback's result as in `find`. */
  Left: 1,
  /** The name that the loop walks now stands for another collection. */
  Rebound: 2,
} as const;
export type Exit = (typeof Exit)[keyof typeof Exit];

/** For each code: its number of fields, and whether the last of them counts values that follow. */
const LAYOUT: readonly (readonly [fields: number, counted?: true])[] = [
  [4, true],
  [6],
  [2],
  [3],
  [5, true],
  [4, true],
  [3, true],
  [2],
  [3, true],
  [3],
  [3],
  [3],
  [3],
  [3],
  [3],
  [3],
  [3],
  [3],
  [3],
  [2],
  [2],
  [2],
  [3],
  [4],
  [1],
  [4],
  [3],
  [3],
  [3, true],
  [1],
];

export class CorruptEvents extends Error {}

/** The offset of the event after the one at `at`. */
export function nextEvent(batch: Batch, at: number): number {
  const code = batch[at];
  const layout = typeof code === "number" ? LAYOUT[code] : undefined;
  if (!layout) throw new CorruptEvents("an unknown event");
  const values = layout[1] ? batch[at + layout[0]] : 0;
  if (typeof values !== "number" || !Number.isInteger(values) || values < 0) {
    throw new CorruptEvents("a bad count of values");
  }
  const next = at + 1 + layout[0] + values;
  if (next > batch.length) throw new CorruptEvents("an event that was cut off");
  return next;
}
