// Reads the head of a `for` or `while` loop: which place counts, which way, and up to what.
import type { Assign, Code, Field, Loop, Name } from "../../ir/code";
import { remembered } from "../memo";
import { variableOf } from "../../ir/scope";
import { numberIn, partsWhere } from "../../ir/tree";

export interface Counter {
  readonly place: Name | Field;
  readonly direction: 1 | -1;
  /** What the test compares it with; null in `while (i--)` and `for (; items[i]; i++)`. */
  readonly bound: Code | null;
  /** The counter never takes the bound's value. */
  readonly isStrict: boolean;
}

const UPWARD: Readonly<Record<string, boolean>> = {
  "<": true,
  "<=": true,
  ">": false,
  ">=": false,
};

export const counterOf = remembered((_program, loop: Loop): Counter | undefined => {
  const { drive, body } = loop;
  if (drive.by !== "test") return undefined;
  const steps = [drive.update, drive.test, body].flatMap((part) =>
    part ? partsWhere(part, isStep) : [],
  );
  const stepOf = (place: Code) => steps.find(({ target }) => isSamePlace(target, place));
  // In `loop do` and `while (true)`, the test is the first `break` of the body.
  const isEndless = drive.test.kind === "constant";
  const test = isEndless
    ? partsWhere(body, (code): code is Code => isExit(code, loop))[0]
    : drive.test;
  for (const [code, isNegated] of test ? conjunctsOf(test, false) : []) {
    const counter = comparedCounter(code, isNegated, stepOf);
    if (counter) return counter;
  }
  const [step] = drive.update || !isEndless ? steps : [];
  const isTested =
    step && partsWhere(drive.test, isPlace).some((one) => isSamePlace(one, step.target));
  if (!step || !isPlace(step.target) || !(isTested || drive.update)) return undefined;
  return { place: step.target, direction: directionOf(step), bound: null, isStrict: false };
});

function isExit(code: Code, { exit }: Loop): boolean {
  return code.kind === "branch" && (jumpsTo(code.ifTrue, exit) || jumpsTo(code.ifFalse, exit));
}

function jumpsTo(code: Code | null, label: symbol): boolean {
  if (code?.kind === "sequence") return jumpsTo(code.items[0] ?? null, label);
  return code?.kind === "jump" && code.to === label;
}

function conjunctsOf(code: Code, isNegated: boolean): [Code, boolean][] {
  if (code.kind === "sequence" && code.items.length > 0)
    return conjunctsOf(code.items.at(-1)!, isNegated);
  if (code.kind === "operation" && code.operator === "!")
    return conjunctsOf(code.operands[0]!, !isNegated);
  if (code.kind !== "branch") return [[code, isNegated]];
  const leavesIfTrue = code.ifTrue?.kind === "jump" || code.ifTrue?.kind === "sequence";
  const other = code.ifTrue ?? code.ifFalse;
  return [
    ...conjunctsOf(code.test, isNegated !== leavesIfTrue),
    ...(other ? conjunctsOf(other, isNegated) : []),
  ];
}

function comparedCounter(
  code: Code,
  isNegated: boolean,
  stepOf: (place: Code) => Assign | undefined,
): Counter | undefined {
  if (code.kind !== "operation" || code.operands.length !== 2) return undefined;
  const { operator, operands } = code;
  const isOrdering = operator in UPWARD;
  if (!isOrdering && operator !== (isNegated ? "==" : "!=")) return undefined;
  const candidates = operands.flatMap((operand, side) => {
    const place = placeIn(operand);
    const step = place && stepOf(place);
    if (!place || !step) return [];
    const goesUp = isOrdering
      ? (UPWARD[operator] !== isNegated) === (side === 0)
      : directionOf(step) > 0;
    const isStrict = !isOrdering || operator.endsWith("=") === isNegated;
    return [{ place, direction: goesUp ? 1 : -1, bound: operands[1 - side]!, isStrict } as const];
  });
  // Where both sides change, as in `i < n` with `n--`, the rising one is the counter.
  return candidates.find(({ direction }) => direction > 0) ?? candidates[0];
}

/** The place in `i`, `i + 1` or `i++`. */
function placeIn(code: Code): Name | Field | undefined {
  if (code.kind === "assign") return placeIn(code.target);
  if (code.kind === "sequence") return code.items[0] && placeIn(code.items[0]);
  if (code.kind === "operation")
    return numberIn(code.operands[1]) ? placeIn(code.operands[0]!) : undefined;
  return isPlace(code) ? code : undefined;
}

export function isPlace(code: Code): code is Name | Field {
  return code.kind === "name" || (code.kind === "field" && code.name !== "length");
}

export function isSamePlace(a: Code, b: Code): boolean {
  if (a.kind === "name" && b.kind === "name") return variableOf(a) === variableOf(b);
  return (
    a.kind === "field" && b.kind === "field" && a.name === b.name && isSamePlace(a.object, b.object)
  );
}

function operatorOf({ target, operator, value }: Assign): string | null {
  const isSpelledOut =
    value.kind === "operation" && value.operands.some((one) => isSamePlace(one, target));
  return operator ?? (isSpelledOut ? value.operator : null);
}

function isStep(code: Code): code is Assign {
  return code.kind === "assign" && (operatorOf(code) === "+" || operatorOf(code) === "-");
}

function directionOf(step: Assign): 1 | -1 {
  return operatorOf(step) === "+" ? 1 : -1;
}
