import * as build from "../../../ir/build";
import { SELF } from "../../../ir/scope";
import { type Code, WHOLE_MODULE } from "../../../ir/code";
import { numberIn, outerNameGivenBy } from "../../../ir/tree";
import { type Mutator, names } from "../../../ir/methods";
import type { Span } from "../../../source/file";
import { COPIERS, LIBRARY, MUTATORS } from "../library";
import * as Ruby from "../syntax/tree";
import { type Context, scopeWith, selfAt, lower, lowerAll } from "./context";
import { defineAlias, defineDelegate, defineReader } from "./definitions";
import { lowerBlockLoop } from "./loops";

const OPERATORS = names("+ - * / % < <= > >= == != ! =~ && | &");
const LENGTHS = names("length size count");
const THROWERS = names("raise fail throw exit exit! abort");
const STRING_CHANGERS = names(
  "upcase! downcase! capitalize! strip! chomp! chop! sub! gsub! tr! succ! next!",
);
const OVERWRITE = MUTATORS.get("flatten!")!;
const EVALUATORS = names("instance_eval instance_exec class_eval module_eval");
const KEEP_SELF = names("Thread Fiber Proc Array Hash Enumerator");
const VISIBILITIES = names("private protected public");
const MIXERS = names("include prepend extend");
const SENDERS = names("send __send__ public_send");
const DELEGATORS = names("def_delegator def_delegators delegate");
const READER_MAKERS = names("attr_reader attr_accessor");

/** A call whose parts are lowered already. */
interface Parts {
  readonly span: Span;
  readonly name: string;
  readonly receiver: Code;
  readonly args: readonly Code[];
}

export function lowerCall(node: Ruby.CallNode, context: Context): Code {
  const loop = node.block && lowerBlockLoop(node, context);
  if (loop) return loop;
  const span = context.spanOf(node);
  const { name } = node;
  const receiver = node.receiver ? lower(node.receiver, context) : selfAt(span, context);
  const pair = onlyPairOf(node);
  const args = lowerAll(pair ?? node.arguments_?.arguments_ ?? [], context);
  const block = node.block ? lower(node.block, contextOfBlock(node, context)) : undefined;
  if (name === "class" && node.receiver instanceof Ruby.SelfNode) {
    return build.name(span, context.cls.name ?? "", context.scope);
  }
  const parts = { span, name, receiver, args };
  const made =
    name === "new" && !node.receiver && context.scope.find(SELF)?.selfOf?.instances?.name;
  if (made) return lowerNew(parts, made, block);
  if (name === "new" && receiver.kind === "name") return lowerNew(parts, receiver.name, block);
  if (!block) {
    const special = node.receiver ? lowerBuiltIn(parts, node) : lowerKeyword(parts, context);
    if (special) return special;
  } else if (!node.receiver && (name === "lambda" || name === "proc")) return block;
  if (name === "call") return build.call(span, null, name, args, { callee: receiver });
  const [sent] = SENDERS.has(name) ? args : [];
  if (sent?.kind === "constant" && sent.type === "symbol")
    return build.call(span, receiver, String(sent.value).slice(1), args.slice(1), { block });
  const takesNothing = args.length === 0 && !block;
  return build.call(span, receiver, name, args, {
    block,
    nameSpan: node.messageLoc ? context.spanOf(node.messageLoc) : span,
    mutator: pair ? { ...MUTATORS.get(name)!, effect: "put" } : mutatorOf(name, args),
    derivation: name === "sort" && block ? "other" : COPIERS.get(name),
    mayRead: takesNothing,
    isDynamic: SENDERS.has(name),
  });
}

/** A builder, such as `Rack::Builder.new do … end`, runs its block with another `self`. */
function contextOfBlock({ name, receiver, block }: Ruby.CallNode, context: Context): Context {
  const isPlain = receiver instanceof Ruby.ConstantReadNode && KEEP_SELF.has(receiver.name);
  const isBuilder =
    name === "new" && !isPlain && block instanceof Ruby.BlockNode && !block.parameters;
  if (!isBuilder && !(EVALUATORS.has(name) && receiver)) return context;
  return { ...context, scope: scopeWith([], context.scope, context.classes.obtain(null)) };
}

function mutatorOf(name: string, args: readonly Code[]): Mutator | undefined {
  if (/^(delete|add\??)$/.test(name) && args.length !== 1) return undefined;
  return STRING_CHANGERS.has(name) ? OVERWRITE : MUTATORS.get(name);
}

/** `hash.merge!(key => value)` is `hash.store(key, value)`. */
function onlyPairOf({ name, arguments_, block }: Ruby.CallNode): Ruby.Node[] | undefined {
  const [hash, other] = arguments_?.arguments_ ?? [];
  const isLiteral = hash instanceof Ruby.KeywordHashNode || hash instanceof Ruby.HashNode;
  if (MUTATORS.get(name)?.effect !== "put-all" || !isLiteral || other || block) return undefined;
  const [pair, next] = hash.elements;
  return pair instanceof Ruby.AssocNode && !next ? [pair.key, pair.value] : undefined;
}

