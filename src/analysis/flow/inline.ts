// Follows a call into its function, where that function's summary says that it may matter.
import type { Code, Func } from "../../ir/code";
import type { Use } from "../../ir/library";
import { moduleOf } from "../../ir/module";
import { cursorOf, isSame, mentions, unknown } from "../../ir/term";
import { encloses, functionOf } from "../../ir/tree";
import { isShort } from "./callees";
import { editOf } from "./change";
import { type Path, variableKey } from "./path";
import { mayMatter } from "./reach";
import { type Frame, isDetached, type SymbolicRun } from "./run";

const DEEPEST_CALL = 5;
/** For a function that is followed only for its value, or to see whether it throws. */
const DEEPEST_PLAIN_CALL = 3;
/** How many calls of one chain may be resolved by their names alone. */
const MOST_GUESSES = 2;

export function canInline(fn: Func, given: Omit<Frame, "fn">, run: SymbolicRun): boolean {
  const isOpen =
    run.frames.some((frame) => frame.fn === fn) ||
    (encloses(fn, run.point) && !descends(fn, given, run));
  if (isOpen || fn.isGenerator || run.frames.length >= DEEPEST_CALL || !run.spend()) return false;
  if (!run.watch && run.program.budget.isSpent) return false;
  if (given.isGuessed && !isWorthGuessing(fn, given, run)) return false;
  return (isShort(fn) && run.frames.length < DEEPEST_PLAIN_CALL) || mayMatter(fn, given, run);
}

/**
 * In a large program some name always leads on, so guesses are few. Past the first, and into
 * another file, a call has to be about the loop: it is given the element, the list or its owner.
 */
function isWorthGuessing(fn: Func, { receiver, args = [] }: Omit<Frame, "fn">, run: SymbolicRun) {
  const guesses = run.frames.filter(({ isGuessed }) => isGuessed).length;
  const visit = run.watch?.visit;
  if (guesses >= MOST_GUESSES) return false;
  if (!visit || (guesses === 0 && (isShort(fn) || moduleOf(fn) === run.program.main))) return true;
  return [receiver, ...args].some(
    (value) => !!value && (visit.isDerived(value) || mentions(visit.walked, value)),
  );
}

/**
 * Whether the call recurses into the current element, as in a tree walk where a child may remove
 * itself.
 */
function descends(fn: Func, { receiver, args = [] }: Omit<Frame, "fn">, run: SymbolicRun) {
  const { loop, visit } = run.watch ?? {};
  if (!loop || !visit || functionOf(loop) !== fn || fn.isAsync) return false;
  return [receiver, ...args].some(
    (value) =>
      visit.isCurrent(value) || (isSame(value, visit.walked) && args.some(visit.isDerived)),
  );
}

/** Runs a function's body in place of a call. Gives nothing where the call is not to be followed. */
export function inline(
  fn: Func,
  given: Omit<Frame, "fn">,
  path: Path,
  run: SymbolicRun,
): Path[] | undefined {
  if (!canInline(fn, given, run)) return undefined;
  const frame = { ...given, fn };
  const mark = run.jumped.length;
  const { isDeferred } = path;
  const selfKey = fn.self && variableKey(fn.self);
  const outer = encloses(fn, run.point) ? new Map(path.stored) : null;
  if (selfKey) path.stored.set(selfKey, given.receiver ?? unknown());
  run.frames.push(frame);
  const paths = [...run.evaluate(fn.body, path), ...run.arrivals(fn.exit, mark)];
  run.frames.pop();
  for (const next of paths) {
    if (selfKey) next.stored.delete(selfKey);
    if (outer) next.restore(outer);
    if (isDetached(frame)) Object.assign(next, { isDeferred, value: unknown() });
  }
  return paths;
}

/** Records a change where the use alters the live view that the loop walks. */
export function noteUse(code: Code, use: Use, path: Path, run: SymbolicRun): boolean {
  const { visit, loop } = run.watch ?? {};
  const { viewChangers, effectOnView } = run.program.library;
  const effect = visit && viewChangers.has(use.name) && effectOnView?.(use, visit);
  if (!visit || !loop || !effect) return false;
  const args =
    effect === "insert-at"
      ? [cursorOf(loop), unknown()]
      : [effect === "append" ? unknown() : visit.element];
  const about = { code, name: use.name, collection: visit.walked, isThroughView: true };
  run.record(path, about, editOf(effect, visit.walked, args));
  return true;
}
