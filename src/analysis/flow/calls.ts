import type { Call, Code, Func } from "../../ir/code";
import type { Use } from "../../ir/library";
import { encloses, functionOf } from "../../ir/tree";
import type { Effect } from "../../ir/methods";
import { editOf } from "./change";
import { evaluate, withValues } from "./evaluate";
import type { Path } from "./path";
import { fieldValue, slotValue, variableKey } from "./places";
import { type Frame, isDetached, type SymbolicRun } from "./run";
import { collectionTypeOf } from "./types";
import { mayMatter } from "./summaries";
import { isShort, methodsFor, classOf } from "./callees";
import { cursorOf, isSame, resultOf, slotOf, type Term, unknown } from "../../ir/term";

const DEEPEST_CALL = 5;
/** For a function that is followed only for its value, or to see whether it throws. */
const DEEPEST_PLAIN_CALL = 3;
const GIVES_RECEIVER: readonly Effect[] = ["sort", "reorder", "overwrite"];
/** A removal gives nothing only where it removed nothing, and then it shifted nothing either. */
const GIVES_TRUE: readonly Effect[] = ["splice", "append", "remove-value", "remove-at"];

interface Invocation extends Use {
  readonly call: Call;
  readonly callee: Term | null;
  readonly block: Term | null;
}

export function evaluateCall(call: Call, path: Path, run: SymbolicRun): Path[] {
  const { callee, block } = call.traits;
  const parts = [callee, call.receiver, ...call.args, block].filter((part) => !!part);
  return withValues(parts, path, run, (next, values) => {
    const invocation = {
      call,
      name: call.name,
      callee: callee ? values.shift()! : null,
      receiver: call.receiver ? values.shift()! : null,
      block: block ? values.pop()! : null,
      args: values,
    };
    return invoke(invocation, next, run);
  });
}

function invoke(invocation: Invocation, path: Path, run: SymbolicRun): Path[] {
  const { call, name, receiver } = invocation;
  const targets = targetsOf(invocation, run);
  const { mutator } = call.traits;
  const isOwnMethod = targets.length > 0 && receiver && classOf(receiver, run.program);
  const isThroughView = !isOwnMethod && noteUse(call, invocation, path, run);
  if (mutator && receiver && !isOwnMethod && !isThroughView) {
    run.record(
      path,
      { code: call, name, collection: receiver },
      editOf(mutator.effect, receiver, invocation.args),
    );
  }
  const [key, value] = invocation.args;
  if (mutator?.effect === "put" && receiver && key && value)
    path.stored.set(slotOf(receiver, key).key, value);
  const followed = targets.filter((target) => canInline(target, invocation, run));
  if (followed.length === 0 || isThroughView)
    return callOutside(invocation, targets.length > 0, path, run);
  // Of several methods with one name, only those that change something can add to what is known.
  const chosen =
    targets.length > 1 ? followed.filter((one) => mayMatter(one, invocation, run)) : followed;
  const start = () => (targets.length > 1 ? path.fork() : path);
  const paths = chosen.flatMap((target) => inline(target, invocation, start(), run) ?? []);
  // A recursion is followed without its loop, so what it gives is not known.
  if (chosen.some((target) => encloses(target, run.point)))
    for (const next of paths) next.value = valueOfCall(invocation, true, next, run);
  return chosen.length < targets.length
    ? [...paths, ...callOutside(invocation, true, path, run)]
    : paths;
}

function targetsOf(
  { call, name, callee, receiver }: Invocation,
  run: SymbolicRun,
): readonly Func[] {
  const { program, watch } = run;
  if (callee?.kind === "function") return [callee.fn];
  if (callee) return callee.kind === "field" ? methodsFor(callee.object, callee.name, program) : [];
  if (!receiver) return [];
  const methods = methodsFor(receiver, name, program, call.traits.isSuper);
  if (methods.length === 0 || classOf(receiver, program)) return methods;
  // On an object of no known class, a name such as `keys` far more likely means the built-in.
  if (call.traits.derivation) return [];
  const isBuiltIn = call.traits.mutator || program.library.plainMethods.has(name);
  const isCollection =
    isBuiltIn && (isSame(receiver, watch?.visit?.walked) || collectionTypeOf(receiver, program));
  return isCollection ? [] : methods;
}

