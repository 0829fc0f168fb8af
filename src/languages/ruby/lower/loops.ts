import * as build from "../../../ir/build";
import type { Code, Drive, CollectionType } from "../../../ir/code";
import { numberIn } from "../../../ir/tree";
import { names, type Walker } from "../../../ir/methods";
import type { Span } from "../../../source/file";
import { COPIERS, MUTATORS, WALKERS } from "../library";
import * as Ruby from "../syntax/tree";
import { bind, takeApart } from "./assignments";
import { type Context, selfAt, lower, lowerOr } from "./context";
import { implicitParameters, inBlock, parametersOf } from "./definitions";

const INDEXERS = names("with_index each_with_index");
const ENUMERATORS = names("each each_with_index each_index reverse_each");
const HASH_WALKERS = names("each_pair each_key each_value");
const GROUPERS = names("each_slice each_cons zip");
const TEXT_WALKERS = names("each_char each_line each_byte");
const EACH = WALKERS.get("each")!;

/** How a loop goes, and the values that it hands to its block. */
interface LoopHead {
  readonly drive: Drive;
  readonly values: readonly Code[];
}

export function lowerWhile(node: Ruby.WhileNode | Ruby.UntilNode, outer: Context): Code {
  const span = outer.spanOf(node);
  const [exit, next] = [Symbol(), Symbol()];
  const context = { ...outer, breakTo: exit, nextTo: next };
  const isUntil = node instanceof Ruby.UntilNode;
  const predicate = lower(node.predicate, context);
  const test = isUntil ? build.operation(predicate, "!", [predicate]) : predicate;
  const drive = { by: "test", test, update: null, testsFirst: !node.isBeginModifier() } as const;
  const traits = { label: isUntil ? "until" : "while", nameSpan: outer.spanOf(node.keywordLoc) };
  return build.loop(
    span,
    { ...traits, drive, exit, next },
    lowerOr(node.statements, span, context),
  );
}

export function lowerFor(node: Ruby.ForNode, outer: Context): Code {
  const span = outer.spanOf(node);
  const [exit, next] = [Symbol(), Symbol()];
  const context = { ...outer, breakTo: exit, nextTo: next };
  const { drive, values } = walkOver(node.collection, "each", EACH, span, outer);
  const items = [bind(node.index, values[0]!, context), lowerOr(node.statements, span, context)];
  const traits = { label: "for", nameSpan: outer.spanOf(node.forKeywordLoc), drive, exit, next };
  return build.loop(span, traits, build.sequence(span, items));
}

/** Lowers a call as a loop whose body is its block, if it is a call that walks or counts. */
export function lowerBlockLoop(node: Ruby.CallNode, outer: Context): Code | undefined {
  const span = outer.spanOf(node);
  const walk = headOf(node, span, outer);
  if (!walk || !node.block) return undefined;
  const [exit, next] = [Symbol(), Symbol()];
  const body = lowerBody(node.block, walk.values, { ...outer, breakTo: exit, nextTo: next });
  const nameSpan = node.messageLoc ? outer.spanOf(node.messageLoc) : span;
  const drive = withPairs(walk.drive, walk.values.length, node.block);
  return build.loop(span, { label: node.name, nameSpan, drive, exit, next }, body);
}

/** A block that takes each element as two values most likely walks a Hash. */
function withPairs(drive: Drive, valueCount: number, block: Ruby.Node): Drive {
  const names = block instanceof Ruby.BlockNode ? parametersOf(block)?.requireds : undefined;
  const first = names?.[0];
  const takesPair = valueCount === 1 ? names?.length === 2 : first instanceof Ruby.MultiTargetNode;
  return drive.by === "elements" && takesPair ? { ...drive, type: "map" } : drive;
}

function headOf(node: Ruby.CallNode, span: Span, context: Context): LoopHead | undefined {
  const { name, receiver } = node;
  if (name === "loop" && !receiver) {
    const test = build.constant(span, true);
    return { drive: { by: "test", test, update: null, testsFirst: true }, values: [] };
  }
  const counting = countOf(node, span, context);
  if (counting) return counting;
  if (INDEXERS.has(name) && isEnumerator(receiver) && WALKERS.has(receiver.name)) {
    const walk = walkOver(
      receiver.receiver,
      receiver.name,
      WALKERS.get(receiver.name)!,
      span,
      context,
    );
    const offset = lowerOr(node.arguments_?.arguments_[0], span, context);
    const from = build.constant(span, numberIn(offset) ?? 0);
    const index = build.operation(span, "+", [build.given(span, "index"), from]);
    // The index of a backward walk counts its rounds, not its slots.
    const isSlot = receiver.name !== "reverse_each" && offset.kind === "constant";
    return { ...walk, values: [walk.values[0]!, isSlot ? index : build.opaque(span)] };
  }
  if (GROUPERS.has(name)) return groupsOf(node, span, context);
  if (TEXT_WALKERS.has(name) && receiver) {
    // These walk the string as it was at the start, whatever the block does to it.
    const collection = build.call(context.spanOf(receiver), lower(receiver, context), name, [], {
      derivation: "other",
    });
    const drive = { by: "elements", collection, walker: EACH } as const;
    return { drive, values: [build.given(span, "element")] };
  }
  const walker = WALKERS.get(name);
  return walker && walkOver(receiver, name, walker, span, context);
}

