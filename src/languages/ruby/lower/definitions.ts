import { declareParameters } from "./signatures";
import { MUTATORS } from "../library";
import * as build from "../../../ir/build";
import { BLOCK_POSITION, type Code } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import type { Span } from "../../../source/file";
import * as Ruby from "../syntax/tree";
import { bind } from "./assignments";
import { BLOCK, type Context, scopeWith, selfAt, lowerOr } from "./context";

const STRUCT_MAKERS = new Set(["Struct.new", "Data.define"]);

export function lowerClass(
  node: Ruby.ClassNode | Ruby.ModuleNode | Ruby.SingletonClassNode,
  context: Context,
): Code {
  const isSingleton = node instanceof Ruby.SingletonClassNode;
  const cls = isSingleton
    ? context.classes.staticsOf(context.cls)
    : context.classes.obtain(node.name);
  const parent = node instanceof Ruby.ClassNode ? node.superclass : null;
  const isNamed =
    parent instanceof Ruby.ConstantReadNode || parent instanceof Ruby.ConstantPathNode;
  cls.superName ??= isNamed ? parent.name : "Object";
  const scope = scopeWith(node.locals, context.scope, context.classes.staticsOf(cls));
  const span = context.spanOf(node);
  if (!isSingleton && !cls.declaration) {
    const outer = context.cls.declaration ? [context.cls.path] : [];
    cls.path = [...outer, ...namesIn(node.constantPath)].join("::");
    cls.declaration = span;
  }
  const body = lowerOr(node.body, span, {
    ...context,
    cls,
    scope,
    visibility: { isPrivate: false },
  });
  if (!isSingleton) context.scope.resolve(node.name).selfOf = context.classes.staticsOf(cls);
  return body;
}

function namesIn(path: Ruby.Node | null): string[] {
  if (path instanceof Ruby.ConstantReadNode) return [path.name];
  return path instanceof Ruby.ConstantPathNode ? [...namesIn(path.parent), path.name ?? ""] : [];
}

/** `Book = Struct.new(:title) do … end` is a class with a reader for each member. */
export function lowerStruct(node: Ruby.Node, span: Span, outer: Context): Code | undefined {
  const call = node instanceof Ruby.ConstantWriteNode ? node.value : undefined;
  if (!(node instanceof Ruby.ConstantWriteNode) || !(call instanceof Ruby.CallNode))
    return undefined;
  if (!STRUCT_MAKERS.has(`${namesIn(call.receiver).join()}.${call.name}`)) return undefined;
  const cls = Object.assign(outer.classes.obtain(node.name), {
    declaration: span,
    superName: "Object",
  });
  const statics = (outer.scope.resolve(node.name).selfOf = outer.classes.staticsOf(cls));
  const block = call.block instanceof Ruby.BlockNode ? call.block : null;
  const context = { ...outer, cls, scope: scopeWith(block?.locals ?? [], outer.scope, statics) };
  const readers = (call.arguments_?.arguments_ ?? []).flatMap((member) =>
    member instanceof Ruby.SymbolNode
      ? defineReader(member.unescaped.value, outer.spanOf(member), context)
      : [],
  );
  return build.opaque(span, [...readers, lowerOr(block?.body, span, context)]);
}

export function lowerDef(node: Ruby.DefNode, outer: Context): Code {
  const span = outer.spanOf(node);
  const cls = node.receiver ? outer.classes.staticsOf(outer.cls) : outer.cls;
  const scope = scopeWith([...node.locals, BLOCK], outer.scope, cls);
  declareParameters(outer.text, span.start, scope);
  const arity = (node.parameters?.requireds.length ?? 0) + (node.parameters?.optionals.length ?? 0);
  const context = { ...outer, scope, returnTo: Symbol(), method: { name: node.name, arity } };
  const block = () => build.argument(span, BLOCK_POSITION);
  const items = [
    ...bindArguments(node.parameters, context),
    build.assign(span, build.name(span, BLOCK, scope), block()),
    ...(node.parameters?.block ? [bind(node.parameters.block, block(), context)] : []),
    lowerOr(node.body, span, context),
  ];
  const { name } = node;
  const self = scope.resolve(SELF);
  const { isPrivate } = outer.visibility;
  const traits = {
    name,
    exit: context.returnTo,
    scope,
    self,
    isPrivate,
    isConstructor: name === "initialize",
  };
  const method = build.func(span, traits, build.sequence(span, items));
  context.classes.define(cls, name, method);
  return method;
}

