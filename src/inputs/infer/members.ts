// The parts of values: fields, elements and the entries of tables.
import type { Class, Code } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { encloses, functionOf, somePart } from "../../ir/tree";
import { formula, made, NOTHING, objectOf, SLOT, UNKNOWN, valueIn } from "../expr";
import {
  type Constant,
  Evidence,
  type Expr,
  isCollection,
  isTable,
  type Kind,
  type Made,
  type Step,
  type Value,
} from "../value";
import type { Reading } from "./reading";
import { declarePart, kindOfConstant, resemble } from "./types";

const LONGEST_LINEAGE = 14;
const MOST_ITEMS = 12;

export function newPart(parent: Value, name: string, step: Step, reading: Reading): Value {
  const part = reading.newValue(name, step, parent);
  declarePart(part, reading);
  return part;
}

/** The value that an earlier reading found this one to be. */
export function resolved(value: Value, reading: Reading): Expr {
  const lineage = reading.lessons.aliases.get(value.id);
  let found = lineage && [...reading.roots.values()].find(({ id }) => id === lineage.at(-1)!.id);
  for (const { id } of lineage?.toReversed().slice(1) ?? [])
    found = found?.parts.find((part) => part.id === id);
  return found ?? reading.stored(value) ?? value;
}

export function suggest(expr: Expr | undefined, kind: Kind | undefined, weight?: number): void {
  valueIn(expr)?.suggest(kind, weight);
}

export function readField(holder: Expr, name: string, reading: Reading): Expr {
  if (holder.is === "formula" && holder.op === "by-slot")
    return formula("by-slot", ...holder.operands.map((item) => readField(item, name, reading)));
  const object = objectOf(holder);
  if (object.is === "builtin") return { is: "builtin", name: `${object.name}.${name}` };
  const isSize = reading.entry.vocabulary.methods.get(name)?.op === "size";
  if (name === "length" || (isSize && isCollection(valueIn(object)?.kind ?? (object as Made).type)))
    return lengthOf(holder);
  if (object.is === "made")
    return object.fields.get(name) ?? (object.cls || !object.code ? UNKNOWN : NOTHING);
  if (object.is !== "value" || object.lineage.length > LONGEST_LINEAGE) return UNKNOWN;
  // The language sets these itself.
  if ((object.exists && name === "prototype") || (object.cls?.instances && name === "name"))
    return UNKNOWN;
  const field = fieldOf(object, name, reading);
  return field.is === "value" ? resolved(field, reading) : field;
}

export function lengthOf(holder: Expr): Expr {
  const object = objectOf(holder);
  if (object.is === "made" && object.source && object.conditions.length === 0)
    return lengthOf(object.source);
  if (object.is === "value")
    object.suggest(object.step === "element" ? "text" : "list", Evidence.Weak);
  return formula("length", holder);
}

/** A field's value, or what the code has put there where that is all there is to it. */
export function fieldOf(object: Value, name: string, reading: Reading): Expr {
  const known = object.fields.get(name);
  if (known) return known.initial && isFixed(known.initial) ? known.initial : known;
  const field = newPart(object, name, "field", reading);
  object.fields.set(name, field);
  object.suggest("object", Evidence.Weak + 0.2);
  const host = !object.cls && !object.exists && reading.entry.vocabulary.hostMembers.get(name);
  if (host && !host.isWeak) object.suggest(host.on, Evidence.Use + 0.5);
  const initial = initialFieldOf(object, name, reading);
  if (!initial) return field;
  const others = reading.entry.program.writesOfField(name);
  field.isReassigned = others.some(
    (write) => !functionOf(write).isConstructor && write.value !== initial,
  );
  return startFrom(field, initial, reading, object);
}

/** Functions and data that the file spells out are used as they are. */
function isFixed(initial: Expr): boolean {
  return (
    initial.is === "closure" ||
    (initial.is === "made" &&
      initial.type !== "record" &&
      !!initial.type &&
      initial.items.length > 0)
  );
}

