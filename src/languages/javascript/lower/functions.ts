import type { AnyNode, Class as ClassNode, Function as AnyFunction, ObjectExpression } from "acorn";
import * as build from "../../../ir/build";
import type { Code, Class, Func, FunctionTraits } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import { isFunction, memberName, unwrap } from "../syntax/tree";
import { type Context, inFunction, noteType } from "./context";
import { lower, lowerAll } from "./nodes";
import { bind, keyName } from "./patterns";

export function lowerFunction(
  node: AnyFunction,
  context: Context,
  name: string | null = node.id?.name ?? null,
  method?: Pick<FunctionTraits, "isGetter" | "isConstructor"> & { cls: Class },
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
  noteType(id, id.name, context);
  const stored = assignField(id, id.name, build.name(id, id.name, context.scope), context);
  return build.sequence(node, [bound, stored]);
}

function assignField(node: AnyNode, name: string, value: Code, context: Context): Code {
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
  if (holder.type === "MemberExpression" && memberName(holder) === "prototype") {
    holder = holder.object;
  }
  const cls =
    holder.type === "ThisExpression"
      ? context.cls
      : context.classes.obtain(holder.type === "Identifier" ? holder.name : null);
  return defineMethod(cls, name, node, context);
}

function defineMethod(
  cls: Class,
  name: string | null,
  node: AnyFunction,
  context: Context,
  kind = "method",
): Func {
  const traits = { cls, isGetter: kind === "get", isConstructor: kind === "constructor" };
  const method = lowerFunction(node, context, name, traits);
  if (name !== null && kind !== "set") context.classes.define(cls, name, method);
  return method;
}

export function lowerClass(node: ClassNode, context: Context): Code {
  const cls = context.classes.obtain(node.id?.name ?? null);
  const statics = context.classes.staticsOf(cls);
  if (node.id) context.scope.declare(node.id.name).selfOf = statics;
  if (node.superClass?.type === "Identifier") cls.superName = node.superClass.name;
  const parts = node.body.body.map((member) => {
    const isStatic = member.type === "StaticBlock" || member.static;
    return lowerClassMember(member, isStatic ? statics : cls, context);
  });
  return build.opaque(node, parts);
}

function lowerClassMember(
  member: ClassNode["body"]["body"][number],
  cls: Class,
  outer: Context,
): Code {
  if (member.type === "MethodDefinition" && member.value.body) {
    return defineMethod(cls, keyName(member), member.value, outer, member.kind);
  }
  const context = inFunction(outer, Symbol(), cls);
  if (member.type === "StaticBlock") return lower(member, context);
  const name = member.type === "PropertyDefinition" ? keyName(member) : null;
  if (name === null) return build.nothing(member);
  noteType(member, name, context);
  const { value } = member;
  if (!value) return build.nothing(member);
  if (isFunction(value)) return defineMethod(cls, name, value, context);
  // An initialiser runs apart from the code around the class.
  const assignment = assignField(member, name, lower(value, context), context);
  return build.func(
    member,
    { name: null, exit: context.returnTo, isConstructor: true },
    assignment,
  );
}

export function lowerObject(node: ObjectExpression, context: Context): Code {
  let cls: Class | undefined;
  const keys: (string | null)[] = [];
  const items = node.properties.map((property) => {
    const key = property.type === "Property" ? keyName(property) : null;
    keys.push(key);
    if (property.type !== "Property") return lower(property, context);
    if (!isFunction(property.value)) return lower(property.value, context);
    cls ??= context.classes.obtain(null);
    return defineMethod(cls, key, property.value, context, property.kind);
  });
  return build.fresh(node, "record", items, { keys, cls });
}
