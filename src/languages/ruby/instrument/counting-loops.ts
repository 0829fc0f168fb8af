// Index loops that step their own variable: `while`, `until` and `loop`.
import type { Span } from "../../../source/file";
import { Walk } from "../../../trace/events";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { addCounter, type CounterCode } from "./counters";
import {
  canName,
  cursorCollectionOf,
  isSamePath,
  type SizeBound,
  sizeBoundOf,
} from "./cursor-collection";
import { addDrain, instrumentBlockDrain, isForOuterLoop, takesIn } from "./drains";
import { type Comparison, comparisonOf } from "./loop-test";
import { type ConditionalLoop, integerOf, isWithin, nodesIn, splitOffset, startOf } from "./nodes";
import type { Program } from "./program";
import { beginRounds, bodyOf, encloseLoop, headOf } from "./rounds";
import { stepOf } from "./steps";
import type { Variable } from "./variables";

export function instrumentConditionalLoop(program: Program, loop: ConditionalLoop): void {
  const isWhile = loop instanceof prism.WhileNode;
  const label = isWhile ? "while" : "until";
  const head = headOfConditional(program, loop);
  const indexing = counterOf(program, loop, label, head);
  const drain = indexing ? undefined : drainOf(program, loop, label, head);
  const code = indexing ?? drain ?? countOf(program, loop, label, head);
  if (!code) return;
  const { run, start, visit, end } = code;
  encloseLoop(program, loop, { run, start: loop.isBeginModifier() ? `${start};${visit}` : start });
  // A drain's round includes its test, where the take often is.
  const [before, goOn] = drain ? [`${visit};`, "true"] : ["", visit];
  program.wrap(loop.predicate, before, isWhile ? ` ? ${goOn} : ${end}` : ` ? !${end} : !${goOn}`);
}

export function instrumentEndlessLoop(program: Program, loop: prism.CallNode): void {
  if (loop.name !== "loop" || loop.receiver || !(loop.block instanceof prism.BlockNode)) return;
  const body = bodyOf(loop);
  for (const cursor of steppedIn(program, loop, [body])) {
    const indexLoop = { node: loop, body, cursor, bound: undefined };
    const collection = cursorCollectionOf(program, indexLoop);
    if (!collection) continue;
    const counting = { label: "loop", head: headOf(program, loop), walk: Walk.Free };
    const code = addCounter(program, indexLoop, collection, {
      ...counting,
      ...motionOf(program, loop, cursor),
    });
    encloseLoop(program, loop, code);
    return beginRounds(program, loop, code.run, code.visit);
  }
  instrumentBlockDrain(program, loop, "loop");
}

function counterOf(program: Program, loop: ConditionalLoop, label: string, head: Span) {
  const { predicate: test, statements: body } = loop;
  for (const cursor of steppedIn(program, loop, [test, body])) {
    const comparison = comparisonOf(program, loop, cursor);
    const motion = motionOf(program, loop, cursor, comparison?.direction);
    const isUp = motion.direction > 0;
    const bound = comparison && isUp ? sizeBoundOf(program, comparison.bound) : undefined;
    const indexLoop = { node: loop, body, test, cursor, bound };
    const collection = cursorCollectionOf(program, indexLoop);
    if (!collection) continue;
    const walk = walkOf(program, loop, comparison, isUp, collection.isBound ? bound : undefined);
    const margin = walk === Walk.Live ? marginOf(comparison!, bound!) - collection.offset : 0;
    return addCounter(program, indexLoop, collection, {
      label,
      head,
      walk,
      ...motion,
      margin: Math.max(0, margin),
    });
  }
  return undefined;
}

