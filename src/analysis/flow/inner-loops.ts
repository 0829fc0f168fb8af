// A loop inside the code being run is unrolled: no round, one round, and a second one for the
// paths on which the first changed the watched collection, which shows a change that repeats.
import type { Code, Loop } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { counterOf } from "../loops/counter";
import { add, withoutNegation } from "./arithmetic";
import { search } from "./calls";
import { editOf } from "./change";
import { evaluateOn, splitAll } from "./operands";
import { matchedIn } from "./matching";
import { loopKeys, type Path, type PathCondition, variableKey } from "./path";
import { readName } from "./places";
import type { SymbolicRun } from "./run";
import { cursorOf, ONE, progressOf, resultOf, slotOf, type Term, unknown } from "../../ir/term";

export function evaluateInnerLoop(loop: Loop, path: Path, run: SymbolicRun): Path[] {
  const { drive } = loop;
  // One level down a recursion, the same loop walks another collection.
  if (loop === run.watch?.loop) return path.with(unknown());
  if (drive.by === "test") return unroll(loop, placeCounter(loop, path, run), run).finished;
  const source = drive.by === "count" ? drive.limit : drive.collection;
  return run.merge(run.evaluate(source, path)).flatMap((start) => {
    const collection = start.value;
    start.stored.set(loopKeys(loop).collection, collection);
    const { finished, results } = unroll(loop, start, run);
    return finished.flatMap((end) => end.with(finish(loop, collection, results, end, run)));
  });
}

/** What the body gave on one path, and what that path had assumed. */
interface Result {
  readonly value: Term;
  readonly assumed: readonly PathCondition[];
  readonly truth: boolean | undefined;
}

function unroll(
  loop: Loop,
  start: Path,
  run: SymbolicRun,
): { finished: Path[]; results: Result[] } {
  const { drive } = loop;
  const mark = run.jumped.length;
  const { isDeferred, changes } = start;
  const finished: Path[] = [];
  const results: Result[] = [];
  const enter = (paths: Path[], isFirst: boolean): Path[] => {
    if (drive.by !== "test") finished.push(...paths.map((path) => path.fork()));
    if (drive.by !== "test" || (isFirst && !drive.testsFirst)) return paths;
    const tested = evaluateOn(drive.test, paths, run);
    // What the test said in one round does not bind the next.
    if (!isFirst) for (const path of tested) path.forget(path.value);
    const [passed, failed] = splitAll(tested);
    // A symbolic counter always passes the test, but the real loop ends, so add a path that leaves
    // it.
    const isAnyRound = failed.length === 0 && drive.test.kind !== "constant" && !isFirst;
    finished.push(
      ...(isAnyRound && counterOf(run.program, loop) ? passed.map((path) => path.fork()) : failed),
    );
    return run.merge(passed);
  };
  const round = (paths: Path[]): Path[] => {
    const ended = runBody(loop, paths, run);
    for (const path of drive.by === "elements" && !drive.walker.isForEffect ? ended : []) {
      const { value, assumed } = path;
      results.push({ value, assumed: [...assumed.values()], truth: path.truthOf(value) });
    }
    if (drive.by === "elements" && drive.isAsync)
      for (const path of ended) path.isDeferred = isDeferred;
    const [going, stopped] = byCallbackResult(loop, ended);
    finished.push(...stopped);
    const updated =
      drive.by === "test" && drive.update ? evaluateOn(drive.update, going, run) : going;
    const countsDown = counterOf(run.program, loop)?.direction === -1;
    return run.merge(countsDown ? updated.map((path) => placeCounter(loop, path, run)) : updated);
  };

  run.innerLoops.push(loop);
  const afterOne = enter(round(enter([start], true)), false);
  const repeating = afterOne.filter((path) => path.changes.length > changes.length && run.spend());
  enter(round(repeating), false);
  run.innerLoops.pop();
  return { finished: run.merge([...finished, ...run.arrivals(loop.exit, mark)]), results };
}

export function runBody(loop: Loop, paths: readonly Path[], run: SymbolicRun): Path[] {
  const mark = run.jumped.length;
  return [...evaluateOn(loop.body, paths, run), ...run.arrivals(loop.next, mark)];
}

/**
 * Splits paths by whether the callback's result stops `find` or `every`. If that is unknown, a path
 * that changed the collection is assumed to stop, to avoid a false warning.
 */
export function byCallbackResult({ drive }: Loop, paths: Path[]): [going: Path[], stopped: Path[]] {
  const stopsOn = drive.by === "elements" ? drive.walker.stopsOn : undefined;
  if (stopsOn === undefined) return [paths, []];
  const goesOn = (path: Path) => {
    const truth = path.truthOf(path.value);
    return truth === undefined ? path.changes.length === 0 : truth !== stopsOn;
  };
  const stopped = paths.filter((path) => path.truthOf(path.value) !== !stopsOn);
  return [paths.filter(goesOn), stopped.map((path) => path.fork())];
}

/** Sets the loop's own counter to "some slot from its lower end upwards", to stand for any round. */
function placeCounter(loop: Loop, path: Path, run: SymbolicRun): Path {
  const counter = counterOf(run.program, loop);
  if (counter?.place.kind !== "name") return path;
  const key = variableKey(variableOf(counter.place));
  if (run.watch?.places?.includes(key)) return path;
  const lowest =
    counter.direction > 0
      ? readName(counter.place, path, run)
      : lowerEnd(counter.bound, counter.isStrict, path, run);
  path.stored.set(key, add(lowest, progressOf(loop)));
  return path;
}

function lowerEnd(bound: Code | null, isStrict: boolean, path: Path, run: SymbolicRun): Term {
  const value = (bound && run.evaluate(bound, path.fork())[0]?.value) ?? unknown();
  return isStrict ? add(value, ONE) : value;
}

/** Records the removal of a method such as `reject!`, and gives the method's result. */
function finish(
  loop: Loop,
  collection: Term,
  results: readonly Result[],
  path: Path,
  run: SymbolicRun,
): Term {
  const { drive, label } = loop;
  if (drive.by !== "elements") return unknown();
  const sought = pickedOut(results, !drive.walker.keeps, slotOf(collection, cursorOf(loop)));
  const values = results.map(({ value }) => value);
  const site = run.siteKey(loop);
  if (drive.mutator) {
    const edit = editOf(drive.mutator.effect, collection, sought ? [sought] : []);
    run.record(path, { code: loop, name: label, collection }, edit);
  }
  if (drive.derivation) {
    const element = values.findLast(({ kind }) => kind !== "constant");
    const key = `copy${site}(${collection.key})`;
    return {
      kind: "copy",
      of: collection,
      how: drive.derivation,
      code: loop,
      site: run.siteOf(loop),
      element,
      key,
    };
  }
  if (run.program.library.searches.has(label)) return search(loop, collection, sought, path, run);
  if (sought && run.program.library.finders.has(label)) return sought;
  return resultOf(label, [collection, ...values], site, loop);
}

/** The value that a callback searches for: `item` in `(one) => one.id === item.id`. */
function pickedOut(results: readonly Result[], answer: boolean, candidate: Term): Term | null {
  const matches = results
    .filter(({ truth }) => truth !== !answer)
    .map(({ value, assumed }) => {
      const [test, isNegated] = withoutNegation(value);
      return matchedIn([...assumed, { test, holds: answer !== isNegated }], candidate);
    });
  return matches.includes(null) ? null : (matches[0] ?? null);
}
