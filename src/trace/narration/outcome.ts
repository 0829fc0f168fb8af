import { Exit } from "../events";
import { type Run, sumOf } from "../store/run";
import type { Trace } from "../trace";
import type { Sentence, Verdict } from "../view";
import { collectionName, counted } from "./words";

/** What happened in runs that took steps, reached their end and have no finding. */
export function tellOutcome(trace: Trace, runs: readonly Run[]): Verdict {
  const rebound = runs.find((run) => run.exit === Exit.Rebound);
  if (rebound) {
    const name = collectionName(trace.nameOf(rebound.collection, rebound));
    return {
      conclusion: "inconclusive",
      headline: [name, " was given another collection while the loop ran"],
      details: [
        [
          "Elements are not followed from one collection to the next, so a skip would not show here.",
        ],
      ],
    };
  }
  const removedEarly = sumOf(runs, (run) => run.removedEarly);
  const isComplete = removedEarly === 0 && runs.every((run) => run.visitedEachOnce);
  const headline = isComplete
    ? "Every element was visited once"
    : "No change made the loop skip or repeat an element";
  return {
    conclusion: "clean",
    headline: [headline],
    details: [tellChanges(trace, runs), ...tellUnvisited(trace, runs, removedEarly)],
  };
}

function tellChanges(trace: Trace, runs: readonly Run[]): Sentence {
  const changed = runs.find((run) => run.changes > 0);
  if (!changed) return ["Nothing changed a collection while a loop was walking it."];
  const changes = sumOf(runs, (run) => (run.site === changed.site ? run.changes : 0));
  const name = collectionName(trace.nameOf(changed.collection, changed));
  return ["The cursor stayed in step through ", counted(changes, "change"), " to ", name, "."];
}

function tellUnvisited(trace: Trace, runs: readonly Run[], removedEarly: number): Sentence[] {
  const reasons = [];
  if (removedEarly > 0) {
    reasons.push(
      `${counted(removedEarly, "element")} ${removedEarly === 1 ? "was removed before its" : "were removed before their"} turn.`,
    );
  }
  const partial = runs.find((run) => !run.visitedEachOnce && run.visits > 0);
  if (partial) {
    const loop = `The loop on line ${trace.placeOfLoop(partial)?.line}`;
    const visits = `${counted(partial.visits, "visit")} to ${counted(partial.initialLength, "element")}`;
    const why =
      partial.exit === Exit.Finished
        ? "its own range and stride decide that"
        : "it is left before its end";
    reasons.push(`${loop} makes ${visits}: ${why}.`);
  }
  return reasons.map((reason) => [reason]);
}
