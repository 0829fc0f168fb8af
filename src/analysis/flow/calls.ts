import type { Call, Code, Func } from "../../ir/code";
import type { Use } from "../../ir/library";
import type { Effect } from "../../ir/methods";
import { isSame, resultOf, slotOf, type Term, unknown } from "../../ir/term";
import { variableOf } from "../../ir/scope";
import { encloses, visitAll } from "../../ir/tree";
import { classAround } from "../../project/program";
import { isGuess, methodsFor } from "./callees";
import { editOf } from "./change";
import { canInline, inline, noteUse } from "./inline";
import { withValues } from "./operands";
import { exportedValue } from "./origins";
import { type Path, variableKey } from "./path";
import { fieldValue, slotValue } from "./places";
import { mayMatter } from "./reach";
import type { SymbolicRun } from "./run";
import { classOf, collectionTypeOf } from "./types";

const GIVES_RECEIVER: readonly Effect[] = ["sort", "reorder", "overwrite"];
/**
 * The results of these count as truthy. A removal returns nil only if it removed nothing, and that
 * case shifts nothing, so it can be ignored.
 */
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
    if (invocation.receiver?.kind === "module" && !callee)
      invocation.callee = exportedValue(invocation.receiver.module, call.name, run.program);
    return invoke(invocation, next, run);
  });
}

function invoke(invocation: Invocation, path: Path, run: SymbolicRun): Path[] {
  const { call, name, receiver } = invocation;
  const targets = targetsOf(invocation, run);
  const { mutator } = call.traits;
  const isOwnMethod = targets.length > 0 && receiver && classOf(receiver, run.program);
  // A value with several origins may be a live view here, and an object of the program elsewhere.
  const mayBeView =
    !isOwnMethod || (receiver.kind === "unknown" && run.watch?.visit?.walked.key === receiver.key);
  const isThroughView = mayBeView && noteUse(call, invocation, path, run);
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
  const holder =
    invocation.callee?.kind === "field" ? invocation.callee.object : !invocation.callee && receiver;
  const frameFor = (target: Func) => ({
    ...invocation,
    isGuessed: !!holder && isGuess(holder, target, run.program),
  });
  const followed = targets.filter((target) => canInline(target, frameFor(target), run));
  if (followed.length === 0 || isThroughView) return callOutside(invocation, targets, path, run);
  // Of several methods with one name, only those that change something can add to what is known.
  const chosen =
    targets.length > 1 ? followed.filter((one) => mayMatter(one, invocation, run)) : followed;
  const start = () => (targets.length > 1 ? path.fork() : path);
  const paths = chosen.flatMap((target) => inline(target, frameFor(target), start(), run) ?? []);
  // A recursive call is followed without its loop, so its result is unknown.
  if (chosen.some((target) => encloses(target, run.point)))
    for (const next of paths) next.value = valueOfCall(invocation, true, next, run);
  // An element's method often has the name of one of its owner's, as `update` or `remove` does.
  const isOwnersName = (target: Func) =>
    frameFor(target).isGuessed && target.self?.selfOf === classAround(run.point);
  if (chosen.length === targets.length && chosen.some(isOwnersName))
    noteUnfollowed(invocation, targets, path, run);
  return chosen.length < targets.length
    ? [...paths, ...callOutside(invocation, targets, path, run)]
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
  const methods = methodsFor(receiver, name, program, call);
  if (methods.length === 0 || classOf(receiver, program)) return methods;
  // On an object of no known class, a name such as `keys` far more likely means the built-in.
  if (call.traits.derivation) return [];
  const isBuiltIn = call.traits.mutator || program.library.plainMethods.has(name);
  const isCollection =
    isBuiltIn && (isSame(receiver, watch?.visit?.walked) || collectionTypeOf(receiver, program));
  return isCollection ? [] : methods;
}

function noteUnfollowed(
  invocation: Invocation,
  targets: readonly Func[],
  { isDeferred }: Path,
  run: SymbolicRun,
): void {
  const { call } = invocation;
  run.unfollowed.push({ ...invocation, code: call, site: run.siteOf(call), targets, isDeferred });
}

function callOutside(
  invocation: Invocation,
  targets: readonly Func[],
  path: Path,
  run: SymbolicRun,
): Path[] {
  const { call, name, receiver, block } = invocation;
  noteUnfollowed(invocation, targets, path, run);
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
  const isDeferred = run.program.library.deferrers.has(name);
  for (const given of isDeferred ? [] : [block, ...invocation.args])
    if (given?.kind === "function") forgetWrites(given.fn, path);
  return path.with(valueOfCall(invocation, targets.length > 0, path, run));
}

/** A callback may have run, so the outer variables that it assigns are no longer known. */
function forgetWrites(callback: Func, path: Path): void {
  visitAll(callback, (code) => {
    const key =
      code.kind === "assign" && code.target.kind === "name" && variableKey(variableOf(code.target));
    if (key && path.stored.has(key)) path.stored.set(key, unknown());
  });
}

function valueOfCall(
  invocation: Invocation,
  isInProgram: boolean,
  path: Path,
  run: SymbolicRun,
): Term {
  const { call, name, callee, receiver, args } = invocation;
  const { mutator, derivation, mayRead } = call.traits;
  const site = run.siteKey(call);
  const result = () => resultOf(name, [receiver ?? callee ?? unknown(), ...args], site, call);
  if (!receiver || callee || isInProgram) return result();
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

/**
 * The result of a search such as `indexOf`. `a.indexOf(a[i])` is `i`, as long as nothing has moved.
 */
export function search(
  code: Code,
  within: Term,
  value: Term | null,
  path: Path,
  run: SymbolicRun,
): Term {
  const isUnmoved = path.changes.length === 0 && !path.isDeferred && run.watch;
  const isOwn = isUnmoved && value?.kind === "slot" && isSame(value.object, within);
  if (isOwn && !isComparedWithIndex(code)) return value.index;
  return { kind: "search", within, value, code, key: `search${run.siteKey(code)}(${value?.key})` };
}

/** `items.indexOf(item) !== i` asks whether an equal element comes earlier. */
function isComparedWithIndex({ parent }: Code): boolean {
  return (
    parent?.kind === "operation" &&
    ["==", "!=", "<", ">"].includes(parent.operator) &&
    parent.operands.every((one) => one.kind !== "constant" && one.kind !== "operation")
  );
}
