// What the language's built-in methods do. Lowering, instrumenting, fixes and hovers all read it.
import globals from "globals";
import { type Derivation, type Mutator, names, table, type Walker } from "../../ir/methods";
import type { CollectionType } from "../../ir/code";
import type { Library } from "../../ir/library";
import { effectOnView, VIEW_CHANGERS } from "./lower/live-views";

/** The built-in methods that change their receiver. */
export const MUTATORS = table<Mutator>(
  ["splice", { effect: "splice", returns: "an array of the removed elements" }],
  ["shift", { effect: "remove-first", returns: "the removed element" }],
  ["pop", { effect: "remove-last", returns: "the removed element" }],
  ["push", { effect: "append", returns: "the new length" }],
  ["unshift", { effect: "prepend", returns: "the new length" }],
  ["sort", { effect: "sort", returns: "the same array" }],
  ["reverse", { effect: "reorder", returns: "the same array" }],
  ["fill copyWithin", { effect: "overwrite", returns: "the same array" }],
  ["add", { effect: "add-member", returns: "the same set" }],
  ["set", { effect: "put", returns: "the same map" }],
  ["delete", { effect: "remove-value", returns: "whether a Map or Set had the key" }],
  ["clear", { effect: "clear", returns: "undefined" }],
);

/** Lodash's functions that change their first argument. */
export const LODASH_MUTATORS = table<Mutator>(
  ["pull", { effect: "remove-value", returns: "the same array" }],
  ["pullAll pullAllBy pullAllWith", { effect: "remove-matching", returns: "the same array" }],
  ["pullAt", { effect: "remove-at", returns: "an array of the removed elements" }],
  ["remove", { effect: "remove-matching", returns: "an array of the removed elements" }],
);

function walker(returns: string, traits: Partial<Walker> = {}): Walker {
  const roles = ["element", "index", "collection"] as const;
  return { roles, direction: 1, length: "fixed", returns, ...traits };
}

const REDUCER = ["other", "element", "index", "collection"] as const;

/** The built-in methods that call back for each element. */
export const WALKERS = table<Walker>(
  ["forEach", walker("undefined", { isForEffect: true })],
  ["map", walker("a new array of the callback's results", { collects: true })],
  ["flatMap", walker("a new array of the callback's results, flattened")],
  ["filter", walker("a new array of the elements that pass")],
  ["find", walker("the first element that passes", { stopsOn: true })],
  ["findIndex", walker("the index of the first element that passes", { stopsOn: true })],
  ["findLast", walker("the last element that passes", { stopsOn: true, direction: -1 })],
  ["findLastIndex", walker("the index of the last to pass", { stopsOn: true, direction: -1 })],
  ["some", walker("whether any element passes", { stopsOn: true })],
  ["every", walker("whether all elements pass", { stopsOn: false })],
  ["reduce", walker("the callback's last result", { roles: REDUCER })],
  ["reduceRight", walker("the callback's last result", { roles: REDUCER, direction: -1 })],
);

const like = (name: string) => WALKERS.get(name)!;
const FOR_EACH = like("forEach");
/** The callback is given the element, and no index. */
const AGGREGATOR = walker("what it gathered from the callback's results", { roles: ["element"] });

/** Packages' functions that walk their first argument, by the object that they hang on. */
export const FOREIGN_WALKERS = table<Walker>(
  ["_.each _.forEach _.forOwn _.forIn angular.forEach", FOR_EACH],
  ["_.eachRight _.forEachRight", { ...FOR_EACH, direction: -1 }],
  ["_.map _.collect", like("map")],
  ["_.invokeMap _.invoke", walker("a new array of the calls' results", { isForEffect: true })],
  ["_.flatMap", like("flatMap")],
  ["_.filter _.select", like("filter")],
  ["_.reject", walker("a new array of the elements that fail")],
  ["_.mapValues _.mapKeys _.mapObject", walker("a new object")],
  ["_.find _.detect", like("find")],
  ["_.findIndex _.findKey", like("findIndex")],
  ["_.findLast", like("findLast")],
  ["_.findLastIndex", like("findLastIndex")],
  ["_.some _.any", like("some")],
  ["_.every _.all", like("every")],
  ["_.takeWhile _.dropWhile", walker("a new array of a part of the list", { stopsOn: false })],
  ["_.reduce _.foldl _.inject", like("reduce")],
  ["_.reduceRight _.foldr", like("reduceRight")],
  ["_.groupBy _.countBy _.keyBy _.indexBy _.partition _.sumBy _.uniqBy", AGGREGATOR],
  ["$.each jQuery.each", { ...FOR_EACH, roles: ["index", "element"] }],
);

/** The built-in methods that return a new array and leave their receiver alone. */
export const COPIERS = table<Derivation>(
  ["slice concat filter toArray", "same"],
  ["map", "mapped"],
  ["toReversed", "reversed"],
  ["toSorted", "sorted"],
  ["flat flatMap toSpliced with split", "other"],
);

const PURE_TESTS = "startsWith endsWith includes test isArray isNaN isInteger toLowerCase trim";

const BUILT_IN_METHODS = new Set(
  [Array, String, Number, Map, Set, Promise, Function, RegExp, Date, Object].flatMap((type) =>
    Object.getOwnPropertyNames(type.prototype),
  ),
);

export const LIBRARY: Library = {
  sharesGlobals: false,
  namesClass: () => false,
  namesIterator: () => false,
  isBuiltInClass: (name) => name in globals.builtin || name in globals.browser,
  isBuiltIn: (method) => BUILT_IN_METHODS.has(method) || LIBRARY.plainMethods.has(method),
  refusesNewKeys: false,
  shiftMovesAll: true,
  iterator: "[iterator]",
  keyedRemovers: names("delete"),
  searches: names("indexOf lastIndexOf findIndex findLastIndex _.findIndex _.findLastIndex"),
  finders: names("find findLast _.find _.detect _.findLast"),
  lookUps: names("get"),
  identities: names(),
  conversions: names("toString"),
  keyTests: names("has"),
  typeTests: names("instanceof"),
  pureTests: names(PURE_TESTS),
  plainMethods: names(
    PURE_TESTS,
    "toUpperCase toString toFixed charAt charCodeAt substring substr replace replaceAll match",
    "join get has hasOwnProperty then catch finally bind log warn error",
  ),
  blockRunners: names(),
  resumers: names(),
  deferrers: names("setTimeout setImmediate queueMicrotask nextTick then catch finally"),
  typeKeepers: names("_.clone _.cloneDeep structuredClone"),
  typeByClass: table<CollectionType>(
    ["Array ReadonlyArray", "list"],
    ["Map ReadonlyMap WeakMap", "map"],
    ["Set ReadonlySet WeakSet", "set"],
    ["URLSearchParams FormData Headers", "entries"],
    ["Object", "record"],
  ),
  typeByUse: table<CollectionType>(
    ["push unshift splice", "list"],
    ["add", "set"],
    ["getAll", "entries"],
  ),
  typeByResult: table<CollectionType>(["searchParams", "entries"]),
  viewChangers: VIEW_CHANGERS,
  effectOnView,
};
