// Calls of the language's own methods.
import type { Call, Code } from "../../ir/code";
import { type Effect, isAddition } from "../../ir/methods";
import { allOf, constant, formula, made, NOTHING, objectOf, SLOT, UNKNOWN, valueIn } from "../expr";
import { type Condition, Evidence, type Expr, isCollection, isTable, type Kind } from "../value";
import type { Signature } from "../vocabulary";
import { elementOf, isText, keyOf, lengthOf, lookUp, newPart, readSlot, suggest } from "./members";
import { asTest, copyOf, equal, flattened, hasKey, includes, isOfKind, matches } from "./operators";
import type { Reading } from "./reading";

export function noteChange(
  code: Code,
  collection: Expr,
  removes: boolean,
  reading: Reading,
  more: Condition[] = [],
  added: readonly Expr[] = [],
): void {
  if (!reading.path) return;
  reading.changes.push({
    code,
    collection: objectOf(collection),
    removes,
    added,
    route: [...reading.path, ...more],
    walks: [...reading.openWalks],
  });
}

/** A method that changes its receiver. */
export function mutate(
  call: Call,
  effect: Effect,
  receiver: Expr,
  args: readonly Expr[],
  reading: Reading,
): Expr {
  const { library } = reading.entry.program;
  const object = objectOf(receiver);
  const value = valueIn(object);
  const [first = UNKNOWN] = args;
  const removes = effect.startsWith("remove") || (effect === "splice" && args.length <= 2);
  const found: Expr[] = [];
  if (value) value.isChanged = true;
  if (effect === "remove-value") {
    const isElement = first === value?.element || !value?.isWalked;
    if (library.keyedRemovers.has(call.name) && !isCollection(value?.kind))
      value?.suggest(isElement ? "set" : "map");
    if (library.keyedRemovers.has(call.name) && value?.kind === "list")
      value.suggest(isElement ? "set" : "map", Evidence.Use + 0.2);
    if (first.is === "made" && first.type === "list") value?.suggest("list");
    if (value && isTable(value.kind)) lookUp(value, first);
    else if (value) found.push(includes(value, first, reading));
  } else if (effect === "splice" || effect === "remove-at" || effect === "insert-at") {
    readSlot(value?.suggest("list") ?? object, first.is === "constant" ? SLOT : first, reading);
    if (first.is === "formula" && first.op === "index-of") found.push(first.operands[0]!);
  } else if (effect === "put" && value) {
    lookUp(value.suggest("map", value.isWalked ? Evidence.Use : Evidence.Weak + 0.5), first);
  }
  // What only a table or a set can do tells of the original of a plain copy too.
  const typed = object.is === "made" && object.keepsKind ? valueIn(object.source) : value;
  typed?.suggest(library.typeByUse.get(call.name));
  if (!isCollection(value?.kind))
    value?.suggest(effect === "put-all" ? "map" : "list", Evidence.Weak + 0.3);
  if (effect === "append-all") suggest(first, "list");
  if (effect === "put-all") suggest(first, typed?.kind);
  const added =
    effect === "append-all"
      ? [elementOf(first, reading)]
      : effect === "put"
        ? args.slice(1)
        : isAddition(effect) || effect === "prepend"
          ? args
          : args.slice(effect === "splice" ? 2 : effect === "insert-at" ? 1 : args.length);
  store(object, flattened(added, reading), reading);
  const conditions = found
    .filter(({ is }) => is !== "unknown")
    .map((test) => ({ test, holds: true }));
  if (effect !== "overwrite")
    noteChange(call, object, removes, reading, conditions, flattened(added, reading));
  if (effect === "splice") return copyOf(object);
  return removes
    ? isTable(value?.kind)
      ? readSlot(object, first, reading)
      : elementOf(object, reading)
    : receiver;
}

/** Notes what goes into a collection, so that what is read from it later is known. */
export function store(collection: Expr, items: readonly Expr[], reading: Reading): void {
  const [item] = items;
  if (!item || item.is === "unknown") return;
  if (collection.is === "made" && !collection.items.includes(item)) {
    if (collection.items.length === 0 && !collection.source)
      collection.conditions = reading.path ?? [];
    collection.items.push(...items);
  }
  if (collection.is === "value") reading.onStore?.(collection, item);
}

