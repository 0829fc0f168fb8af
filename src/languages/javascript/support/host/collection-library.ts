// Lets the trace see what lodash and underscore do. The library does the walking and the removing;
// its functions are only wrapped, so that their callbacks report each visit.
import { type Callable, type Fields, probe } from "../probe";
import { asCallback, callQuietly, quieten, wrapMember } from "./quiet";

type Traits = Omit<Parameters<typeof probe.walk>[2], "label">;
type Library = Fields & Callable & { mixin(members: Fields, options?: Fields): void };

/** Each takes a collection and then a callback for its elements. */
const WALKERS: [names: string, traits: Traits][] = [
  ["map collect flatMap filter select reject mapValues mapKeys mapObject", walks(1)],
  ["find detect findIndex findKey some any", { ...walks(1), stopsOn: "truthy" }],
  ["findLast findLastIndex", { ...walks(-1), stopsOn: "truthy" }],
  ["every all takeWhile dropWhile", { ...walks(1), stopsOn: "falsy" }],
  ["reduce foldl inject", { stride: 1, indexAt: 2 }],
  ["reduceRight foldr", { stride: -1, indexAt: 2 }],
];
/** In lodash, and not in underscore, a callback ends these by returning `false`. */
const EACH: typeof WALKERS = [
  ["each forEach forOwn forIn", walks(1)],
  ["eachRight forEachRight", walks(-1)],
];
/** These walk a list, but lodash tells their callback only the element. */
const AGGREGATORS = ["groupBy", "countBy", "keyBy", "indexBy", "partition", "sumBy", "uniqBy"];
/** Each calls a method of every element. */
const INVOKERS = ["invokeMap", "invoke"];
const REMOVERS = ["pull", "pullAll", "pullAllBy", "pullAllWith", "pullAt", "remove"];
/** These run the user's code without being handed a function. */
const CALLERS = /^(invoke|invokeMap|result|mixin|bindAll|runInContext)$/;

const { fill } = Array.prototype;

function walks(stride: 1 | -1): Traits {
  return { stride, indexAt: 1 };
}

export function traceCollectionLibrary(library: Library, isLodash: boolean): void {
  const each = EACH.map(([names, traits]): (typeof EACH)[0] => [
    names,
    isLodash ? { ...traits, stopsOn: false } : traits,
  ]);
  const walkers = [...WALKERS, ...each].flatMap(([names, traits]) =>
    names.split(" ").map((name) => [name, traits] as const),
  );
  const special = new Set([...walkers.map(([name]) => name), ...AGGREGATORS, ...REMOVERS]);
  quieten(library, (name) => special.has(name) || CALLERS.test(name));
  traceInvoker(
    library,
    INVOKERS.find((name) => Object.hasOwn(library, name))!,
  );
  for (const [name, traits] of walkers) traceWalker(library, name, traits);
  for (const name of AGGREGATORS) traceAggregator(library, name);
  for (const name of REMOVERS) traceRemover(library, name);
  // The library writes the slots unseen. The built-in writes the same again, and reports it.
  wrapMember(library, "fill", (real, self, [list, ...rest]) => {
    const result = real.call(self, list, ...rest);
    if (Array.isArray(list) && list.length > 0) fill.apply(list, rest as [unknown]);
    return result;
  });
  // `_(list).each(…)` has kept the function that the library began with. Before version 4, lodash
  // chains these lazily.
  if (!isLodash) library.mixin({ each: library.each, forEach: library.forEach });
  else if (parseInt(library.VERSION as string) >= 4)
    library.mixin({ each: library.each, forEach: library.forEach }, { chain: false });
}

function traceWalker(library: Fields, name: string, traits: Traits): void {
  const options = { ...traits, label: `_.${name}` };
  wrapMember(library, name, (real, self, args) => {
    if (typeof args[1] !== "function") return callQuietly(real, self, args);
    return probe.walk(args[0], args[1] as Callable, options, (reporting) => {
      args[1] = asCallback(reporting);
      return callQuietly(real, self, args);
    });
  });
}

function traceAggregator(library: Fields, name: string): void {
  const options = { ...walks(1), label: `_.${name}` };
  wrapMember(library, name, (real, self, [list, callback, ...rest]) => {
    if (!Array.isArray(list) || typeof callback !== "function")
      return callQuietly(real, self, [list, asCallback(callback), ...rest]);
    let slot = 0;
    let given: unknown[];
    function call(this: unknown) {
      return Reflect.apply(callback as Callable, this, given);
    }
    return probe.walk(list, call, options, (reporting) => {
      function visit(this: unknown, ...args: unknown[]) {
        given = args;
        return (reporting as Callable).call(this, args[0], slot++);
      }
      return callQuietly(real, self, [list, asCallback(visit), ...rest]);
    });
  });
}

/** The library's own `map` walks, as it does inside the real function. */
function traceInvoker(library: Fields, name: string): void {
  const map = library.map as Callable;
  const options = { ...walks(1), label: `_.${name}` };
  wrapMember(library, name, (real, self, [collection, ...rest]) => {
    const invoke = (element: unknown) => (real.call(self, [element], ...rest) as unknown[])[0];
    return probe.walk(collection, invoke, options, (reporting) =>
      callQuietly(map, self, [collection, asCallback(reporting)]),
    );
  });
}

function traceRemover(library: Fields, name: string): void {
  const callbackAt = name === "remove" ? 1 : /(By|With)$/.test(name) ? 2 : -1;
  wrapMember(library, name, (real, self, args) => {
    probe.follow(args[0]);
    if (callbackAt in args) args[callbackAt] = asCallback(args[callbackAt]);
    return callQuietly(real, self, args);
  });
}
