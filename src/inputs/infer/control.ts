// Blocks, branches and `try`, which add tests to the path and join paths again.
import { type Attempt, type Branch, type Code, type Sequence } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { allOf, formula, NOTHING, UNKNOWN } from "../expr";
import { type Condition, Evidence, type Expr } from "../value";
import { resultAt } from "./calls";
import { newPart } from "./members";
import { asTest } from "./operators";
import { type Reading, sharedLength } from "./reading";

export function evaluateSequence({ items, exit }: Sequence, reading: Reading): Expr {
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

export function evaluateBranch(code: Branch, reading: Reading): Expr {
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
export function evaluateAttempt(code: Attempt, reading: Reading): Expr {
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
