// Reading and assigning variables, fields and slots during a run.
import { classOf } from "./types";
import type { Argument, Assign, Code, Field, Given, Name, Slot } from "../../ir/code";
import { BLOCK_POSITION } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { loopsAround, functionOf } from "../../ir/tree";
import { add, distance, numberOf, operate } from "./arithmetic";
import { inline, noteUse } from "./inline";
import { type Change, editOf, growthOf, isSpread } from "./change";
import { withValues } from "./operands";
import { fieldBefore, valueOf, variableBefore } from "./origins";
import { loopKeys, type Path, variableKey } from "./path";
import type { SymbolicRun } from "./run";
import { methodsFor } from "./callees";
import {
  constant,
  cursorOf,
  fieldOf,
  isSame,
  lengthOf,
  NOTHING,
  shiftedSlotOf,
  slotOf,
  type Term,
  unknown,
} from "../../ir/term";

export function readName(code: Name, path: Path, run: SymbolicRun): Term {
  const variable = variableOf(code);
  return path.stored.get(variableKey(variable)) ?? variableBefore(variable, run);
}

export function argumentValue(code: Argument, run: SymbolicRun): Term {
  const fn = functionOf(code);
  const { position } = code;
  const frame = run.frames.findLast((open) => open.fn === fn) ?? run.caller;
  if (frame?.fn !== fn) {
    return { kind: "argument", fn, position, key: `argument${fn.first}/${position};` };
  }
  if (position === BLOCK_POSITION) return frame.block ?? NOTHING;
  if (frame.args?.slice(0, position + 1).some(isSpread)) return unknown();
  return frame.args?.[position] ?? NOTHING;
}

export function givenValue(code: Given, path: Path, run: SymbolicRun): Term {
  const loop = loopsAround(code)[0]!;
  const keys = loopKeys(loop);
  const index = path.stored.get(keys.index) ?? cursorOf(loop);
  if (code.role === "index") return index;
  if (code.role === "other" || loop.drive.by !== "elements") return unknown();
  const collection = path.stored.get(keys.collection) ?? valueOf(loop.drive.collection, run);
  return code.role === "collection" ? collection : slotOf(collection, index);
}

/** Reads a field of `path.value`, which holds the object that was just evaluated. */
export function readField(code: Field, path: Path, run: SymbolicRun): Path[] {
  const object = path.value;
  // Every list has a `length`, so that name alone tells nothing of a class.
  const mayBeOwn = code.name !== "length" || !!classOf(object, run.program);
  const hasGetter =
    mayBeOwn && run.program.methodsNamed(code.name).some(({ isGetter }) => isGetter);
  const [getter, rival] = hasGetter ? methodsFor(object, code.name, run.program) : [];
  const inlined = getter?.isGetter && !rival && inline(getter, { receiver: object }, path, run);
  return inlined || path.with(fieldValue(object, code.name, path, run));
}

export function fieldValue(object: Term, name: string, path: Path, run: SymbolicRun): Term {
  if (name !== "length") {
    return path.stored.get(fieldOf(object, name).key) ?? fieldBefore(object, name, run);
  }
  const growth = run.isWatched(object) ? growthOf(path.changes) : 0;
  return growth === null ? unknown() : add(lengthOf(object), constant(growth));
}

export function readSlot(
  code: Slot,
  object: Term,
  given: Term,
  path: Path,
  run: SymbolicRun,
): Term {
  const unpacked = isUnpacking(code.object) && object.kind === "made" && itemOf(object, given);
  if (unpacked) return unpacked;
  if (isSame(object, NOTHING)) return NOTHING;
  const index =
    numberOf(given) === -1 ? add(fieldValue(object, "length", path, run), given) : given;
  const after = path.changes.at(-1);
  if (run.watch)
    run.reads.push({ code, collection: object, index, after, guards: [...path.assumed.values()] });
  const hasShifted =
    run.isWatched(object) &&
    path.changes.some((change) => growthOf([change]) !== 0 && !isAtEnd(change));
  return hasShifted
    ? shiftedSlotOf(object, index, path.changes.length)
    : slotValue(object, index, path);
}

function isAtEnd({ effect }: Change): boolean {
  return (
    effect === "append" ||
    effect === "append-all" ||
    effect === "remove-last" ||
    effect === "add-member"
  );
}

export function slotValue(object: Term, index: Term, path: Path): Term {
  const slot = slotOf(object, index);
  return path.stored.get(slot.key) ?? slot;
}

/**
 * Whether the object is being destructured or holds keyword arguments, so its items are still as
 * written.
 */
function isUnpacking(object: Code): boolean {
  if (object.kind !== "name") return object.kind === "argument";
  const { writes, name } = variableOf(object);
  return name.startsWith("%") && writes[0]?.value.kind === "fresh";
}

function itemOf({ code, items }: Term & { kind: "made" }, index: Term): Term | undefined {
  if (index.kind !== "constant" || items.some(isSpread)) return undefined;
  const item = items[code.keys?.indexOf(String(index.value)) ?? Number(index.value)];
  return item ?? (code.keys && !code.keys.includes(null) ? NOTHING : undefined);
}

export function evaluateAssign(code: Assign, path: Path, run: SymbolicRun): Path[] {
  const { target } = code;
  if (target.kind === "name") {
    return run.evaluate(code.value, path).flatMap((next) => {
      const read = () => readName(target, next, run);
      return store(code, variableKey(variableOf(target)), read, next.value, next, run);
    });
  }
  if (target.kind === "field") {
    return withValues([target.object, code.value], path, run, (next, [object, value]) =>
      assignField(code, object!, target.name, value!, next, run),
    );
  }
  return withValues([target.object, target.index, code.value], path, run, (next, values) => {
    const [collection, index, value] = values as [Term, Term, Term];
    const slot = slotOf(collection, index);
    if (code.operator) readSlot(target, collection, index, next, run);
    run.record(next, { code, name: "[]=", collection }, editOf("put", collection, [index, value]));
    // A list's slots are not remembered, since a shift would move them.
    if (run.isWatched(collection)) return next.with(value);
    return store(code, slot.key, () => slotValue(collection, index, next), value, next, run);
  });
}

function assignField(
  code: Assign,
  object: Term,
  name: string,
  value: Term,
  path: Path,
  run: SymbolicRun,
) {
  const read = () => fieldValue(object, name, path, run);
  const about = { code, name: `${name}=`, collection: object };
  if (name === "length") {
    const length = code.operator ? operate(code.operator, [read(), value]) : value;
    run.record(path, about, editOf("truncate", object, [length]));
    return path.with(length);
  }
  run.record(path, about, editOf("overwrite", object, [value]));
  if (!code.operator)
    noteUse(code, { name: about.name, receiver: object, args: [value] }, path, run);
  return store(code, fieldOf(object, name).key, read, value, path, run);
}

function store(
  code: Assign,
  key: string,
  read: () => Term,
  value: Term,
  path: Path,
  run: SymbolicRun,
) {
  const { operator, isPostfix } = code;
  const isCursor = key === run.watch?.cursorPlace;
  const old = operator || isCursor ? read() : NOTHING;
  // `a ||= []` leaves a collection that exists alone.
  if (operator === "||" && path.truthOf(old) !== false) return path.with(old);
  const stored = operator && operator !== "||" ? operate(operator, [old, value]) : value;
  if (isCursor && (distance(stored, old) ?? -1) < 0) path.hasSteppedBack = true;
  path.stored.set(key, stored);
  return path.with(isPostfix ? old : stored);
}
