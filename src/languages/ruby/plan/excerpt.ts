import { contains, overlaps, type Span } from "../../../source/file";
import * as Ruby from "../syntax/tree";
import type { Loop } from "../../../ir/code";
import { LIBRARY } from "../library";
import type { Body, Outline } from "./file/outline";
import { relatedStatements, variablesIn } from "./file/related";
import {
  ancestorsOf,
  enclosingMethod,
  findAll,
  isDefinition,
  type Source,
  statementsOf,
} from "./file/source";

/** The code to inspect: one loop, or statements that follow one another. */
export type Target = readonly Ruby.Node[];

/** The code that is run to get to the target, and where it stands. */
export interface Excerpt {
  readonly source: Source;
  readonly target: Target;
  readonly statements: readonly Ruby.Node[];
  readonly body: Body;
  readonly method?: Ruby.DefNode;
  /** `self` is the class, not an instance. */
  readonly isStatic: boolean;
  readonly substitute?: Substitute;
  /** Some of the code ahead of the target is left out. */
  readonly leavesOut?: boolean;
}

/** A loop's collection, for which an input is put in. */
export interface Substitute extends Span {
  readonly name: string;
  /** Set where the loop's own method goes as well: `each` in place of `each_child`. */
  readonly walker?: string;
}

export function targetAt(source: Source, focus: Span): Target {
  const exact = findAll(source.program, (node) => isAt(source, node, focus)).findLast(
    (node) => !(node instanceof Ruby.StatementsNode),
  );
  if (exact) return [exact];
  const touches = (node: Ruby.Node) => overlaps(source.spanOf(node), focus);
  const lists = findAll(source.program, (node) => node instanceof Ruby.StatementsNode);
  const holder = lists.findLast(
    (list) => contains(source.spanOf(list), focus) && list.body.some(touches),
  );
  return (holder ?? source.program.statements).body.filter(touches);
}

function isAt(source: Source, node: Ruby.Node, { start, end }: Span): boolean {
  const span = source.spanOf(node);
  return span.start === start && span.end === end;
}

/**
 * The ways to run a target, the most faithful first: with all the code ahead of it, guards
 * included; with only the assignments that it depends on; and alone.
 */
export function excerptsOf(
  source: Source,
  outline: Outline,
  target: Target,
  loops: readonly Loop[],
): Excerpt[] {
  const loopAt = (node: Ruby.Node) => loops.find((loop) => isAt(source, node, loop));
  // A block that something else decides when to run: a task, an example, a hook.
  const isCallback = (node: Ruby.Node) =>
    node instanceof Ruby.LambdaNode ||
    (node instanceof Ruby.CallNode &&
      node.block instanceof Ruby.BlockNode &&
      !loopAt(node) &&
      !LIBRARY.namesIterator(node.name));
  const ancestors = ancestorsOf(source, target[0]!);
  const method = enclosingMethod(source, target[0]!);
  const body = outline.bodyAround(ancestors);
  const end = ancestors.findIndex((node) => node === method || node === body.opening?.node);
  const within = end === -1 ? ancestors : ancestors.slice(0, end);
  const isStatic = method
    ? !!method.receiver || ancestors.some((node) => node instanceof Ruby.SingletonClassNode)
    : body !== outline.top && !within.some(isCallback);
  const place = { source, target, body, method, isStatic };

  const runnable = target.filter((node) => !isDefinition(node));
  const ahead = statementsAhead(within, target[0]!);
  const assignments = neededAssignments(ahead, runnable);
  const whole = method
    ? upToTarget(method, target, within)
    : inScope(within, target, ahead, isCallback);
  const substitute =
    target.length === 1 ? substituteFor(source, target[0]!, loopAt(target[0]!)) : undefined;
  const lists = [whole, [...assignments, ...runnable], runnable].filter(
    (list, index, all) => !all.slice(0, index).some((earlier) => areSame(earlier, list)),
  );
  const excerpts: Excerpt[] = lists.map((statements) => ({ ...place, statements }));
  if (substitute) excerpts.push({ ...place, statements: runnable, substitute });
  return excerpts
    .filter(({ statements }) => statements.length > 0)
    .map((excerpt) => ({ ...excerpt, leavesOut: !areSame(excerpt.statements, whole) }));
}

