// Calls: into the program's functions, to the language's own, and to code that has to be made up.
import { functionOf, somePart } from "../../ir/tree";
import { SELF } from "../../ir/scope";
import { functionsFrom } from "../../analysis/flow/reach";
import { BLOCK_POSITION, type Call, type Class, type Func } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { classAround, MOST_NAMESAKES } from "../../project/program";
import { summaryOf } from "../../project/summary";
import { contains } from "../../source/file";
import { allOf, formula, made, NOTHING, objectOf, UNKNOWN, valueIn } from "../expr";
import { Evidence, type Expr, isCollection, isScalar, type Value } from "../value";
import { callBuiltIn, mutate, noteChange } from "./builtins";
import { elementOf, fieldOf, newPart, resolved, suggest } from "./members";
import { copyOf, flattened } from "./operators";
import type { Reading } from "./reading";
import { adopt, declare } from "./types";

const DEEPEST_CALL = 9;
/** A small function is followed this far into its own recursion, which takes a tree of four levels. */
const MOST_RECURSIONS = 4;
const SMALL_FUNCTION = 120;

interface Arguments {
  readonly args: readonly Expr[];
  readonly block?: Expr | undefined;
}

export function evaluateCall(call: Call, reading: Reading): Expr {
  const { callee, block } = call.traits;
  const { program, substitute } = reading.entry;
  const isReplaced =
    substitute?.start === call.start &&
    substitute.end >= (call.traits.nameSpan?.end ?? Infinity) &&
    moduleOf(call) === program.main;
  if (isReplaced && block?.kind === "function") return walkSubstitute(call, block, reading);
  const named = program.functionCalledBy(call);
  const target = callee && reading.evaluate(callee);
  const isOfModule = named && !callee;
  const receiver = call.receiver && !isOfModule ? reading.evaluate(call.receiver) : undefined;
  const given = {
    args: flattened(
      call.args.map((arg) => reading.evaluate(arg)),
      reading,
    ),
    block: block && reading.evaluate(block),
  };
  reading.openCalls.push(call);
  const result = isOfModule
    ? invoke(named, undefined, given, reading)
    : target
      ? callFunction(call, target, receiver, given, reading)
      : callMethod(call, receiver ?? UNKNOWN, given, reading);
  reading.openCalls.pop();
  return result;
}

/** A method that walks something of its own, for which a list is put in. */
function walkSubstitute(call: Call, block: Func, reading: Reading): Expr {
  const list = reading
    .rootValue("substitute", "", { from: "expression", code: call })
    .suggest("list");
  list.isWalked = true;
  return invoke(block, undefined, { args: [elementOf(list, reading)] }, reading);
}

function callFunction(
  call: Call,
  callee: Expr,
  self: Expr | undefined,
  given: Arguments,
  reading: Reading,
): Expr {
  const target = objectOf(callee);
  if (target.is === "closure") return invoke(target.fn, target.self ?? self, given, reading);
  if (target.is === "value") return callUnknown(call, target.suggest("function"), given, reading);
  const signature = target.is === "builtin" && reading.entry.vocabulary.methods.get(target.name);
  return signature && !given.block
    ? callBuiltIn(call, signature, undefined, given.args, reading)
    : runCallbacks(given, [], reading);
}

