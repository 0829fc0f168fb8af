// Which value of each variable a step shows. A variable that steers the loop shows where the round
// is: the value that it had at the step. Any other shows what the round has made of it by the next
// step, so that "visit 8" stands beside the sum that includes 8.
import { firstIndexWhere } from "../../search-sorted";
import { contains } from "../../source/file";
import { Exit, Implicit, NO_SITE } from "../events";
import type { LoopVariable } from "../site";
import type { Collection } from "../store/collection";
import { Entry } from "../store/log";
import type { Assignment, Rounds } from "../store/rounds";
import type { Run } from "../store/run";
import { integerOf, objectOf } from "../store/values";
import type { Trace } from "../trace";
import type { Variable } from "../view";

export interface Reading {
  readonly name: string;
  readonly role: Variable["role"];
  readonly value: number;
  readonly steers?: boolean;
  /** The time as of which to preview the value. */
  readonly time: number;
  /** The site that assigned it, or else that of its loop. */
  readonly site: number;
  readonly cursor?: { readonly on: Collection; readonly use: "read" | "column" | "other" };
}

const IMPLICIT = new Map<number, LoopVariable & Pick<Reading, "role">>([
  [Implicit.Accumulator, { name: "accumulator", role: "variable", steers: true, isLocal: true }],
  [Implicit.Result, { name: "result", role: "result", isLocal: true }],
  [Implicit.Value, { name: "value", role: "value" }],
]);

/** At the step at `time`, which the step at `next` follows. Inner loops add their variables. */
export function readingsAt(trace: Trace, run: Run, time: number, next: number): Reading[] {
  const { rounds } = run;
  if (!rounds) return [];
  if (time === run.end && run.exit !== Exit.Rebound) return finalReadings(trace, run, rounds);
  if (time >= (rounds.pausedAt ?? Infinity) || isInUnrecordedLoop(trace, run, time)) return [];
  const byName = new Map<string, Reading>();
  for (let loop: Rounds | undefined = rounds; loop; loop = loop.innerAt(time)) {
    if (time >= (loop.pausedAt ?? Infinity)) return [];
    const round = loop.roundAt(time);
    const readings = read(
      trace,
      loop,
      ({ steers, isLocal }, all) => {
        const isLater = (one: Assignment) =>
          one.isLast ||
          (steers
            ? one.time > time
            : one.time > next || one.round > round + Number(one.site === NO_SITE && !isLocal));
        const last = firstIndexWhere(all.length, (k) => isLater(all[k]!)) - 1;
        return isLocal && all[last]?.round !== round ? -1 : last;
      },
      time,
    );
    for (const reading of readings) {
      const isOwn = loop === rounds || reading.role === "variable";
      const cursor = reading.cursor ?? byName.get(reading.name)?.cursor;
      if (isOwn && reading.role !== "value") byName.set(reading.name, { ...reading, cursor });
    }
  }
  return [...byName.values()];
}

/** What the round at `time` leaves in the variables that it assigns. */
export function assignedInRound(trace: Trace, rounds: Rounds, time: number): Reading[] {
  const round = rounds.roundAt(time);
  const pick = (_: LoopVariable, all: readonly Assignment[]) => {
    const last = firstIndexWhere(all.length, (k) => all[k]!.round > round) - 1;
    const isWrite = ({ site, round: own }: Assignment) =>
      own === round && site !== NO_SITE && site !== rounds.site;
    let position = last;
    while (position >= 0 && all[position]!.round === round && !isWrite(all[position]!)) position--;
    return position >= 0 && isWrite(all[position]!) ? position : -1;
  };
  return read(trace, rounds, pick, time).filter(({ role }) => role === "variable");
}

/** The slots of a collection that a round reads through its variables, in order. */
export function slotsRead(
  readings: readonly Reading[],
  collection: Collection,
  time: number,
): number[] {
  const slots = readings.flatMap(({ cursor, value }) =>
    cursor?.on === collection && cursor.use === "read" ? (integerOf(value) ?? []) : [],
  );
  return [...new Set(slots)].filter((slot) => slot >= 0 && slot < collection.lengthAt(time));
}

/** A loop that was left keeps the variables of its last round. */
function finalReadings(trace: Trace, run: Run, rounds: Rounds): Reading[] {
  const lastRound = rounds.times.length - 1;
  const pick = ({ isLocal }: LoopVariable, all: readonly Assignment[]) => {
    const { round, isLast } = all.at(-1)!;
    const isCurrent =
      rounds.pausedAt === undefined
        ? !isLocal || (run.exit !== Exit.Finished && round === lastRound)
        : isLast && !isLocal;
    return isCurrent ? all.length - 1 : -1;
  };
  return read(trace, rounds, pick, run.end!);
}

/** `pick` gives the position of the assignment to show. */
function read(
  trace: Trace,
  rounds: Rounds,
  pick: (variable: LoopVariable, all: readonly Assignment[]) => number,
  time: number,
): Reading[] {
  const { variables } = trace.siteOf(rounds.site)!;
  // A callback that is written in place names its own accumulator.
  const implicit = [...IMPLICIT].filter(([key]) => !variables || key !== Implicit.Accumulator);
  return [...(variables ?? []).entries(), ...implicit].flatMap(([key, variable]): Reading[] => {
    const all = rounds.assignments.get(key) ?? [];
    const position = all.length > 0 ? pick(variable, all) : -1;
    if (position < 0) return [];
    const { value, time: since } = all[position]!;
    let first = position;
    // Look back for the site that assigned this value. A change inside an object is no new
    // assignment.
    const isRead = ({ site }: Assignment) =>
      site === NO_SITE || site === rounds.site || objectOf(value) !== undefined;
    while (first > 0 && isRead(all[first]!) && all[first - 1]!.value === value) first--;
    const { site, round } = all[first]!;
    // Beside `lo = mid + 1`, a value from the round before would pass for this round's result.
    const isCarriedOver = variable.steers && round < rounds.roundAt(time);
    const on = variable.cursor && rounds.indexed.get(variable.cursor.on);
    return [
      {
        name: variable.name,
        role: IMPLICIT.get(key)?.role ?? "variable",
        value,
        steers: variable.steers,
        time: Math.max(time, since),
        site: site === NO_SITE || isCarriedOver ? rounds.site : site,
        cursor: on && { on, use: variable.cursor.use },
      },
    ];
  });
}

/** Between its own visits, a loop's variables are out of date once an inner loop stops recording. */
function isInUnrecordedLoop(trace: Trace, run: Run, time: number): boolean {
  if (trace.log.entry(time) === Entry.Visit && trace.log.subject(time) === run.id) return false;
  const loop = trace.siteOf(run.site)!;
  return [...trace.pauses].some(
    ([site, since]) => since <= time && site !== run.site && contains(loop, trace.siteOf(site)!),
  );
}
