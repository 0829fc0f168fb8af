// Reads the IR on expressions instead of values, down both arms of every test.
import { counterOf, isSamePlace } from "../../analysis/loops/counter";
import {
  type Assign,
  type Attempt,
  BLOCK_POSITION,
  type Branch,
  type Code,
  type Field,
  type Fresh,
  type Sequence,
} from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { SELF, variableOf } from "../../ir/scope";
import { encloses, functionOf, loopsAround, somePart } from "../../ir/tree";
import { isModule } from "../../project/program";
import { contains } from "../../source/file";
import { allOf, formula, made, NOTHING, objectOf, UNKNOWN, valueIn } from "../expr";
import { type Condition, Evidence, type Expr, isCollection, isScalar } from "../value";
import { callBuiltIn, noteChange, store } from "./builtins";
import { evaluateCall, invoke, resultAt } from "./calls";
import { evaluateLoop } from "./loops";
import { elementOf, newPart, readField, readSlot, suggest } from "./members";
import { asTest, copyOf, flattened, isOfKind, operate } from "./operators";
import { type Reading, sharedLength } from "./reading";
import { declare, resemble } from "./types";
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

function evaluateFresh(code: Fresh, reading: Reading): Expr {
  const { program, vocabulary } = reading.entry;
  if (code.cls?.instances)
    return reading.rootValue(code, code.cls.instances.name ?? "", { from: "argument" }, (value) =>
      Object.assign(value, { exists: true, cls: code.cls }),
    );
  const given = code.items.map((item) => reading.evaluate(item));
  const items = flattened(given, reading);
  if (reading.lessons.replaced.has(code)) {
    return reading.rootValue(code, "", { from: "literal", code }, (value) => {
      const list = code.className ? objectOf(items[0] ?? UNKNOWN) : made("list", items);
      const [first] = list.is === "made" ? list.items : [];
      value.suggest(code.type ?? "list", Evidence.Declared);
      const element = valueIn(elementOf(value, reading))!;
      resemble(element, first, reading);
      if (code.keys?.[0])
        resemble(
          (value.key = newPart(value, "", "key", reading)),
          {
            is: "constant",
            value: code.keys[0],
            type: code.keys[0].startsWith(":") ? "symbol" : undefined,
          },
          reading,
        );
      if (first?.is === "made" && first.type === "list")
        element.suggest(
          first.items.every(({ is }) => is === "constant") && first.items.length > 1
            ? "tuple"
            : "list",
          Evidence.Declared + 0.1,
        );
    });
  }
  const cls = code.cls ?? program.classNamed(code.className, moduleOf(code).scope);
  const signature = !cls && code.className && vocabulary.methods.get(`new ${code.className}`);
  if (signature && (items.length > 0 || !code.type))
    return callBuiltIn(code, signature, undefined, items, reading);
  if (code.className && !cls) {
    const variable = moduleOf(code).scope.find(code.className);
    const [source] = items;
    // As a promise does, it may run the function that it is given.
    if (source?.is === "closure" && !source.fn.isBlock)
      invoke(source.fn, source.self, { args: [UNKNOWN, UNKNOWN] }, reading);
    if (!code.type && variable?.writes.length !== 1) return made(null, [], { code: undefined });
    if (code.className === "Array") suggest(source, "number");
    if (source?.is === "value" && source.kind === "number") source.role ??= "length";
    const isCopy =
      source &&
      (source.is === "value" || source.is === "made") &&
      code.type &&
      valueIn(source)?.kind !== "number";
    if (isCopy) suggest(source, "list", Evidence.Weak + 0.3);
    return isCopy
      ? { ...(copyOf(source, code.type) as Expr & { is: "made" }), code }
      : made(code.type, [], { code: code.type ? code : undefined });
  }
  const object = made(code.type, code.className ? [] : items, { code, cls });
  code.keys?.forEach((key, at) => key && object.fields.set(key, items[at]!));
  const constructor = code.className && cls && constructorOf(code, object, reading);
  if (constructor) invoke(constructor, object, { args: items }, reading);
  return object;
}

function constructorOf(
  code: Fresh,
  { cls }: Expr & { is: "made" },
  { entry: { program } }: Reading,
) {
  const methods = program.lineage(cls!).flatMap((one) => [...one.methods.values()]);
  const declared = moduleOf(code).scope.find(code.className!)?.writes[0]?.value;
  return (
    methods.find(({ isConstructor }) => isConstructor) ??
    (declared?.kind === "function" ? declared : undefined)
  );
}

