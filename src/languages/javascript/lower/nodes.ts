import type * as Syntax from "acorn";
import type { AnyNode } from "acorn";
import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import { SELF } from "../../../ir/scope";
import { forEachChild, memberName, unwrap } from "../syntax/tree";
import { lowerCall, lowerNew, noteLodashImport } from "./calls";
import { type Context, inBlock, lower, lowerAll } from "./context";
import { lowerFunction, lowerFunctionDeclaration } from "./functions";
import { lowerClass, lowerObject } from "./classes";
import { lowerExport, lowerImport, lowerRequire } from "./modules";
import { lowerTypeDeclaration } from "./types";
import { lowerJump, lowerLabeled, lowerLoop, lowerSwitch } from "./loops";
import { bind } from "./patterns";
import { lowerAssignment, lowerDeclaration } from "./assignments";

const STRICT_OPERATORS: Readonly<Record<string, string>> = { "===": "==", "!==": "!=" };

export function lowerNode(node: AnyNode, context: Context): Code {
  switch (node.type) {
    case "Identifier":
      return node.name === "undefined"
        ? build.nothing(node)
        : build.name(node, node.name, context.scope);
    case "MemberExpression":
      return lowerMember(node, context);
    case "Literal":
      return lowerLiteral(node);
    case "CallExpression":
      return lowerRequire(node) ?? lowerCall(node, context);
    case "ExpressionStatement":
      return lower(node.expression, context);
    case "ThisExpression":
    case "Super":
      return build.name(node, SELF, context.scope);
    case "BlockStatement":
    case "StaticBlock":
      return build.sequence(
        node,
        lowerAll(node.body, node.body.some(declares) ? inBlock(context) : context),
      );
    case "VariableDeclaration":
      return lowerDeclaration(node, context);
    case "AssignmentExpression":
      return lowerAssignment(node, context);
    case "UpdateExpression": {
      const one = build.constant(node, 1);
      return build.assign(node, lower(node.argument, context), one, node.operator[0], !node.prefix);
    }
    case "BinaryExpression": {
      const operands = [lower(node.left, context), lower(node.right, context)];
      const isLoose = node.operator === "==" || node.operator === "!=";
      return build.operation(
        node,
        STRICT_OPERATORS[node.operator] ?? node.operator,
        operands,
        isLoose,
      );
    }
    case "UnaryExpression":
      return lowerUnary(node, context);
    case "LogicalExpression": {
      const [left, right] = [lower(node.left, context), lower(node.right, context)];
      if (node.operator === "&&") return build.branch(node, left, right, null);
      return build.branch(node, left, null, right, node.operator === "??");
    }
    case "IfStatement":
    case "ConditionalExpression": {
      const test = lower(node.test, context);
      const ifTrue = lower(node.consequent, context);
      return build.branch(
        node,
        test,
        ifTrue,
        node.alternate ? lower(node.alternate, context) : null,
      );
    }
    case "ReturnStatement":
    case "ThrowStatement": {
      const value = node.argument ? lower(node.argument, context) : build.nothing(node);
      return build.jump(node, node.type === "ReturnStatement" ? context.returnTo : null, value);
    }
    case "BreakStatement":
    case "ContinueStatement":
      return lowerJump(node, context);
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return lowerLoop(node, context);
    case "LabeledStatement":
      return lowerLabeled(node, context);
    case "SwitchStatement":
      return lowerSwitch(node, context);
    case "TryStatement":
      return lowerTry(node, context);
    case "FunctionDeclaration":
      return lowerFunctionDeclaration(node, context);
    case "FunctionExpression":
      // Its name is a variable that only its own body sees.
      return lowerFunctionDeclaration(node, node.id ? inBlock(context) : context);
    case "ArrowFunctionExpression":
      return lowerFunction(node, context);
    case "ClassDeclaration":
    case "ClassExpression":
      return lowerClass(node, context);
    case "ObjectExpression":
      return lowerObject(node, context);
    case "ArrayExpression":
      return lowerArray(node, context);
    case "NewExpression":
      return lowerNew(node, context);
    case "SpreadElement":
      return build.operation(node, build.SPREAD, [lower(node.argument, context)]);
    case "SequenceExpression":
      return build.sequence(node, lowerAll(node.expressions, context));
    case "TemplateLiteral": {
      const [head, ...texts] = node.quasis.map((part) =>
        build.constant(node, part.value.cooked ?? ""),
      );
      const parts = node.expressions.flatMap((part, at) => [lower(part, context), texts[at]!]);
      return parts.length === 0 ? head! : build.operation(node, "+", [head!, ...parts]);
    }
    case "AwaitExpression":
      return build.pause(node, "await", lower(node.argument, context));
    case "YieldExpression": {
      const value = node.argument ? lower(node.argument, context) : build.nothing(node);
      return build.pause(node, "yield", node.delegate ? build.opaque(node, [value]) : value);
    }
    case "ImportDeclaration":
      noteLodashImport(node, context);
      return lowerImport(node, context);
    case "ExportAllDeclaration":
    case "ExportDefaultDeclaration":
    case "ExportNamedDeclaration":
      return lowerExport(node, context);
    default:
      return lowerOther(node, context);
  }
}

