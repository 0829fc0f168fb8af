import type { AnyNode, Function as AnyFunction } from "acorn";
import * as build from "../../../ir/build";
import type { Code, Class, Func, FunctionTraits } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import { memberName, unwrap } from "../syntax/tree";
import { type Context, inFunction, lower, lowerAll } from "./context";
import { bind } from "./patterns";
import { annotationOf, resultTypeOf } from "./types";

export function lowerFunction(
  node: AnyFunction,
  context: Context,
  name: string | null = node.id?.name ?? null,
  method?: Pick<FunctionTraits, "isGetter" | "isConstructor" | "isPrivate"> & { cls: Class },
): Func {
  const exit = Symbol();
  const isArrow = node.type === "ArrowFunctionExpression";
  // Any plain function may be a constructor, whose prototype gets methods later.
  const cls = isArrow ? null : (method?.cls ?? context.classes.obtain(name));
  const inner = inFunction(context, exit, cls);
  const body = lowerBody(node, inner, (parameter, at) => build.argument(parameter, at));
  const traits = {
    name,
    exit,
    scope: inner.scope,
    isPrivate: method?.isPrivate,
    returns: resultTypeOf(node, context.scope),
    self: cls ? inner.scope.resolve(SELF) : undefined,
    isAsync: node.async,
    isGenerator: node.generator,
    isGetter: method?.isGetter,
    isConstructor: method?.isConstructor,
  };
  return build.func(node, traits, body);
}

/** The assignments to the parameters, then the statements; its value is the function's result. */
export function lowerBody(
  node: AnyFunction,
  context: Context,
  valueFor: (parameter: AnyNode, position: number) => Code,
): Code {
  const parameters = node.params.filter((p) => p.type !== "Identifier" || p.name !== SELF);
  const items = parameters.map((p, at) => bindParameter(p, valueFor(p, at), context));
  if (node.body.type !== "BlockStatement") items.push(lower(node.body, context));
  else items.push(...lowerAll(node.body.body, context), build.nothing(node));
  return build.sequence(node, items);
}

/** TypeScript's `constructor(private x)` also assigns a field. */
function bindParameter(node: AnyNode, value: Code, context: Context): Code {
  if (!("parameter" in node)) return bind(node, value, context, context.scope);
  const parameter = node.parameter as AnyNode;
  const bound = bind(parameter, value, context, context.scope);
  const id = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  if (id.type !== "Identifier") return bound;
  noteFieldType(id, id.name, context);
  const stored = assignField(id, id.name, build.name(id, id.name, context.scope), context);
  return build.sequence(node, [bound, stored]);
}

export function noteFieldType(node: AnyNode, name: string, { cls, scope }: Context): void {
  const type = annotationOf(node, scope);
  if (type) cls.fieldTypes.set(name, type);
}

export function assignField(node: AnyNode, name: string, value: Code, context: Context): Code {
  return build.assign(node, build.field(node, build.name(node, SELF, context.scope), name), value);
}

export function lowerFunctionDeclaration(node: AnyFunction, context: Context): Code {
  const fn = lowerFunction(node, context);
  return node.id ? bind(node.id, fn, context, context.scope) : fn;
}

/** `Shop.prototype.open = function () {}`, `this.open = …` and `shop.open = …` define methods. */
export function lowerAssignedFunction(target: AnyNode, node: AnyFunction, context: Context): Code {
  const name = memberName(target);
  if (target.type !== "MemberExpression" || name === undefined) {
    return lowerFunction(node, context, target.type === "Identifier" ? target.name : null);
  }
  let holder = unwrap(target.object);
  const isOfInstances = memberName(holder) === "prototype";
  if (holder.type === "MemberExpression" && isOfInstances) holder = holder.object;
  const cls =
    holder.type === "ThisExpression"
      ? context.cls
      : context.classes.obtain(
          holder.type === "Identifier" || isOfInstances ? lastNameOf(holder) : null,
        );
  return defineMethod(cls, name, node, context);
}

export function defineMethod(
  cls: Class,
  name: string | null,
  node: AnyFunction,
  context: Context,
  kind = "method",
  isPrivate = false,
): Func {
  const traits = {
    cls,
    isGetter: kind === "get",
    isConstructor: kind === "constructor",
    isPrivate,
  };
  const method = lowerFunction(node, context, name, traits);
  if (name !== null && kind !== "set") context.classes.define(cls, name, method);
  return method;
}

/** `Group` in `Group` and in `Game.Group`. */
export function lastNameOf(node: AnyNode): string | null {
  return node.type === "Identifier" ? node.name : (memberName(node) ?? null);
}
