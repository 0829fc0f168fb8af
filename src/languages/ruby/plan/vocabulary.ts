// What the methods of Ruby, and the commonest of ActiveSupport, tell of the values around them.
import { isPureConstant } from "../constants";
import type { Kind } from "../../../inputs/value";
import type { Signature, Vocabulary } from "../../../inputs/vocabulary";
import { SPREAD } from "../../../ir/build";
import { table } from "../../../ir/methods";
import { SELF } from "../../../ir/scope";
import { LIBRARY } from "../library";

/** The functions of Kernel and of Module, which code calls with no receiver. */
const kernel = (names: string, signature: Signature = {}) =>
  [names.replace(/\S+/g, `${SELF}.$&`), signature] as const;
const ofNumber = (op: string, suffix = "") => [op + suffix, { on: "number", op }] as const;

const METHODS = table<Signature>(
  kernel(
    "puts print p pp putc printf warn gets readline readlines sleep srand system exec spawn fork trap at_exit open",
  ),
  kernel(
    "catch loop binding caller caller_locations block_given? eval load require require_relative autoload __method__ __dir__",
  ),
  kernel(
    "include extend prepend using private public protected private_constant private_class_method module_function refine",
  ),
  kernel(
    "attr attr_reader attr_accessor attr_writer define_method alias_method remove_method undef_method const_get const_set const_defined? constants",
  ),
  kernel(
    "instance_methods instance_method method_defined? class_eval module_eval ancestors superclass Rational Complex Hash",
  ),
  kernel("format sprintf String", { gives: "text" }),
  kernel("rand", { gives: "number" }),
  kernel("Integer Float", { on: "number", isWeak: true, op: "number" }),
  kernel("Array", { on: "list", isWeak: true, op: "receiver" }),
  [
    "class singleton_class object_id hash method methods frozen? respond_to? instance_variables display enum_for to_enum",
    { isUniversal: true },
  ],
  [
    "instance_variable_get instance_variable_set instance_variable_defined? define_singleton_method instance_eval instance_exec",
    { isUniversal: true },
  ],
  ["inspect to_json to_yaml", { isUniversal: true, gives: "text" }],
  ["to_s", { isUniversal: true, op: "text" }],
  ["itself presence extend lazy", { isUniversal: true, op: "receiver" }],
  ["freeze", { isUniversal: true, op: "freeze" }],
  ["then yield_self tap", { isUniversal: true, op: "then" }],
  ["nil?", { isUniversal: true, op: "missing" }],
  ["present?", { isUniversal: true, op: "truthy" }],
  ["blank?", { isUniversal: true, op: "blank" }],
  ["eql? equal?", { isUniversal: true, op: "equals" }],
  ["is_a? kind_of? instance_of?", { isUniversal: true, op: "matches" }],
  ["<=> ===", { isUniversal: true, gives: "number" }],

  ["start_with?", { on: "text", takes: "text", op: "starts-with" }],
  ["end_with?", { on: "text", takes: "text", op: "ends-with" }],
  ["downcase", { on: "text", op: "lower" }],
  ["upcase", { on: "text", op: "upper" }],
  ["strip lstrip rstrip chomp squish", { on: "text", op: "trim" }],
  [
    "capitalize swapcase chop sub gsub tr squeeze center ljust rjust delete_prefix delete_suffix encode force_encoding b succ",
    { on: "text", op: "same" },
  ],
  [
    "upcase! downcase! capitalize! strip! chomp! chop! sub! gsub! tr! succ!",
    { on: "text", op: "receiver" },
  ],
  ["ord bytesize hex casecmp", { on: "text", gives: "number" }],
  ["chars lines bytes scan unpack each_char each_line each_byte", { on: "text", gives: "list" }],
  ["split", { on: "text", op: "split" }],
  ["match? match", { op: "matches" }],
  ["to_sym intern", { on: "text", isWeak: true, op: "symbol" }],
  ["to_i to_f to_r", { on: "number", isWeak: true, op: "number" }],

  ...["even", "odd", "zero", "positive", "negative", "between"].map((op) => ofNumber(op, "?")),
  ...["abs", "floor", "ceil", "round"].map((op) => ofNumber(op)),
  [
    "pred divmod fdiv div modulo pow clamp digits chr times upto downto step nonzero? finite? nan?",
    { on: "number", gives: "number" },
  ],
  ["** ^ >> -@", { on: "number", takes: "number", gives: "number" }],
  ["Math.sqrt", { on: "number", op: "sqrt" }],
  ["Time.now Time.current Date.today Date.current DateTime.now ago from_now", { op: "today" }],
  ["strftime iso8601", { on: "date", gives: "text" }],
  ["wday yday monday? saturday? sunday?", { on: "date", gives: "number" }],
  ["to_date to_time utc", { on: "date", op: "same" }],
  ["JSON.parse", { op: "json" }],
  [
    "File.join File.basename File.dirname File.extname File.expand_path",
    { on: "text", op: "same" },
  ],
  ["Regexp.escape", { on: "text" }],

  ["size length count", { op: "size" }],
  ["empty? none?", { op: "empty" }],
  ["any?", { op: "not-empty" }],
  ["include? member? cover?", { op: "includes" }],
  ["index find_index rindex", { op: "index-of" }],
  ["key? has_key?", { on: "map", op: "has" }],
  ["fetch", { on: "map", isWeak: true, op: "get" }],
  ["dig", { on: "map", isWeak: true, op: "dig" }],
  ["keys", { on: "map", op: "keys" }],
  ["values", { on: "map", op: "values" }],
  [
    "merge transform_values transform_keys invert except symbolize_keys stringify_keys compare_by_identity",
    { on: "map", op: "copy" },
  ],
  ["to_h", { on: "map", isWeak: true, op: "copy" }],
  ["value? has_value? key values_at", { on: "map", isWeak: true }],
  ["join pack", { on: "list", gives: "text" }],
  ["sum", { on: "list", gives: "number" }],
  ["min max sample", { on: "list", op: "element" }],
  [
    `${SPREAD} first last slice each each_with_index each_entry reverse_each cycle`,
    { on: "list", isWeak: true, gives: "list", op: "copy" },
  ],
  [
    "each_slice each_cons combination permutation product transpose tally minmax chunk chunk_while slice_when minmax_by",
    { on: "list", gives: "list" },
  ],
  ["to_set", { on: "list", isWeak: true, gives: "set", op: "copy" }],
  ["subset? superset? disjoint? intersect?", { on: "set", isWeak: true, takes: "set" }],
);

export const VOCABULARY: Vocabulary = {
  methods: new Map([...METHODS, ["new Regexp", { on: "text", op: "pattern" }]]),
  hostMembers: new Map(),
  kindByName: new Map<string, Kind>([
    ...LIBRARY.typeByClass,
    ...table<Kind>(
      ["Integer Float Numeric", "number"],
      ["Symbol", "symbol"],
      ["Proc Method", "function"],
      ["Time Date", "date"],
      ["TrueClass FalseClass", "boolean"],
      ["Enumerable", "list"],
    ),
  ]),
  provides: (name) => isPureConstant(name) || /^\$(std|[^a-z])/.test(name),
  table: "map",
  labels: [
    ["id", "number"],
    ["name", "text"],
    ["label", "text"],
  ],
  runsCallback: LIBRARY.blockRunners,
  standsInByMember: true,
  runsConstructors: true,
  isEmptyFalse: false,
};
