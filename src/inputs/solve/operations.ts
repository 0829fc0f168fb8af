// Works formulas out on concrete values. What it cannot tell is `UNSURE`, which is never an error:
// a test that is left unsure may still pass in the run, and can be assumed if it does not.
import type { Expr, Kind, Made, Scalar, Value } from "../value";

export const UNSURE = Symbol("unsure");

/** An object, a function or a collection of the inputs. One for each value and slot. */
export interface Thing {
  readonly value: Value;
  readonly kind: Kind;
  readonly size: number;
  /** The class that it is made an instance of. */
  readonly instanceOf?: Expr | undefined;
}

export type Concrete = Scalar | RegExp | Thing | Made | Expr | typeof UNSURE;

/** The clock of the formulas. A run has the real one, so samples keep well away from it. */
export const NOW = Date.UTC(2030, 0);

type Operation = (...operands: never[]) => Concrete;

const text = (value: Concrete) =>
  typeof value === "string" ? value.replace(/^:/, "") : String(value ?? "");
const numeric =
  (operation: (...numbers: number[]) => number | boolean): Operation =>
  (...operands: Concrete[]) =>
    operands.every((one) => typeof one === "number") ? operation(...operands) : UNSURE;
const textual =
  (operation: (subject: string, ...others: string[]) => Concrete): Operation =>
  (subject: Concrete, ...others: Concrete[]) =>
    typeof subject === "string" ? operation(text(subject), ...others.map(text)) : UNSURE;
const ordering =
  (holds: (a: number, b: number) => boolean): Operation =>
  (a: Concrete, b: Concrete) =>
    typeof a === typeof b && typeof a !== "object" ? holds(a as number, b as number) : UNSURE;

export function kindOfConcrete(value: Concrete): Kind | null {
  if (typeof value === "string") return value.startsWith(":") ? "symbol" : "text";
  if (typeof value === "number" || typeof value === "boolean") return typeof value as Kind;
  if (value === null || value === UNSURE || value instanceof RegExp) return null;
  const kind = "is" in value ? (value.is === "made" ? value.type : "function") : value.kind;
  return kind === "tuple" ? "list" : kind === "record" || kind === null ? "object" : kind;
}

function sizeOf(value: Concrete): Concrete {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null || value instanceof RegExp) return UNSURE;
  if (!("is" in value)) return value.size;
  return value.is === "made" && value.code && value.items.length > 0 && !value.source
    ? value.items.length
    : UNSURE;
}

/** These get their operands only once all are known. `world.ts` has the logical operations. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  "==": (a: Concrete, b: Concrete) => a === b,
  "<": ordering((a, b) => a < b),
  "<=": ordering((a, b) => a <= b),
  ">": ordering((a, b) => a > b),
  ">=": ordering((a, b) => a >= b),
  "+": (...operands: Concrete[]) =>
    operands.every((one) => typeof one === "number")
      ? operands.reduce((sum, one) => sum + one)
      : operands.some((one) => typeof one === "object" && one !== null)
        ? UNSURE
        : operands.map(text).join(""),
  "-": numeric((a, b) => a - b),
  "*": numeric((a, b) => a * b),
  "/": numeric((a, b) => a / b),
  "%": numeric((a, b) => a % b),
  "**": numeric((a, b) => a ** b),
  "&": numeric((a, b) => a & b),
  "|": numeric((a, b) => a | b),
  "^": numeric((a, b) => a ^ b),
  "<<": numeric((a, b) => a << b),
  ">>": numeric((a, b) => a >> b),
  ">>>": numeric((a, b) => a >>> b),
  abs: numeric(Math.abs),
  floor: numeric(Math.floor),
  ceil: numeric(Math.ceil),
  round: numeric((a) => Math.round(a)),
  sqrt: numeric(Math.sqrt),
  hypot: numeric(Math.hypot),
  min: numeric(Math.min),
  max: numeric(Math.max),
  even: numeric((a) => a % 2 === 0),
  odd: numeric((a) => a % 2 !== 0),
  zero: numeric((a) => a === 0),
  positive: numeric((a) => a > 0),
  negative: numeric((a) => a < 0),
  between: numeric((a, low, high) => low <= a && a <= high),
  now: () => NOW,
  seconds: () => NOW / 1000,
  today: (given: Concrete = NOW) => given,
  same: (a: Concrete) => a,
  number: (a: Concrete) =>
    typeof a === "object" && a !== null ? UNSURE : Number.parseFloat(text(a)) || 0,
  text: (a: Concrete) => (typeof a === "object" && a !== null ? UNSURE : text(a)),
  symbol: textual((a) => `:${a}`),
  lower: textual((a) => a.toLowerCase()),
  upper: textual((a) => a.toUpperCase()),
  trim: textual((a) => a.trim()),
  cut: (a: Concrete, from: Concrete = 0, to?: Concrete) =>
    typeof a === "string" && typeof from === "number"
      ? a.slice(from, typeof to === "number" ? to : undefined)
      : UNSURE,
  at: (a: Concrete, index: Concrete) =>
    typeof a === "string" && typeof index === "number" ? (a.at(index) ?? null) : UNSURE,
  "starts-with": textual((a, ...starts) => starts.some((start) => a.startsWith(start))),
  "ends-with": textual((a, ...ends) => ends.some((end) => a.endsWith(end))),
  includes: textual((a, part) => a.includes(part)),
  position: textual((a, part) => a.indexOf(part)),
  "position-or-nil": textual((a, part) => (a.includes(part) ? a.indexOf(part) : null)),
  pattern: (source: Concrete, flags: Concrete = "") => patternOf(`/${text(source)}/${text(flags)}`),
  matches: (a: Concrete, pattern: Concrete) =>
    pattern instanceof RegExp ? typeof a === "string" && pattern.test(text(a)) : UNSURE,
  length: sizeOf,
  present: (a: Concrete) => a !== null,
  filled: (a: Concrete) => a !== null && a !== false && sizeOf(a) !== 0,
  "is-kind": (a: Concrete, kind: Concrete) =>
    kind === null ? a === null : kindOfConcrete(a) === kind,
};

/** Ruby's anchors are spelled otherwise, and what else JavaScript cannot read is unsure. */
export function patternOf(literal: string): RegExp | typeof UNSURE {
  const end = literal.lastIndexOf("/");
  const source = literal
    .slice(1, end)
    .replaceAll("\\A", "^")
    .replace(/\\[zZ]/g, "$")
    .replaceAll("\\h", "[\\da-f]");
  try {
    return new RegExp(source, literal.includes("i", end) ? "i" : "");
  } catch {
    return UNSURE;
  }
}