export function callBuiltIn(
  call: Code,
  signature: Signature,
  receiver: Expr | undefined,
  args: readonly Expr[],
  reading: Reading,
): Expr {
  const { on, isWeak, takes, gives, op } = signature;
  const operands = receiver ? [receiver, ...args] : args;
  const [subject = UNKNOWN, other = UNKNOWN] = operands;
  suggest(subject, on, isWeak ? Evidence.Weak + 0.3 : Evidence.Use);
  suggest(other, takes);
  const kind: Kind | null | undefined = valueIn(subject)?.kind;
  switch (op) {
    case undefined:
      return gives === "list"
        ? made("list", [], { code: call })
        : gives
          ? formula(gives === "text" ? "text" : "number", UNKNOWN)
          : UNKNOWN;
    case "receiver":
    case "freeze":
      return subject;
    case "copy":
      return copyOf(subject, gives ?? kind);
    case "assert":
      reading.throws.push([...(reading.path ?? []), { test: asTest(subject), holds: false }]);
      return NOTHING;
    case "size":
      return lengthOf(subject);
    case "empty":
      return formula("==", lengthOf(subject), constant(0));
    case "not-empty":
      return formula(">", lengthOf(subject), constant(0));
    case "truthy":
    case "blank":
      suggest(subject, "text", Evidence.Weak);
      return op === "blank"
        ? formula("not", formula("filled", asTest(subject)))
        : formula("filled", asTest(subject));
    case "missing":
      return isOfKind(subject, undefined);
    case "is-list":
      return isOfKind(subject, "list");
    case "equals":
      return equal(subject, other, reading);
    case "matches":
      return subject.is === "constant" || (subject.is === "formula" && subject.op === "pattern")
        ? matches(other, subject, reading)
        : matches(subject, other, reading);
    case "includes":
      return includes(subject, other, reading);
    case "index-of":
      return isText(subject)
        ? formula("position", subject, other)
        : indexOf(includes(subject, other, reading), reading);
    case "has":
      return hasKey(subject, other, reading);
    case "get":
      return readSlot(subject, other, reading);
    case "dig":
      return operands.slice(1).reduce((table, key) => readSlot(table, key, reading), subject);
    case "element":
      return readSlot(subject, SLOT, reading);
    case "keys":
      return made("list", [keyOf(walked(subject), reading)], { source: subject });
    case "values":
      return made("list", [elementOf(walked(subject), reading)], { source: subject });
    case "entries":
      return made(
        "list",
        [
          made("tuple", [
            isTable(kind) ? keyOf(subject, reading) : SLOT,
            elementOf(walked(subject), reading),
          ]),
        ],
        { source: subject },
      );
    case "next":
      return made(null, [], { fields: new Map([["value", elementOf(subject, reading)]]) });
    case "json":
    case "query":
    case "url":
    case "split":
      return decode(
        subject,
        op === "split"
          ? `split${other.is === "constant" && other.type !== "pattern" ? other.value : " "}`
          : op,
        reading,
      );
    default:
      return formula(op, ...operands);
  }
}

function walked(collection: Expr): Expr {
  const value = valueIn(collection);
  if (value) value.isWalked = true;
  return collection;
}

/** The index at which a test holds; where it does not, -1 or nothing, as the language has it. */
export function indexOf(test: Expr, reading: Reading): Expr {
  const missing = reading.entry.vocabulary.isEmptyFalse ? constant(-1) : NOTHING;
  return formula("index-of", test, missing);
}

/** What a text is parsed into is made up, and the text is then written from that. */
export function decode(text: Expr, format: string, reading: Reading): Expr {
  const value = valueIn(text);
  if (!value)
    return text.is === "constant" && format.startsWith("split")
      ? made("list", String(text.value).split(format.slice(5)).map(constant))
      : UNKNOWN;
  if (isCollection(value.kind) && value.kinds.get(value.kind!)! > Evidence.Use) return value;
  value.suggest("text");
  value.decoded ??= { format, value: newPart(value, format, "decoded", reading) };
  const inner = value.decoded.value;
  if (format.startsWith("split"))
    suggest(
      elementOf(inner.suggest("list", Evidence.Declared), reading),
      "text",
      Evidence.Declared,
    );
  if (format === "query" || format === "url") inner.suggest("entries", Evidence.Declared);
  return format === "url" ? made(null, [], { fields: new Map([["searchParams", inner]]) }) : inner;
}

export function conditionsOf(collection: Expr): readonly Condition[] {
  const object = objectOf(collection);
  return object.is === "made"
    ? [...(object.source ? conditionsOf(object.source) : []), ...object.conditions]
    : [];
}

export function whereAll(conditions: readonly Condition[], test: Expr): Expr {
  return conditions.length === 0 ? test : formula("and", allOf(conditions), test);
}
