import globals from "globals";
import type { CollectionType } from "../../../ir/code";
import type { Library } from "../../../ir/library";
import { names, table } from "../../../ir/methods";
import { effectOnView, VIEW_CHANGERS } from "./live-views";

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
  keyTests: names("has"),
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