function declares({ type }: AnyNode): boolean {
  return (
    type === "VariableDeclaration" || type === "FunctionDeclaration" || type === "ClassDeclaration"
  );
}

function lowerOther(node: AnyNode, context: Context): Code {
  const inner = unwrap(node);
  if (inner !== node) return lower(inner, context);
  const declaration = lowerTypeDeclaration(node, context);
  if (declaration) return declaration;
  const parts: Code[] = [];
  forEachChild(node, (child) => parts.push(lower(child, context)));
  return build.opaque(node, parts);
}

function lowerLiteral(node: Syntax.Literal): Code {
  const { value = null } = node;
  if (value instanceof RegExp) return build.constant(node, node.raw!, "pattern");
  if (typeof value === "bigint") return build.constant(node, node.raw!);
  return build.constant(node, value);
}

function lowerMember(node: Syntax.MemberExpression, context: Context): Code {
  const object = lower(node.object, context);
  const name = memberName(node);
  if (name === undefined) return build.slot(node, object, lower(node.property, context));
  return build.field(node, object, name);
}

function lowerUnary(node: Syntax.UnaryExpression, context: Context): Code {
  const operand = lower(node.argument, context);
  if (node.operator === "+") return operand;
  if (node.operator === "void") return build.sequence(node, [operand, build.nothing(node)]);
  // Minified code spells `true` as `!0`.
  if (node.operator === "!" && operand.kind === "constant" && typeof operand.value === "number")
    return build.constant(node, !operand.value);
  const operands = node.operator === "-" ? [build.constant(node, 0), operand] : [operand];
  return build.operation(node, node.operator, operands);
}

function lowerArray(node: Syntax.ArrayExpression, context: Context): Code {
  const [only] = node.elements;
  if (node.elements.length === 1 && only?.type === "SpreadElement") {
    return build.call(node, lower(only.argument, context), build.SPREAD, [], {
      derivation: "same",
    });
  }
  return build.fresh(node, "list", lowerAll(node.elements, context));
}

function lowerTry(node: Syntax.TryStatement, context: Context): Code {
  const body = lower(node.block, context);
  const rescues: Code[] = [];
  if (node.handler) {
    const inner = inBlock(context);
    const { param } = node.handler;
    const caught = param ? [bind(param, build.opaque(param), inner, inner.scope)] : [];
    rescues.push(build.sequence(node.handler, [...caught, lower(node.handler.body, inner)]));
  }
  return build.attempt(node, body, rescues, node.finalizer ? lower(node.finalizer, context) : null);
}