function canInline(fn: Func, given: Omit<Frame, "fn">, run: SymbolicRun): boolean {
  const isOpen =
    run.frames.some((frame) => frame.fn === fn) ||
    (encloses(fn, run.point) && !descends(fn, given, run));
  if (isOpen || fn.isGenerator || run.frames.length >= DEEPEST_CALL || !run.spend()) return false;
  return (isShort(fn) && run.frames.length < DEEPEST_PLAIN_CALL) || mayMatter(fn, given, run);
}

/** The loop's own function is called for the current element, which may take itself out of a tree. */
function descends(fn: Func, { receiver, args = [] }: Omit<Frame, "fn">, run: SymbolicRun) {
  const { loop, visit } = run.watch ?? {};
  if (!loop || !visit || functionOf(loop) !== fn || fn.isAsync) return false;
  return [receiver, ...args].some((value) => visit.isCurrent(value));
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
  const paths = [...evaluate(fn.body, path, run), ...run.arrivals(fn.exit, mark)];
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

function callOutside(
  invocation: Invocation,
  isInFile: boolean,
  path: Path,
  run: SymbolicRun,
): Path[] {
  const { call, name, receiver, block } = invocation;
  if (!isInFile) run.outsideCalls.push({ ...invocation, code: call, isDeferred: path.isDeferred });
  if (block?.kind === "function" && run.program.library.blockRunners.has(name)) {
    const paths = inline(block.fn, { args: receiver ? [receiver] : [] }, path, run);
    if (paths) return paths;
  }
  const [callback] = invocation.args;
  if (callback?.kind === "function" && run.watch && run.program.library.deferrers.has(name)) {
    // What it changes is recorded, but on a path of its own that the round does not follow.
    const mark = run.jumped.length;
    inline(
      callback.fn,
      { call, args: [unknown()] },
      Object.assign(path.fork(), { isDeferred: true }),
      run,
    );
    run.jumped.length = mark;
  }
  return path.with(valueOfCall(invocation, isInFile, path, run));
}

function valueOfCall(
  invocation: Invocation,
  isInFile: boolean,
  path: Path,
  run: SymbolicRun,
): Term {
  const { call, name, callee, receiver, args } = invocation;
  const { mutator, derivation, mayRead } = call.traits;
  const site = run.siteKey(call);
  const result = () => resultOf(name, [receiver ?? callee ?? unknown(), ...args], site, call);
  if (!receiver || callee || isInFile) return result();
  const isList = receiver.kind === "made" && receiver.code.type === "list";
  if (isList && run.program.library.identities.has(name)) return receiver;
  if (derivation) {
    return {
      kind: "copy",
      of: receiver,
      how: derivation,
      code: call,
      site: run.siteOf(call),
      key: `copy${site}(${receiver.key})`,
    };
  }
  if (run.program.library.searches.has(name) && args.length === 1) {
    return search(call, receiver, args[0]!, path, run);
  }
  if (mutator && GIVES_RECEIVER.includes(mutator.effect)) return receiver;
  if (mutator) return { ...result(), isTrue: GIVES_TRUE.includes(mutator.effect) };
  if (run.program.library.lookUps.has(name) && args.length === 1)
    return slotValue(receiver, args[0]!, path);
  if (!mayRead || run.program.library.plainMethods.has(name)) return result();
  const field = fieldValue(receiver, name, path, run);
  return field.kind === "field" ? { ...field, guessedAt: call } : field;
}

/** Looking for what was read from a slot finds that slot, as long as nothing has moved. */
export function search(
  code: Code,
  within: Term,
  value: Term | null,
  path: Path,
  run: SymbolicRun,
): Term {
  const isUnmoved = path.changes.length === 0 && !path.isDeferred && run.watch;
  if (isUnmoved && value?.kind === "slot" && isSame(value.object, within)) return value.index;
  return { kind: "search", within, value, code, key: `search${run.siteKey(code)}(${value?.key})` };
}
