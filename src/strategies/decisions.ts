import { Exit, Walk } from "../trace/events";
import { Entry } from "../trace/store/log";
import { isEqual, type Look, type Subject } from "./subject";

/** What the user's body did in the round of one element. Elements go by their first slot. */
export interface Decision {
  readonly removes: number[];
  /** It removed every equal element too, as Ruby's `delete` does. */
  removesEqual?: true;
  readonly inserts: {
    readonly where: "start" | "before" | "after" | "end";
    readonly preview: string;
  }[];
  /** How the element, if it is an object, looks afterwards. */
  becomes?: Look;
  /** It left the loop afterwards: by an error of this name, or by `break` if null. */
  leaves?: string | null;
}

/** The decision in each element's first round, or why the body's changes are not of that simple kind. */
export function readDecisions(subject: Subject): Map<number, Decision> | string {
  const { trace, run, target } = subject;
  const { log } = trace;
  const decisions = new Map<number, Decision>();
  const visits = [...subject.visits()];
  for (const [round, { time, slot }] of visits.entries()) {
    if (slot === undefined || decisions.has(slot)) continue;
    const decision: Decision = { removes: [], inserts: [] };
    const end = visits[round + 1]?.time ?? subject.end;
    for (let version = target.versionAt(time); version < target.versionAt(end); version++) {
      const change = target.changes.at(version);
      if (log.entry(change) === Entry.Rewrite) return "The body rearranges the whole collection.";
      const next = version + 1 < target.changes.length ? target.changes.at(version + 1) : change;
      if (log.entry(change) === Entry.Write && !isSwapAndPop(subject, next))
        return "The body also overwrites elements, and only its removals and insertions can be replayed.";
      if (log.entry(change) === Entry.Splice)
        addSplice(subject, change, slot, log.slot(time), decision);
    }
    decision.becomes = subject.lookOf(subject.elements[slot]!, subject.end + 1);
    const isLast = round === visits.length - 1;
    if (isLast && run.exit !== Exit.Finished) {
      if (!run.error && run.exit === undefined) break;
      decision.leaves = run.error ?? null;
    }
    decisions.set(slot, decision);
  }
  if (run.walk === Walk.Compacting) addCompaction(subject, decisions);
  return decisions;
}

function addSplice(
  subject: Subject,
  time: number,
  own: number,
  cursor: number,
  decision: Decision,
): void {
  const { trace, target } = subject;
  const { log } = trace;
  const slot = log.slot(time);
  for (const element of target.windowAt(time - 1, slot, log.removed(time))) {
    const removed = subject.slotOf(element);
    // Removing by value takes the first equal element, and swap-and-pop takes the last slot.
    const isOwn =
      removed === undefined || isSwapAndPop(subject, time) || isEqual(subject, removed, own);
    if (removed !== undefined && !isOwn) decision.removes.push(removed);
    else if (decision.removes.includes(own)) decision.removesEqual = true;
    else decision.removes.push(own);
  }
  const isAtEnd = slot + log.count(time) === target.lengthAt(time);
  const where =
    isAtEnd && log.removed(time) === 0
      ? "end"
      : slot > cursor
        ? "after"
        : slot === 0 && cursor > 0
          ? "start"
          : "before";
  for (let k = 0; k < log.count(time); k++) {
    decision.inserts.push({ where, preview: trace.previewOf(target, log.item(time) + k, time) });
  }
}

function isSwapAndPop({ trace: { log }, target }: Subject, time: number): boolean {
  const previous = target.versionAt(time) - 2;
  const isPop = log.removed(time) === 1 && log.slot(time) === target.lengthAt(time);
  if (!isPop || previous < 0 || log.entry(target.changes.at(previous)) !== Entry.Write)
    return false;
  const written = log.item(target.changes.at(previous));
  return (
    target.valueOf(written) === target.valueOf(target.windowAt(time - 1, log.slot(time), 1)[0]!)
  );
}

/** `reject!` removes nothing in a round: what its block rejected is what is gone at the end. */
function addCompaction(subject: Subject, decisions: Map<number, Decision>): void {
  const kept = new Set(subject.target.elementsAt(subject.end));
  for (const [slot, decision] of decisions)
    if (!kept.has(subject.elements[slot]!)) decision.removes.push(slot);
}
