// Reads the head of a loop: what it walks, and which variables hold the element and the index.
import { counterOf } from "../../analysis/loops/counter";
import * as build from "../../ir/build";
import type { Call, Code, Func, Loop } from "../../ir/code";
import type { Role, Walker } from "../../ir/methods";
import type { Variable } from "../../ir/scope";
import { encloses, loopsAround, numberIn } from "../../ir/tree";
import type { AnalyzedProgram } from "../../analysis/program";
import {
  ancestorsOf,
  bare,
  findAll,
  firstValueOf,
  functionsCalledBy,
  isAssigned,
  measuredBy,
  offsetOf,
  stepsOf,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import { statementsOf } from "./flow";
import type { Head } from "./model";

const HELPER_WALK: Walker = {
  roles: ["element", "index", "collection"],
  direction: 1,
  length: "live",
  returns: "",
};
const UNNAMED = { callback: null, element: null, alias: null, firstIndex: 0, counter: null };

/** Null for a loop that neither walks a collection nor counts with a variable. */
export function headOf(program: AnalyzedProgram, loop: Loop): Head | null {
  const { drive } = loop;
  if (drive.by === "test") return countedHead(program, loop);
  const callback = loop.body.kind === "function" ? loop.body : namedCallbackOf(program, loop);
  const body = callback?.body ?? withoutStopTest(loop);
  const roles = drive.by === "elements" ? drive.walker.roles : [];
  const given = givenVariables(body, (code) => {
    if (code.kind === "given" && loopsAround(code)[0] === loop) return code.role;
    const isOwn = code.kind === "argument" && code.parent?.parent === callback?.body;
    return isOwn ? roles[code.position] : undefined;
  });
  const index = given.get("index");
  const limit = drive.by === "count" ? valueOf(offsetOf(valueOf(drive.limit)).base) : null;
  return {
    loop,
    body,
    callback,
    collection: drive.by === "elements" ? drive.collection : measuredBy(limit),
    element: given.get("element")?.variable ?? null,
    index: index?.variable ?? null,
    firstIndex: index?.offset ?? 0,
    alias: given.get("collection")?.variable ?? null,
    stride: drive.by === "count" ? drive.stride : drive.walker.direction,
    counter: null,
  };
}

/** A call such as `each(items, callback)` as the loop that it starts. It is no part of the IR's tree. */
export function asLoop(call: Call): Loop | undefined {
  const parts = [...call.args, ...(call.traits.block ? [call.traits.block] : [])];
  const [collection, other] = parts.filter(
    ({ kind }) => kind !== "function" && kind !== "constant",
  );
  const body = parts.find(({ kind }) => kind === "function") ?? other;
  if (!collection || !body || (other && other !== body)) return undefined;
  const drive = { by: "elements", collection, walker: HELPER_WALK } as const;
  const traits = { label: `.${call.name}`, nameSpan: call, exit: Symbol(), next: Symbol(), drive };
  const { parent, first, last } = call;
  return { ...build.loop(call, traits, body), parent, first, last };
}

/** The heads of the loops that repeat a node, innermost first. */
export function headsAround(program: AnalyzedProgram, code: Code): Head[] {
  return loopsAround(code).flatMap((loop) => headOf(program, loop) ?? []);
}

/** A walk that ends when its callback gives `false` is lowered with a test around the callback. */
function withoutStopTest({ body }: Loop): Code {
  return body.kind === "branch" && body.test.kind === "operation" ? body.test.operands[0]! : body;
}

/** The file's function in `items.forEach(drop)`, if it takes more than the element. */
function namedCallbackOf(program: AnalyzedProgram, loop: Loop): Func | null {
  const call = bare(withoutStopTest(loop));
  if (call.kind !== "call" || call.args[0]?.kind !== "given") return null;
  const [callback, rival] = functionsCalledBy(program.main.root, call);
  const parameters = callback ? findAll(callback, ({ kind }) => kind === "argument") : [];
  const takesMore = parameters.some(
    (code) =>
      code.kind === "argument" && code.position > 0 && code.parent?.parent === callback?.body,
  );
  return callback && !rival && takesMore ? callback : null;
}

/** The first variable that takes each value of a round, also out of a pair such as `[i, x]`. */
function givenVariables(body: Code, roleOf: (code: Code) => Role | undefined) {
  const given = new Map<Role, { variable: Variable; offset: number }>();
  for (const code of findAll(body, () => true)) {
    if (code.kind !== "assign" || code.operator !== null) continue;
    const variable = variableIn(code.target);
    const { base, offset } = offsetOf(unpacked(code.value));
    const role = roleOf(base);
    const isSpelled = variable && !variable.name.startsWith("%");
    if (role && isSpelled && !given.has(role)) given.set(role, { variable, offset });
  }
  return given;
}

function unpacked(value: Code): Code {
  const pair = value.kind === "slot" ? valueOf(value.object) : null;
  if (value.kind !== "slot" || pair?.kind !== "fresh") return value;
  return pair.items[numberIn(value.index) ?? -1] ?? value;
}

/** The `i` of `while (i < n)`, where the loop forgets to move it. */
function stalledCounterOf(loop: Loop, whole: Code): ReturnType<typeof counterOf> {
  const isNegated = whole.kind === "operation" && whole.operator === "!";
  const test = bare(isNegated ? whole.operands[0]! : whole);
  if (test.kind !== "operation" || !/^[<>]=?$/.test(test.operator)) return undefined;
  const side = test.operands.findIndex((each) => each.kind === "name");
  const [place, bound] = [test.operands[side], test.operands[1 - side]!];
  if (place?.kind !== "name" || usesOf(variableIn(place), loop).some(isAssigned)) return undefined;
  const goesUp = (test.operator.startsWith("<") !== isNegated) === (side === 0);
  return {
    place,
    bound,
    direction: goesUp ? 1 : -1,
    isStrict: test.operator.endsWith("=") === isNegated,
  };
}

function countedHead(program: AnalyzedProgram, loop: Loop): Head | null {
  const { drive, body } = loop;
  const stalled =
    drive.by === "test" && !drive.update ? stalledCounterOf(loop, drive.test) : undefined;
  const found = counterOf(program, loop) ?? stalled;
  const index = variableIn(found?.place);
  if (drive.by !== "test" || !found || !index) return null;
  const { bound } = found;
  const inTest = stepsOf(index, drive.test);
  const inUpdate = drive.update ? stepsOf(index, drive.update) : [];
  const steps = [inTest, inUpdate, stepsOf(index, body)].find(({ length }) => length > 0) ?? [];
  const step = steps.find(({ amount }) => amount > 0) ?? steps[0];
  // In `while (i--)`, the test and the body see different values of `i`. No fix handles that.
  const stride = step?.amount ?? (found === stalled ? found.direction : 0);
  if (stride === 0 || inTest.some(({ code, amount }) => code.isPostfix || amount !== 1))
    return null;

  const statements = statementsOf(body);
  const exit = bound && statements.find((each) => encloses(each, bound));
  if (exit && exit.kind !== "branch") return null;
  const others = statements.filter((each) => each !== exit);
  const stepsIn = inTest[0] ? "test" : inUpdate[0] ? "update" : "body";
  const closesBody = stepsIn === "body" && others.at(-1) === step?.code;
  const live = measuredBy(bound);
  const first = firstValueOf(stride < 0 ? found.place : (bound ?? drive.test));
  const isExitFirst = (test: Code) =>
    usesOf(index, body).every((use) => use.first >= test.first || ancestorsOf(use).includes(test));
  return {
    ...UNNAMED,
    loop,
    body,
    collection: live ?? measuredBy(first),
    index,
    stride,
    counter: {
      test: exit?.test ?? drive.test,
      leavesIfTrue: !!exit?.ifTrue && bare(exit.ifTrue).kind === "jump",
      testsFirst: exit ? isExitFirst(exit) : drive.testsFirst,
      bound,
      isStrict: found.isStrict,
      isLive: live !== null,
      stepsIn,
      own: [...(exit ? [exit] : []), ...(step && closesBody ? [step.code] : [])],
    },
  };
}
