// Reads a loop that does nothing but test each element and remove those that pass.
import type { AnyNode } from "acorn";
import { replace } from "../../../fixes/layout";
import { isPath, offsetOf, valueOf } from "../../../fixes/loop/code";
import { compensationsOf, elementReadsOf, keepingJumpsOf } from "../../../fixes/loop/plans";
import { numberIn } from "../../../ir/tree";
import { contains, type Span } from "../../../source/file";
import { unwrap } from "../syntax/tree";
import type { Loop } from "./head";
import { asStatements } from "./script";
import { statementIs } from "./statements";

export interface Sieve {
  /** The statement that the loop is. */
  readonly statement: AnyNode;
  /** A name or a pattern for the element. */
  readonly element: string;
  /** The index's name, if the test still needs it. */
  readonly index: string | null;
  readonly removes: string;
  readonly keeps: string;
  readonly test: Span;
  /** What else is done with an element that is removed. */
  readonly onRemove: readonly AnyNode[];
}

/** Whether the loop is meant to go over every slot: upwards, or with a `stride` of -1 downwards. */
export function walksAll({ model, head }: Loop, stride = 1): boolean {
  if (head.form !== "counted") return stride === 1;
  const { node, test, bound } = head;
  if (node.type !== "ForStatement" || node.update?.type === "SequenceExpression") return false;
  const start = model.head.index!.writes.find((write) => node.init && contains(node.init, write));
  if (!start || !bound || model.head.stride !== stride || test.kind !== "operation") return false;
  const [first, end] = stride > 0 ? [start.value, valueOf(bound)] : [bound, start.value];
  const { base, offset } = offsetOf(end);
  const isLength =
    base.kind === "field" && base.name === "length" && offset === Math.min(stride, 0);
  return isLength && numberIn(first) === 0 && test.operator === (stride > 0 ? "<" : ">=");
}

export function sieveOf(loop: Loop): Sieve | null {
  const { model, script, head } = loop;
  const statement = statementIs(script, head);
  const [removal, other] = model.removals;
  if (!statement || !removal || other || !isPath(model.collection)) return null;
  if (!walksAll(loop) && !walksAll(loop, -1)) return null;
  const [first, ...others] = asStatements(head.body);
  const declarator = head.element ? undefined : elementDeclaredBy(loop, first);
  const branch = branchOf(loop, declarator ? others : asStatements(head.body));
  const isJust = (code: Span) => (node: AnyNode) =>
    contains(code, node.type === "ExpressionStatement" ? node.expression : node);
  if (!branch?.onRemove.some(isJust(removal.code))) return null;

  const named = head.element ?? declarator;
  const element = named ? script.textOf(named) : script.layout.freshName("item");
  const renames = elementReadsOf(model).map((read) =>
    replace(read, element.replace(/\s*:.*/s, "")),
  );
  const test = script.layout.editedText(branch.test, renames);
  if (named && named.type !== "Identifier" && test !== script.textOf(branch.test)) return null;
  const needsIndex = model.indexUses.some(({ role }) => role === "position" || role === "shown");
  const opposite = negated(branch.test, test);
  const spent = [removal.code, ...compensationsOf(model)];
  return {
    statement,
    element,
    index: needsIndex ? model.head.index!.name : null,
    removes: branch.isGuard ? opposite : test,
    keeps: branch.isGuard ? test : opposite,
    test: branch.test,
    onRemove: branch.onRemove.filter((each) => !spent.some((code) => isJust(code)(each))),
  };
}

function elementDeclaredBy({ model }: Loop, statement: AnyNode | undefined): AnyNode | undefined {
  if (statement?.type !== "VariableDeclaration" || statement.declarations.length > 1) return;
  const { id, init } = statement.declarations[0]!;
  return init && elementReadsOf(model).some((read) => contains(read, unwrap(init)))
    ? id
    : undefined;
}

/** `if (test) { … }`, `test && …`, or `if (test) continue;` and what follows it. */
function branchOf({ model }: Loop, [first, ...rest]: readonly AnyNode[]) {
  const expression = first?.type === "ExpressionStatement" ? first.expression : first;
  if (expression?.type === "LogicalExpression" && expression.operator === "&&" && !rest[0]) {
    return { test: expression.left, isGuard: false, onRemove: [expression.right] };
  }
  if (first?.type !== "IfStatement" || first.alternate) return null;
  const branch = asStatements(first.consequent);
  if (rest.length === 0) return { test: first.test, isGuard: false, onRemove: branch };
  const isGuard =
    branch.length === 1 && keepingJumpsOf(model).some((jump) => contains(jump, branch[0]!));
  return isGuard ? { test: first.test, isGuard, onRemove: rest } : null;
}

const OPPOSITES: Record<string, string> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** Only equality has an opposite operator: `!(a < b)` is not `a >= b` where either is NaN. */
function negated(test: AnyNode, text: string): string {
  if (test.type === "UnaryExpression" && test.operator === "!") return text.slice(1);
  const operator = test.type === "BinaryExpression" ? test.operator : "";
  const parts = operator in OPPOSITES ? text.split(operator) : [];
  if (parts.length === 2) return parts.join(OPPOSITES[operator]);
  const isTight = /^(Identifier|CallExpression|MemberExpression)$/.test(unwrap(test).type);
  return isTight && !/^TS(As|Sat)/.test(test.type) ? `!${text}` : `!(${text})`;
}
