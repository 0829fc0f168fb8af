// Models of the one function that old code takes from jQuery or AngularJS to walk a list.
import { reportModel } from "./gaps";
import { type Callable, type Fields, probe } from "./probe";

function isArrayLike(value: unknown): value is unknown[] {
  const length = typeof value === "object" && (value as unknown[] | null)?.length;
  const hasLast = typeof length === "number" && (length === 0 || length - 1 in (value as object));
  return Array.isArray(value) || hasLast;
}

function each(collection: unknown, callback: unknown): unknown {
  reportModel("$.each", "it reads the length once, and passes over no slot");
  const traits = { label: "$.each", stride: 1, indexAt: 0, stopsOn: false } as const;
  probe.walk(collection, callback, traits, (visit) => {
    const stops = (key: PropertyKey, value = (collection as Fields)[key]) =>
      (visit as Callable).call(value, key, value) === false;
    if (!isArrayLike(collection)) {
      for (const key in collection as Fields) if (stops(key)) return;
    } else for (let at = 0, { length } = collection; at < length; at++) if (stops(at)) return;
  });
  return collection;
}

function forEach(collection: unknown, callback: unknown, self: unknown): unknown {
  reportModel("angular.forEach", "it walks a list as an array's forEach does");
  const source = collection as Fields;
  if (!isArrayLike(collection) && typeof source?.forEach === "function") {
    source.forEach(callback, self, collection);
    return collection;
  }
  probe.walk(collection, callback, { label: "angular.forEach", stride: 1, indexAt: 1 }, (visit) => {
    const call = (key: PropertyKey) => (visit as Callable).call(self, source[key], key, collection);
    if (!isArrayLike(collection)) {
      for (const key in source) if (Object.hasOwn(source, key)) call(key);
    } else for (let at = 0, { length } = collection; at < length; at++) if (at in source) call(at);
  });
  return collection;
}

/** By the name that a stand-in would have. */
export const WALKERS = new Map<string, unknown>([
  ["$.each", each],
  ["jQuery.each", each],
  ["angular.forEach", forEach],
]);
