// Reads the IR on expressions instead of values, down both arms of every test.
import { BLOCK_POSITION, type Code, type Field } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { SELF } from "../../ir/scope";
import { functionOf, loopsAround } from "../../ir/tree";
import { isModule } from "../../project/program";
import { contains } from "../../source/file";
import { NOTHING, objectOf, UNKNOWN } from "../expr";
import { type Expr, isScalar } from "../value";
import { store } from "./builtins";
import { evaluateCall, invoke } from "./calls";
import { evaluateAssign } from "./assignments";
import { evaluateAttempt, evaluateBranch, evaluateSequence } from "./control";
import { evaluateFresh } from "./fresh";
import { evaluateLoop } from "./loops";
import { readField, readSlot, suggest } from "./members";
import { isOfKind, operate } from "./operators";
import { type Reading } from "./reading";
import { readName } from "./variables";

export function interpret(code: Code, reading: Reading): Expr {
  const { substitute, focus, program } = reading.entry;
  const isAt = (span?: { start: number; end: number }) =>
    span?.start === code.start && span.end === code.end && moduleOf(code) === program.main;
  if (isAt(substitute) && !(code.kind === "loop" && contains(code, focus)))
    return reading.rootValue("substitute", "", { from: "expression", code });
  const isFocus =
    reading.focusDepth === 0 &&
    code.start >= focus.start &&
    contains(focus, code) &&
    moduleOf(code) === program.main;
  if (isFocus && code.kind !== "sequence" && reading.path) reading.reach ??= reading.path;
  reading.focusDepth += Number(isFocus);
  const expr = interpretNode(code, reading);
  reading.focusDepth -= Number(isFocus);
  if (
    reading.isInFocus &&
    reading.level === 0 &&
    (code.kind === "name" || code.kind === "slot" || code.kind === "field") &&
    !reading.meanings.has(code)
  )
    reading.meanings.set(code, expr);
  return expr;
}

function interpretNode(code: Code, reading: Reading): Expr {
  switch (code.kind) {
    case "constant":
      return { is: "constant", value: code.value, type: code.type };
    case "name":
      return readName(code, reading);
    case "import": {
      const definition = reading.entry.program.definitionOf(code, 1);
      return definition === code || isModule(definition) ? UNKNOWN : reading.evaluate(definition);
    }
    case "argument": {
      const frame = reading.frames.findLast(({ fn }) => fn === functionOf(code));
      if (!frame) return UNKNOWN;
      return (
        (code.position === BLOCK_POSITION ? frame.block : frame.args[code.position]) ?? NOTHING
      );
    }
    case "given":
      return reading.givens.get(loopsAround(code)[0]!)?.[code.role] ?? UNKNOWN;
    case "function": {
      const self = code.self ? undefined : code.scope.find(SELF);
      return { is: "closure", fn: code, self: self && reading.stored(self) };
    }
    case "field":
      return evaluateField(code, reading);
    case "slot":
      return readSlot(reading.evaluate(code.object), reading.evaluate(code.index), reading);
    case "fresh":
      return evaluateFresh(code, reading);
    case "repeat": {
      const [collection, item] = [reading.evaluate(code.collection), reading.evaluate(code.value)];
      if (collection.is === "made")
        for (const size of collection.items.splice(0)) suggest(size, "number");
      store(objectOf(collection), [item], reading);
      return collection;
    }
    case "operation":
      return operate(
        code.operator,
        code.operands.map((operand) => reading.evaluate(operand)),
        reading,
      );
    case "assign":
      return evaluateAssign(code, reading);
    case "call":
      return evaluateCall(code, reading);
    case "loop":
      return evaluateLoop(code, reading);
    case "sequence":
      return evaluateSequence(code, reading);
    case "branch":
      return evaluateBranch(code, reading);
    case "attempt":
      return evaluateAttempt(code, reading);
    case "pause": {
      const value = reading.evaluate(code.value);
      if (code.by === "yield") reading.yielded.push(value);
      return code.by === "await" ? value : UNKNOWN;
    }
    case "jump": {
      const value = reading.evaluate(code.value);
      const { path } = reading;
      if (path && !code.to) reading.throws.push(path);
      if (path && code.to) reading.arrivals.push({ to: code.to, path, value });
      reading.path = null;
      return NOTHING;
    }
  }
}

function evaluateField(code: Field, reading: Reading): Expr {
  const { program, vocabulary } = reading.entry;
  const holder = code.object.kind === "name" && program.definitionOf(code.object);
  const exported = holder && isModule(holder) && program.exported(holder, code.name);
  if (exported && !isModule(exported)) return reading.evaluate(exported);
  const expr = reading.evaluate(code.object);
  const object = objectOf(expr);
  const getter =
    (object.is === "value" || object.is === "made") &&
    object.cls &&
    program.methodOf(object.cls, code.name);
  if (getter && getter.isGetter) return invoke(getter, object, { args: [] }, reading);
  if (getter && vocabulary.isEmptyFalse) return { is: "closure", fn: getter, self: object };
  // `label.startsWith`, with no call, asks what kind of value it is.
  const on =
    object.is === "value" &&
    !object.cls &&
    !object.exists &&
    vocabulary.isEmptyFalse &&
    vocabulary.methods.get(code.name)?.on;
  if (
    on &&
    isScalar(on) &&
    code.parent?.kind !== "call" &&
    (code.parent?.kind === "branch" || code.parent?.kind === "operation")
  )
    return isOfKind(object, on);
  const field = readField(expr, code.name, reading);
  const value = object.is === "value" ? object.fields.get(code.name) : undefined;
  if (value) value.isVariable = true;
  return field;
}
