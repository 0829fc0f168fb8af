import type { AnyNode, AssignmentExpression, VariableDeclaration } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import { isFunction, unwrap } from "../syntax/tree";
import { noteLodashRequire } from "./calls";
import { lowerClass, lowerObject, noteParent, prototypeHolder } from "./classes";
import { type Context, lower } from "./context";
import { lowerAssignedFunction, lowerFunction } from "./functions";
import { noteCommonExport } from "./modules";
import { bind, scopeFor } from "./patterns";
import { annotationOf } from "./types";

export function lowerDeclaration(node: VariableDeclaration, context: Context): Code {
  const scope = scopeFor(node, context);
  const items: Code[] = [];
  for (const { id, init } of node.declarations) {
    if (init) {
      noteLodashRequire(id, init, context);
      items.push(bind(id, lowerNamed(id, init, context), context, scope));
    } else if (node.kind !== "var") items.push(bind(id, build.nothing(id), context, scope));
    else if (id.type === "Identifier") scope.declare(id.name).type ??= annotationOf(id, scope);
  }
  return items.length === 1 ? items[0]! : build.sequence(node, items);
}

export function lowerAssignment(node: AssignmentExpression, context: Context): Code {
  const left = unwrap(node.left);
  if (left.type === "ArrayPattern" || left.type === "ObjectPattern") {
    return bind(left, lower(node.right, context), context, null);
  }
  const value = lowerAssigned(left, node.right, context);
  noteCommonExport(left, value, context);
  const operator = node.operator.slice(0, -1).replace("??", "||") || null;
  return build.assign(node, lower(left, context), value, operator);
}

/** A function or a class takes the name of the variable that it is given to. */
function lowerNamed(id: AnyNode, init: AnyNode, context: Context): Code {
  if (id.type === "Identifier" && isFunction(init)) return lowerFunction(init, context, id.name);
  if (id.type === "Identifier" && init.type === "ClassExpression")
    return lowerClass(init, context, id.name);
  return lower(init, context);
}

function lowerAssigned(left: AnyNode, right: AnyNode, context: Context): Code {
  if (isFunction(right)) return lowerAssignedFunction(left, right, context);
  const cls = prototypeHolder(left, context);
  if (cls && right.type === "ObjectExpression") return lowerObject(right, context, cls);
  if (cls) noteParent(cls, right);
  return lower(right, context);
}
