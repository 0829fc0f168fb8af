// A loop's body is read once, for an element that stands for all of them.
import { plainValueOf } from "../../analysis/flow/origins";
import { classOf, collectionTypeOf } from "../../analysis/flow/types";
import { counterOf } from "../../analysis/loops/counter";
import { traversalOf } from "../../analysis/loops/traversal";
import type { Code, Drive, Loop } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { variableOf } from "../../ir/scope";
import { slotOf, cursorOf } from "../../ir/term";
import { partsWhere } from "../../ir/tree";
import { contains, overlaps } from "../../source/file";
import {
  formula,
  made,
  NOTHING,
  objectOf,
  originalOf,
  SLOT,
  UNKNOWN,
  valueIn,
  valuesIn,
} from "../expr";
import { Evidence, type Expr, isCollection, isTable } from "../value";
import { conditionsOf, indexOf, noteChange, whereAll } from "./builtins";
import { cutOff, invoke, resultAt } from "./calls";
import { elementOf, keyOf } from "./members";
import { asTest } from "./operators";
import type { Reading } from "./reading";
import { adopt } from "./types";

export function evaluateLoop(loop: Loop, reading: Reading): Expr {
  const { drive } = loop;
  if (drive.by === "elements") return walkElements(loop, drive, reading);
  const { program } = reading.entry;
  const counter = counterOf(program, loop);
  if (drive.by === "count") {
    const limit = valueIn(reading.evaluate(drive.limit));
    if (limit) limit.suggest("number").role ??= "length";
  }
  const walked = traversalOf(loop, { program, caller: null })?.code ?? drainedBy(loop);
  const collection = walked ? reading.under([], () => reading.evaluate(walked))[0] : UNKNOWN;
  if (walked) markWalked(collection, walked, loop, reading);
  if (counter?.place.kind === "name") {
    // Where the code that runs does not set the counter, its start is an input.
    const start = drive.by === "test" && valueIn(reading.evaluate(counter.place));
    if (start) start.suggest("number").role ??= "index";
    reading.assign(variableOf(counter.place), SLOT);
  }
  inRounds(loop, collection, { index: SLOT }, reading);
  return UNKNOWN;
}

/** The list in `while (queue.length)`. */
function drainedBy({ drive }: Loop): Code | undefined {
  const [length] =
    drive.by === "test"
      ? partsWhere(
          drive.test,
          (code): code is Code => code.kind === "field" && code.name === "length",
        )
      : [];
  return length?.kind === "field" ? length.object : undefined;
}

function markWalked(collection: Expr, code: Code, loop: Loop, reading: Reading): void {
  const { program, vocabulary } = reading.entry;
  const value = valueIn(originalOf(collection));
  if (!value) return;
  const term = plainValueOf(code, program);
  if (value === objectOf(collection))
    value.suggest(collectionTypeOf(term, program), Evidence.Use + 0.3);
  value.isWalked = true;
  value.hasListMethods ||= loop.nameSpan.start >= code.end && value === objectOf(collection);
  const hint = loop.drive.by === "elements" ? loop.drive : undefined;
  const isOfKeys = hint?.walker.roles[0] === "index" && hint.walker.length === "fixed";
  if (!isCollection(value.kind))
    value.suggest(hint?.type ?? (isOfKeys ? vocabulary.table : "list"), Evidence.Weak + 0.6);
  const element = valueIn(elementOf(value, reading));
  const cls =
    element &&
    !element.cls &&
    !isTable(value.kind) &&
    classOf(slotOf(term, cursorOf(loop)), program);
  if (cls && cls.name && !cls.instances) adopt(element, cls, reading);
}

function walkElements(loop: Loop, drive: Drive & { by: "elements" }, reading: Reading): Expr {
  const { program } = reading.entry;
  let collection = reading.evaluate(drive.collection);
  const { walker, mutator, derivation } = drive;
  const owner = objectOf(collection);
  const cls = owner.is === "value" || owner.is === "made" ? owner.cls : undefined;
  const own =
    cls &&
    [loop.label, program.library.iterator].flatMap((name) => program.methodOf(cls, name) ?? [])[0];
  if (own && !reading.frames.some(({ fn }) => fn === own)) {
    // An object that walks a list of its own: the loop gets what that walk hands out.
    const before = reading.walks.length;
    const result = invoke(own, owner, { args: [UNKNOWN], block: UNKNOWN }, reading);
    if (reading.focusDepth > 0) reading.innerWalker ??= reading.walks[before]?.loop;
    collection = reading.walks[before]?.collection ?? result;
  }
  if (owner.is === "value" && owner.exists && !own) owner.exists = false;
  markWalked(collection, drive.collection, loop, reading);
  const source = objectOf(collection);
  const kind = source.is === "made" ? source.type : valueIn(source)?.kind;
  const element = elementOf(collection, reading);
  const index = isTable(kind) ? keyOf(collection, reading) : SLOT;
  const entry =
    walker.onTable === "key"
      ? index
      : walker.onTable === "entry"
        ? made("tuple", [index, element])
        : element;
  const isCounted = walker.onTable === "entry" && walker.roles.length > 1;
  const result = inRounds(
    loop,
    collection,
    { element: isTable(kind) ? entry : element, index: isCounted ? SLOT : index, collection },
    reading,
  );

  const isTest = !walker.isForEffect && !walker.collects && walker.roles[0] !== "other";
  const test = isTest ? asTest(result) : result;
  const passes = walker.rejects ? formula("not", test) : test;
  if (mutator && mutator.effect !== "overwrite")
    noteChange(loop, collection, true, reading, [{ test, holds: !walker.keeps }]);
  if (walker.collects) return made("list", [result], { source: collection, conditions: [] });
  if (derivation === "same")
    return made(kind ?? "list", [], {
      source: collection,
      conditions: [{ test: passes, holds: true }],
    });
  if (derivation)
    return made("list", [], {
      source: derivation === "other" && valueIn(result)?.isWalked ? result : collection,
    });
  const found = whereAll(conditionsOf(collection), test);
  if (program.library.searches.has(loop.label)) return indexOf(found, reading);
  if (program.library.finders.has(loop.label)) return formula("if", found, element, NOTHING);
  if (walker.stopsOn !== undefined) return walker.rejects ? formula("not", found) : found;
  return walker.isForEffect || mutator ? collection : UNKNOWN;
}

