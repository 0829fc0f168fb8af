// What a loop walks, and how.
import { moduleOf } from "../../ir/module";
import { add, distance, partsOf } from "../flow/arithmetic";
import { type CallContext, valueAt, valueOf } from "../flow/origins";
import type { SymbolicRun } from "../flow/run";
import {
  constant,
  cursorOf,
  isSame,
  mentions,
  rootOf,
  slotOf,
  type Term,
  unknown,
} from "../../ir/term";
import { methodsFor } from "../flow/callees";
import { classOf } from "../flow/types";
import type { Code, Field, Loop, Pause } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import type { Visit } from "../../ir/library";
import { SELF, variableOf } from "../../ir/scope";
import { encloses, loopsAround, partsWhere, somePart, visitAll } from "../../ir/tree";
import { counterOf, isSamePlace } from "./counter";

export interface Traversal {
  readonly collection: Term;
  /** The expression that names the collection. */
  readonly code: Code;
  readonly direction: 1 | -1;
  /** The loop counts by itself, so its index can leave the collection. */
  readonly isIndexed: boolean;
  /** The cursor's limit comes from the collection's length. */
  readonly isBoundByLength: boolean;
}

export function traversalOf(loop: Loop, context: CallContext): Traversal | undefined {
  const { drive } = loop;
  if (drive.by === "elements") {
    const { collection: code, walker } = drive;
    const given = valueOf(code, context);
    const collection =
      listBehind(given, loop, context.program) ?? listYieldedBy(code, context) ?? given;
    return {
      collection,
      code,
      direction: walker.direction,
      isIndexed: false,
      isBoundByLength: true,
    };
  }
  const counter = counterOf(context.program, loop);
  const limit =
    drive.by === "count" ? drive.limit : counter?.direction === 1 ? counter.bound : counter?.place;
  const direction = drive.by === "count" ? (drive.stride > 0 ? 1 : -1) : counter?.direction;
  if (!direction) return undefined;
  const measured = limit ? measuredBy(valueAt(limit, loop, context)) : undefined;
  const collectionIn = (code: Code) => valueAt(code, loop, context);
  const indexed = indexedIn(loop, context).find((object) =>
    measured ? isSame(collectionIn(object), measured) : !isMadeIn(loop, collectionIn(object)),
  );
  const code = indexed ?? (limit && measured && namingCode(limit, measured, loop, context));
  const collection = measured ?? (indexed && collectionIn(indexed));
  if (!collection || !code) return undefined;
  return { collection, code, direction, isIndexed: true, isBoundByLength: !!measured };
}

/**
 * For a loop over an instance of the program's own class: the list behind its `each` or its
 * iterator.
 */
function listBehind(receiver: Term, { label }: Loop, program: AnalyzedProgram): Term | undefined {
  const methods = [label, program.library.iterator].flatMap((name) =>
    methodsFor(receiver, name, program),
  );
  const [fn] = methods;
  if (!fn || !classOf(receiver, program)) return undefined;
  const isOwnField = (code: Code): code is Field =>
    code.kind === "field" && code.object.kind === "name" && code.object.name === SELF;
  const [field] = partsWhere(fn, isOwnField);
  const user = field?.parent;
  const isWalkedOn =
    user?.kind === "loop" && user.drive.by === "elements" && user.drive.walker.direction > 0;
  const isHandedOut =
    user?.kind === "slot" ||
    user?.kind === "operation" ||
    (user?.kind === "call" && user.name === "values");
  // Anything else, such as a copy, is a list that no change can reach.
  return field && (isWalkedOn || isHandedOut)
    ? valueAt(field, field, { program, caller: { fn, receiver } })
    : unknown();
}

/** The list whose elements a generator of this file yields one by one, as it walks it. */
function listYieldedBy(call: Code, context: CallContext): Term | undefined {
  if (call.kind !== "call") return undefined;
  const { program } = context;
  const { callee } = call.traits;
  const receiver = call.receiver && valueOf(call.receiver, context);
  const fn =
    program.functionCalledBy(call) ??
    (!callee && receiver ? methodsFor(receiver, call.name, program)[0] : undefined);
  if (!fn?.isGenerator || encloses(fn, call)) return undefined;
  const [pause, other] = partsWhere(fn, (code): code is Pause => code.kind === "pause");
  const [inner] = pause && !other ? loopsAround(pause) : [];
  if (!pause || !inner || (inner.drive.by === "elements" && inner.drive.collection.kind === "call"))
    return undefined;
  const caller = { fn, receiver, args: call.args.map((arg) => valueOf(arg, context)) };
  const walk = traversalOf(inner, { program, caller });
  const yielded = valueOf(pause.value, { program, caller });
  const yieldsElements = yielded.kind === "slot" && isSame(yielded.object, walk?.collection);
  return yieldsElements && walk?.direction === 1 ? walk.collection : undefined;
}

