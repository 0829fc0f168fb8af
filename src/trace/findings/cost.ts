import type { LimitName } from "../../sandbox/limits";
import { Walk } from "../events";
import { NONE } from "../store/log";
import type { Watch } from "./watch";

const FEWEST_MOVES_WORTH_A_NOTE = 100_000;
const MOVES_PER_ELEMENT_WORTH_A_NOTE = 20;

const FEWEST_ROUNDS_TO_BE_ENDLESS = 4;
// A run also meets the time limit when one round hangs, so more rounds are needed to call it
// endless.
const FEWEST_ROUNDS_TO_BE_ENDLESS_IN_TIME = 200;
const LARGEST_SHARE_OF_LAST_ROUND = 0.75;

/** Notes `quadratic` at the end of a run. */
export function judgeCost(watch: Watch, time: number): void {
  const { run, feeding, shrankAt } = watch;
  // Engines take from the front of a queue without moving the rest.
  if (run.walk === Walk.Drain || run.walk === Walk.CountedDrain) return;
  const size = Math.max(run.initialLength, watch.collection.length);
  if (run.moves < Math.max(FEWEST_MOVES_WORTH_A_NOTE, MOVES_PER_ELEMENT_WORTH_A_NOTE * size))
    return;
  const cause = shrankAt === NONE ? feeding.causeTime : shrankAt;
  if (cause !== NONE) watch.report("quadratic", cause, time, NONE);
}

/** Finds `endless` in a run that was still going when the program met a limit at `time`. */
export function judgeEndless(watch: Watch, limit: LimitName, time: number): void {
  const { run, cursor, feeding } = watch;
  if (limit === "cancelled" || !run.isBeingFed) return;
  const fewest =
    limit === "time" ? FEWEST_ROUNDS_TO_BE_ENDLESS_IN_TIME : FEWEST_ROUNDS_TO_BE_ENDLESS;
  const isStuckInOneRound = time - cursor.since > LARGEST_SHARE_OF_LAST_ROUND * (time - run.start);
  if (run.visits < fewest || isStuckInOneRound) return;
  run.isEndless = true;
  watch.report("endless", feeding.causeTime, feeding.causeTime, NONE);
}
