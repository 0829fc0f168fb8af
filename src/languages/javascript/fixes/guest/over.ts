import type { Cursor } from "./cursor";
import { note } from "./notes";

type Callback = (...args: unknown[]) => unknown;

/** Gives the value, its key or slot, and the collection: what `forEach` gives. */
function* visit(cursor: Cursor, collection: Iterable<unknown>): Generator<unknown[]> {
  if (collection instanceof Map) {
    while (cursor.advance(collection.keys())) {
      if (collection.has(cursor.value))
        yield [collection.get(cursor.value), cursor.value, collection];
    }
  } else if (!(collection instanceof Set) && "getAll" in collection) {
    // URLSearchParams gives a new pair at each look, so its entries cannot be followed.
    const entries = [...collection] as unknown[][];
    for (const [key, value] of entries) yield [value, key, collection];
    note("visits", String(entries.length));
  } else {
    while (cursor.advance(collection)) {
      yield [cursor.value, collection instanceof Set ? cursor.value : cursor.slot, collection];
    }
  }
}

/** Stands in for a collection in the head of a loop, and gives each of its elements once. */
export function over(cursor: Cursor, collection: Iterable<unknown> | null | undefined): unknown {
  if (collection == null) return collection;
  const visits = visit(cursor, collection);
  const pairs = collection instanceof Map || "getAll" in collection;
  const asArray = (method: string) => (callback: Callback, self: unknown) =>
    walkWith(method, visits, callback, self);
  const methods = "forEach map flatMap filter some every find findIndex reduce".split(" ");
  return {
    ...Object.fromEntries(methods.map((method) => [method, asArray(method)])),
    each: (callback: Callback, self: unknown) => {
      for (const args of visits) if (callback.apply(self, args) === false) break;
    },
    eachByIndex: (callback: Callback) => {
      for (const [value, key] of visits) if (callback.call(value, key, value) === false) break;
    },
    [Symbol.iterator]: () => mapped(visits, ([value, key]) => (pairs ? [key, value] : value)),
    values: () => mapped(visits, ([value]) => value),
    keys: () => mapped(visits, ([, key]) => key),
    names: () => mapped(visits, ([, key]) => String(key)),
    entries: () => mapped(visits, ([value, key]) => [key, value]),
  };
}

function* mapped(visits: Iterable<unknown[]>, pick: (visit: unknown[]) => unknown) {
  for (const each of visits) yield pick(each);
}

function walkWith(method: string, visits: Iterable<unknown[]>, callback: Callback, self: unknown) {
  const results: unknown[] = [];
  const passed: unknown[] = [];
  let total = self;
  for (const args of visits) {
    if (method === "reduce") {
      total = callback(total, ...args);
      continue;
    }
    const result = callback.apply(self, args);
    results.push(result);
    if (result) passed.push(args[0]);
    if (method === "every" ? !result : result && /^(some|find)/.test(method)) break;
  }
  const answers: Record<string, unknown> = {
    map: results,
    flatMap: results.flat(),
    filter: passed,
    some: passed.length > 0,
    every: passed.length === results.length,
    find: passed[0],
    findIndex: passed.length > 0 ? results.length - 1 : -1,
    reduce: total,
  };
  return answers[method];
}
