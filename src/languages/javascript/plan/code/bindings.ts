import type { AnyNode } from "acorn";
import globals from "globals";
import type { Variable } from "../../syntax/scope";
import { isFunction, memberName, unwrap } from "../../syntax/tree";
import type { Import } from "./imports";
import { ancestorsOf, assignedBy, type Module, parentOf, textOf } from "./module";
import { extrasOf, isEnum, isNamespace, statementsOf } from "./typescript";

/** What a name stands for once imports are followed. One object for each, so `===` tells. */
export type Binding = { readonly name: string } & (
  | { readonly kind: "variable"; readonly variable: Variable }
  /** A value with no name of its own, such as an anonymous default export, or `Game.Group` at that `path`. */
  | { readonly kind: "expression"; readonly node: AnyNode; readonly path?: string }
  | { readonly kind: "module"; readonly module: Module }
  /** A package's export, a JSON file's data, or a global that the file does not declare. */
  | { readonly kind: "external"; readonly from?: Import; readonly jsonPath?: string }
);

const ENGINE_GLOBALS = new Set([
  ...Object.keys(globals.builtin),
  ...["DisposableStack", "AsyncDisposableStack", "SuppressedError", "clearImmediate"],
  ...["console", "queueMicrotask", "structuredClone", "URL", "URLSearchParams", "arguments"],
  ...["setTimeout", "clearTimeout", "setInterval", "clearInterval", "setImmediate", "performance"],
  ...[
    "requestAnimationFrame",
    "cancelAnimationFrame",
    "atob",
    "btoa",
    "global",
    "module",
    "exports",
  ],
]);

export function isBuiltIn(name: string): boolean {
  return ENGINE_GLOBALS.has(name);
}

/** A name that the file neither declares nor imports. */
export function isGlobal(binding: Binding | undefined): boolean {
  return binding?.kind === "external" && !binding.from;
}

export function isFromPackage(binding: Binding | undefined): boolean {
  return binding?.kind === "external" && !!binding.from;
}

/** The declarators, functions, classes, enums and namespaces that give a binding its value. */
export function declarationsOf(binding: Binding): AnyNode[] {
  if (binding.kind === "expression") return [binding.node];
  if (binding.kind !== "variable") return [];
  return binding.variable.defs.flatMap((definition) => {
    const node = definition.node as AnyNode;
    if (definition.type === "FunctionName" || definition.type === "ClassName") return [node];
    if (definition.type !== "Variable" || node.type !== "VariableDeclarator") return [];
    // Scope analysis presents an enum or a namespace as the value of a declarator of its own.
    if (node.init && (isEnum(node.init) || isNamespace(node.init))) return [node.init];
    const statement = parentOf(node);
    if (!statement || extrasOf(statement).declare) return [];
    return parentOf(statement)?.type.startsWith("For") && isLoopHead(statement) ? [] : [node];
  });
}

function isLoopHead(statement: AnyNode): boolean {
  return (parentOf(statement) as { body?: AnyNode }).body !== statement;
}

/** The expression, function or class that a binding starts out as. */
export function initialValueOf(binding: Binding): AnyNode | undefined {
  const [declaration] = declarationsOf(binding);
  if (declaration?.type !== "VariableDeclarator") return declaration && unwrap(declaration);
  const { id, init } = declaration;
  return id.type === "Identifier" && init ? unwrap(init) : undefined;
}

export function isReassigned(binding: Binding, matters = (_write: AnyNode) => true): boolean {
  return (
    binding.kind === "variable" &&
    binding.variable.references.some(
      (one) => one.isWrite() && !one.init && matters(one.identifier as AnyNode),
    )
  );
}

/** Statements beside a declaration that add to its value, as `Ferry.prototype.load = …` does. */
export function additionsTo(binding: Binding): AnyNode[] {
  const [declaration] = declarationsOf(binding);
  const block = declaration && ancestorsOf(declaration).find(holdsStatements);
  // What is set through an alias, as in `const self = this`, belongs to another object.
  const value = initialValueOf(binding);
  const isAlias =
    !!value &&
    /^(This|Member)Expression|Identifier/.test(value.type) &&
    memberName(value) !== "prototype";
  const own =
    binding.kind === "variable" ? binding.name : binding.kind === "expression" && binding.path;
  if (!block || !own || isAlias) return [];
  return statementsOf(block).filter((statement) => {
    const path = pathAddedToBy(statement)?.join(".");
    return path === own ? !isAssignment(statement) : !!path?.startsWith(`${own}.`);
  });
}

/** `["Ferry", "prototype", "load"]` for an assignment to it, or for `Object.assign` on it. */
export function pathAddedToBy(statement: AnyNode): string[] | undefined {
  if (statement.type !== "ExpressionStatement") return undefined;
  const { expression } = statement;
  const isDefining =
    expression.type === "CallExpression" &&
    /^(Object\.(assign|definePropert\w+|setPrototypeOf)|(util\.)?inherits)$/.test(
      textOf(expression.callee),
    );
  const target = isDefining ? expression.arguments[0] : assignedBy(expression);
  return target && /^[\w$.]+$/.test(textOf(target)) ? textOf(target).split(".") : undefined;
}

function isAssignment(statement: AnyNode): boolean {
  return statement.type === "ExpressionStatement" && !!assignedBy(statement.expression);
}

function holdsStatements(node: AnyNode): boolean {
  return "body" in node && Array.isArray(node.body) && node.type !== "ClassBody";
}

export function isClass(node: AnyNode): node is Extract<AnyNode, { superClass?: unknown }> {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

/** A function, a class, an enum or a namespace: making it runs none of the user's statements. */
export function isDefinition(node: AnyNode): boolean {
  return isFunction(node) || isClass(node) || isEnum(node) || isNamespace(node);
}