function callMethod(call: Call, receiver: Expr, given: Arguments, reading: Reading): Expr {
  const { name, traits } = call;
  const { program, vocabulary } = reading.entry;
  const object = objectOf(receiver);
  const root =
    object.is === "value" && object.isExternal && object.root?.from === "variable"
      ? object.root.variable.name
      : undefined;
  if (root && vocabulary.methods.has(`${root}.${name}`))
    return callFunction(
      call,
      { is: "builtin", name: `${root}.${name}` },
      undefined,
      given,
      reading,
    );
  if (object.is === "builtin") {
    const path = `${object.name}.${name}`;
    return callFunction(
      call,
      { is: "builtin", name: vocabulary.methods.has(path) ? path : name },
      undefined,
      given,
      reading,
    );
  }
  const value = valueIn(object);
  const cls = object.is === "made" || object.is === "value" ? object.cls : undefined;
  const home = traits.isSuper ? classAround(call) : undefined;
  const method = home ? program.methodOf(home, name, home) : cls && program.methodOf(cls, name);
  if (method) return invoke(method, object, given, reading);
  if (traits.isSuper && !isCollection(value?.kind)) {
    const isOwn = !reading.frames.at(-1) || reading.frames.length === 1;
    return isOwn && call.traits.block === undefined
      ? callUnknown(
          call,
          reading.rootValue("super", "super", { from: "super" }).suggest("function"),
          given,
          reading,
        )
      : UNKNOWN;
  }
  if (traits.isDynamic && value)
    return callUnknown(call, fieldValue(value, "*", reading), given, reading);

  const isOfSelf =
    call.receiver?.kind === "name" && call.receiver.name === SELF && !isCollection(value?.kind);
  if (isOfSelf && vocabulary.methods.has(`${SELF}.${name}`))
    return callFunction(
      call,
      { is: "builtin", name: `${SELF}.${name}` },
      undefined,
      given,
      reading,
    );

  const signature = vocabulary.methods.get(name);
  const host = vocabulary.hostMembers.get(name);
  const isService =
    !!value &&
    (value.exists ||
      !!cls ||
      (value.isExternal &&
        !value.isWalked &&
        value.step === "root" &&
        program.library.namesClass(
          value.root?.from === "variable" ? value.root.variable.name : "",
        ))) &&
    !isCollection(value.kind);
  const isHosts = !!host && !!value && value.kind === host.on;
  // Lowering names a package's function by its path, such as `_.pull`.
  const isForeign = name.includes(".");
  const isOwnRemover =
    !!value &&
    !isForeign &&
    !isCollection(value.kind) &&
    !value.isWalked &&
    !!guessedClass(value, call, reading);
  if (!isHosts && !isOwnRemover && (!isService || signature?.isUniversal)) {
    // Nearly every observer has an `update` too.
    const mayBeOwn =
      traits.mutator?.effect === "put-all" &&
      !!value &&
      !isCollection(value.kind) &&
      !program.library.typeByUse.has(name);
    if (traits.mutator && !mayBeOwn && signature?.op !== "receiver")
      return mutate(call, traits.mutator.effect, receiver, given.args, reading);
    if (signature?.op === "then") return resolvePromise(receiver, given, reading);
    if (signature && (signature.op !== "next" || object.is === "made")) {
      const element =
        signature.on === "list" && given.block ? elementOf(receiver, reading) : UNKNOWN;
      runCallbacks({ args: [], block: given.block }, [element, element], reading);
      return callBuiltIn(call, signature, receiver, given.args, reading);
    }
    if (traits.derivation) {
      suggest(receiver, "list", Evidence.Weak + 0.3);
      runCallbacks(given, [elementOf(receiver, reading), elementOf(receiver, reading)], reading);
      if (isScalar(value?.kind)) return formula("cut", receiver, ...given.args);
      const keepsKind = program.library.typeKeepers.has(name);
      return made((keepsKind && value?.kind) || "list", [], { source: receiver, keepsKind });
    }
  }
  if (!value) {
    const field = object.is === "made" ? object.fields.get(name) : undefined;
    if (field) return callFunction(call, field, object, given, reading);
    const added = program
      .methodsNamed(name)
      .find((one) => program.library.typeByClass.has(one.self?.selfOf?.name ?? ""));
    if (added) return invoke(added, object, given, reading);
    if (object.is !== "unknown") reading.extensions.add(name);
    return runCallbacks(given, [], reading);
  }
  const guess = !isService && !isHosts ? guessedClass(value, call, reading) : undefined;
  if (guess) {
    if (!program.library.typeByClass.has(guess.name ?? "")) {
      adopt(value, guess, reading);
      reading.lessons.classes.set(value.id, guess);
    }
    return invoke(program.methodOf(guess, name)!, value, given, reading);
  }
  if (isScalar(value.kind) || isCollection(value.kind)) reading.extensions.add(name);
  const field = fieldOf(value, name, reading);
  const held = field.is === "value" ? resolved(field, reading) : field;
  // Where a call with no argument is how a field is read, a variable of that name answers it.
  if (traits.mayRead && (field.is !== "value" || field.isVariable || held !== field)) return held;
  const result = callFunction(call, held, value, given, reading);
  if (host) {
    suggest(given.args[0], value.kind === host.on ? host.takes : undefined);
    if (program.library.viewChangers.has(name)) noteChange(call, value, true, reading);
  }
  return result;
}

