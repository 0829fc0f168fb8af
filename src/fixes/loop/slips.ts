// The two slips in a loop that changes nothing: a bound one too far, and an index that never moves.
import type { Branch, Code, Jump } from "../../ir/code";
import { encloses, functionOf, numberIn } from "../../ir/tree";
import { callsIn, effectOf, findAll, isSamePath, offsetOf, stepsOf, valueOf } from "./code";
import { effectOfJump, jumpsIn, restOfRound, runsWhenever, statementsOf } from "./flow";
import type { FaultyLoop } from "./model";
import { distanceFromCursor } from "./removals";

export interface Overrun {
  /** What gives the highest index: the bound going up, and the start going down. */
  readonly limit: Code;
  /** The index takes the limit's value, and the limit is the length: `<=` for `<`. */
  readonly isInclusiveLength: boolean;
  /** How far beyond the index the body reads: 1 for `a[i + 1]`. */
  readonly margin: number;
}

/**
 * Null unless the last round reads just one slot beyond the end. `lowestNumber` is where a range
 * starts, which the IR does not keep.
 */
export function planOverrun(loop: FaultyLoop, lowestNumber = 0): Overrun | null {
  const { rule, head, removals, via } = loop;
  const { counter, stride, index } = head;
  const { drive } = head.loop;
  if (rule !== "past-end" || removals.length > 0 || via || !head.collection) return null;
  const start = index?.writes.findLast(({ last }) => last < head.loop.first)?.value;
  const limit = drive.by === "count" ? drive.limit : stride > 0 ? counter?.bound : start;
  const reads = findAll(head.body, () => true)
    .filter((code) => code.kind === "slot")
    .filter(({ object }) => isSamePath(object, head.collection));
  const offsets = reads.flatMap((read) => distanceFromCursor(loop, read.index) ?? []);
  // A loop from 1 to the length that never reads the first element probably has the wrong start,
  // not the wrong end.
  const lowest = drive.by === "count" ? lowestNumber : numberIn(start);
  const countsFromOne = stride > 0 && (lowest ?? 0) > 0;
  if (countsFromOne && Math.min(...offsets) === 0 && !readsFirst(loop)) return null;
  if (!limit || offsets.length === 0) return null;
  const isInclusive = drive.by === "count" ? drive.isInclusive : stride < 0 || !counter!.isStrict;
  const { base, offset } = offsetOf(valueOf(limit));
  const beyondLength = offset + offsetOf(valueOf(base)).offset;
  const margin = Math.max(...offsets);
  if (beyondLength + Number(isInclusive) + margin !== 1) return null;
  return { limit, isInclusiveLength: isInclusive && beyondLength === 0 && stride > 0, margin };
}

/** The code ahead of the loop, or its body, reads the first slot by its number. */
function readsFirst({ head }: FaultyLoop): boolean {
  const isFirst = (code: Code) =>
    code.kind === "slot" && numberIn(code.index) === 0 && isSamePath(code.object, head.collection);
  return findAll(functionOf(head.loop), isFirst).length > 0;
}

/** `limit`, one lower. */
export function loweredLimit({ file }: FaultyLoop, { limit }: Overrun): string {
  const { base, offset } = offsetOf(limit);
  const text = file.text.slice(base.start, base.end);
  return offset === 1 ? text : `${text} ${offset > 1 ? "+" : "-"} ${Math.abs(offset - 1)}`;
}

/** Where a round goes on to the next without having moved the index or removed an element. */
export interface Stall {
  readonly jumps: readonly Jump[];
  readonly atEnd: boolean;
  /**
   * An `if` that ends the body and holds all the progress. The missing step goes into its `else`.
   */
  readonly orElse: Branch | null;
}

export function planAdvance({ rule, head, removals, via }: FaultyLoop): Stall | null {
  const { body, counter, index } = head;
  const adds = callsIn(body).some(
    (call) =>
      /^(append|prepend|insert)/.test(effectOf(call) ?? "") &&
      isSamePath(call.receiver, head.collection),
  );
  if (rule !== "endless" || counter?.stepsIn !== "body" || via || adds) return null;
  const steps = stepsOf(index, body).map(({ code }) => code);
  const progress = [...steps, ...removals.map(({ code }) => code)];
  const hasProgressed = (jump: Jump) =>
    progress.some(
      (code) =>
        restOfRound(head, code).jump === jump ||
        (code.last < jump.first && runsWhenever(body, code)),
    );
  const jumps = jumpsIn(body).filter(
    (jump) => effectOfJump(head, jump) === "next" && !hasProgressed(jump),
  );
  const atEnd = progress.every((code) => restOfRound(head, code).jump !== null);
  const last = statementsOf(body).at(-1);
  const holdsAllProgress = ({ ifTrue, ifFalse }: Branch) =>
    !!ifTrue &&
    progress.every((code) => encloses(ifTrue, code)) &&
    (!ifFalse || statementsOf(ifFalse).length === 0);
  const orElse = !atEnd && last?.kind === "branch" && holdsAllProgress(last) ? last : null;
  return atEnd || orElse || jumps.length > 0 ? { jumps, atEnd, orElse } : null;
}
