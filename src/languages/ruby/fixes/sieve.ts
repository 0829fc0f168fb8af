// Turns the head of a loop into a call that asks a block about each element.
import { replace } from "../../../fixes/layout";
import {
  findAll,
  isDeclaredIn,
  isPath,
  offsetOf,
  usesOf,
  valueOf,
  variableIn,
} from "../../../fixes/loop/code";
import { elementReadsOf, keepingJumpsOf } from "../../../fixes/loop/plans";
import { functionOf } from "../../../ir/tree";
import { contains, type TextEdit } from "../../../source/file";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { blockOf, type Loop, parametersOf, rangeOf, withoutBlock } from "./head";
import { type Conditional, isConditional, otherBranchOf, statementsIn } from "./script";

export interface Sieve {
  /** The statements of the body that remain to be rewritten. */
  readonly statements: readonly Node[];
  /** Give each `a[i]` the element's name. */
  readonly renames: readonly TextEdit[];
  /** Makes the head call `method`, with `prefix` ahead of it. */
  head(method: string, prefix?: string): TextEdit[];
}

export function sieveOf(loop: Loop): Sieve | null {
  const { model, script, head, body, list } = loop;
  const { node } = head;
  if (!walksAll(loop) || !(body instanceof prism.StatementsNode)) return null;
  if (!isPath(model.collection) || (node instanceof prism.ForNode && leaksVariables(loop)))
    return null;
  if (node instanceof prism.CallNode && node.isSafeNavigation()) return null;

  const reads = elementReadsOf(model);
  const hasOwnElement = head.form === "walk" && head.methods !== "each_index";
  const [first] = body.body;
  const isBinding = first instanceof prism.LocalVariableWriteNode && first.depth === 0;
  const binding =
    isBinding && !hasOwnElement && reads.some((read) => contains(read, script.spanOf(first.value)))
      ? first
      : null;
  const element = hasOwnElement
    ? model.head.element?.name
    : (binding?.name ?? script.layout.freshName("item"));
  const needsIndex = model.indexUses.some(({ role }) => role === "position" || role === "shown");
  const parameters = parameterText(loop, hasOwnElement ? undefined : element, needsIndex);
  if (parameters === null || (reads.length > 0 && !element)) return null;
  const { firstIndex } = model.head;
  const numbering = needsIndex ? `.with_index${firstIndex ? `(${firstIndex})` : ""}` : "";
  const receiver = head.form === "walk" && !head.receiver ? "" : `${list}.`;
  return {
    statements: body.body.slice(binding ? 1 : 0),
    renames: reads
      .filter((read) => !binding || !contains(script.spanOf(binding), read))
      .map((read) => replace(read, element!)),
    head: (method, prefix = "") => [
      ...headEdits(loop, prefix + receiver + method + numbering, parameters),
      ...(binding ? [script.layout.remove(script.spanOf(binding))] : []),
    ],
  };
}

/** Whether the loop is meant to go over every slot, upwards. */
function walksAll({ model, head }: Loop): boolean {
  if (head.form === "walk") return /^each([._]with_index|_index)?$/.test(head.methods);
  const { loop, collection, stride } = model.head;
  if (head.form !== "range" || loop.drive.by !== "count" || !collection || stride !== 1)
    return false;
  const { base, offset } = offsetOf(valueOf(loop.drive.limit));
  const beyondLength = offset + offsetOf(valueOf(base)).offset;
  return rangeOf(head).lowest === 0 && beyondLength === (loop.drive.isInclusive ? -1 : 0);
}

/** The variables of a `for` outlive it; those of a block would not. */
function leaksVariables({ model }: Loop): boolean {
  const { loop, element, index } = model.head;
  return findAll(loop.body, ({ kind }) => kind === "name")
    .map(variableIn)
    .filter((each) => each === element || each === index || isDeclaredIn(each, loop))
    .some((each) => usesOf(each, functionOf(loop)).some(({ first }) => first > loop.last));
}

/** What goes between the bars; empty to leave them as they are. */
function parameterText(
  { model, script, head }: Loop,
  element: string | undefined,
  needsIndex: boolean,
) {
  const block = blockOf(head.node);
  const [first] = head.node instanceof prism.ForNode ? [head.node.index] : parametersOf(block);
  if (block && model.head.index === null) return "";
  if (!first || (block?.parameters as prism.BlockParametersNode | undefined)?.locals.length)
    return null;
  return (element ?? script.textOf(first)) + (needsIndex ? `, ${model.head.index!.name}` : "");
}

function headEdits({ script, head: { node } }: Loop, call: string, parameters: string): TextEdit[] {
  if (node instanceof prism.ForNode) {
    const { end } = script.spanOf(node.doKeywordLoc ?? node.collection);
    return [replace({ start: script.spanOf(node).start, end }, `${call} do |${parameters}|`)];
  }
  const edits = [replace(withoutBlock(script, node), call)];
  const bars = blockOf(node)?.parameters;
  return bars && parameters ? [...edits, replace(script.spanOf(bars), `|${parameters}|`)] : edits;
}

/**
 * For a body that ends in one test and a branch with the removal: `remove if test`, its block form,
 * or `next unless test` and what follows it.
 */
export function verdictOf({ model, script }: Loop, { statements, renames }: Sieve) {
  const [removal, other] = model.removals;
  const at = statements.findIndex(
    (each) => isConditional(each) && (each === statements.at(-1) || isGuard(each)),
  );
  const test = statements[at];
  if (!removal || other || !isConditional(test) || otherBranchOf(test)) return null;
  const branch = isGuard(test) ? statements.slice(at + 1) : statementsIn(test.statements);
  const call = script.nodeAt(removal.code);
  const rest = { start: script.spanOf(test).start, end: script.spanOf(statements.at(-1)!).end };
  if (!branch.includes(call) || keepingJumpsOf(model).some(({ end }) => end <= rest.start))
    return null;

  const { layout } = script;
  const predicate = script.spanOf(test.predicate);
  if (layout.hasComments(rest) && !layout.startsLine(rest.start)) return null;
  return {
    removesIfTrue: test instanceof prism.IfNode !== isGuard(test),
    onRemove: branch.filter((each) => each !== call),
    /** Leave the test as the block's value. */
    edits: [
      ...renames.filter(({ end }) => end <= rest.start),
      layout.rewrite(rest, layout.editedText(predicate, renames), [predicate]),
    ],
  };
}

function isGuard(node: Conditional): boolean {
  const [only, ...others] = statementsIn(node.statements);
  return only instanceof prism.NextNode && others.length === 0;
}