/** `while n < list.size`, where nothing reads `list[n]`. */
function countOf(program: Program, loop: ConditionalLoop, label: string, head: Span) {
  const { predicate: test, statements: body } = loop;
  for (const cursor of steppedIn(program, loop, [test])) {
    const comparison = comparisonOf(program, loop, cursor);
    const bound = comparison?.direction === 1 ? sizeBoundOf(program, comparison.bound) : undefined;
    const indexLoop = { node: loop, body, test, cursor, bound };
    if (!bound || bound.keptIn || !canName(program, bound.collection, indexLoop)) continue;
    const collection = { node: bound.collection, offset: 0, isBound: false };
    return addCounter(program, indexLoop, collection, {
      label,
      head,
      walk: Walk.Counted,
      direction: 1,
      stride: 1,
    });
  }
  return undefined;
}

/** A drain's test looks at the collection, or else is no test at all. */
function drainOf(
  program: Program,
  loop: ConditionalLoop,
  label: string,
  head: Span,
): CounterCode | undefined {
  const tested = nodesIn(loop.predicate);
  const isTested = (collection: Node | null) =>
    tested.some((node) => isSamePath(program, node, collection));
  const takes = takesIn(program, loop, [loop.predicate, loop.statements]);
  const isEndless = loop.predicate instanceof prism.TrueNode;
  const take = takes.find(({ receiver }) => isEndless || !receiver || isTested(receiver));
  if (!take || isForOuterLoop(program, loop, take)) return undefined;
  const isCounted = steppedIn(program, loop, [loop.predicate]).some((counter) => {
    const comparison = comparisonOf(program, loop, counter);
    const bound = comparison?.direction === 1 && sizeBoundOf(program, comparison.bound);
    return (
      bound &&
      !bound.keptIn &&
      bound.offset !== undefined &&
      isSamePath(program, bound.collection, take.receiver)
    );
  });
  const walk = isCounted ? Walk.CountedDrain : Walk.Drain;
  return addDrain(program, loop, [loop.predicate, loop.statements], take, { label, head, walk });
}

/** The variables from outside the loop that it steps, in the order of their mention in `parts`. */
function steppedIn(program: Program, loop: Node, parts: (Node | null)[]): Variable[] {
  const mentioned = new Set(nodesIn(...parts).flatMap((node) => program.variables.of(node) ?? []));
  return [...mentioned].filter(
    (variable) =>
      (variable.scope
        ? startOf(variable.firstMention) < startOf(loop)
        : /^@\w/.test(variable.name)) && stepsIn(program, loop, variable).length > 0,
  );
}

function stepsIn(program: Program, loop: Node, { writes }: Variable) {
  return writes
    .filter((write) => isWithin(write, loop))
    .flatMap((write) => stepOf(program, write) ?? []);
}

/** Steps against the direction make up for a removal. Of the others, the least is the stride. */
function motionOf(program: Program, loop: Node, cursor: Variable, testedDirection?: number) {
  const steps = stepsIn(program, loop, cursor);
  const direction = testedDirection ?? (steps.at(-1)!.direction || 1);
  const sizes = steps
    .filter((step) => step.direction === direction)
    .map(({ amount }) => Math.abs(amount ?? NaN));
  const stride = Math.min(...sizes);
  return { direction, stride: Number.isFinite(stride) ? stride : undefined };
}

function walkOf(
  program: Program,
  loop: ConditionalLoop,
  comparison: Comparison | undefined,
  isUp: boolean,
  size: SizeBound | undefined,
): Walk {
  if (!comparison) return Walk.Free;
  const { base } = splitOffset(comparison.bound);
  const variable = program.variables.readBy(base);
  const isMoved = variable?.writes.some((write) => isWithin(write, loop)) ?? false;
  if (isUp && size?.offset !== undefined && (!size.keptIn || isMoved)) return Walk.Live;
  return integerOf(base) !== undefined || (variable && !isMoved) ? Walk.Fixed : Walk.Free;
}

function marginOf(comparison: Comparison, size: SizeBound): number {
  return comparison.offset - size.offset! - (comparison.includesBound ? 1 : 0);
}

export function headOfConditional({ parsed }: Program, loop: ConditionalLoop): Span {
  return { start: parsed.spanOf(loop.keywordLoc).start, end: parsed.spanOf(loop.predicate).end };
}
