import * as build from "../../../ir/build";
import type { Code } from "../../../ir/code";
import type { Span } from "../../../source/file";
import * as Ruby from "../syntax/tree";
import { bind, lowerPlace, lowerWrite } from "./assignments";
import { lowerCall } from "./calls";
import { BLOCK, type Context, selfAt, lower, lowerAll, lowerOr } from "./context";
import { defineAlias, lowerBlock, lowerClass, lowerDef, lowerStruct } from "./definitions";
import { lowerFor, lowerWhile } from "./loops";

export function lowerNode(node: Ruby.Node, context: Context): Code {
  if (node instanceof Ruby.CallNode) return lowerCall(node, context);
  const span = context.spanOf(node);
  if (node instanceof Ruby.StatementsNode)
    return build.sequence(span, lowerAll(node.body, context));
  return (
    lowerPlace(node, span, context) ??
    lowerLiteral(node, span, context) ??
    lowerStruct(node, span, context) ??
    lowerWrite(node, span, context) ??
    lowerControl(node, span, context) ??
    lowerDefinition(node, span, context) ??
    build.opaque(span, lowerAll(node.compactChildNodes(), context))
  );
}

function lowerLiteral(node: Ruby.Node, span: Span, context: Context): Code | undefined {
  if (node instanceof Ruby.StringNode) return build.constant(span, node.unescaped.value);
  if (node instanceof Ruby.SymbolNode)
    return build.constant(span, `:${node.unescaped.value}`, "symbol");
  if (node instanceof Ruby.RegularExpressionNode)
    return build.constant(
      span,
      `/${node.unescaped.value}/${node.isIgnoreCase() ? "i" : ""}`,
      "pattern",
    );
  if (node instanceof Ruby.IntegerNode || node instanceof Ruby.FloatNode) {
    return build.constant(span, Number(node.value));
  }
  if (node instanceof Ruby.NilNode) return build.nothing(span);
  if (node instanceof Ruby.TrueNode) return build.constant(span, true);
  if (node instanceof Ruby.FalseNode) return build.constant(span, false);
  if (node instanceof Ruby.SelfNode) return selfAt(span, context);
  if (node instanceof Ruby.InterpolatedStringNode || node instanceof Ruby.InterpolatedSymbolNode) {
    return build.operation(span, "+", [build.constant(span, ""), ...lowerAll(node.parts, context)]);
  }
  if (node instanceof Ruby.SplatNode) {
    return build.operation(span, build.SPREAD, [lowerOr(node.expression, span, context)]);
  }
  if (node instanceof Ruby.RangeNode) {
    const ends = [lowerOr(node.left, span, context), lowerOr(node.right, span, context)];
    return build.operation(span, node.isExcludeEnd() ? "to-before" : "to", ends);
  }
  if (node instanceof Ruby.ArrayNode) return lowerArray(node, span, context);
  if (node instanceof Ruby.HashNode || node instanceof Ruby.KeywordHashNode) {
    return lowerHash(node.elements, span, context);
  }
  return undefined;
}

function lowerArray({ elements }: Ruby.ArrayNode, span: Span, context: Context): Code {
  const [only] = elements;
  if (elements.length === 1 && only instanceof Ruby.SplatNode) {
    const source = lowerOr(only.expression, span, context);
    return build.call(span, source, build.SPREAD, [], { derivation: "same" });
  }
  return build.fresh(span, "list", lowerAll(elements, context));
}

function lowerHash(elements: readonly Ruby.Node[], span: Span, context: Context): Code {
  const keys: (string | null)[] = [];
  const items = elements.map((element) => {
    const isPair = element instanceof Ruby.AssocNode;
    const key = isPair ? lower(element.key, context) : null;
    keys.push(key?.kind === "constant" ? String(key.value) : null);
    return lower(isPair ? element.value : element, context);
  });
  return build.fresh(span, "map", items, { keys });
}

