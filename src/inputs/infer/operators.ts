// Operators, and what they tell of their operands.
import { MATCHES, OR_DEFAULT, SPREAD } from "../../ir/build";
import { formula, leavesOf, made, objectOf, SLOT, UNKNOWN, valueIn } from "../expr";
import { Evidence, type Expr, isTable, type Kind } from "../value";
import { elementOf, isNumeric, isText, keyOf, lookUp, readField, suggest } from "./members";
import type { Reading } from "./reading";
import { kindOfConstant } from "./types";

const ORDERINGS = new Set(["<", "<=", ">", ">="]);
const ARITHMETIC = new Set(["-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>", "**", "~"]);

export function operate(operator: string, operands: readonly Expr[], reading: Reading): Expr {
  const [left = UNKNOWN, right = UNKNOWN] = operands;
  if (ARITHMETIC.has(operator) || ORDERINGS.has(operator)) return calculate(operator, operands);
  switch (operator) {
    case "!":
      return formula("not", asTest(left));
    case "==":
      return equal(left, right, reading);
    case "!=":
      return formula("not", equal(left, right, reading));
    case "+": {
      const kind = operands.some(isText) ? "text" : "number";
      // Anything can be put into a text, and lists can be added in Ruby.
      for (const operand of operands)
        suggest(
          operand,
          kind,
          kind === "number" && operands.some(isNumeric) ? Evidence.Use : Evidence.Weak,
        );
      return formula("+", ...operands);
    }
    case OR_DEFAULT:
      return left.is === "constant" && left.value === null ? right : formula("else", left, right);
    case SPREAD:
      suggest(left, "list", Evidence.Weak);
      return formula(SPREAD, left);
    case "typeof":
      return formula("typeof", left);
    case "=~":
      return left.is === "constant" ? matches(right, left, reading) : matches(left, right, reading);
    case "instanceof":
    case MATCHES:
      return matches(left, right, reading);
    case "in":
      return hasKey(right, left, reading);
    case "to":
    case "to-before":
      for (const operand of operands) suggest(operand, "number");
      return formula(operator, left, right);
    default:
      return UNKNOWN;
  }
}

export function asTest(expr: Expr): Expr {
  if (expr.is === "value") expr.isTested = expr.mayBeAbsent = true;
  return expr;
}

function isDate(expr: Expr): boolean {
  if (expr.is !== "formula") return valueIn(expr)?.kind === "date";
  const isShifted = (expr.op === "+" || expr.op === "-") && expr.operands.length === 2;
  return (
    expr.op === "today" || (isShifted && isDate(expr.operands[0]!) && !isDate(expr.operands[1]!))
  );
}

function calculate(operator: string, operands: readonly Expr[]): Expr {
  const isOfDates = operands.some(isDate);
  const [left, right] = operands;
  // What is taken from a date may be a date or a time span. A date fits whatever the code does next.
  if (operator === "-" && isOfDates) {
    suggest(isDate(left!) ? right : left, "date", Evidence.Use - 0.1);
    return formula(operator, ...operands);
  }
  const isOrdering = ORDERINGS.has(operator);
  const kind =
    isOrdering && operands.some(isText) ? "text" : isOrdering && isOfDates ? "date" : "number";
  for (const operand of operands)
    suggest(operand, kind, kind === "date" ? Evidence.Use + 0.5 : Evidence.Use);
  // What a cursor is compared with is a length.
  const bound =
    isOrdering &&
    operands.some((one) => leavesOf(one).includes(SLOT)) &&
    operands.find(({ is }) => is === "value");
  if (bound && bound.is === "value") bound.role ??= "length";
  return formula(operator, ...operands);
}

export function equal(left: Expr, right: Expr, reading: Reading): Expr {
  // Two elements of one list: only equal elements in it can tell.
  if (left === right && left.is === "value") {
    // A part by which two elements are compared has to be the same each time that it is read.
    if (left.step !== "element") left.suggest("text", Evidence.Weak + 0.05);
    return UNKNOWN;
  }
  for (const [one, other] of [
    [left, right],
    [right, left],
  ] as const) {
    if (one.is === "formula" && one.op === "typeof" && other.is === "constant")
      return isOfKind(
        one.operands[0]!,
        reading.entry.vocabulary.kindByName.get(String(other.value)),
      );
    const value = one.is === "value" ? one : undefined;
    const sample = other.is === "formula" && other.op === "by-slot" ? other.operands[0]! : other;
    if (sample.is === "constant") value?.suggest(kindOfConstant(sample));
    else if (isNumeric(other) || isText(other)) value?.suggest(isText(other) ? "text" : "number");
    if (value && sample.is === "constant" && sample.value === null)
      Object.assign(value, { mayBeAbsent: true, absent: sample });
    if (value && other.is === "value") value.peers.add(other);
  }
  return formula("==", left, right);
}