function fitsInMethod(node: Ruby.Node): boolean {
  const isStatic = (part: Ruby.Node) => isDefinition(part) && !(part instanceof Ruby.DefNode);
  return !isDefinition(node) && findAll(node, isStatic).length === 0;
}

function areSame(a: readonly Ruby.Node[], b: readonly Ruby.Node[]): boolean {
  return a.length === b.length && a.every((node, index) => node === b[index]);
}

function upToTarget(method: Ruby.DefNode, target: Target, within: readonly Ruby.Node[]) {
  const statements = statementsOf(method.body);
  const last = statements.findLastIndex((node) => target.includes(node) || within.includes(node));
  return statements.slice(0, last + 1);
}

/** Outside a method: the statement in the nearest task, class or file, and what bears on it. */
function inScope(
  within: readonly Ruby.Node[],
  target: Target,
  ahead: readonly Ruby.Node[],
  isCallback: (node: Ruby.Node) => boolean,
) {
  const edge = within.findIndex((node) => isCallback(node) || isDefinition(node));
  const inside = edge === -1 ? within : within.slice(0, edge);
  const list = inside.findLastIndex((node) => node instanceof Ruby.StatementsNode);
  const own = (list > 0 ? [inside[list - 1]!] : target).filter(fitsInMethod);
  const start = own[0]?.location.startOffset ?? 0;
  const isOtherCallback = (node: Ruby.Node) =>
    isCallback(node) && !("receiver" in node && node.receiver);
  const earlier = ahead.filter(
    (node) => node.location.startOffset < start && !isOtherCallback(node),
  );
  return relatedStatements([...earlier, ...own], own, (variable) => !/^[A-Z]/.test(variable));
}

function statementsAhead(within: readonly Ruby.Node[], first: Ruby.Node): Ruby.Node[] {
  const lists = within.filter((node) => node instanceof Ruby.StatementsNode).reverse();
  return lists
    .flatMap(({ body }) =>
      body.slice(
        0,
        body.findIndex((node) => node === first || within.includes(node)),
      ),
    )
    .filter(fitsInMethod);
}

function neededAssignments(ahead: readonly Ruby.Node[], target: Target): Ruby.Node[] {
  const needed = new Set(target.flatMap((node) => [...variablesIn(node)]));
  const kept: Ruby.Node[] = [];
  for (const node of ahead.toReversed()) {
    if (!(node instanceof Ruby.LocalVariableWriteNode) || !needed.has(node.name)) continue;
    kept.unshift(node);
    for (const variable of variablesIn(node)) needed.add(variable);
  }
  return kept;
}

function substituteFor(
  source: Source,
  node: Ruby.Node,
  loop: Loop | undefined,
): Substitute | undefined {
  const nameOf = ({ start, end }: Span) =>
    source.text.slice(start, end).replace(/\s+/g, " ").replaceAll(" .", ".");
  const collection = loop?.drive.by === "elements" ? loop.drive.collection : undefined;
  const isOwnMethod = !loop && node instanceof Ruby.CallNode && LIBRARY.namesIterator(node.name);
  if (
    node instanceof Ruby.CallNode &&
    node.messageLoc &&
    (isOwnMethod || (collection && !node.receiver))
  ) {
    const last =
      isOwnMethod && node.block instanceof Ruby.BlockNode
        ? (node.closingLoc ?? node.arguments_)
        : null;
    const span = {
      start: source.spanOf(node).start,
      end: source.spanOf(last ?? node.messageLoc).end,
    };
    return {
      ...span,
      walker: isOwnMethod ? "each" : node.name,
      name: isOwnMethod ? nameOf(span) : "self",
    };
  }
  const isVariable =
    collection && /^(\$|@?@?[a-z_])\w*$/.test(nameOf(collection)) && collection.kind !== "call";
  return collection && !isVariable
    ? { start: collection.start, end: collection.end, name: nameOf(collection) }
    : undefined;
}