function lowerControl(node: Ruby.Node, span: Span, context: Context): Code | undefined {
  const part = (child: Ruby.Node | null | undefined) => lowerOr(child, span, context);
  if (node instanceof Ruby.IfNode) {
    return build.branch(span, part(node.predicate), part(node.statements), part(node.subsequent));
  }
  if (node instanceof Ruby.UnlessNode) {
    return build.branch(span, part(node.predicate), part(node.elseClause), part(node.statements));
  }
  if (node instanceof Ruby.AndNode)
    return build.branch(span, part(node.left), part(node.right), null);
  if (node instanceof Ruby.OrNode)
    return build.branch(span, part(node.left), null, part(node.right));
  if (node instanceof Ruby.ParenthesesNode) return part(node.body);
  if (node instanceof Ruby.ImplicitNode) return part(node.value);
  if (
    node instanceof Ruby.ElseNode ||
    node instanceof Ruby.EnsureNode ||
    node instanceof Ruby.EmbeddedStatementsNode
  ) {
    return part(node.statements);
  }
  if (
    node instanceof Ruby.ReturnNode ||
    node instanceof Ruby.NextNode ||
    node instanceof Ruby.BreakNode
  ) {
    const inLoop = node instanceof Ruby.NextNode ? context.nextTo : context.breakTo;
    const to = node instanceof Ruby.ReturnNode ? context.returnTo : inLoop;
    const values = lowerAll(node.arguments_?.arguments_ ?? [], context);
    const value = values.length > 1 ? build.fresh(span, "list", values) : values[0];
    return build.jump(span, to ?? null, value ?? build.nothing(span));
  }
  // Neither goes on to the next element, so for the rules both leave the loop.
  if (node instanceof Ruby.RedoNode || node instanceof Ruby.RetryNode) {
    return build.jump(span, Symbol(), build.nothing(span));
  }
  if (node instanceof Ruby.YieldNode) {
    const args = lowerAll(node.arguments_?.arguments_ ?? [], context);
    return build.call(span, null, "yield", args, {
      callee: build.name(span, BLOCK, context.scope),
    });
  }
  if (node instanceof Ruby.SuperNode || node instanceof Ruby.ForwardingSuperNode) {
    const given = node instanceof Ruby.SuperNode && (node.arguments_?.arguments_ ?? []);
    const { name = "super", arity = 0 } = context.method ?? {};
    const args = given
      ? lowerAll(given, context)
      : Array.from({ length: arity }, (_, at) => build.argument(span, at));
    const block = node.block ? lower(node.block, context) : undefined;
    return build.call(span, selfAt(span, context), name, args, { block, isSuper: true });
  }
  if (node instanceof Ruby.WhileNode || node instanceof Ruby.UntilNode)
    return lowerWhile(node, context);
  if (node instanceof Ruby.ForNode) return lowerFor(node, context);
  if (node instanceof Ruby.CaseNode || node instanceof Ruby.CaseMatchNode) {
    return lowerCase(node, span, context);
  }
  if (node instanceof Ruby.BeginNode) return lowerBegin(node, span, context);
  if (node instanceof Ruby.RescueModifierNode) {
    return build.attempt(span, part(node.expression), [part(node.rescueExpression)], null);
  }
  return undefined;
}

function lowerCase(node: Ruby.CaseNode | Ruby.CaseMatchNode, span: Span, context: Context): Code {
  const holder = context.scope.temporary();
  const subject = () => build.name(span, holder, context.scope);
  const testOf = (condition: Ruby.Node) =>
    node.predicate ? lowerPattern(condition, subject, context) : lower(condition, context);
  const start = build.assign(span, subject(), lowerOr(node.predicate, span, context));
  const arms = (node.conditions as (Ruby.WhenNode | Ruby.InNode)[]).reduceRight(
    (otherwise, arm) => {
      const test = (arm instanceof Ruby.WhenNode ? arm.conditions : [arm.pattern])
        .map(testOf)
        .reduce((a, b) => build.branch({ start: a.start, end: b.end }, a, null, b));
      return build.branch(
        context.spanOf(arm),
        test,
        lowerOr(arm.statements, span, context),
        otherwise,
      );
    },
    lowerOr(node.elseClause, span, context),
  );
  return build.sequence(span, [start, arms]);
}

/** `in { type: :ping, body: }` asks each of those keys in turn. */
function lowerPattern(pattern: Ruby.Node, subject: () => Code, context: Context): Code {
  const span = context.spanOf(pattern);
  const inner = pattern instanceof Ruby.ImplicitNode ? pattern.value : pattern;
  if (inner instanceof Ruby.LocalVariableTargetNode)
    return build.sequence(span, [bind(inner, subject(), context), build.constant(span, true)]);
  if (!(inner instanceof Ruby.HashPatternNode) || inner.constant || inner.elements.length === 0) {
    return build.operation(span, build.MATCHES, [subject(), lower(pattern, context)]);
  }
  const tests = (inner.elements as Ruby.AssocNode[]).map(({ key, value }) =>
    lowerPattern(value, () => build.slot(span, subject(), lower(key, context)), context),
  );
  return tests.reduce((a, b) => build.branch(span, a, b, null));
}

function lowerBegin(node: Ruby.BeginNode, span: Span, context: Context): Code {
  const parts = [node.statements, node.elseClause].filter((part) => part !== null);
  const body = build.sequence(span, lowerAll(parts, context));
  const rescues: Code[] = [];
  for (let clause = node.rescueClause; clause; clause = clause.subsequent) {
    rescues.push(lowerOr(clause.statements, span, context));
  }
  const errors = node.rescueClause?.exceptions.map(context.spanOf);
  const cleanup = node.ensureClause && lower(node.ensureClause, context);
  return build.attempt(span, body, rescues, cleanup, errors);
}

function lowerDefinition(node: Ruby.Node, span: Span, context: Context): Code | undefined {
  if (node instanceof Ruby.AliasMethodNode) {
    const [name, old] = [node.newName, node.oldName].map((one) =>
      one instanceof Ruby.SymbolNode ? one.unescaped.value : undefined,
    );
    defineAlias(name, old, context);
  }
  if (node instanceof Ruby.DefNode) return lowerDef(node, context);
  if (node instanceof Ruby.LambdaNode || node instanceof Ruby.BlockNode)
    return lowerBlock(node, context);
  if (node instanceof Ruby.BlockArgumentNode) {
    return node.expression
      ? lower(node.expression, context)
      : build.name(span, BLOCK, context.scope);
  }
  const isClass = node instanceof Ruby.ClassNode || node instanceof Ruby.ModuleNode;
  return isClass || node instanceof Ruby.SingletonClassNode ? lowerClass(node, context) : undefined;
}
