// Runs code on terms instead of values, down both arms of every test that it cannot decide.
//
// A rule asks what one round of a loop does to one collection: where it shifts, whether the
// cursor makes up for that, and whether the loop goes on. The answers depend on each other (the
// path that removes is the one that steps back), so paths are kept apart. They are merged again
// as soon as they agree on the watched collection and cursor, which keeps a run about linear.
import { evaluateOn, splitAll, withValues } from "./operands";
import { importedValue } from "./origins";
import type { Attempt, Branch, Code, Fresh, Pause, Sequence } from "../../ir/code";
import { OPAQUE } from "../../ir/build";
import { operate } from "./arithmetic";
import { evaluateCall } from "./calls";
import { editOf } from "./change";
import { evaluateInnerLoop } from "./inner-loops";
import type { Path } from "./path";
import { argumentValue, evaluateAssign, givenValue, readField, readName, readSlot } from "./places";
import type { SymbolicRun } from "./run";
import { constant, NOTHING, selfOf, type Term, unknown } from "../../ir/term";

/** Gives the paths that reach the end of the code; each holds its value. May change `path`. */
export function evaluate(code: Code, path: Path, run: SymbolicRun): Path[] {
  if (!run.proceed()) return path.with(unknown());
  switch (code.kind) {
    case "constant":
      return path.with(constant(code.value));
    case "import":
      return path.with(importedValue(code, run.program));
    case "name":
      return path.with(readName(code, path, run));
    case "argument":
      return path.with(argumentValue(code, run));
    case "given":
      return path.with(givenValue(code, path, run));
    case "function":
      return path.with({ kind: "function", fn: code, key: `function${code.first};` });
    case "field":
      return evaluate(code.object, path, run).flatMap((next) => readField(code, next, run));
    case "slot":
      return withValues([code.object, code.index], path, run, (next, [object, index]) =>
        next.with(readSlot(code, object!, index!, next, run)),
      );
    case "fresh":
      return withValues(code.items, path, run, (next, items) => next.with(made(code, items, run)));
    case "repeat":
      return withValues([code.collection, code.value], path, run, (next, [list]) =>
        next.with(list!),
      );
    case "operation":
      return withValues(code.operands, path, run, (next, operands) =>
        next.with(code.operator === OPAQUE ? unknown() : operate(code.operator, operands)),
      );
    case "assign":
      return evaluateAssign(code, path, run);
    case "call":
      return evaluateCall(code, path, run);
    case "sequence":
      return evaluateSequence(code, path, run);
    case "branch":
      return evaluateBranch(code, path, run);
    case "attempt":
      return evaluateAttempt(code, path, run);
    case "pause":
      return evaluate(code.value, path, run).flatMap((next) => resume(code, next, run));
    case "loop":
      return evaluateInnerLoop(code, path, run);
    case "jump":
      for (const next of evaluate(code.value, path, run))
        run.jumped.push({ path: next, to: code.to });
      return [];
  }
}

function made(code: Fresh, items: readonly Term[], run: SymbolicRun): Term {
  if (code.cls) return selfOf(code.cls);
  return { kind: "made", code, items, site: run.siteOf(code), key: `new${run.siteKey(code)}` };
}

function evaluateSequence({ items, exit }: Sequence, path: Path, run: SymbolicRun): Path[] {
  const mark = run.jumped.length;
  let paths = path.with(NOTHING);
  for (const item of items) paths = evaluateOn(item, run.merge(paths), run);
  return exit ? [...paths, ...run.arrivals(exit, mark)] : paths;
}

function evaluateBranch({ test, ifTrue, ifFalse }: Branch, path: Path, run: SymbolicRun): Path[] {
  const tested = evaluate(test, path, run);
  // The watched collection exists, so `lists[key] || []` gives it.
  const isWatched = tested.length === 1 && run.isWatched(tested[0]!.value);
  const [passed, failed] = isWatched ? [tested, []] : splitAll(tested);
  if (passed.length > 0 && failed.length > 0) run.guardsMet++;
  return [
    ...(ifTrue ? evaluateOn(ifTrue, run.merge(passed), run) : passed),
    ...(ifFalse ? evaluateOn(ifFalse, run.merge(failed), run) : failed),
  ];
}

/** A `try`. An error from unknown code is assumed to be thrown before the body changes anything. */
function evaluateAttempt(
  { body, rescues, cleanup }: Attempt,
  path: Path,
  run: SymbolicRun,
): Path[] {
  const mark = run.jumped.length;
  const failedAtOnce = path.fork();
  const paths = evaluate(body, path, run);
  const failed = rescues.length > 0 ? run.merge([failedAtOnce, ...run.arrivals(null, mark)]) : [];
  for (const rescue of rescues) {
    paths.push(...failed.flatMap((start) => evaluate(rescue, start.fork(), run)));
  }
  if (!cleanup) return paths;
  for (const { path: leaving, to } of run.jumped.splice(mark)) {
    const { value } = leaving;
    for (const next of evaluate(cleanup, leaving, run))
      run.jumped.push({ path: next.with(value)[0]!, to });
  }
  return evaluateOn(cleanup, run.merge(paths), run);
}

/** Each `yield` counts as an append to this collection, since the caller may keep the values. */
export const YIELDED: Term = { kind: "unknown", key: "yielded;" };

function resume(code: Pause, path: Path, run: SymbolicRun): Path[] {
  if (code.by === "await") {
    path.isDeferred ||= run.isInDetachedCode();
    return [path];
  }
  run.record(
    path,
    { code, name: "yield", collection: YIELDED },
    editOf("append", YIELDED, [path.value]),
  );
  return path.with(unknown());
}
