import type { AnyNode, AssignmentExpression, Property, VariableDeclaration } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import type { Scope } from "../../../ir/scope";
import { isFunction, memberName, unwrap } from "../syntax/tree";
import { noteLodashRequire } from "./calls";
import { type Context, noteType } from "./context";
import { lowerAssignedFunction, lowerFunction } from "./functions";
import { LIBRARY } from "./library";
import { lower } from "./nodes";

export function scopeFor({ kind }: VariableDeclaration, context: Context): Scope {
  return kind === "var" ? context.functionScope : context.scope;
}

export function lowerDeclaration(node: VariableDeclaration, context: Context): Code {
  const scope = scopeFor(node, context);
  const items: Code[] = [];
  for (const { id, init } of node.declarations) {
    if (init) {
      noteLodashRequire(id, init, context);
      const isNamedFunction = id.type === "Identifier" && isFunction(init);
      const value = isNamedFunction ? lowerFunction(init, context, id.name) : lower(init, context);
      items.push(bind(id, value, context, scope));
    } else if (node.kind !== "var") items.push(bind(id, build.nothing(id), context, scope));
    else if (id.type === "Identifier") scope.declare(id.name);
  }
  return items.length === 1 ? items[0]! : build.sequence(node, items);
}

export function lowerAssignment(node: AssignmentExpression, context: Context): Code {
  const left = unwrap(node.left);
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    return bind(left, lower(node.right, context), context, null);
  }
  const value = isFunction(node.right)
    ? lowerAssignedFunction(left, node.right, context)
    : lower(node.right, context);
  const operator = node.operator.slice(0, -1).replace("??", "||") || null;
  return build.assign(node, lower(left, context), value, operator);
}

/** Assigns a value to a pattern. With a scope, the pattern's names are declared there. */
export function bind(pattern: AnyNode, value: Code, context: Context, scope: Scope | null): Code {
  switch (pattern.type) {
    case "Identifier":
      if (scope) noteType(pattern, scope.declare(pattern.name), context);
      return build.assign(pattern, build.name(pattern, pattern.name, context.scope), value);
    case "AssignmentPattern": {
      const orDefault = build.operation(pattern, build.OR_DEFAULT, [
        value,
        lower(pattern.right, context),
      ]);
      return bind(pattern.left, orDefault, context, scope);
    }
    case "RestElement":
      return bind(pattern.argument, build.opaque(pattern), context, scope);
    case "ArrayPattern":
    case "ObjectPattern": {
      const holder = context.scope.temporary();
      const whole = () => build.name(pattern, holder, context.scope);
      const items = [build.assign(pattern, whole(), value)];
      const parts = pattern.type === "ArrayPattern" ? pattern.elements : pattern.properties;
      parts.forEach((part, at) => {
        if (!part) return;
        const key = part.type === "Property" ? keyName(part) : null;
        const index = part.type === "Property" ? build.opaque(part) : build.constant(part, at);
        const picked = key ? build.field(part, whole(), key) : build.slot(part, whole(), index);
        items.push(bind(part.type === "Property" ? part.value : part, picked, context, scope));
      });
      return build.sequence(pattern, items);
    }
    default:
      return build.assign(pattern, lower(pattern, context), value);
  }
}

export function keyName({ key, computed }: Pick<Property, "computed"> & { key: AnyNode }) {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  if (memberName(key) === "iterator") return LIBRARY.iterator;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : null;
}
