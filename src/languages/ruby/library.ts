// What the language's built-in methods do. Lowering, instrumenting, fixes and hovers all read it.
import { type Derivation, type Mutator, names, table, type Walker } from "../../ir/methods";
import { FEATURE_BY_CONSTANT, isCoreConstant } from "./constants";
import type { CollectionType } from "../../ir/code";
import type { Library } from "../../ir/library";

const RECEIVER = "its receiver";
const RECEIVER_OR_NIL = "its receiver, or nil when nothing changed";

/** The methods of Array, Hash and Set that change their receiver. */
export const MUTATORS = table<Mutator>(
  ["delete", { effect: "remove-value", returns: "what it removed, or nil (a Set returns itself)" }],
  ["delete_at", { effect: "remove-at", returns: "the removed element, or nil" }],
  ["slice!", { effect: "remove-at", returns: "what it removed, or nil" }],
  ["shift", { effect: "remove-first", returns: "what it removed" }],
  ["pop", { effect: "remove-last", returns: "what it removed" }],
  ["delete_if keep_if", { effect: "remove-matching", returns: RECEIVER }],
  ["reject! select! filter!", { effect: "remove-matching", returns: RECEIVER_OR_NIL }],
  ["compact! uniq!", { effect: "remove-matching", returns: RECEIVER_OR_NIL }],
  ["<< push append", { effect: "append", returns: RECEIVER }],
  ["concat", { effect: "append-all", returns: RECEIVER }],
  ["unshift prepend", { effect: "prepend", returns: RECEIVER }],
  ["insert", { effect: "insert-at", returns: RECEIVER }],
  ["add", { effect: "add-member", returns: RECEIVER }],
  ["add?", { effect: "add-member", returns: RECEIVER_OR_NIL }],
  ["store", { effect: "put", returns: "the value" }],
  ["merge! update", { effect: "put-all", returns: RECEIVER }],
  ["clear", { effect: "clear", returns: RECEIVER }],
  ["sort! sort_by!", { effect: "sort", returns: RECEIVER }],
  ["reverse! shuffle! rotate!", { effect: "reorder", returns: RECEIVER }],
  ["replace fill map! collect! transform_values!", { effect: "overwrite", returns: RECEIVER }],
  ["flatten!", { effect: "overwrite", returns: RECEIVER_OR_NIL }],
);

function walker(returns: string, traits: Partial<Walker> = {}): Walker {
  return { roles: ["element"], direction: 1, length: "live", onTable: "entry", returns, ...traits };
}

/** The methods that yield each element to a block. */
export const WALKERS = table<Walker>(
  ["each each_entry each_pair", walker(RECEIVER, { isForEffect: true })],
  ["each_key", walker(RECEIVER, { isForEffect: true, onTable: "key" })],
  ["each_value", walker(RECEIVER, { isForEffect: true, onTable: undefined })],
  ["each_with_index", walker(RECEIVER, { roles: ["element", "index"], isForEffect: true })],
  ["each_index", walker(RECEIVER, { roles: ["index"], isForEffect: true })],
  ["each_with_object", walker("the object it was given", { roles: ["element", "other"] })],
  ["reverse_each", walker(RECEIVER, { direction: -1, length: "fixed" })],
  ["map collect filter_map", walker("a new array of the block's results", { collects: true })],
  ["flat_map collect_concat", walker("a new array of the block's results, flattened")],
  ["select filter find_all", walker("a new collection of the elements that pass")],
  ["grep grep_v", walker("a new array of the block's results")],
  ["reject", walker("a new collection of the elements that fail", { rejects: true })],
  ["partition", walker("two new arrays: the elements that pass, and the others")],
  ["group_by to_h", walker("a new hash")],
  ["sort_by", walker("a new, sorted array")],
  ["min_by max_by", walker("one element")],
  ["one?", walker("whether exactly one element passes")],
  [
    "drop_while",
    walker("a new array of the elements from the first that fails", { stopsOn: false }),
  ],
  ["sum count", walker("a total")],
  ["inject reduce", walker("the block's last result", { roles: ["other", "element"] })],
  ["find detect", walker("the first element that passes", { stopsOn: true })],
  ["index find_index", walker("the index of the first element that passes", { stopsOn: true })],
  ["any?", walker("whether any element passes", { stopsOn: true })],
  ["none?", walker("whether no element passes", { stopsOn: true, rejects: true })],
  ["all?", walker("whether all elements pass", { stopsOn: false })],
  ["take_while", walker("a new array of the leading elements that pass", { stopsOn: false })],
  ["delete_if", walker(RECEIVER, { inPlace: true })],
  ["keep_if", walker(RECEIVER, { inPlace: true, keeps: true })],
  ["reject!", walker(RECEIVER_OR_NIL, { inPlace: true })],
  ["select! filter!", walker(RECEIVER_OR_NIL, { inPlace: true, keeps: true })],
  ["map! collect!", walker(RECEIVER, { inPlace: true, collects: true })],
);

