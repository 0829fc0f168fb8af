import { type Exit, Walk } from "../events";
import type { Collection } from "./collection";
import type { Rounds } from "./rounds";

/** One pass of one loop over one collection. */
export class Run {
  /** The time of its end, once it has one. */
  end: number | undefined;
  exit: Exit | undefined;
  visits = 0;
  changes = 0;
  /** Elements copied to another slot of the collection. */
  moves = 0;
  /** Elements that were removed before their turn. */
  removedEarly = 0;
  /** Known at the end: every element that stayed was visited, and none twice. */
  visitedEachOnce = false;
  /** So far, elements have come as fast as the cursor has used them. */
  isBeingFed = false;
  isEndless = false;
  /** The name of the error that ended it. */
  error: string | undefined;
  /** A collection that the loop built, as `map` does. */
  built: Collection | undefined;
  /** Its variables, unless the loop had used up its share of recorded rounds. */
  rounds: Rounds | undefined;

  constructor(
    readonly id: number,
    readonly site: number,
    readonly collection: Collection,
    /** Null where there is no loop: the run only shows what happened to the collection. */
    readonly walk: Walk | null,
    readonly stride: number,
    readonly label: string,
    /** The time of the first entry that can belong to it. */
    readonly start: number,
    readonly initialLength: number,
  ) {}

  /** Without a cursor, a round is about no slot in particular. */
  get hasCursor(): boolean {
    return this.walk !== Walk.Counted && this.walk !== Walk.Rounds;
  }
}

export function sumOf(runs: readonly Run[], count: (run: Run) => number): number {
  return runs.reduce((sum, run) => sum + count(run), 0);
}