/** Methods of `self` that act as keywords do. */
function lowerKeyword({ span, name, receiver, args }: Parts, context: Context): Code | undefined {
  if (THROWERS.has(name)) return build.jump(span, null, build.opaque(span, args));
  if (LENGTHS.has(name) && args.length === 0) return build.field(span, receiver, "length");
  if (name === "require" || name === "require_relative")
    return lowerRequire(span, name, args, context);
  if (args.length === 0 && VISIBILITIES.has(name)) context.visibility.isPrivate = name !== "public";
  const { cls, classes } = context;
  if (name === "module_function") classes.staticsOf(cls).mixins.push(cls.name ?? "");
  for (const arg of MIXERS.has(name) ? args : []) {
    const mixin = arg.kind === "name" && (arg.name === SELF ? cls.name : arg.name);
    if (mixin) (name === "extend" ? classes.staticsOf(cls) : cls).mixins.unshift(mixin);
  }
  const symbols = args.flatMap((arg) =>
    arg.kind === "constant" && arg.type === "symbol" ? String(arg.value).slice(1) : [],
  );
  if (name === "alias_method") defineAlias(symbols[0], symbols[1], context);
  if (DELEGATORS.has(name)) {
    const options = args.at(-1);
    const to =
      options?.kind === "fresh" ? options.items[options.keys?.indexOf(":to") ?? -1] : undefined;
    const target = to?.kind === "constant" ? String(to.value).replace(/^:/, "") : symbols.shift();
    const pairs =
      name === "def_delegator" ? [[symbols.at(-1), symbols[0]]] : symbols.map((one) => [one, one]);
    return build.opaque(
      span,
      pairs.flatMap(([own, sent]) =>
        target && own && sent ? defineDelegate(own, target, sent, span, context) : [],
      ),
    );
  }
  if (!READER_MAKERS.has(name)) return undefined;
  const readers = args.map((arg) =>
    arg.kind === "constant" ? defineReader(String(arg.value).replace(/^:/, ""), arg, context) : arg,
  );
  return build.opaque(span, readers);
}

function lowerRequire(span: Span, how: string, [path]: readonly Code[], context: Context) {
  if (path?.kind !== "constant") return undefined;
  const link = build.imported(span, `${how === "require" ? "" : "./"}${path.value}`, WHOLE_MODULE);
  context.includes.push(link);
  return link;
}

function lowerBuiltIn(parts: Parts, node: Ruby.CallNode): Code | undefined {
  const { span, name, receiver, args } = parts;
  const [first] = args;
  if (name === "[]=") return lowerSlotWrite(parts);
  if (name === "[]" && receiver.kind === "name" && receiver.name === "Set") {
    return build.fresh(span, "set", args);
  }
  if (!first) return lowerReading(parts);
  if (name === "fetch" && args.length === 2)
    return build.branch(span, build.slot(span, receiver, first), null, args[1]!, true);
  if (args.length > 1) return undefined;
  if (node.isAttributeWrite()) {
    return build.assign(span, build.field(span, receiver, name.slice(0, -1)), first);
  }
  if (name === "[]" || name === "at" || name === "fetch") {
    return isRange(first) ? lowerPart(parts, first) : build.slot(span, receiver, first);
  }
  if (name === "fill") return build.repeat(span, receiver, first);
  if (name === "*" && receiver.kind === "fresh" && receiver.items.length === 1) {
    const list = build.fresh(receiver, "list", [first], { size: numberIn(first) });
    return build.repeat(span, list, receiver.items[0]!);
  }
  return OPERATORS.has(name) ? build.operation(span, name, [receiver, first]) : undefined;
}

function lowerReading({ span, name, receiver }: Parts): Code | undefined {
  if (LENGTHS.has(name)) return build.field(span, receiver, "length");
  if (name === "!") return build.operation(span, name, [receiver]);
  if (name === "first" || name === "last") {
    return build.slot(span, receiver, build.constant(span, name === "first" ? 0 : -1));
  }
  if (name === "each_index") return build.call(span, receiver, name, [], { derivation: "indices" });
  if (name === "+@") return build.fresh(span, "text", [receiver]);
  if (name !== "to_a") return undefined;
  const range = receiver.kind === "sequence" ? receiver.items[0] : undefined;
  if (!range || !isRange(range))
    return build.call(span, receiver, name, [], { derivation: "same" });
  return build.fresh(span, "list", [receiver], { size: numberIn(range.operands[1]) });
}

/** `items[0..]` is a copy with the same indices; any other part has its own. */
function lowerPart({ span, name, receiver }: Parts, range: Code & { kind: "operation" }): Code {
  const derivation = numberIn(range.operands[0]) === 0 ? "same" : "other";
  return build.call(span, receiver, name, [range], { derivation });
}

/** `items[i, 1] = []` is a splice. */
function lowerSlotWrite({ span, name, receiver, args }: Parts): Code {
  const [index, count, value] = args;
  if (index && count && value) {
    const added =
      value.kind === "fresh" ? value.items : [build.operation(span, build.SPREAD, [value])];
    const mutator = { effect: "splice", returns: "the assigned value" } as const;
    return build.call(span, receiver, name, [index, count, ...added], { mutator });
  }
  if (!index || !count) return build.opaque(span, [receiver, ...args]);
  return build.assign(span, build.slot(span, receiver, index), count);
}

function lowerNew({ span, args }: Parts, className: string, block: Code | undefined): Code {
  const type = LIBRARY.typeByClass.get(className) ?? null;
  const size = className === "Array" ? numberIn(args[0]) : undefined;
  const sharedAt = className === "Array" ? 1 : className === "Hash" ? 0 : -1;
  const items = args.filter((_, at) => at !== sharedAt);
  const shared = args[sharedAt] ?? (sharedAt >= 0 ? outerNameGivenBy(block) : undefined);
  const made = build.fresh(span, type, block && !shared ? [...items, block] : items, {
    className,
    size,
  });
  return shared ? build.repeat(span, made, shared) : made;
}

function isRange(code: Code): code is Code & { kind: "operation" } {
  return code.kind === "operation" && (code.operator === "to" || code.operator === "to-before");
}
