// Index loops whose numbers come from an iterator: `n.times`, `upto`, `downto`, `step`, ranges.
import { Walk } from "../../../trace/events";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { addCounter } from "./counters";
import { cursorCollectionOf, type SizeBound, sizeBoundOf } from "./cursor-collection";
import { instrumentBlockDrain } from "./drains";
import { argumentsOf, asCall, bare, integerOf, words } from "./nodes";
import type { Program } from "./program";
import { CURSOR, rolesIn, yieldedBy } from "./roles";
import { beginRounds, type BlockLoop, bodyOf, encloseLoop, finisherOf, headOf } from "./rounds";
import { ITERATORS } from "./walks";

/** A series of numbers, and the calls that pass it on to the block. */
interface Series {
  readonly names: readonly string[];
  readonly links: readonly prism.CallNode[];
  readonly bound: SizeBound | undefined;
  readonly direction: number;
  readonly stride: number | undefined;
}

const SOURCES = words("times upto downto step");
const REVERSING = words("reverse reverse_each");
const PASSING = words("to_a reverse with_index");
const REGROUPING = words("each_slice each_cons combination zip cycle each_index");

/** Gives whether the loop counts, whether or not it has a collection. */
export function instrumentCountingBlock(program: Program, loop: BlockLoop): boolean {
  const isFor = loop instanceof prism.ForNode;
  const series = isFor
    ? seriesOf(program, loop.collection)
    : loop.block && seriesOf(program, loop, true);
  if (!series) return false;
  const { bound, direction, stride } = series;
  const label = isFor ? "for…in" : series.names.join(".");
  const { cursor } = rolesIn(program, loop, yieldedBy(series.links, CURSOR));
  const indexLoop = cursor && { node: loop, body: bodyOf(loop), cursor, bound };
  const collection = indexLoop && cursorCollectionOf(program, indexLoop);
  if (!collection) {
    // A range is a collection itself, and after `to_a` the numbers are an array like any other.
    const isArray = series.names[0] === "range" || series.links.some(({ name }) => name === "to_a");
    return instrumentBlockDrain(program, loop, label) || !isArray;
  }
  const counting = { label, head: headOf(program, loop), walk: Walk.Fixed, direction, stride };
  const { run, start, visit } = addCounter(program, indexLoop, collection, counting);
  const finisher = series.links
    .map(({ name }) => finisherOf(name))
    .find((name) => name !== "finish");
  encloseLoop(program, loop, { run, start, finisher: finisher ?? "finish" });
  beginRounds(program, loop, run, visit);
  return true;
}

function seriesOf(program: Program, node: Node, hasBlock = false): Series | undefined {
  const call = bare(node);
  if (call instanceof prism.RangeNode) {
    const bound = call.right ? sizeBoundOf(program, call.right) : undefined;
    return { names: ["range"], links: [], bound, direction: 1, stride: 1 };
  }
  if (!(call instanceof prism.CallNode) || !call.receiver) return undefined;
  if (call.block && !hasBlock) return undefined;
  if (SOURCES.has(call.name)) return sourceOf(program, call, call.receiver);
  if (REGROUPING.has(call.name) || !(ITERATORS.has(call.name) || PASSING.has(call.name)))
    return undefined;

  const isReversing = REVERSING.has(call.name);
  const series =
    seriesOf(program, call.receiver) ?? (isReversing ? indicesOf(call.receiver) : undefined);
  if (!series) return undefined;
  const direction = isReversing ? -series.direction : series.direction;
  return {
    ...series,
    names: [...series.names, call.name],
    links: [...series.links, call],
    direction,
  };
}

function sourceOf(program: Program, call: prism.CallNode, receiver: Node): Series {
  const [first, second] = argumentsOf(call);
  const range = bare(receiver) instanceof prism.RangeNode ? seriesOf(program, receiver) : undefined;
  const by = keywordOf(call, "by") ?? (range ? first : second);
  const step = call.name === "downto" ? -1 : call.name === "step" && by ? integerOf(by) : 1;
  const direction = step !== undefined && step < 0 ? -1 : 1;
  const isBoundFirst = call.name === "times" || direction < 0;
  const limit = isBoundFirst ? receiver : (keywordOf(call, "to") ?? first);
  const bound = range ? range.bound : limit && sizeBoundOf(program, limit);
  const size = call.name === "times" ? asCall(receiver, words("size length count")) : undefined;
  const names = size ? [size.name, call.name] : [call.name];
  return { names, links: [], bound, direction, stride: step ? Math.abs(step) : undefined };
}

/** `a.each_index`, which is a fixed series once it has been gathered to be reversed. */
function indicesOf(node: Node): Series | undefined {
  const gathered = asCall(node, words("to_a"));
  const call = asCall(gathered ? gathered.receiver : node, words("each_index"));
  if (!call || call.block) return undefined;
  const bound = { collection: call.receiver, offset: 0 };
  return { names: [call.name], links: [], bound, direction: 1, stride: 1 };
}

function keywordOf(call: prism.CallNode, name: string): Node | undefined {
  const keywords = argumentsOf(call).at(-1);
  if (!(keywords instanceof prism.KeywordHashNode)) return undefined;
  for (const pair of keywords.elements) {
    const isNamed = pair instanceof prism.AssocNode && pair.key instanceof prism.SymbolNode;
    if (isNamed && (pair.key as prism.SymbolNode).unescaped.value === name) return pair.value;
  }
  return undefined;
}
