// Where an index comes from, and the reads and searches that the trace needs to judge one.
import type { IndexSource } from "../../../trace/site";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import { isSamePath, READS, REMOVALS } from "./cursor-collection";
import {
  argumentsOf,
  asCall,
  bare,
  isConditionalLoop,
  isPlainArgument,
  isWithin,
  nodesIn,
  words,
} from "./nodes";
import { type Loop, type Program, RECORDER } from "./program";
import { isTestedForNil } from "./misses";
import { innermostLoopOf } from "./rounds";
import { alwaysPrecedes, offsetFrom, valueOf } from "./steps";

const SEARCHES = words("index find_index rindex");
const COUNTING = words("times upto downto loop");
const SLICERS = new Map([
  ["take", "glance_head"],
  ["first", "glance_head"],
  ["drop", "glance_tail"],
]);

export class Indices {
  private readonly searchSites = new Map<Node, number>();

  constructor(private readonly program: Program) {}

  /** A search whose result is kept in a variable. */
  instrumentSearch(write: Node): void {
    const { program } = this;
    const search = asCall(valueOf(write), SEARCHES);
    if (!search || search.isVariableCall()) return;
    const collection = program.nameOf(search.receiver);
    const site = program.addSite(search, { label: `${collection}.${search.name}(…)`, collection });
    this.searchSites.set(write, site);
    program.wrap(search, `${RECORDER}.located(`, `,${site},${program.hold(search.receiver)})`);
  }

  instrumentRead(call: prism.CallNode): void {
    const [first, second] = argumentsOf(call);
    if (!first || !isPlainArgument(first)) return;
    const slicer = SLICERS.get(call.name);
    if (slicer) return this.addGlance(call, first, slicer);
    if (!READS.has(call.name)) return;
    if (second && call.name !== "fetch" && call.name !== "dig")
      return this.addSpanGlance(call, first, second);

    const index = this.sourceOf(first);
    if (!index) {
      this.addGlance(call, first, "glance");
      return this.watchNeighbour(call, first);
    }
    const { program } = this;
    const loop = [...this.loopsAround(call)].find(
      ({ site }) => index.from === "cursor" && site === index.loop,
    );
    if (loop && call.receiver && this.isInInnerTest(call, loop))
      program.wrap(call.receiver, `${loop.run}.reread(`, ")");
    const expectsToMiss = loop?.hasNoTest || (call.name === "fetch" && (second || call.block));
    if (expectsToMiss) return;
    const collection = program.nameOf(call.receiver);
    const miss = isTestedForNil(program, call) ? "tested" : undefined;
    const site = program.addSite(call, { label: program.nameOf(call), collection, index, miss });
    this.watchForMiss(call, first, site);
  }

  /** Ruby raises on most uses of nil, so a look ahead is a fault only where that follows. */
  private watchNeighbour(call: prism.CallNode, position: Node): void {
    const { program } = this;
    const loop = [...this.loopsAround(call)].find(
      ({ cursor, body }) => cursor && offsetFrom(program, cursor, body, position) !== undefined,
    );
    if (!loop?.isCounter || call.name !== "[]" || isTestedForNil(program, call)) return;
    const index = { from: "neighbour", loop: loop.site } as const;
    this.watchForMiss(
      call,
      position,
      program.addSite(call, { label: program.nameOf(call), index, miss: "doubtful" }),
    );
  }

  watchForMiss({ receiver }: { receiver: Node | null }, index: Node, site: number): void {
    this.program.wrap(index, `${RECORDER}.index(${site},${this.program.hold(receiver)},`, ")");
  }

  sourceOf(index: Node): IndexSource | undefined {
    const { program } = this;
    const variable = program.variables.readBy(bare(index));
    for (const { site, body, cursor, offset, element } of this.loopsAround(index)) {
      const fromCursor = cursor && offsetFrom(program, cursor, body, index);
      if (fromCursor !== undefined && fromCursor === offset) return { from: "cursor", loop: site };
      if (variable && variable === element && offsetFrom(program, element, body, index) === 0) {
        return { from: "element", loop: site };
      }
    }
    if (!variable) return undefined;
    const search = this.searchSites.get(program.variables.writeBefore(variable, index) ?? index);
    if (search !== undefined) return { from: "search", search };
    const isParameter = variable.isParameter && variable.scope instanceof prism.DefNode;
    return isParameter && variable.writes.length === 0 ? { from: "parameter" } : undefined;
  }

  drainOf(call: Node): IndexSource | undefined {
    const drain = [...this.loopsAround(call)].find(({ takes }) => takes?.includes(call));
    return drain && { from: "drain", loop: drain.site };
  }

  /** The removal is meant to take several neighbours from one index. */
  repeats(removal: prism.CallNode, index: Node): boolean {
    const { program } = this;
    const inner = innermostLoopOf(program, removal);
    const variable = program.variables.readBy(bare(index));
    const isCounting =
      inner && (isConditionalLoop(inner) || asCall(program.parentOf(inner), COUNTING));
    const isSetInside = (node: Node) => inner !== undefined && isWithin(node, inner);
    if (isCounting && variable && ![variable.firstMention, ...variable.writes].some(isSetInside))
      return true;

    const scope = inner ?? [...program.ancestorsOf(removal)].at(-1)!;
    return nodesIn(...scope.compactChildNodes()).some((node) => {
      const earlier = asCall(node, REMOVALS);
      return (
        earlier &&
        isSamePath(program, earlier.receiver, removal.receiver) &&
        isSamePath(program, argumentsOf(earlier)[0] ?? null, index) &&
        alwaysPrecedes(program, earlier, removal)
      );
    });
  }

  /** `a.delete_at(i) while a[i].zero?` */
  private isInInnerTest(read: Node, outer: Loop): boolean {
    const inner = innermostLoopOf(this.program, read);
    return (
      inner !== undefined &&
      isConditionalLoop(inner) &&
      isWithin(inner, outer.body!) &&
      isWithin(read, inner.predicate)
    );
  }

  /** Innermost first. */
  private *loopsAround(node: Node): Generator<Loop> {
    for (const ancestor of this.program.ancestorsOf(node)) {
      const loop = this.program.loops.get(ancestor);
      if (loop?.body && isWithin(node, loop.body)) yield loop;
    }
  }

  private runWhoseCursorIsIn(...parts: Node[]): string | undefined {
    const mentioned = nodesIn(...parts).map((node) => this.program.variables.readBy(node));
    return [...this.loopsAround(parts[0]!)].find(
      ({ cursor }) => cursor && mentioned.includes(cursor),
    )?.run;
  }

  private addGlance(call: prism.CallNode, place: Node, method: string): void {
    const run = this.runWhoseCursorIsIn(place);
    if (run) this.program.wrap(place, `${run}.${method}(${this.program.hold(call.receiver)},`, ")");
  }

  private addSpanGlance(call: prism.CallNode, start: Node, count: Node): void {
    const { program } = this;
    const run = isPlainArgument(count) && this.runWhoseCursorIsIn(start, count);
    if (!run) return;
    program.wrap(
      count,
      `${run}.glance_span(${program.hold(call.receiver)},${program.hold(start)},`,
      ")",
    );
  }
}
