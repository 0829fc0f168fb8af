import { FEATURE_BY_CONSTANT, isCoreConstant } from "../constants";
import { COPIERS, MUTATORS, WALKERS } from "../syntax/methods";
import type { CollectionType } from "../../../ir/code";
import type { Library } from "../../../ir/library";
import { names, table } from "../../../ir/methods";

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
  keyTests: names("key? has_key? include? member?"),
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
