import { lowerObject, prototypeHolder } from "./classes";
import type { AnyNode, CallExpression, ImportDeclaration, NewExpression } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import { numberIn, outerNameGivenBy } from "../../../ir/tree";
import { type Derivation, names, table } from "../../../ir/methods";
import type { Span } from "../../../source/file";
import { COPIERS, FOREIGN_WALKERS, LIBRARY, LODASH_MUTATORS, MUTATORS, WALKERS } from "../library";
import { isFunction, memberName, methodCall, unwrap } from "../syntax/tree";
import { type Context, lower, lowerAll } from "./context";
import { lowerCallbackLoop, lowerInvokingLoop } from "./loops";
import { keyName } from "./patterns";

const LODASH_MODULE = /^(?:lodash|lodash-es|(underscore))(?:[/.](?!fp)(\w+))?(?:\.js)?$/;
const WHOLE_LODASH = "_";

const FOREIGN_COPIERS = table<Derivation>(
  ["Array.from _.clone _.cloneDeep structuredClone _.filter _.select _.reject", "same"],
  ["_.map _.collect", "mapped"],
  ["Object.keys", "indices"],
  ["Object.values Object.entries", "other"],
);
const FOREIGN_HOLDERS = names("_ $ jQuery angular Array Object process structuredClone");
const OVERWRITE = MUTATORS.get("fill")!;
const DATE_SETTERS = names(
  "setDate setMonth setFullYear setHours setMinutes setSeconds setTime setUTCDate",
);
const NUMBER_READERS = names("Number parseInt");

export function noteLodashImport(
  { source, specifiers }: ImportDeclaration,
  context: Context,
): void {
  const match = LODASH_MODULE.exec(String(source.value));
  if (!match) return;
  const isUnderscore = !!match[1];
  for (const specifier of specifiers) {
    const isNamed = specifier.type === "ImportSpecifier";
    const imported = isNamed ? keyName({ key: specifier.imported, computed: false }) : match[2];
    context.lodash.set(specifier.local.name, { name: imported ?? WHOLE_LODASH, isUnderscore });
  }
}

export function noteLodashRequire(id: AnyNode, init: AnyNode, context: Context): void {
  if (init.type !== "CallExpression" || nameOf(init.callee) !== "require") return;
  const [source] = init.arguments;
  const match = source?.type === "Literal" && LODASH_MODULE.exec(String(source.value));
  if (!match) return;
  const isUnderscore = !!match[1];
  if (id.type === "Identifier")
    context.lodash.set(id.name, { name: match[2] ?? WHOLE_LODASH, isUnderscore });
  for (const property of id.type === "ObjectPattern" ? id.properties : []) {
    if (property.type !== "Property") continue;
    context.lodash.set(nameOf(property.value) ?? "", {
      name: keyName(property) ?? "",
      isUnderscore,
    });
  }
}

function nameOf(node: AnyNode): string | undefined {
  return node.type === "Identifier" ? node.name : undefined;
}

export function lowerCall(node: CallExpression, context: Context): Code {
  const callee = unwrap(node.callee);
  const name = memberName(callee);
  if (callee.type !== "MemberExpression" || name === undefined) {
    return lowerFunctionCall(node, callee, context);
  }
  const holder = nameOf(callee.object);
  const [target, methods] = node.arguments;
  const cls = target && prototypeHolder(target, context);
  // `Object.assign(Shop.prototype, { … })`, under whichever name.
  if (cls && methods?.type === "ObjectExpression") return lowerObject(methods, context, cls);
  const isLodash = holder !== undefined && context.lodash.get(holder)?.name === WHOLE_LODASH;
  const foreign =
    holder && lowerForeign(node, isLodash ? "_" : holder, name, callee.property, context);
  if (foreign) return foreign;
  if (name === "call" || name === "apply") return lowerBorrowed(node, callee.object, name, context);
  return lowerMethod(node, callee.object, name, callee.property, node.arguments, context);
}

function lowerFunctionCall(node: CallExpression, callee: AnyNode, context: Context): Code {
  const name = nameOf(callee) ?? "";
  const [first] = node.arguments;
  if (name === "Array") return lowerNew(node, context);
  if (first && NUMBER_READERS.has(name)) return lower(first, context);
  const imported = context.lodash.get(name)?.name;
  const foreign = lowerForeign(node, imported ? "_" : "", imported ?? name, callee, context);
  if (foreign) return foreign;
  const traits = { callee: lower(callee, context), nameSpan: callee };
  return build.call(node, null, name, lowerAll(node.arguments, context), traits);
}