/** Reads the body, and again for what it adds to the collection or moves on to. */
function inRounds(
  loop: Loop,
  collection: Expr,
  givens: Record<string, Expr>,
  reading: Reading,
): Expr {
  const { program, focus, walker } = reading.entry;
  const isOwn =
    moduleOf(loop) === program.main &&
    overlaps(loop, focus) &&
    (contains(focus, loop) || !contains(loop, focus));
  const isCalled =
    reading.focusDepth > 0 &&
    !reading.isInFocus &&
    (walker ? loop === walker : !program.main.loops.some((one) => contains(focus, one)));
  const walk = {
    loop,
    collection: objectOf(collection),
    isInFocus: isOwn || isCalled || reading.isInFocus,
  };
  const before = reading.path;
  reading.path = before && [
    ...before,
    ...conditionsOf(collection).filter((one) => !before.includes(one)),
  ];
  if (walk.isInFocus && before) reading.reach ??= before;
  reading.walks.push(walk);
  reading.openWalks.push(walk);
  const added: Expr[] = [];
  const outerStore = reading.onStore;
  reading.onStore = (target, item) =>
    target === walk.collection ? added.push(item) : outerStore?.(target, item);
  const made = walk.collection.is === "made" ? walk.collection : undefined;
  const known = made?.items.length ?? 0;
  const result = round(loop, givens, reading);
  if (walk.isInFocus && reading.openWalks.filter(({ isInFocus }) => isInFocus).length === 1)
    reading.duringLoop?.(walk);

  const element = elementOf(collection, reading);
  const fresh = () =>
    [...added.splice(0), ...(made?.items.splice(known) ?? [])]
      .flatMap((item) => valueIn(item) ?? [])
      .filter((item) => item !== element);
  const [next, ...others] = fresh();
  const movesOn =
    loop.drive.by === "test" && !counterOf(program, loop) && walk.collection.is === "unknown";
  if ((next || movesOn) && !reading.isSpent && reading.level < 3) {
    for (const item of next ? [next, ...others.slice(0, 1)] : [undefined]) {
      reading.level++;
      const restore = item && reading.standFor(walk.collection, item);
      round(loop, { ...givens, element: item ?? UNKNOWN }, reading);
      restore?.();
      for (const last of [...fresh(), ...(movesOn ? assignedIn(loop, reading) : [])])
        cutOff(last, reading);
      reading.level--;
    }
  }
  reading.onStore = outerStore;
  reading.openWalks.pop();
  reading.arrivals = reading.arrivals.filter(({ to }) => to !== loop.exit);
  reading.path = before;
  return result;
}

function assignedIn({ drive }: Loop, reading: Reading): Expr[] {
  const names =
    drive.by === "test" ? partsWhere(drive.test, (code): code is Code => code.kind === "name") : [];
  return names.flatMap((name) => (name.kind === "name" && reading.latest(variableOf(name))) || []);
}

function round(loop: Loop, givens: Record<string, Expr>, reading: Reading): Expr {
  const { drive } = loop;
  const start = reading.path;
  const outer = reading.givens.get(loop);
  reading.givens.set(loop, givens);
  if (drive.by === "test") {
    const test = asTest(reading.evaluate(drive.test));
    for (const { lineage } of valuesIn(test)) {
      const source = lineage.findLast(({ step }) => step === "result");
      if (source && !lineage.some(({ kind, isWalked }) => isWalked || isCollection(kind)))
        source.endsLoop = true;
    }
    if (!counterOf(reading.entry.program, loop) && reading.level === 0)
      reading.entering.push({ test, holds: true });
  }
  const result = resultAt(loop.next, reading.evaluate(loop.body), start?.length ?? 0, reading);
  reading.path = start;
  if (drive.by === "test" && drive.update) {
    const counter = counterOf(reading.entry.program, loop)?.place;
    reading.evaluate(drive.update);
    if (counter?.kind === "name") reading.assign(variableOf(counter), SLOT);
  }
  if (outer) reading.givens.set(loop, outer);
  return result;
}
