import { contains } from "../source/file";
import { Exit, NO_SITE, Walk } from "./events";
import type { Collection } from "./store/collection";
import { Entry, NONE } from "./store/log";
import { Rounds } from "./store/rounds";
import { Run } from "./store/run";
import type { Trace } from "./trace";

/** A loop in progress. */
export interface OpenLoop {
  readonly rounds: Rounds;
  /**
   * `walking` is the loop's run over a collection. `counting` is the run made for it if it walks
   * none.
   */
  walking?: Run;
  counting?: Run;
}

/** The latest visit of a run that is following a collection. */
export interface Visited {
  readonly run: Run;
  readonly time: number;
}

/** Loops that a generator or a promise has left hanging are never closed. */
const MOST_OPEN = 256;

/** Replays rounds and variables, and gives a run to each loop that has no cursor to make one. */
export class RoundReplay {
  /** Oldest first. */
  readonly open: OpenLoop[] = [];

  /** `nothing` gives the empty collection of the runs that walk none. */
  constructor(
    private readonly trace: Trace,
    private readonly nothing: () => Collection,
  ) {}

  begin(site: number): OpenLoop {
    const span = this.trace.siteOf(site)!;
    const outer = this.open.findLast(
      ({ rounds }) => rounds.site !== site && contains(this.trace.siteOf(rounds.site)!, span),
    );
    const loop = { rounds: new Rounds(site, outer?.rounds) };
    if (this.open.push(loop) > MOST_OPEN) this.open.shift();
    return loop;
  }

  /** A drain's run opens in the middle of a round. */
  adopt(run: Run): void {
    const loop = this.open.findLast(
      ({ rounds, walking }) => rounds.site === run.site && (!walking || walking.end !== undefined),
    );
    if (!loop || !this.trace.siteOf(run.site)?.visitsLater) return;
    loop.walking = run;
    run.rounds = loop.rounds;
  }

  /**
   * Records the start of a round. Returns true if that also logged a visit, as for a loop with no
   * cursor.
   */
  round(loop: OpenLoop, visited: Visited | undefined): boolean {
    const { log } = this.trace;
    const { site, times } = loop.rounds;
    const visitsLater = this.trace.siteOf(site)!.visitsLater;
    if (visited) (loop.walking = visited.run).rounds = loop.rounds;
    if (visited || (visitsLater && loop.walking)) {
      const isVisited =
        visited && visitsLater !== "always" && visited.time > (times.at(-1) ?? NONE);
      times.push(isVisited ? visited.time : log.length);
      return false;
    }
    if (visitsLater && times.length === 0) {
      times.push(log.add(Entry.Round, NONE, site));
      return false;
    }
    const run = this.countingRunOf(loop);
    times.push(log.add(Entry.Visit, run.id, site));
    run.visits++;
    return true;
  }

  assign({ rounds, walking }: OpenLoop, variable: number, site: number, value: number): void {
    const round = rounds.times.length - 1;
    const earlier = rounds.assignments.get(variable) ?? [];
    // The last values come just after the run's end.
    const end = walking?.exit === Exit.Rebound ? undefined : walking?.end;
    const when = site === NO_SITE ? rounds.times[round]! : (end ?? this.trace.log.length);
    const isLast = rounds.pausedAt !== undefined;
    earlier.push({ isLast, time: Math.max(when, earlier.at(-1)?.time ?? 0), round, site, value });
    rounds.assignments.set(variable, earlier);
  }

  pause({ rounds }: OpenLoop): void {
    rounds.pausedAt ??= this.trace.log.length;
    if (!this.trace.pauses.has(rounds.site)) this.trace.pauses.set(rounds.site, rounds.pausedAt);
  }

  /** Gives the run that this ends, if the loop had no cursor. */
  leave(loop: OpenLoop, exit: Exit, count: number, exitSite: number): Run | undefined {
    const { log } = this.trace;
    const { rounds } = loop;
    if (this.open.includes(loop)) this.open.splice(this.open.lastIndexOf(loop), 1);
    rounds.exitSite = exitSite;
    rounds.end = log.length;
    const run = loop.walking ? loop.counting : this.countingRunOf(loop);
    if (!run) return undefined;
    if (rounds.pausedAt !== undefined) run.visits += Math.max(0, count - rounds.times.length);
    run.exit = exit;
    run.end = log.add(Entry.End, run.id, run.site);
    return run;
  }

  stuck(loop: OpenLoop): void {
    const run =
      loop.walking?.end === undefined && loop.walking ? loop.walking : this.countingRunOf(loop);
    const { log, incidents } = this.trace;
    const visitBefore = (limit: number) => {
      let time = limit - 1;
      while (time > run.start && !(log.entry(time) === Entry.Visit && log.subject(time) === run.id))
        time--;
      return Math.max(time, 0);
    };
    // The round in which the program is stopped has only begun.
    loop.rounds.stoppedAt = visitBefore(log.length);
    const time = visitBefore(loop.rounds.stoppedAt);
    run.isEndless = true;
    const collection = run.collection.id;
    incidents.add({ kind: "endless", run: run.id, collection, cause: time, time, element: NONE });
  }

  /** The program ended with these loops still open. */
  finish(): Run[] {
    return this.open.flatMap((loop) =>
      loop.walking ? (loop.counting ?? []) : this.countingRunOf(loop),
    );
  }

  private countingRunOf(loop: OpenLoop): Run {
    if (loop.counting) return loop.counting;
    const { log, runs } = this.trace;
    const { site, times } = loop.rounds;
    const waiting = times.length === 1 && !loop.walking ? times[0] : undefined;
    const { label, method = label } = this.trace.siteOf(site)!;
    const run = new Run(
      runs.length,
      site,
      this.nothing(),
      Walk.Rounds,
      1,
      method,
      waiting ?? log.length,
      0,
    );
    runs.push(run);
    run.rounds = loop.rounds;
    if (waiting !== undefined) {
      log.makeVisit(waiting, run.id);
      run.visits++;
    }
    return (loop.counting = run);
  }
}
