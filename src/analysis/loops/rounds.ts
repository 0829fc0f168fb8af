// Runs one round of a loop, standing for any of its rounds.
import { add, numberOf } from "../flow/arithmetic";
import type { Change } from "../flow/change";
import { evaluate } from "../flow/evaluate";
import { evaluateOn, splitAll } from "../flow/operands";
import { byCallbackResult, runBody } from "../flow/inner-loops";
import { type CallContext, valueAt } from "../flow/origins";
import { loopKeys, Path, variableKey } from "../flow/path";
import { SymbolicRun, type Watch } from "../flow/run";
import { cursorOf, fieldOf, isSame, type Term } from "../../ir/term";
import type { Assign, Code, Field, Jump, Loop, Name } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { numberIn, partsWhere, precedes, regionOf } from "../../ir/tree";
import { type Counter, counterOf, isPlace } from "./counter";
import { screenOf } from "./screening";

/** One way through the body. */
export interface Round {
  readonly changes: readonly Change[];
  /** Another round can follow. */
  readonly goesOn: boolean;
  /** How far the cursor has moved when the next round begins; null where that is not known. */
  readonly advance: number | null;
  /** The same as a term, for a stride such as `i += size`. */
  readonly step?: Term;
  /**
   * The loop's bound may differ in the next round: it is the current length, or the body changed
   * it.
   */
  readonly hasBoundMoved: boolean;
  readonly hasSteppedBack: boolean;
  /** What the body gives to `map`. */
  readonly result: Term;
}

export interface Rounds {
  readonly rounds: readonly Round[];
  readonly run: SymbolicRun;
}

export function runRound(loop: Loop, context: CallContext, about: Watch): Rounds {
  const { drive, body } = loop;
  const { program, caller } = context;
  const watch = {
    ...about,
    concerns: (change: Code) => screenOf(program, loop).concernsHelper(change),
  };
  if (drive.by === "test") return runTestedRound(loop, drive, context, watch);
  const run = new SymbolicRun(program, body, { ...watch, loop }, caller);
  const path = new Path();
  if (drive.by === "elements" && watch.visit)
    path.stored.set(loopKeys(loop).collection, watch.visit.walked);
  for (const [key, start] of roundCountersOf(loop, context))
    path.stored.set(key, add(cursorOf(loop), start));
  const [going, stopped] = byCallbackResult(loop, runBody(loop, [path], run));
  const advance = drive.by === "count" ? drive.stride : drive.walker.direction;
  const hasBoundMoved = drive.by === "elements" && drive.walker.length === "live";
  const rounds = run
    .merge(going)
    .map((end) => roundOf(end, !endsNextRound(end, run), advance, hasBoundMoved));
  return { rounds: [...rounds, ...leavingRounds(stopped, run)], run };
}

/** Variables that count the rounds by hand, with their first values: they move with the cursor. */
function roundCountersOf(loop: Loop, context: CallContext): [key: string, start: Term][] {
  const { drive, body } = loop;
  if (drive.by !== "elements" || drive.walker.direction < 0) return [];
  const [jump] = partsWhere(body, (code): code is Jump => code.kind === "jump");
  const steps = partsWhere(
    body,
    (code): code is Assign => code.kind === "assign" && code.operator === "+",
  );
  return steps.flatMap((step) => {
    const { target, value } = step;
    const isInEveryRound = regionOf(step) === body && !(jump && precedes(jump, step));
    if (target.kind !== "name" || numberIn(value) !== 1 || !isInEveryRound) return [];
    const variable = variableOf(target);
    const start = valueAt(target, loop, context);
    return variable.writes.length === 2 && numberOf(start) !== null
      ? [[variableKey(variable), start]]
      : [];
  });
}