function evaluateAssign(code: Assign, reading: Reading): Expr {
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

function evaluateSequence({ items, exit }: Sequence, reading: Reading): Expr {
  const start = reading.path;
  let last: Expr = NOTHING;
  for (const item of items) if (reading.path) last = reading.evaluate(item);
  if (!exit || !start) return last;
  const paths = [
    reading.path,
    ...reading.arrivals.filter(({ to }) => to === exit).map(({ path }) => path),
  ];
  const result = resultAt(exit, last, start.length, reading);
  reading.path = joined(paths);
  return result;
}

/** What holds at a point that each of these ways leads to. */
function joined(all: readonly (readonly Condition[] | null)[]): readonly Condition[] | null {
  const paths = all.filter((path) => !!path);
  const [first] = paths;
  if (!first || paths.length === 1) return first ?? null;
  const shared = Math.min(...paths.map((path) => sharedLength(first, path)));
  const rests = paths.map((path) => path.slice(shared));
  const isEither =
    rests.length === 2 &&
    rests.every((rest) => rest.length === 1 && rest[0]!.test === rests[0]![0]!.test);
  if (isEither || rests.some((rest) => rest.length === 0)) return first.slice(0, shared);
  return [...first.slice(0, shared), { test: formula("or", ...rests.map(allOf)), holds: true }];
}

function evaluateBranch(code: Branch, reading: Reading): Expr {
  const value = reading.evaluate(code.test);
  if (!reading.path) return UNKNOWN;
  const test = code.isNullish ? formula("present", value) : asTest(value);
  const known =
    value.is === "constant" && value.value !== 0 && value.value !== ""
      ? code.isNullish
        ? value.value !== null
        : !!value.value
      : undefined;
  const isSettled = known !== undefined && reading.openWalks.length === 0;
  const arm = (body: Code | null, holds: boolean): [Expr, readonly Condition[] | null] => {
    if (isSettled && holds !== known) return [value, null];
    // A flag that an earlier round may have set can go either way.
    const conditions =
      known === undefined
        ? [{ test, holds, code: code.test }]
        : holds === known
          ? []
          : [{ test: UNKNOWN, holds, code: code.test }];
    if (body && reading.isInFocus) reading.branches.push([...reading.path!, ...conditions]);
    return reading.under(conditions, () => (body ? reading.evaluate(body) : value));
  };
  const [ifTrue, passed] = arm(code.ifTrue, true);
  const [ifFalse, failed] = arm(code.ifFalse, false);
  reading.path = joined([passed, failed]);
  if (known !== undefined || !passed || !failed) return (known ?? !!passed) ? ifTrue : ifFalse;
  if (!code.ifTrue) return formula(code.isNullish ? "else" : "or", value, ifFalse);
  return code.ifFalse ? formula("if", test, ifTrue, ifFalse) : formula("and", value, ifTrue);
}

/** The way into a `catch` is that the first unknown call in its `try` throws. */
function evaluateAttempt(code: Attempt, reading: Reading): Expr {
  const [start, outer, thrown] = [reading.path, reading.risky, reading.throws.length];
  const risky: Reading["risky"] = (reading.risky = code.rescues.length > 0 ? {} : outer);
  const result = reading.evaluate(code.body);
  const ended = reading.path;
  reading.risky = outer;
  const call = code.rescues.length > 0 ? risky?.call : undefined;
  const errors = code.errors.map(({ start, end }) => moduleOf(code).file.text.slice(start, end));
  if (call)
    call.failure ??= {
      flag: newPart(call, "fails", "field", reading).suggest("boolean", Evidence.Declared),
      errors,
    };
  const raised =
    code.rescues.length > 0
      ? reading.throws.splice(thrown).map((path) => allOf(path.slice(start?.length)))
      : [];
  const test = formula(
    "or",
    call?.failure?.flag ?? (raised.length > 0 ? NOTHING : UNKNOWN),
    ...raised,
  );
  const rescued = code.rescues.map((rescue, at) => {
    reading.path = start;
    return reading.under([{ test: at === 0 ? test : UNKNOWN, holds: true }], () =>
      reading.evaluate(rescue),
    )[1];
  });
  reading.path = ended ?? rescued.find(Boolean) ?? null;
  if (code.cleanup) {
    const after = reading.path;
    reading.path = start;
    reading.evaluate(code.cleanup);
    reading.path = after;
  }
  return result;
}
