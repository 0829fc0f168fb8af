import type { AnyNode, Property, VariableDeclaration } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import type { Scope } from "../../../ir/scope";
import { memberName } from "../syntax/tree";
import { type Context, lower } from "./context";
import { LIBRARY } from "../library";
import { annotationOf } from "./types";

export function scopeFor({ kind }: VariableDeclaration, context: Context): Scope {
  return kind === "var" ? context.functionScope : context.scope;
}

/** Assigns a value to a pattern. With a scope, the pattern's names are declared there. */
export function bind(pattern: AnyNode, value: Code, context: Context, scope: Scope | null): Code {
  switch (pattern.type) {
    case "Identifier":
      if (scope) scope.declare(pattern.name).type ??= annotationOf(pattern, context.scope);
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
      context.scope.resolve(holder).type = annotationOf(pattern, context.scope);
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
