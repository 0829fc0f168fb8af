import type { AnyNode, Class as ClassNode, ObjectExpression } from "acorn";
import * as build from "../../../ir/build";
import type { Class, Code } from "../../../ir/code";
import { isFunction, memberName, methodCall, unwrap } from "../syntax/tree";
import { type Context, inFunction, lower } from "./context";
import { assignField, defineMethod, lastNameOf, noteFieldType } from "./functions";
import { keyName } from "./patterns";

export function lowerClass(node: ClassNode, context: Context, name: string | null = null): Code {
  const cls = context.classes.obtain(node.id?.name ?? name);
  cls.declaration = { start: node.start, end: node.end };
  const statics = context.classes.staticsOf(cls);
  if (node.id) context.scope.declare(node.id.name).selfOf = statics;
  // In `extends Draggable(Shape)`, a function mixes its own methods into the class that it is given.
  let parent = node.superClass && unwrap(node.superClass);
  while (parent?.type === "CallExpression") parent = parent.arguments[0];
  cls.superName = parent ? lastNameOf(parent) : null;
  const parts = node.body.body.map((member) => {
    const isStatic = member.type === "StaticBlock" || member.static;
    return lowerClassMember(member, isStatic ? statics : cls, context);
  });
  return build.fresh(node, null, parts, { cls: statics });
}

function lowerClassMember(
  member: ClassNode["body"]["body"][number],
  cls: Class,
  outer: Context,
): Code {
  if (member.type === "MethodDefinition" && member.value.body) {
    const isPrivate =
      member.key.type === "PrivateIdentifier" ||
      (member as { accessibility?: string }).accessibility === "private";
    return defineMethod(cls, keyName(member), member.value, outer, member.kind, isPrivate);
  }
  const context = inFunction(outer, Symbol(), cls);
  if (member.type === "StaticBlock") return lower(member, context);
  const name = member.type === "PropertyDefinition" ? keyName(member) : null;
  if (name === null) return build.nothing(member);
  noteFieldType(member, name, context);
  const { value } = member;
  if (!value) return build.nothing(member);
  if (isFunction(value)) return defineMethod(cls, name, value, context);
  // An initialiser runs apart from the code around the class.
  const assignment = assignField(member, name, lower(value, context), context);
  return build.func(
    member,
    { name: null, exit: context.returnTo, scope: context.scope, isConstructor: true },
    assignment,
  );
}

export function lowerObject(node: ObjectExpression, context: Context, cls?: Class): Code {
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

/** The class in `Shop.prototype`. */
export function prototypeHolder(node: AnyNode, { classes }: Context): Class | undefined {
  const isPrototype = node.type === "MemberExpression" && memberName(node) === "prototype";
  return isPrototype ? classes.obtain(lastNameOf(node.object)) : undefined;
}

/** A prototype that is `Object.create(Base.prototype)` or `new Base()`. */
export function noteParent(cls: Class, prototype: AnyNode): void {
  const base = methodCall(prototype)?.args[0];
  if (base?.type === "MemberExpression") cls.superName = lastNameOf(base.object);
  if (prototype.type === "NewExpression") cls.superName = lastNameOf(prototype.callee);
}