function fieldValue(object: Value, name: string, reading: Reading): Value {
  fieldOf(object, name, reading);
  return object.fields.get(name)!.suggest("function");
}

/** The class of the program's that has this method, where running it can change a collection. */
function guessedClass(value: Value, call: Call, reading: Reading): Class | undefined {
  const { name } = call;
  if (call === reading.unknownCall || !reading.guessesClasses) return undefined;
  const { program } = reading.entry;
  if (
    value.cls ||
    value.exists ||
    (value.isExternal && value.step === "root") ||
    isScalar(value.kind) ||
    value.kind === "node"
  )
    return undefined;
  const all = program
    .methodsNamed(name)
    .filter(
      ({ self }) => self?.selfOf?.name && !self.selfOf.instances && self.selfOf.name !== "Object",
    );
  const own = all.filter((one) => moduleOf(one) === program.main);
  const candidates = own.length > 0 ? own : all;
  const isOpen = (fn: Func) => reading.frames.some((frame) => frame.fn === fn);
  const matters = (fn: Func) =>
    functionsFrom(fn, program)
      .slice(0, 30)
      .some((one) => summaryOf(one).changes.some(({ mayShift }) => mayShift));
  const isBuiltIn = program.library.isBuiltIn(name) || reading.entry.vocabulary.methods.has(name);
  const fits = (fn: Func) => {
    const parameters =
      fn.body.kind === "sequence"
        ? fn.body.items.filter((item) =>
            somePart(
              item,
              (part) => part.kind === "argument" && part.position >= 0 && functionOf(part) === fn,
            ),
          )
        : [];
    // Data can only recur where it can also end.
    if (
      isOpen(fn) &&
      (parameters.length < call.args.length || !(value.step === "element" || value.mayBeAbsent))
    )
      return false;
    const isAdded = program.library.typeByClass.has(fn.self!.selfOf!.name!);
    return isAdded
      ? !isBuiltIn
      : !isCollection(value.kind) &&
          (isOpen(fn) || matters(fn)) &&
          !(
            isBuiltIn &&
            (isOpen(fn) ||
              (value.step !== "element" && !value.lineage.some(({ step }) => step === "element")))
          );
  };
  return candidates.length > MOST_NAMESAKES
    ? undefined
    : (candidates.find(fits)?.self!.selfOf ?? undefined);
}

function resolvePromise(promise: Expr, given: Arguments, reading: Reading): Expr {
  const value = valueIn(promise);
  if (value && reading.entry.vocabulary.isEmptyFalse) value.isPromise = true;
  return runCallbacks({ args: given.args.slice(0, 1), block: given.block }, [promise], reading);
}

/** A built-in that is handed a function will run it. */
function runCallbacks({ args, block }: Arguments, passed: readonly Expr[], reading: Reading): Expr {
  let result = UNKNOWN;
  for (const given of [...args, block]) {
    if (given?.is === "closure")
      result = invoke(given.fn, given.self, { args: [...passed, UNKNOWN, UNKNOWN] }, reading);
  }
  return result;
}