/** Gives a field or a variable the value that its declaration does. */
export function startFrom(value: Value, code: Code, reading: Reading, self?: Value): Expr {
  while (
    code.kind === "call" &&
    code.args.length <= 1 &&
    reading.entry.vocabulary.methods.get(code.name)?.op === "freeze"
  )
    code = code.args[0] ?? code.receiver!;
  const isRecord =
    code.kind === "fresh" &&
    (code.type === "record" || (code.type === "map" && !!code.cls)) &&
    code.items.length > 0;
  if (
    isRecord &&
    code.kind === "fresh" &&
    !code.keys?.includes(null) &&
    !reading.lessons.replaced.has(code)
  ) {
    value.cls = code.cls;
    value.initial = made("record", [], { code });
    return Object.assign(value.suggest("object", Evidence.Use), { exists: true });
  }
  if (code.kind === "function") return (value.initial = { is: "closure", fn: code, self });
  const isPlain =
    code.kind === "constant" ||
    code.kind === "fresh" ||
    code.kind === "operation" ||
    code.kind === "repeat" ||
    code.kind === "field";
  const [initial] = isPlain ? reading.under([], () => reading.evaluate(code)) : [UNKNOWN];
  if (initial.is === "value") return initial.root?.from === "literal" ? initial : value;
  if (initial.is === "unknown" || initial.is === "builtin") return value;
  resemble(value, initial, reading);
  value.initial = initial;
  // An instance is made anew as an input only where it is a collection.
  value.exists = initial.is === "made" && !!initial.cls && !isCollection(value.kind);
  return isFixed(initial) || (initial.is === "made" && !initial.type && !initial.cls)
    ? (value.initial = initial)
    : value;
}

function initialFieldOf(
  { initial, cls, exists }: Value,
  name: string,
  reading: Reading,
): Code | undefined {
  const literal =
    exists && initial?.is === "made" && initial.code?.kind === "fresh" ? initial.code : undefined;
  return (
    literal?.items[literal.keys?.indexOf(name) ?? -1] ??
    (cls && constructedField(cls, name, reading))
  );
}

/** What a class's constructor or its body assigns, where that takes none of its arguments. */
function constructedField(
  cls: Class,
  name: string,
  { entry: { program, vocabulary } }: Reading,
): Code | undefined {
  const line = program.lineage(cls);
  const write = program.writesOfField(name).find((one) => {
    const fn = functionOf(one);
    const holder =
      one.target.kind === "field" &&
      one.target.object.kind === "name" &&
      variableOf(one.target.object).selfOf;
    const isAtStart =
      fn.isConstructor ||
      (!!holder && (fn.name === holder.name || (!!holder.instances && !fn.parent)));
    const isLocal = (code: Code) =>
      code.kind === "name" &&
      !variableOf(code).selfOf &&
      variableOf(code).writes.some(
        (write) => !!functionOf(write).parent && !encloses(one.value, write),
      );
    return (
      !!holder &&
      line.includes(holder) &&
      isAtStart &&
      !one.operator &&
      one.value.kind !== "name" &&
      ((one.value.kind === "fresh" && !!one.value.className && vocabulary.runsConstructors) ||
        one.value.kind === "function" ||
        !somePart(one.value, isLocal))
    );
  });
  return write?.value;
}

/** What stands for every element of a collection. */
export function elementOf(collection: Expr, reading: Reading): Expr {
  const object = objectOf(collection);
  if (object.is === "made") {
    const items = object.items.slice(0, MOST_ITEMS);
    if (items.length === 0) return object.source ? elementOf(object.source, reading) : UNKNOWN;
    const isData = items.length > 1 && items.every(({ is }) => is === "constant" || is === "made");
    return isData
      ? formula("by-slot", ...items)
      : (items.find(({ is }) => is === "value") ?? items[0]!);
  }
  if (object.is !== "value" || object.lineage.length > LONGEST_LINEAGE) return UNKNOWN;
  if (object.filledWith) return object.filledWith;
  if (!object.element) {
    object.element = newPart(object, "", "element", reading);
    const { initial } = object;
    // The block of `Hash.new { [] }` tells what the table holds.
    const maker =
      initial?.is === "made" && initial.code?.kind === "fresh"
        ? initial.code.items.at(-1)
        : undefined;
    if (maker?.kind === "function")
      somePart(
        maker,
        (code) => code.kind === "fresh" && !!object.element!.suggest(code.type ?? undefined),
      );
  }
  return resolved(object.element, reading);
}

export function keyOf(collection: Expr, reading: Reading): Expr {
  const object = objectOf(collection);
  if (object.is === "made" && object.source) return keyOf(object.source, reading);
  if (object.is === "made")
    return object.fields.size > 0
      ? formula("by-slot", ...[...object.fields.keys()].map(keyFrom))
      : UNKNOWN;
  return object.is === "value" ? (object.key ??= newPart(object, "", "key", reading)) : UNKNOWN;
}

export function keyFrom(name: string): Constant {
  return { is: "constant", value: name, type: name.startsWith(":") ? "symbol" : undefined };
}

