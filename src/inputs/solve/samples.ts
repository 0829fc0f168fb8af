// The values that an input may take, the likeliest first. Nothing here looks at a name.
import RandExp from "randexp";
import {
  type Constant,
  Evidence,
  type Expr,
  isCollection,
  isScalar,
  type Kind,
  type Scalar,
  type Value,
} from "../value";
import { type Concrete, NOW } from "./operations";

export type Sample =
  | {
      readonly form: "scalar";
      readonly kind: Kind;
      readonly value: Scalar;
      readonly isKept?: boolean;
    }
  | { readonly form: "absent"; readonly isKept?: boolean }
  /** An object, a function or a collection, made of its parts. */
  | { readonly form: "built" | "empty"; readonly kind: Kind; readonly instanceOf?: Expr }
  /** The very object that another value is. */
  | { readonly form: "reference"; readonly to: Value };

const WORDS = [
  "apple",
  "banana",
  "cherry",
  "damson",
  "elder",
  "fig",
  "grape",
  "hazel",
  "kiwi",
  "lemon",
  "mango",
  "olive",
];
const DAY = 86_400_000;
const LONGEST_TEXT = 200;

/** Where a value stands: its element's slot, if it is one for each, and the length of the lists. */
export interface Position {
  readonly slot: number | null;
  readonly length: number;
  /** Keeps the elements of lists that stand side by side apart. */
  readonly offset: number;
  /** A list of indices that the code would have worked out itself is given the safe order. */
  readonly isDescending: boolean;
}

export function wordAt(index: number): string {
  const round = Math.floor(index / WORDS.length);
  return WORDS[index % WORDS.length]! + (round === 0 ? "" : round + 1);
}

/** What it is made as, where no test asks for something else. */
export function kindOf(value: Value): Kind {
  const { kind, fields, results, isTested, isExternal, step } = value;
  const isGuess = !kind || value.kinds.get(kind)! < Evidence.Use;
  if (results.size > 0) return "function";
  if (value.isWalked && !isCollection(kind) && kind !== "text") return "list";
  if (isGuess && isScalar(kind) && [...fields.values()].some((field) => field.step === "field"))
    return "object";
  if (kind) return kind;
  if ([...value.peers].some((peer) => peer.kind === "object" && step !== "field")) return "object";
  if (
    isExternal &&
    step !== "result" &&
    step !== "element" &&
    step !== "key" &&
    !(isTested && value.parent?.step === "result")
  )
    return "object";
  return isTested && step !== "element" && value.peers.size === 0 ? "boolean" : "text";
}

export function firstSample(value: Value, position: Position): Sample {
  const { initial, options, examples } = value;
  // Where an element may be a branch or a leaf, it starts as a leaf, so that the data ends.
  const leaf =
    value.step === "element" &&
    value.testedClasses.length > 0 &&
    [...value.kinds].find(([one, weight]) => isScalar(one) && weight >= Evidence.Use);
  const kind = leaf ? leaf[0] : kindOf(value);
  if (value.isCutOff) return isCollection(kind) ? { form: "empty", kind } : { form: "absent" };
  if (initial?.is === "constant" && (isScalar(kind) || !isDereferenced(value)))
    return initial.value === null
      ? { form: "absent", isKept: true }
      : { form: "scalar", kind, value: initial.value, isKept: true };
  const example = (options ?? examples)[(position.slot ?? 0) % (options ?? examples).length];
  return example ? sampleOf(example.value, kind) : plainSample(value, kind, position);
}

function isDereferenced(value: Value): boolean {
  return value.isWalked || value.parts.length > 0;
}

function plainSample(
  value: Value,
  kind: Kind,
  { slot, length, offset, isDescending }: Position,
): Sample {
  const index = (slot ?? length + 2) + offset;
  switch (kind) {
    case "number": {
      const own = slot === null ? 0 : isDescending ? length - 1 - slot : slot;
      // Small, positive, rising, and never the index itself, so that the two are told apart.
      const plain = slot === null ? 25 : 10 * (index + 1);
      return sampleOf(
        value.role === "length" ? length : value.role === "index" ? own : plain,
        kind,
      );
    }
    case "date":
      return sampleOf(Date.UTC(2020, 0, 1 + index), kind);
    case "boolean":
      return sampleOf(false, kind);
    case "text":
      return sampleOf(wordAt(index), kind);
    case "symbol":
      return sampleOf(`:${wordAt(index)}`, kind);
    default:
      return { form: "built", kind };
  }
}

function sampleOf(value: Scalar, kind: Kind): Sample {
  return value === null ? { form: "absent" } : { form: "scalar", kind, value };
}

