// Loops that take from one end of a collection: `until q.empty?`, `while job = q.shift`.
import type { Span } from "../../../source/file";
import { Walk } from "../../../trace/events";
import * as prism from "../syntax/tree";
import type { Node } from "../syntax/tree";
import type { CounterCode } from "./counters";
import { isSamePath, READS, REMOVALS } from "./cursor-collection";
import {
  argumentsOf,
  integerOf,
  isConditionalLoop,
  isPlainArgument,
  isWithin,
  nodesIn,
  splitOffset,
} from "./nodes";
import { type Program, RECORDER } from "./program";
import {
  beginRounds,
  type BlockLoop,
  bodyOf,
  encloseLoop,
  headOf,
  innermostLoopOf,
} from "./rounds";

/** The slot that each method looks at or takes. */
const PEEKS = new Map([
  ["first", 0],
  ["last", -1],
]);
const TAKES = new Map([
  ["shift", 0],
  ["pop", -1],
]);

export function instrumentBlockDrain(program: Program, loop: BlockLoop, label: string): boolean {
  const block = loop instanceof prism.CallNode ? loop.block : loop;
  const [take] = block ? takesIn(program, block, [bodyOf(loop)]) : [];
  if (!take || isForOuterLoop(program, loop, take)) return false;
  const head = headOf(program, loop);
  const { run, start, visit } = addDrain(program, loop, [bodyOf(loop)], take, {
    label,
    head,
    walk: Walk.Drain,
  });
  encloseLoop(program, loop, { run, start, finisher: "finish" });
  beginRounds(program, loop, run, visit);
  return true;
}

/** `2.times { a.delete_at(i) }` only repeats a removal at an index that is not its own. */
export function isForOuterLoop(program: Program, loop: Node, take: prism.CallNode): boolean {
  const index = takenSlot(take);
  const variable = index && program.variables.readBy(splitOffset(index).base);
  return (
    variable !== undefined &&
    ![variable.firstMention, ...variable.writes].some((node) => isWithin(node, loop))
  );
}

/** The takes that belong to the loop's own rounds, from a collection that is there before it. */
export function takesIn(program: Program, loop: Node, parts: (Node | null)[]): prism.CallNode[] {
  const isFromOutside = ({ receiver }: prism.CallNode) =>
    nodesIn(receiver).every((node) => {
      const variable = program.variables.of(node);
      return !variable?.scope || !isWithin(variable.firstMention, loop);
    });
  const own = callsIn(parts).filter(
    (call) => innermostLoopOf(program, call) === loop && isFromOutside(call),
  );
  return [...own.filter((call) => takenEnd(call) !== undefined), ...own.filter(takenSlot)];
}

export function addDrain(
  program: Program,
  loop: Node,
  parts: (Node | null)[],
  take: prism.CallNode,
  { label, head, walk }: { label: string; head: Span; walk: Walk },
): CounterCode {
  const end = takenEnd(take);
  const calls = callsIn(parts).filter(({ receiver }) =>
    isSamePath(program, receiver, take.receiver),
  );
  const takes = end === undefined ? [] : calls.filter((call) => takenEnd(call) === end);
  const peeks = end === undefined ? [] : calls.filter((call) => endOf(call, PEEKS, READS) === end);
  const site = program.addSite(loop, { label, collection: program.nameOf(take.receiver), head });
  const takesInTest = isConditionalLoop(loop) && isWithin(take, loop.predicate);
  program.describe(site, { visitsLater: takesInTest ? undefined : "always" });
  const run = program.newLocal();
  program.loops.set(loop, { site, run, body: loop, collection: take.receiver, takes });

  if (end === undefined)
    program.wrap(takenSlot(take)!, `${run}.take_at(${program.hold(take.receiver)},`, ")");
  for (const call of [...takes, ...peeks]) {
    const { receiver } = call;
    if (receiver && !(receiver instanceof prism.SelfNode))
      program.wrap(receiver, `${run}.take(`, ")");
    else program.wrap(call, `${run}.take(self);`, "");
  }
  const start = `${run}=${RECORDER}.drain(${site},"${label}",${walk},${end === -1 ? -1 : 1})`;
  return { run, start, visit: `${run}.round`, end: `${run}.drained` };
}

function callsIn(parts: (Node | null)[]): prism.CallNode[] {
  return nodesIn(...parts).filter((node) => node instanceof prism.CallNode);
}

/** A loop may also pick the slot to take in each round, as in dealing cards at random. */
function takenSlot(call: prism.CallNode): Node | undefined {
  const [index] = argumentsOf(call);
  return REMOVALS.has(call.name) && index && isPlainArgument(index) ? index : undefined;
}

function takenEnd(call: prism.CallNode): number | undefined {
  return endOf(call, TAKES, REMOVALS);
}

function endOf(
  call: prism.CallNode,
  byName: ReadonlyMap<string, number>,
  byIndex: ReadonlySet<string>,
) {
  const values = argumentsOf(call);
  if (values.length === 0) return byName.get(call.name);
  const index = values.length === 1 && byIndex.has(call.name) ? integerOf(values[0]) : undefined;
  return index === 0 || index === -1 ? index : undefined;
}
