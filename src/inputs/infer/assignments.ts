// Assignments, and the declarations whose place an input takes.
import { counterOf, isSamePlace } from "../../analysis/loops/counter";
import { type Assign, type Code, type Field } from "../../ir/code";
import { variableOf } from "../../ir/scope";
import { encloses, functionOf, somePart } from "../../ir/tree";
import { formula, made, objectOf, UNKNOWN } from "../expr";
import { type Expr, isCollection } from "../value";
import { noteChange, store } from "./builtins";
import { readField, readSlot } from "./members";
import { asTest, operate } from "./operators";
import { type Reading } from "./reading";
import { declare, resemble } from "./types";

export function evaluateAssign(code: Assign, reading: Reading): Expr {
  const { target, operator } = code;
  if (target.kind === "name") {
    const variable = variableOf(target);
    const isDeclaration = variable.writes[0] === code && !operator;
    const isInput =
      isDeclaration &&
      (isParameter(code, reading) ||
        isImport(code.value) ||
        reading.entry.isLifted(variable, target));
    if (isInput) return UNKNOWN;
    const position = restPositionOf(code);
    const frame = position >= 0 && reading.frames.findLast(({ fn }) => fn === functionOf(code));
    if (frame && frame.isEntry) return UNKNOWN;
    if (frame)
      return assignTo(
        code,
        undefined,
        undefined,
        made("list", frame.args.slice(position)),
        undefined,
        reading,
      );
  }
  const holder = target.kind === "name" ? undefined : objectOf(reading.evaluate(target.object));
  const index = target.kind === "slot" ? reading.evaluate(target.index) : undefined;
  const read = () =>
    !holder
      ? reading.evaluate(target)
      : index
        ? readSlot(holder, index, reading)
        : readField(holder, (target as Field).name, reading);
  const given = reading.evaluate(code.value);
  if (operator === "||") {
    const old = read();
    if (old.is === "value") resemble(old, given, reading);
    if (target.kind === "field" && old.is === "value") old.isVariable = true;
    if (old.is === "value" && given.is === "made") old.initial ??= given;
    if (holder && index)
      noteChange(
        code,
        holder,
        false,
        reading,
        old.is === "value" && old.step === "entry" ? [{ test: asTest(old), holds: false }] : [],
      );
    if (old.is === "value" || holder) return formula("or", old, given);
  }
  const old =
    operator || target.kind === "name"
      ? isFirst(code)
        ? undefined
        : (reading.stored(variableOf(target as Code & { kind: "name" })) ??
          (operator ? read() : undefined))
      : undefined;
  return assignTo(
    code,
    holder,
    index,
    operator && operator !== "||" ? operate(operator, [read(), given], reading) : given,
    old,
    reading,
  );
}

function assignTo(
  code: Assign,
  holder: Expr | undefined,
  index: Expr | undefined,
  expr: Expr,
  old: Expr | undefined,
  reading: Reading,
): Expr {
  const { target } = code;
  if (target.kind === "name") {
    const variable = variableOf(target);
    const loop = reading.openWalks.findLast(
      (walk) => encloses(walk.loop.body, code) && isCounter(target, walk.loop, reading),
    )?.loop;
    if (loop && code.operator === "-" && reading.path) reading.compensations.push(reading.path);
    if (expr.is === "value") declare(expr, variable.type, reading);
    if (!loop) reading.assign(variable, expr, old);
  } else if (holder && index) {
    readSlot(holder, index, reading);
    store(holder, [expr], reading);
    if (holder.is === "made" && index.is === "constant")
      holder.fields.set(String(index.value), expr);
    if (holder.is === "value" && index.is === "constant")
      assignPart(holder.fields.get(JSON.stringify(index.value)), expr, reading);
    // Only a new key changes which entries a table has.
    const isNew =
      holder.is === "value" && holder.key && index !== holder.key
        ? [{ test: formula("==", index, holder.key), holds: false }]
        : [];
    noteChange(code, holder, false, reading, isNew);
  } else if (target.kind === "field" && target.name === "length") {
    noteChange(code, holder!, true, reading);
  } else if (holder?.is === "made" && target.kind === "field") {
    holder.fields.set(target.name, expr);
  } else if (holder?.is === "value" && target.kind === "field") {
    const wasRead = holder.fields.has(target.name);
    readField(holder, target.name, reading);
    const field = holder.fields.get(target.name);
    if (field && !wasRead) Object.assign(field, { isVariable: true, isOnlyWritten: true });
    if (!wasRead || !isCollection(field?.kind) || expr.is !== "made" || !reading.isInFocus)
      assignPart(field, expr, reading);
    if (reading.entry.program.library.viewChangers.has(`${target.name}=`))
      noteChange(code, holder, true, reading);
  }
  return code.isPostfix ? (old ?? expr) : expr;
}

function assignPart(part: Expr | undefined, expr: Expr, reading: Reading): void {
  if (part?.is !== "value") return;
  if (expr.is === "constant") resemble(part, expr, reading);
  const isConditional =
    !part.isOnlyWritten || (reading.path?.length ?? 0) > (reading.reach?.length ?? Infinity);
  reading.assign(part, expr, isConditional ? (reading.stored(part) ?? part) : undefined);
}

function isCounter(target: Code, loop: Code & { kind: "loop" }, { entry }: Reading): boolean {
  const place = counterOf(entry.program, loop)?.place;
  return !!place && isSamePlace(place, target);
}

function isFirst(code: Assign): boolean {
  return (
    code.target.kind !== "name" || (variableOf(code.target).writes[0] === code && !code.operator)
  );
}

/** Where a parameter takes all the remaining arguments: the position of the first. */
function restPositionOf(code: Assign): number {
  const { body } = functionOf(code);
  const isRest =
    code.value.start <= code.target.start &&
    (code.value.kind === "operation" || code.value.kind === "fresh") &&
    !somePart(code.value, ({ kind }) => kind === "argument" || kind === "function");
  return isRest && body.kind === "sequence" ? body.items.indexOf(code) : -1;
}

function isImport(value: Code): boolean {
  if (value.kind === "name")
    return (
      value.name.startsWith("%") && variableOf(value).writes.some((write) => isImport(write.value))
    );
  return value.kind === "import" || (value.kind === "field" && isImport(value.object));
}

/** A parameter of the function that the run starts with, or a part of one that is taken apart. */
function isParameter({ value }: Assign, reading: Reading): boolean {
  const isGiven = (code: Code): boolean => {
    if (code.kind === "argument")
      return !reading.frames.some(({ fn, isEntry }) => fn === functionOf(code) && !isEntry);
    if (code.kind === "name")
      return (
        code.name.startsWith("%") && variableOf(code).writes.some((write) => isGiven(write.value))
      );
    if (code.kind === "operation") return code.operator === "default" && isGiven(code.operands[0]!);
    return (code.kind === "field" || code.kind === "slot") && isGiven(code.object);
  };
  return isGiven(value);
}