/** These walk as `each` does. A block that takes a group apart gets an element first. */
function groupsOf(
  { name, receiver, block }: Ruby.CallNode,
  span: Span,
  context: Context,
): LoopHead {
  const { drive, values } = walkOver(receiver, name, EACH, span, context);
  const count = block instanceof Ruby.BlockNode ? (parametersOf(block)?.requireds.length ?? 0) : 0;
  return { drive, values: [count > 1 ? values[0]! : build.opaque(span), build.opaque(span)] };
}

function isEnumerator(node: Ruby.Node | null): node is Ruby.CallNode {
  return node instanceof Ruby.CallNode && !node.block && !node.arguments_;
}

function walkOver(
  source: Ruby.Node | null,
  name: string,
  walker: Walker,
  span: Span,
  context: Context,
): LoopHead {
  const counting = source && countOf(source, span, context, walker.direction);
  if (counting && walker.roles.length === 1) return counting;
  if (isEnumerator(source) && ENUMERATORS.has(source.name)) {
    const inner = WALKERS.get(source.name)!;
    const direction = inner.direction === walker.direction ? 1 : -1;
    const roles =
      source.name === "each" || source.name === "reverse_each" ? walker.roles : inner.roles;
    return walkOver(source.receiver, name, { ...walker, roles, direction }, span, context);
  }
  const collection = source ? lower(source, context) : selfAt(span, context);
  const type: CollectionType | undefined = HASH_WALKERS.has(name) ? "map" : undefined;
  const mutator = walker.inPlace ? MUTATORS.get(name) : undefined;
  const drive = {
    by: "elements",
    collection,
    walker,
    type,
    mutator,
    derivation: COPIERS.get(name),
  } as const;
  return { drive, values: walker.roles.map((role) => build.given(span, role)) };
}

/** `n.times`, `0.upto(n)`, `n.downto(0)`, `0.step(n, 2)` and ranges. */
function countOf(
  node: Ruby.Node,
  span: Span,
  context: Context,
  direction = 1,
): LoopHead | undefined {
  const count = (
    limit: Ruby.Node | null | undefined,
    stride: number,
    isInclusive = true,
  ): LoopHead => ({
    drive: {
      by: "count",
      limit: lowerOr(limit, span, context),
      stride: stride * direction,
      isInclusive,
    },
    values: [build.given(span, "index")],
  });
  if (node instanceof Ruby.ParenthesesNode && node.body instanceof Ruby.StatementsNode) {
    return node.body.body[0] && countOf(node.body.body[0], span, context, direction);
  }
  if (node instanceof Ruby.RangeNode) return count(node.right, 1, !node.isExcludeEnd());
  if (!(node instanceof Ruby.CallNode) || !node.receiver) return undefined;
  const [limit, step] = node.arguments_?.arguments_ ?? [];
  switch (node.name) {
    case "times":
      return count(node.receiver, 1, false);
    case "upto":
      return count(limit, 1);
    case "downto":
      return count(node.receiver, -1);
    case "step": {
      if (!(step instanceof Ruby.IntegerNode)) return undefined;
      return count(step.value < 0 ? node.receiver : limit, Number(step.value));
    }
    case "to_a":
      return countOf(node.receiver, span, context, direction);
    case "reverse":
      return countOf(node.receiver, span, context, -direction);
    default:
      return undefined;
  }
}

function lowerBody(block: Ruby.Node, values: readonly Code[], outer: Context): Code {
  const span = outer.spanOf(block);
  if (!(block instanceof Ruby.BlockNode)) return lowerPassedBlock(block, values, outer);
  const context = inBlock(block, outer);
  const targets = parametersOf(block)?.requireds ?? [];
  const valueAt = (at: number) => values[at] ?? build.opaque(span);
  const items = implicitParameters(block).map((name, at) =>
    build.assign(span, build.name(span, name, context.scope), valueAt(at)),
  );
  if (values.length === 1 && targets.length > 1)
    items.push(takeApart(targets, valueAt(0), span, context));
  else items.push(...targets.map((target, at) => bind(target, valueAt(at), context)));
  return build.sequence(span, [...items, lowerOr(block.body, span, context)]);
}

/** `&:close`, `&method(:drop)`, `&list.method(:delete)` or `&block`. */
function lowerPassedBlock(block: Ruby.Node, values: readonly Code[], context: Context): Code {
  const span = context.spanOf(block);
  const passed = block instanceof Ruby.BlockArgumentNode ? block.expression : null;
  if (passed instanceof Ruby.SymbolNode) {
    return build.call(span, values[0] ?? null, passed.unescaped.value, [], { mayRead: true });
  }
  if (passed instanceof Ruby.CallNode && passed.name === "method") {
    const [symbol] = passed.arguments_?.arguments_ ?? [];
    const name = symbol instanceof Ruby.SymbolNode ? symbol.unescaped.value : "";
    const receiver = passed.receiver ? lower(passed.receiver, context) : selfAt(span, context);
    return build.call(span, receiver, name, values, { mutator: MUTATORS.get(name) });
  }
  return build.call(span, null, "call", values, { callee: lower(block, context) });
}