function runTestedRound(
  loop: Loop,
  { test, update, testsFirst }: Loop["drive"] & { by: "test" },
  context: CallContext,
  watch: Watch,
): Rounds {
  const counter = counterOf(context.program, loop);
  const keyOf = (place: Name | Field) => placeKey(place, test, context);
  const cursorPlace = counter && keyOf(counter.place);
  const places = [...partsWhere(test, isPlace).map(keyOf), ...(cursorPlace ? [cursorPlace] : [])];
  const run = new SymbolicRun(
    context.program,
    test,
    { ...watch, loop, places, cursorPlace },
    context.caller,
  );
  const cursor = cursorOf(loop);
  const path = new Path();
  if (cursorPlace) path.stored.set(cursorPlace, beforeTest(counter, cursor, path, run));
  const starts = testsFirst ? run.merge(splitAll(evaluate(test, path, run))[0]) : [path];
  const bound = boundOn(starts[0], counter, run);
  for (const start of starts) {
    start.hasSteppedBack = false;
    // Only the body's own tests count as guards of its changes.
    start.assumed.clear();
  }

  let ends = run.merge(runBody(loop, starts, run));
  if (update) ends = evaluateOn(update, ends, run);
  const [going, stopped] = testAgain(test, ends, run);
  const rounds = going.map((end) => {
    const next = cursorPlace ? end.stored.get(cursorPlace) : undefined;
    const hasBoundMoved = !isSame(bound, boundOn(end, counter, run));
    const step = next && add(next, cursor, -1);
    return { ...roundOf(end, !endsNextRound(end, run), numberOf(step), hasBoundMoved), step };
  });
  return { rounds: [...rounds, ...leavingRounds(stopped, run)], run };
}

/** In `while (i--)` the test moves the counter: the cursor is what the body then sees. */
function beforeTest(counter: Counter, cursor: Term, path: Path, run: SymbolicRun): Term {
  const { drive } = run.watch!.loop!;
  const place = run.watch!.cursorPlace!;
  if (drive.by !== "test" || !drive.testsFirst || counter.place.parent?.kind !== "assign")
    return cursor;
  const trial = path.fork();
  trial.stored.set(place, cursor);
  const moved = evaluate(drive.test, trial, new SymbolicRun(run.program, run.point))[0]?.stored.get(
    place,
  );
  return moved ? add(cursor, add(moved, cursor, -1), -1) : cursor;
}

/** A path ends the loop if it has made the test false, as by setting a flag. */
function testAgain(
  test: Code,
  ends: readonly Path[],
  run: SymbolicRun,
): [going: Path[], stopped: Path[]] {
  const going: Path[] = [];
  const stopped: Path[] = [];
  const quiet = new SymbolicRun(run.program, run.point, run.watch, run.caller);
  for (const end of ends) {
    const [passed] = splitAll(evaluate(test, end.fork(), quiet));
    if (passed[0]) going.push(passed[0]);
    else stopped.push(end);
  }
  return [going, stopped];
}

/** After `found = true`, a body that begins with `if (found) break` or `return` does no more. */
function endsNextRound(
  { changes, stored }: Path,
  { program, point, watch, caller }: SymbolicRun,
): boolean {
  const flags = [...stored].filter(
    ([, value]) => value.kind === "constant" && value.value !== null,
  );
  if (changes.length === 0 || flags.length === 0) return false;
  const next = new Path(new Map(flags));
  const run = new SymbolicRun(program, point, watch, caller);
  const going = runBody(watch!.loop!, [next], run);
  const isInert = run.changes.length + run.outsideCalls.length === 0;
  return isInert && (going.length === 0 || run.guardsMet === 0);
}

function boundOn(
  path: Path | undefined,
  counter: Counter | undefined,
  run: SymbolicRun,
): Term | undefined {
  if (!path || !counter?.bound) return undefined;
  const quiet = new SymbolicRun(run.program, run.point, run.watch, run.caller);
  return evaluate(counter.bound, path.fork(), quiet)[0]?.value;
}

function placeKey(place: Name | Field, point: Code, context: CallContext): string {
  if (place.kind === "name") return variableKey(variableOf(place));
  return fieldOf(valueAt(place.object, point, context), place.name).key;
}

function leavingRounds(stopped: readonly Path[], run: SymbolicRun): Round[] {
  const paths = [...stopped, ...run.jumped.map(({ path }) => path)];
  return paths.map((end) => roundOf(end, false, null, false));
}

function roundOf(
  end: Path,
  goesOn: boolean,
  advance: number | null,
  hasBoundMoved: boolean,
): Round {
  const { changes, hasSteppedBack, value } = end;
  return { changes, goesOn, advance, hasBoundMoved, hasSteppedBack, result: value };
}
