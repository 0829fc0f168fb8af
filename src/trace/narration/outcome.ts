import { Exit, Walk } from "../events";
import { type Run, sumOf } from "../store/run";
import type { Trace } from "../trace";
import type { Sentence, Verdict } from "../view";
import { notationOf } from "../views/notation";
import { readingsAt } from "../views/readings";
import { Timeline } from "../views/timeline";
import { previewOf } from "../views/variables";
import { changesLength, tellCause } from "./ends";
import { collectionName, counted, fitted, value } from "./words";

const MOST_RESULTS = 4;
const MOST_ELEMENTS = 20;
/** Beyond this, finding out what a run draws takes longer than the sentence is worth. */
const LONGEST_RUN = 100_000;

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
  const walks = runs.filter((run) => run.hasCursor);
  const main = runs.reduce((a, b) =>
    b.visits > 0 && (a.visits === 0 || b.start < a.start) ? b : a,
  );
  const lost = runs.find((run) => shiftsWithoutCursor(trace, run));
  if (lost) {
    return {
      conclusion: "inconclusive",
      headline: tellRounds(trace, lost, runs),
      details: [
        [
          "It moves elements, but has no cursor that the trace can follow, so a skip would not show here.",
        ],
      ],
    };
  }
  const removedEarly = sumOf(walks, (run) => run.removedEarly);
  const isComplete =
    main.hasCursor && removedEarly === 0 && walks.every((run) => run.visitedEachOnce);
  const shifts = walks.some(
    (run) => run.walk === null || changesLength(trace, run, run.collection),
  );
  if (isComplete || shifts) {
    return {
      conclusion: "clean",
      headline: [
        isComplete
          ? "Every element was visited once"
          : "No change made the loop skip or repeat an element",
      ],
      details: [
        ...tellChanges(trace, walks),
        ...tellUnvisited(trace, walks, removedEarly),
        ...tellResults(trace, main),
      ],
    };
  }
  return {
    conclusion: "clean",
    headline: tellRounds(trace, main, runs),
    details: tellResults(trace, main),
  };
}

function tellRounds(trace: Trace, run: Run, runs: readonly Run[]): Sentence {
  const isRepeated = runs.some((other) => other !== run && other.site === run.site);
  const subject = isRepeated ? "The loop's first run took" : "The loop ran";
  const rounds = `${subject} ${counted(run.visits, "round")}`;
  if (run.end === undefined) return [`${rounds} and was never taken further`];
  const cause = tellCause(trace, run);
  return cause.length > 0 ? [`${rounds} and ended`, ...cause] : [rounds];
}

/** What the loop leaves in the collection that it walks and in its variables, and what it gives. */
function tellResults(trace: Trace, run: Run): Sentence[] {
  const { end } = run;
  if (end === undefined || end - run.start > LONGEST_RUN) return [];
  const timeline = new Timeline(trace, run);
  const { walked } = timeline;
  const isChanged =
    walked &&
    end < timeline.pausedAt &&
    [walked, ...trace.collections.filter((one) => timeline.isGridRow(one))].some(
      (one) => one.versionAt(end) > one.versionAt(run.start - 1),
    );
  const readings = readingsAt(trace, run, end, Infinity).filter(({ role }) => role !== "result");
  const name = walked && timeline.nameOf(walked);
  const results = [
    ...(isChanged
      ? [[collectionName(name!), " is ", value(notationOf(trace, walked, end, MOST_ELEMENTS))]]
      : []),
    ...readings
      .filter(
        (reading) => !isChanged || (reading.name !== name && !reading.cursor && !reading.steers),
      )
      .slice(-MOST_RESULTS)
      .map((reading) => [
        ...(reading.role === "value" ? ["the loop gives "] : [{ code: reading.name }, " is "]),
        value(previewOf(timeline, reading)),
      ]),
  ];
  const parts = results.flatMap((result, k) => [k === 0 ? "At the end, " : ", ", ...result]);
  return parts.length > 0 ? [fitted([...parts, "."])] : [];
}

/** The loop names a collection that could not be followed, or one that it indexes changes length. */
function shiftsWithoutCursor(trace: Trace, run: Run): boolean {
  if (run.walk !== Walk.Rounds) return false;
  const { collection, indexed = [] } = trace.siteOf(run.site)!;
  const followed = [...run.rounds!.indexed.values()];
  const isUnfollowed = collection !== undefined || followed.length < indexed.length;
  return (isUnfollowed ? trace.collections : followed).some((one) =>
    changesLength(trace, run, one, true),
  );
}

function tellChanges(trace: Trace, runs: readonly Run[]): Sentence[] {
  const changed = runs.find((run) => run.changes > 0);
  if (!changed) return [];
  const changes = sumOf(runs, (run) => (run.site === changed.site ? run.changes : 0));
  const name = collectionName(trace.nameOf(changed.collection, changed));
  return [["The cursor stayed in step through ", counted(changes, "change"), " to ", name, "."]];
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