/** What else a value may be, drawn from the other values in the test that it has to pass. */
export function otherSamples(
  value: Value,
  position: Position,
  near: readonly Concrete[],
  roots: readonly number[],
): Sample[] {
  const kind = kindOf(value);
  if (value.options) return value.options.map((option) => sampleOf(option.value, kind));
  const tested = value.testedClasses.flatMap((test) =>
    test.is === "constant" ? (test.value as Kind) : [],
  );
  // A test of its kind can only fail for a value of another.
  const kinds = new Set([
    kind,
    ...(tested.length > 0 ? ([...value.kinds.keys(), "text", "number"] as Kind[]) : []),
  ]);
  const peers = [...value.peers].filter(
    (peer) => !isScalar(kindOf(peer)) && !peer.lineage.includes(value),
  );
  return [
    ...value.testedClasses.flatMap((test): Sample[] =>
      test.is === "constant" ? [] : [{ form: "built", kind: "object", instanceOf: test }],
    ),
    ...peers.map((to): Sample => ({ form: "reference", to })),
    ...[...kinds].flatMap((one) => samplesOfKind(value, one, position, near, roots)),
  ];
}

function samplesOfKind(
  value: Value,
  kind: Kind,
  position: Position,
  near: readonly Concrete[],
  roots: readonly number[],
): Sample[] {
  const plain = plainSample(value, kind, position);
  if (plain.form !== "scalar")
    return isCollection(kind) ? [plain, { form: "empty", kind }] : [plain];
  const slot = position.slot ?? 0;
  const texts = near.filter((one) => typeof one === "string");
  const numbers = near.filter((one) => typeof one === "number");
  const scalars: Scalar[] = [plain.value];
  if (kind === "boolean") scalars.push(true, false);
  if (kind === "symbol") scalars.push(...texts.map((one) => `:${one.replace(/^:/, "")}`));
  if (kind === "date")
    scalars.push(
      Date.UTC(2100, 0, 1 + slot),
      ...numbers.filter((one) => one !== NOW).flatMap((one) => [one - DAY, one + DAY, one]),
    );
  if (kind === "number")
    scalars.push(...numberSamples(plain.value as number, slot, numbers, roots));
  if (kind === "text") scalars.push(...textSamples(wordAt(slot), slot, near));
  // A count that starts at 0 does not go below it.
  const isCount = value.initial?.is === "constant" && value.initial.value === 0;
  return scalars.filter((one) => !isCount || Number(one) >= 0).map((one) => sampleOf(one, kind));
}

/** `roots` are the values at which the two sides of a comparison meet. */
function numberSamples(
  plain: number,
  slot: number,
  near: readonly number[],
  roots: readonly number[],
): number[] {
  const around = roots.flatMap((root) => {
    // The run's clock is not the solver's, so a time is put decades before it or after it.
    const margin = Math.abs(root) > NOW / 2000 ? Math.abs(root) / 2 : 0;
    const [below, above] = [Math.ceil(root - margin) - 1, Math.floor(root + margin) + 1];
    return [below - slot, above + slot, below, above, root];
  });
  const small = Array.from({ length: 9 }, (_, step) => plain + step + 1);
  const others = near.filter((one) => Math.abs(one) < NOW / 2000);
  return [
    ...around.filter((one) => one >= 0),
    ...small,
    ...others,
    ...around,
    0,
    1,
    -plain,
    100 * plain,
  ].filter(Number.isFinite);
}

function textSamples(word: string, slot: number, near: readonly Concrete[]): string[] {
  const texts = near.flatMap((one) => (typeof one === "string" ? one.replace(/^:(?=\w)/, "") : []));
  const lengths = near.filter(
    (one): one is number =>
      typeof one === "number" && Number.isInteger(one) && one >= 0 && one < LONGEST_TEXT,
  );
  const ofLength = (length: number) => word.repeat(Math.max(0, length)).slice(0, length);
  return [
    ...near.flatMap((one) =>
      one instanceof RegExp
        ? [slot, slot + 7, slot + 13].map((seed) => matchingText(one, seed))
        : [],
    ),
    ...texts.flatMap((one) => [
      one + word,
      word + one,
      `${word}${one}${wordAt(slot + 4)}`,
      one,
      one.toUpperCase(),
    ]),
    ...(texts.length > 1 ? [texts.join(""), texts.join(word)] : []),
    ...lengths.flatMap((length) => [
      String(length),
      ...[length + 1, length - 1, length].map(ofLength),
    ]),
    word.toUpperCase(),
    ` ${word}`,
    "",
    " ".repeat(slot + 1),
  ];
}

/** A short text that the pattern is likely to match. The same seed gives the same text. */
export function matchingText(pattern: RegExp, seed: number): string {
  try {
    const generator = new RandExp(pattern);
    let state = seed + 1;
    generator.max = 2;
    generator.randInt = (low, high) =>
      low + ((state = (state * 48271) % 0x7fffffff) % (Math.min(high - low, LONGEST_TEXT) + 1));
    const anyText = generator.gen();
    // Small letters and digits read best, where the pattern allows them.
    generator.defaultRange.subtract(32, 126).add(97, 122).add(48, 57);
    const plainText = generator.gen();
    return (pattern.test(plainText) ? plainText : anyText).slice(0, LONGEST_TEXT);
  } catch {
    // It does not know every form of pattern.
    return "";
  }
}

export function absentOf(value: Value): Constant {
  return value.absent ?? { is: "constant", value: null, type: "undefined" };
}