/** Lowers `_.pull(items, x)` as if it were `items.pull(x)`. */
function lowerForeign(
  node: CallExpression,
  holder: string,
  name: string,
  nameSpan: Span,
  context: Context,
): Code | undefined {
  if (!FOREIGN_HOLDERS.has(holder || name)) return undefined;
  const label = holder ? `${holder}.${name}` : name;
  const [subject, callback, thisArg] = node.arguments;
  if (label === "process.exit") return build.jump(node, null, build.nothing(node));
  if (!subject) return undefined;
  if (label === "Object.create" && subject.type === "Literal")
    return build.fresh(node, "record", [], { keys: [] });
  const lodashMutator = holder === "_" ? LODASH_MUTATORS.get(name) : undefined;
  const mutator = label === "Object.assign" ? OVERWRITE : lodashMutator;
  const takesTest = mutator && name === "remove" && callback && isFunction(callback);
  const walker = takesTest ? WALKERS.get("filter") : FOREIGN_WALKERS.get(label);
  const derivation = FOREIGN_COPIERS.get(label);
  const isUnderscore = isOfUnderscore(node, context);
  // Lodash's own `invoke` calls a method of one object.
  const invokes = label === "_.invokeMap" || (label === "_.invoke" && isUnderscore);
  const takesCallback =
    callback && label !== "_.invoke" && (walker?.isForEffect || mayBeFunction(callback));
  if (walker && callback && (invokes || takesCallback)) {
    const collection = lower(subject, context);
    const drive = { by: "elements", collection, walker, mutator, derivation } as const;
    if (invokes) return lowerInvokingLoop({ node, label, nameSpan, drive, callback }, context);
    const stopsOnFalse = walker.isForEffect && !isUnderscore;
    const self = walker.roles[0] === "other" ? undefined : thisArg;
    const loop = { node, label, nameSpan, drive, callback, thisArg: self, stopsOnFalse };
    return lowerCallbackLoop(loop, context);
  }
  if (!mutator && (!derivation || walker)) return undefined;
  const [receiver, ...args] = lowerAll(node.arguments, context);
  if (label === "Array.from" && receiver?.kind === "fresh" && receiver.keys?.[0] === "length") {
    const shared = outerNameGivenBy(args[0]);
    const size = numberIn(receiver.items[0]);
    const list = build.fresh(node, "list", shared ? [receiver] : [receiver, ...args], {
      className: "Array",
      size,
    });
    return shared ? build.repeat(node, list, shared) : list;
  }
  return build.call(node, receiver!, label, args, { nameSpan, mutator, derivation });
}

function isOfUnderscore({ callee }: CallExpression, { lodash }: Context): boolean {
  const start = callee.type === "MemberExpression" ? callee.object : callee;
  return !!lodash.get(nameOf(start) ?? "")?.isUnderscore;
}

/** `[].forEach.call(items, …)`, `items.push.apply(items, more)`, `listener.call(self, …)`. */
function lowerBorrowed(
  node: CallExpression,
  borrowed: AnyNode,
  how: string,
  context: Context,
): Code {
  const [self, ...rest] = node.arguments;
  const name = memberName(borrowed) ?? "";
  const isBuiltIn =
    MUTATORS.has(name) || WALKERS.has(name) || COPIERS.has(name) || LIBRARY.searches.has(name);
  if (self && isBuiltIn && borrowed.type === "MemberExpression") {
    if (how === "call") return lowerMethod(node, self, name, borrowed.property, rest, context);
    const spread = build.operation(node, build.SPREAD, lowerAll(rest, context));
    const traits = { nameSpan: borrowed.property, mutator: MUTATORS.get(name) };
    return build.call(node, lower(self, context), name, [spread], traits);
  }
  const callee = lower(borrowed, context);
  const [receiver = null, ...args] = lowerAll(node.arguments, context);
  const passed = how === "call" ? args : [build.operation(node, build.SPREAD, args)];
  return build.call(node, receiver, nameOf(borrowed) ?? name, passed, { callee });
}

function lowerMethod(
  node: CallExpression,
  object: AnyNode,
  name: string,
  nameSpan: Span,
  argNodes: readonly AnyNode[],
  context: Context,
): Code {
  const [callback, thisArg] = argNodes;
  const walker = WALKERS.get(name);
  const derivation = COPIERS.get(name);
  const receiver = lower(object, context);
  if (walker && callback && mayBeFunction(callback)) {
    const drive = { by: "elements", collection: receiver, walker, derivation } as const;
    const self = walker.roles[0] === "element" ? thisArg : undefined;
    return lowerCallbackLoop(
      { node, label: name, nameSpan, drive, callback, thisArg: self },
      context,
    );
  }
  const args = lowerAll(argNodes, context);
  if (name === "fill" && args.length === 1) return build.repeat(node, receiver, args[0]!);
  if ((name === "item" || name === "at") && args.length === 1) {
    return build.slot(node, receiver, args[0]!);
  }
  const traits = {
    nameSpan,
    mutator: DATE_SETTERS.has(name) ? OVERWRITE : MUTATORS.get(name),
    derivation: name === "slice" && numberIn(args[0]) !== 0 && callback ? "other" : derivation,
    isSuper: object.type === "Super",
  };
  return build.call(node, receiver, name, args, traits);
}

function mayBeFunction(callback: AnyNode): boolean {
  const node = unwrap(callback);
  if (node.type === "Identifier" || node.type === "MemberExpression") return true;
  return isFunction(node) || methodCall(node)?.name === "bind";
}

export function lowerNew(node: NewExpression | CallExpression, context: Context): Code {
  const className = nameOf(node.callee) ?? memberName(node.callee);
  const args = lowerAll(node.arguments, context);
  if (className === undefined) return build.opaque(node, [lower(node.callee, context), ...args]);
  const size = className === "Array" && args.length === 1 ? numberIn(args[0]) : undefined;
  return build.fresh(node, LIBRARY.typeByClass.get(className) ?? null, args, { className, size });
}