/** The methods that return a new collection and leave their receiver alone. */
export const COPIERS = table<Derivation>(
  ["dup clone uniq compact select filter find_all reject grep take take_while entries", "same"],
  ["map collect filter_map", "mapped"],
  ["reverse", "reversed"],
  ["sort", "sorted"],
  ["keys values sort_by shuffle rotate flatten flat_map drop drop_while zip split chars", "other"],
);

const PURE_TESTS =
  "even? odd? zero? positive? negative? nil? empty? is_a? start_with? end_with? match?";

/** These yield as a loop does, but no rule knows how. */
const OTHER_WALKERS = names(
  "cycle uniq uniq! sort_by! minmax_by chunk chunk_while slice_when rindex transform_values transform_values! transform_keys with_object",
);

export const LIBRARY: Library = {
  sharesGlobals: true,
  namesClass: (name) => /^[A-Z]/.test(name),
  namesIterator: (method) =>
    method.startsWith("each_") || method.endsWith("_each") || OTHER_WALKERS.has(method),
  isBuiltInClass: (name) => isCoreConstant(name) || FEATURE_BY_CONSTANT.has(name),
  isBuiltIn: (method) =>
    [MUTATORS, WALKERS, COPIERS, LIBRARY.plainMethods].some((one) => one.has(method)),
  refusesNewKeys: true,
  shiftMovesAll: false,
  iterator: "each",
  keyedRemovers: names(),
  searches: names("index rindex find_index"),
  finders: names("find detect"),
  lookUps: names("dig"),
  identities: names("to_a itself"),
  conversions: names("to_s to_str to_sym to_i to_f"),
  keyTests: names("key? has_key? include? member?"),
  typeTests: names("is_a? kind_of? instance_of? respond_to?"),
  pureTests: names(PURE_TESTS),
  plainMethods: names(
    PURE_TESTS,
    "to_s to_sym to_i to_f inspect upcase downcase strip chomp sub gsub tr join freeze",
    "include? respond_to? puts print p",
  ),
  blockRunners: names("synchronize tap then transaction with_lock catch open chdir instance_eval"),
  resumers: names("resume transfer"),
  deferrers: names(),
  viewChangers: names(),
  typeKeepers: names("dup clone select filter reject compact"),
  typeByClass: table<CollectionType>(
    ["Array", "list"],
    ["Hash", "map"],
    ["Set SortedSet", "set"],
    ["String", "text"],
  ),
  typeByUse: table<CollectionType>(
    ["push unshift delete_at insert concat index", "list"],
    [
      "key? has_key? keys values each_pair each_key each_value store merge! transform_values",
      "map",
    ],
    ["add add? subset? superset? disjoint?", "set"],
  ),
  typeByResult: table<CollectionType>(
    ["to_set", "set"],
    ["to_h tally group_by merge transform_values transform_keys invert", "map"],
  ),
};
