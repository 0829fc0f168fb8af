// What all index loops share: a site, a `Counter` of the probe, and the code that reports a round.
import type { Span } from "../../../source/file";
import { Walk } from "../../../trace/events";
import { TrueNode } from "../syntax/tree";
import { canName, type CursorCollection, type IndexLoop } from "./cursor-collection";
import { type Program, RECORDER } from "./program";

export interface Counting {
  readonly label: string;
  readonly head: Span;
  readonly walk: Walk;
  readonly direction: number;
  /** Without its sign; nothing where the text does not tell. */
  readonly stride: number | undefined;
  readonly margin?: number;
}

/** Ruby code: `start` makes the run, `visit` gives true and `end` gives false. */
export interface CounterCode {
  readonly run: string;
  readonly start: string;
  readonly visit: string;
  readonly end: string;
}

export function addCounter(
  program: Program,
  loop: IndexLoop,
  collection: CursorCollection,
  { label, head, walk, direction, stride, margin }: Counting,
): CounterCode {
  const { node, offset } = collection;
  const { cursor, body } = loop;
  const site = program.addSite(loop.node, {
    label,
    collection: program.nameOf(node),
    head,
    ...(collection.isBound && loop.bound?.offset !== undefined && { isBoundByLength: true }),
    ...(!canName(program, node, loop) && { visitsLater: "at first" as const }),
    ...(margin ? { margin } : {}),
    ...(stride === undefined ? { unevenStride: true } : {}),
  });
  const run = program.newLocal();
  const hasNoTest = walk === Walk.Free && (!loop.test || loop.test instanceof TrueNode);
  program.loops.set(loop.node, {
    site,
    run,
    body,
    collection: node,
    isCounter: true,
    cursor,
    offset,
    hasNoTest,
  });

  const start = `${run}=${RECORDER}.counter(${site},"${label}",${walk},${direction * (stride ?? 1)})`;
  // Adding to anything but an integer would call the program's own `+`.
  const slot = offset === 0 ? cursor.name : `${run}.plus(${cursor.name},${offset})`;
  if (canName(program, node, loop)) {
    const place = `(${node ? program.parsed.textOf(node) : "self"},${slot})`;
    return { run, start, visit: `${run}.visit_at${place}`, end: `${run}.end_at${place}` };
  }
  program.wrap(node!, `${run}.attach(`, ")");
  return {
    run,
    start,
    visit: `${run}.visit_attached(${slot})`,
    end: `${run}.end_attached(${slot})`,
  };
}