/** Without a kind, whether it is missing. */
export function isOfKind(subject: Expr, kind: Kind | undefined): Expr {
  const value = valueIn(subject);
  if (value && !kind) value.mayBeAbsent = true;
  const name: Expr = { is: "constant", value: kind ?? null };
  if (kind) value?.suggest(kind, Evidence.Weak + 0.1).testedClasses.push(name);
  return formula("is-kind", subject, name);
}

/** As Ruby's `when` does: with a class, a pattern, a range or a value. */
export function matches(subject: Expr, test: Expr, reading: Reading): Expr {
  if (test.is === "builtin") {
    const kind = reading.entry.vocabulary.kindByName.get(test.name);
    return kind ? isOfKind(subject, kind) : UNKNOWN;
  }
  const isPattern =
    (test.is === "constant" && test.type === "pattern") ||
    (test.is === "formula" && test.op === "pattern");
  if (isPattern) suggest(subject, "text");
  if (isPattern) return formula("matches", subject, test);
  if (test.is === "formula" && test.op.startsWith("to")) return includes(test, subject, reading);
  if (test.is === "made" && isTable(test.type)) return UNKNOWN;
  if (test.is !== "value" || !(test.isExternal || test.cls?.instances))
    return equal(subject, test, reading);
  valueIn(subject)
    ?.suggest("object", Evidence.Weak + 0.1)
    .testedClasses.push(test);
  return formula("is-a", subject, test);
}

export function includes(collection: Expr, sought: Expr, reading: Reading): Expr {
  const object = objectOf(collection);
  if (object.is === "formula" && object.op.startsWith("to")) {
    const [low, high] = object.operands as [Expr, Expr];
    return formula(
      "and",
      calculate(">=", [sought, low]),
      calculate(object.op === "to" ? "<=" : "<", [sought, high]),
    );
  }
  const value = valueIn(object);
  const isOwnPart =
    sought.is === "constant" &&
    typeof sought.value === "string" &&
    !sought.type &&
    value?.lineage.some(({ step }) => step === "element");
  if (isText(collection) || (isOwnPart && !value!.isWalked && (value!.kind ?? "text") === "text")) {
    suggest(collection, "text");
    suggest(sought, "text");
    return formula("includes", collection, sought);
  }
  const kind = object.is === "made" ? object.type : value?.kind;
  if (isTable(kind)) return hasKey(collection, sought, reading);
  value?.suggest("list", Evidence.Weak + 0.3);
  if (object.is === "made" && !object.source) return anyEqual(object.items, sought, reading);
  const element = elementOf(collection, reading);
  return equal(element, sought, reading);
}

function anyEqual(items: readonly Expr[], sought: Expr, reading: Reading): Expr {
  // What the code has collected in earlier rounds is not known here.
  if (
    items.length === 0 ||
    items.some(({ is }) => is !== "constant" && is !== "value") ||
    items.includes(sought)
  )
    return UNKNOWN;
  return formula("or", ...items.slice(0, 20).map((item) => equal(sought, item, reading)));
}

export function hasKey(table: Expr, key: Expr, reading: Reading): Expr {
  const object = objectOf(table);
  if (object.is === "made" && object.source) return hasKey(object.source, key, reading);
  if (object.is === "made") {
    const keys = keyOf(object, reading);
    return anyEqual(
      isTable(object.type) ? (keys.is === "formula" ? keys.operands : []) : object.items,
      key,
      reading,
    );
  }
  if (object.is !== "value") return UNKNOWN;
  if (object.kind === "set") return includes(object, key, reading);
  const tableKind = reading.entry.vocabulary.table;
  // `"from" in options` asks for a field, which the code then reads as `options.from`.
  const isOfObject = tableKind === "record" && object.kind !== "map" && object.kind !== "entries";
  if (isOfObject && key.is === "constant" && typeof key.value === "string" && !object.isWalked) {
    const field = readField(object, key.value, reading);
    if (field.is === "value") field.mayBeAbsent = field.isOptional = true;
    return formula("present", field);
  }
  if (!isTable(object.kind)) object.suggest(tableKind, Evidence.Weak + 0.4);
  lookUp(object, key);
  const element = elementOf(object, reading);
  if (element.is === "value") element.mayBeAbsent = true;
  return formula("present", element);
}

/** The arguments of a call or the items of a list, with those that are spread taken out. */
export function flattened(items: readonly Expr[], reading: Reading): Expr[] {
  return items.map((item) =>
    item.is === "formula" && item.op === SPREAD ? elementOf(item.operands[0]!, reading) : item,
  );
}

export function copyOf(source: Expr, type: Kind | null = "list"): Expr {
  return made(type, [], { source });
}