/** `collection[index]`, and any method that looks an element up. */
export function readSlot(collection: Expr, index: Expr, reading: Reading): Expr {
  if (collection.is === "formula" && collection.op === "by-slot")
    return formula("by-slot", ...collection.operands.map((item) => readSlot(item, index, reading)));
  const object = objectOf(collection);
  if (object.is === "made") return slotOfMade(object, index, reading);
  if (object.is !== "value") return formula("at", collection, index);
  const isNumber = index.is === "constant" ? typeof index.value === "number" : isNumeric(index);
  if (object.kind === "text" && object.kinds.get("text")! >= Evidence.Use)
    return formula("at", collection, index);
  if (index.is === "constant" && !(object.isWalked && isNumber) && index.value !== null) {
    const isPart =
      isNumber && Number(index.value) >= 0 && object.step !== "root" && object.step !== "field";
    if (!isNumber || isPart || object.kind === "tuple")
      return entryOf(object, index, isNumber, reading);
  }
  const isList = object.kind === "list" && object.kinds.get("list")! > Evidence.Weak;
  if (isList || (isNumber && !isTable(object.kind))) {
    // A text can be indexed too, so any method of its own outweighs this.
    object.suggest("list", Evidence.Use - 0.05).isIndexed = true;
    const given = valueIn(index);
    if (given) given.suggest("number").role ??= "index";
  } else {
    if (!isTable(object.kind)) object.suggest(reading.entry.vocabulary.table, Evidence.Weak + 0.4);
    lookUp(object, index);
  }
  return elementOf(object, reading);
}

export function lookUp(table: Value, key: Expr): void {
  if (key.is === "value" && !(key.isExternal && key.step !== "result"))
    key.suggest("text", Evidence.Weak + 0.05);
  if (key !== table.key && !table.lookups.includes(key)) table.lookups.push(key);
}

function entryOf(
  object: Value,
  key: Expr & { is: "constant" },
  isNumber: boolean,
  reading: Reading,
): Expr {
  const name = JSON.stringify(key.value);
  if (!isTable(object.kind))
    object.suggest(
      isNumber ? "tuple" : reading.entry.vocabulary.table,
      isNumber ? Evidence.Weak + 0.4 : Evidence.Use,
    );
  if (!object.fields.has(name)) object.fields.set(name, newPart(object, name, "entry", reading));
  return resolved(object.fields.get(name)!, reading);
}

function slotOfMade(object: Made, index: Expr, reading: Reading): Expr {
  if (index.is === "constant" && !object.source) {
    const item =
      object.fields.get(String(index.value)) ??
      (typeof index.value === "number" ? object.items.at(index.value) : undefined);
    if (item) return item;
  }
  if (!isTable(object.type) || object.source) {
    if (object.source) readSlot(object.source, index.is === "constant" ? SLOT : index, reading);
    return elementOf(object, reading);
  }
  const keys = [...object.fields.keys()].slice(0, MOST_ITEMS);
  const given = keys.length > 0 ? valueIn(index) : undefined;
  if (given?.examples.length === 0)
    given.suggest(kindOfConstant(keyFrom(keys[0]!))).examples = keys.map(keyFrom);
  // A table that the code fills may hold anything by now.
  const rest =
    keys.length > 0
      ? NOTHING
      : object.items.length > 0
        ? formula("if", UNKNOWN, object.items[0]!, NOTHING)
        : UNKNOWN;
  return keys.reduceRight<Expr>(
    (other, key) =>
      formula("if", formula("==", index, keyFrom(key)), object.fields.get(key)!, other),
    rest,
  );
}

export function isNumeric(expr: Expr): boolean {
  if (expr.is === "constant") return typeof expr.value === "number";
  if (expr.is === "value") return expr.kind === "number";
  if (expr.is !== "formula") return false;
  if (expr.op === "+")
    return (
      expr.operands.length === 2 && expr.operands.some(isNumeric) && !expr.operands.some(isText)
    );
  if (expr.op === "if" || expr.op === "by-slot" || expr.op === "or" || expr.op === "else")
    return isNumeric(expr.operands[1] ?? expr.operands[0]!);
  return [
    "slot",
    "length",
    "-",
    "*",
    "/",
    "%",
    ">>",
    "index-of",
    "floor",
    "ceil",
    "round",
    "abs",
    "min",
    "max",
    "number",
  ].includes(expr.op);
}

export function isText(expr: Expr): boolean {
  if (expr.is === "constant") return typeof expr.value === "string";
  if (expr.is === "value") return expr.kind === "text" && expr.kinds.get("text")! > Evidence.Weak;
  return (
    expr.is === "formula" &&
    (["text", "lower", "upper", "trim", "cut"].includes(expr.op) ||
      (expr.op === "+" && expr.operands.some(isText)))
  );
}