/** `attr_reader :items` is a method that reads `@items`. */
export function defineReader(name: string, span: Span, outer: Context): Code {
  const scope = scopeWith([], outer.scope, outer.cls);
  const body = build.field(span, selfAt(span, { ...outer, scope }), name);
  const reader = build.func(span, { name, exit: Symbol(), scope, self: scope.resolve(SELF) }, body);
  outer.classes.define(outer.cls, name, reader);
  return reader;
}

/** `def_delegators :@items, :delete` is a method that hands its call on. */
export function defineDelegate(
  name: string,
  target: string,
  sent: string,
  span: Span,
  outer: Context,
): Code {
  const scope = scopeWith([], outer.scope, outer.cls);
  const self = selfAt(span, { ...outer, scope });
  const receiver = target.startsWith("@")
    ? build.field(span, self, target.slice(1))
    : build.call(span, self, target, [], { mayRead: true });
  const mutator = MUTATORS.get(sent);
  const args =
    mutator && !/^(remove-first|remove-last|clear)$/.test(mutator.effect)
      ? [build.argument(span, 0)]
      : [];
  const body = build.call(span, receiver, sent, args, { mutator, mayRead: args.length === 0 });
  const method = build.func(span, { name, exit: Symbol(), scope, self: scope.resolve(SELF) }, body);
  outer.classes.define(outer.cls, name, method);
  return method;
}

export function defineAlias(
  name: string | undefined,
  old: string | undefined,
  { cls, classes }: Context,
): void {
  const method = old && cls.methods.get(old);
  if (name && method) classes.define(cls, name, method);
}

export function lowerBlock(node: Ruby.BlockNode | Ruby.LambdaNode, outer: Context): Code {
  const span = outer.spanOf(node);
  const exit = Symbol();
  const isBlock = node instanceof Ruby.BlockNode;
  const returnTo = isBlock ? outer.returnTo : exit;
  const context = { ...inBlock(node, outer), nextTo: exit, breakTo: Symbol(), returnTo };
  const implicit = implicitParameters(node).map((name, at) =>
    build.assign(span, build.name(span, name, context.scope), build.argument(span, at)),
  );
  const items = [
    ...implicit,
    ...bindArguments(parametersOf(node), context),
    lowerOr(node.body, span, context),
  ];
  return build.func(
    span,
    { name: null, exit, scope: context.scope, isBlock },
    build.sequence(span, items),
  );
}

export function inBlock(node: Ruby.BlockNode | Ruby.LambdaNode, context: Context): Context {
  return {
    ...context,
    scope: scopeWith([...node.locals, ...implicitParameters(node)], context.scope),
  };
}

export function parametersOf({ parameters }: Ruby.BlockNode | Ruby.LambdaNode) {
  return parameters instanceof Ruby.BlockParametersNode ? parameters.parameters : null;
}

/** `it`, or `_1`, `_2` and so on. */
export function implicitParameters({ parameters }: Ruby.BlockNode | Ruby.LambdaNode): string[] {
  if (parameters instanceof Ruby.ItParametersNode) return ["it"];
  const length = parameters instanceof Ruby.NumberedParametersNode ? parameters.maximum : 0;
  return Array.from({ length }, (_, at) => `_${at + 1}`);
}

function bindArguments(parameters: Ruby.ParametersNode | null, context: Context): Code[] {
  if (!parameters) return [];
  const positional = [...parameters.requireds, ...parameters.optionals];
  const items = positional.map((parameter, at) =>
    bind(parameter, build.argument(context.spanOf(parameter), at), context),
  );
  for (const keyword of parameters.keywords) {
    const span = context.spanOf(keyword);
    const key = build.constant(span, `:${(keyword as Ruby.RequiredKeywordParameterNode).name}`);
    items.push(
      bind(keyword, build.slot(span, build.argument(span, positional.length), key), context),
    );
  }
  if (parameters.rest instanceof Ruby.RestParameterNode) {
    const span = context.spanOf(parameters.rest);
    const given = build.operation(span, build.SPREAD, [build.opaque(span)]);
    items.push(bind(parameters.rest, build.fresh(span, "list", [given]), context));
  }
  return items;
}