function callUnknown(call: Call, fn: Value, given: Arguments, reading: Reading): Expr {
  const { args, block } = given;
  const key = args
    .flatMap((arg) => (arg.is === "constant" ? JSON.stringify(arg.value) : []))
    .join();
  let result = fn.results.get(key);
  if (!result) {
    fn.results.set(key, (result = newPart(fn, key, "result", reading)));
    result.call = { code: call, args };
  }
  if (reading.risky) reading.risky.call ??= result;
  if (reading.isInFocus && reading.path)
    reading.unknownCalls.push({
      result,
      code: call,
      via: [...reading.openCalls],
      route: reading.path,
    });
  for (const [position, callback] of [...args.entries(), [BLOCK_POSITION, block] as const]) {
    if (callback?.is !== "closure" || !isWorthRunning(callback.fn, call, reading)) continue;
    const count =
      callback.fn.body.kind === "sequence"
        ? callback.fn.body.items.filter(
            (item) => item.kind === "assign" && item.value.kind === "argument",
          ).length
        : 0;
    const holder = result;
    result.callback ??= {
      position,
      args: Array.from({ length: count }, (_, at) =>
        newPart(holder, `argument ${at}`, "field", reading),
      ),
    };
    invoke(callback.fn, callback.self ?? UNKNOWN, { args: result.callback.args }, reading);
  }
  return resolved(result, reading);
}

/** Unknown code runs a callback only where the loop is in it, or where methods of that name always do. */
function isWorthRunning(fn: Func, call: Call, reading: Reading): boolean {
  const { program, focus, isProgram } = reading.entry;
  if (moduleOf(fn) === program.main && contains(fn, focus)) return !isProgram;
  return reading.isInFocus && reading.entry.vocabulary.runsCallback.has(call.name);
}

export function invoke(
  fn: Func,
  self: Expr | undefined,
  { args, block }: Arguments,
  reading: Reading,
): Expr {
  const { frames } = reading;
  const recursions = frames.filter((frame) => frame.fn === fn).length;
  if (
    recursions >= (fn.last - fn.first < SMALL_FUNCTION ? MOST_RECURSIONS : 2) ||
    (recursions > 0 && reading.isSpent)
  ) {
    for (const given of [self, ...args]) cutOff(given, reading);
    return UNKNOWN;
  }
  if (frames.length >= DEEPEST_CALL || reading.isSpent || !reading.path) return UNKNOWN;
  const before = reading.path;
  const restore = recursions > 0 ? reading.saveVariables(fn) : undefined;
  const outerSelf = fn.self && reading.stored(fn.self);
  if (fn.self && self) reading.assign(fn.self, self);
  frames.push({ fn, args, block });
  reading.level += Math.sign(recursions);
  const last = reading.evaluate(fn.body);
  reading.level -= Math.sign(recursions);
  frames.pop();
  restore?.();
  if (fn.self && outerSelf) reading.assign(fn.self, outerSelf);
  const result = resultAt(fn.exit, last, before.length, reading);
  reading.path = before;
  if (result.is === "value") declare(result, fn.returns, reading);
  return fn.isGenerator
    ? { ...(copyOf(UNKNOWN) as Expr & { is: "made" }), items: reading.yielded.splice(0) }
    : result;
}

/** The value of code that may be left at several places, each under its own tests. */
export function resultAt(label: symbol, last: Expr, depth: number, reading: Reading): Expr {
  const arrivals = reading.arrivals.filter(({ to }) => to === label);
  reading.arrivals = reading.arrivals.filter(({ to }) => to !== label);
  const end = reading.path ? last : (arrivals.pop()?.value ?? NOTHING);
  return arrivals.reduceRight(
    (other, { path, value }) => formula("if", allOf(path.slice(depth)), value, other),
    end,
  );
}

/** Where recursion is followed no further, the data ends too. */
export function cutOff(given: Expr | undefined, reading: Reading): void {
  const value = valueIn(given);
  if (!value || value.level < reading.level || reading.level === 0) return;
  const holder = value.lineage.find(
    ({ step, level }) => step === "element" && level >= reading.level,
  )?.parent;
  (holder ?? value).isCutOff = true;
}
