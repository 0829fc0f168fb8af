// An import is an assignment from an `import` node, and an export names the node that has its value.
import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import * as build from "../../../ir/build";
import { type Code, WHOLE_MODULE } from "../../../ir/code";
import { memberName } from "../syntax/tree";
import { type Context, lower } from "./context";
import { bind, keyName } from "./patterns";

const nameOf = (key: AnyNode) => keyName({ key, computed: false })!;

export function lowerImport(node: Syntax.ImportDeclaration, context: Context): Code {
  const items = node.specifiers.map((specifier) => {
    const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : WHOLE_MODULE;
    const name = specifier.type === "ImportSpecifier" ? nameOf(specifier.imported) : whole;
    const value = build.imported(specifier, String(node.source.value), name);
    return bind(specifier.local, value, context, context.scope);
  });
  return build.sequence(node, items);
}

export function lowerRequire(node: Syntax.CallExpression): Code | undefined {
  const [path] = node.arguments;
  const isRequire = node.callee.type === "Identifier" && node.callee.name === "require";
  if (!isRequire || path?.type !== "Literal") return undefined;
  return build.imported(node, String(path.value), WHOLE_MODULE);
}

export function lowerExport(
  node:
    Syntax.ExportAllDeclaration | Syntax.ExportDefaultDeclaration | Syntax.ExportNamedDeclaration,
  context: Context,
): Code {
  const { exports, scope } = context;
  const named = (name: string, value: Code) => {
    if (!scope.parent) exports.set(name, value);
    return value;
  };
  if (node.type === "ExportDefaultDeclaration")
    return named("default", lower(node.declaration, context));
  const from = (name: string) => build.imported(node, String(node.source!.value), name);
  if (node.type === "ExportAllDeclaration") {
    const whole = from(WHOLE_MODULE);
    if (node.exported) return named(nameOf(node.exported), whole);
    context.includes.push(whole);
    return whole;
  }
  const items = node.specifiers.map(({ exported, local }) =>
    named(
      nameOf(exported),
      node.source ? from(nameOf(local)) : build.name(local, nameOf(local), scope),
    ),
  );
  if (!node.declaration) return build.opaque(node, items);
  const declaration = lower(node.declaration, context);
  const names = declaredBy(node.declaration).map((id) =>
    named(id.name, build.name(id, id.name, scope)),
  );
  return build.sequence(node, [declaration, ...names]);
}

function declaredBy(node: AnyNode): Syntax.Identifier[] {
  if (node.type === "VariableDeclaration") return node.declarations.flatMap(declaredBy);
  return "id" in node && node.id?.type === "Identifier" ? [node.id] : [];
}

/** `module.exports = …`, `module.exports.name = …` and `exports.name = …`. */
export function noteCommonExport(target: AnyNode, value: Code, { exports }: Context): void {
  const name = memberName(target);
  if (target.type !== "MemberExpression" || name === undefined) return;
  if (isExports(target.object)) exports.set(name, value);
  if (!isExports(target)) return;
  exports.set(WHOLE_MODULE, value);
  if (value.kind === "fresh")
    value.keys?.forEach((key, at) => key && exports.set(key, value.items[at]!));
}

function isExports(node: AnyNode): boolean {
  if (node.type === "Identifier") return node.name === "exports";
  const isOfModule =
    node.type === "MemberExpression" &&
    node.object.type === "Identifier" &&
    node.object.name === "module";
  return isOfModule && memberName(node) === "exports";
}