/** A collection that each round makes for itself is not walked, though the counter indexes it. */
function isMadeIn(loop: Loop, collection: Term): boolean {
  const root = rootOf(collection);
  const site =
    root.kind === "made" || root.kind === "copy" ? root.site : root.kind === "result" && root.code;
  if (site) return encloses(loop.body, site);
  return (
    root.kind === "unknown" && !!root.variable?.writes.some((write) => encloses(loop.body, write))
  );
}

/** The expressions that the loop's counter indexes, in a read or in a removal. */
function indexedIn(loop: Loop, context: CallContext): Code[] {
  const read: Code[] = [];
  const removedFrom: Code[] = [];
  visitAll(loop, (code) => {
    if (code.kind === "slot" && isCursorIn(code.index, loop, context)) read.push(code.object);
    if (code.kind !== "call" || !code.receiver || !code.args[0]) return;
    const effect = code.traits.mutator?.effect;
    const removesAt = effect === "remove-at" || (effect === "splice" && code.args.length === 2);
    if (removesAt && isCursorIn(code.args[0], loop, context)) removedFrom.push(code.receiver);
  });
  return [...read, ...removedFrom];
}

/** The collection in a limit such as `items.length - 1`. */
function measuredBy(limit: Term): Term | undefined {
  const [part, rival] = partsOf(limit).filter(
    ([term, factor]) => factor === 1 && term.kind === "field" && term.name === "length",
  );
  return part?.[0].kind === "field" && !rival ? part[0].object : undefined;
}

function isCursorIn(index: Code, loop: Loop, { program }: CallContext): boolean {
  const place = counterOf(program, loop)?.place;
  if (index.kind === "assign") return !!place && isSamePlace(index.target, place);
  if (place) return isSamePlace(index, place);
  return (
    index.kind === "name" &&
    variableOf(index).writes.some(
      ({ value, parent }) => value.kind === "given" && parent === loop.body,
    )
  );
}

/** The object of the `.length` that a limit comes from, found through any variables. */
function namingCode(limit: Code, collection: Term, loop: Loop, context: CallContext): Code {
  const pending = new Set([limit]);
  for (const code of pending) {
    for (const part of partsWhere(
      code,
      (one): one is Code => one.kind === "field" || one.kind === "name",
    )) {
      if (part.kind === "name") for (const { value } of variableOf(part).writes) pending.add(value);
      const isLength = part.kind === "field" && part.name === "length";
      if (isLength && isSame(valueAt(part.object, loop, context), collection)) return part.object;
    }
  }
  return limit;
}

export function visitOf(
  loop: Loop,
  { collection: walked }: Traversal,
  context: CallContext,
): Visit {
  const cursor = cursorOf(loop);
  const element = slotOf(walked, cursor);
  const isOn = (code: Code | null, object: Term) =>
    !!code && isSame(valueOf(code, context), object);
  return {
    walked,
    element,
    isCurrent: (value) => isSame(value, element),
    isDerived: (value) => !!value && mentions(value, cursor),
    isDefined: (method) => context.program.methodsNamed(method).length > 0,
    hasMember: (object, names) =>
      somePart(moduleOf(loop).root, (code) => {
        const isMember = (code.kind === "field" || code.kind === "call") && names.has(code.name);
        return isMember && isOn(code.kind === "field" ? code.object : code.receiver, object);
      }),
  };
}

/**
 * The slot that a round is about: the cursor's own, unless the body only reads beside it, as in
 * `items[i - 1]`. Null where the body reads no element at all.
 */
export function currentSlot(
  loop: Loop,
  { collection }: Traversal,
  effects: SymbolicRun,
): Term | null {
  const cursor = cursorOf(loop);
  if (usesElement(loop)) return cursor;
  const offsets = effects.reads
    .filter((read) => isSame(read.collection, collection))
    .flatMap(({ index }) => distance(index, cursor) ?? []);
  if (offsets.length === 0) return null;
  return offsets.includes(0) || loop.drive.by === "elements"
    ? cursor
    : add(cursor, constant(offsets[0]!));
}

function usesElement(loop: Loop): boolean {
  const givens = partsWhere(
    loop.body,
    (code): code is Code =>
      code.kind === "given" && code.role === "element" && loopsAround(code)[0] === loop,
  );
  return givens.some(({ parent }) => {
    const target = parent?.kind === "assign" ? parent.target : undefined;
    return target?.kind !== "name" || variableOf(target).isRead;
  });
}
