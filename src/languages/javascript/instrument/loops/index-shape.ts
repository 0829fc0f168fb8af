// Reads an index loop from its text: which variable is the cursor, which collection it walks, and
// which slot a round is about. A loop that cannot be read this way gets no cursor at all, because
// a cursor that the code does not have would show skips that never happened.
import type { AnyNode } from "acorn";
import { contains } from "../../../../source/file";
import { Walk } from "../../../../trace/events";
import { MUTATORS } from "../../library";
import { methodCall, unwrap, walk } from "../../syntax/tree";
import type { Binding } from "../bindings";
import type { Source } from "../source";
import { type Access, accessesIn, accessOf, walkInline } from "./accesses";
import {
  type Comparison,
  comparisonsOf,
  conjunctsOf,
  initialValueOf,
  type Measure,
  measureIn,
} from "./bounds";
import { Counter, roundOf, stepsOf, type TestedLoop } from "./counter";
import { splitOffset, termsOf } from "./linear";

/** A loop that counts, whether or not it walks a collection. */
export interface Counting {
  readonly counter: Counter;
  readonly comparison: Comparison | undefined;
  readonly stride: number;
  readonly isUneven: boolean;
  /** The length that bounds the loop, or that a countdown starts from. */
  readonly measure: Measure | undefined;
  /** The test reads that length anew each round. */
  readonly isLive: boolean;
}

export interface IndexShape extends Counting {
  readonly kind: "index";
  /** The expression that names the collection. */
  readonly object: AnyNode;
  readonly walk: Walk;
  readonly margin: number | undefined;
  /** The round's slot less the variable; nothing if the accesses work the slot out. */
  readonly offset: number | undefined;
  /** The accesses of the collection that depend on the variable. */
  readonly accesses: readonly Access[];
}

export function countingOf(source: Source, loop: TestedLoop): Counting | undefined {
  const comparisons = conjunctsOf(loop.test).flatMap((node) => comparisonsOf(source, node));
  const candidates = [
    ...comparisons.map((comparison) => ({ variable: comparison.variable, comparison })),
    ...variablesIn(source, [loop.type === "ForStatement" ? loop.update : null, loop.test]).map(
      (variable) => ({ variable, comparison: undefined }),
    ),
  ];
  const countings = candidates.flatMap(({ variable, comparison }): Counting[] => {
    const steps = stepsOf(source, loop, variable);
    if (!steps.some(({ direction }) => direction !== 0)) return [];
    const counter = new Counter(source, loop, variable, steps);
    const { stride, isUneven } = counter.stride();
    const bound = stride > 0 ? comparison?.limit : initialValueOf(source, variable, loop);
    const measure = bound && measureIn(source, bound, loop);
    const isLive =
      measure !== undefined && loop.test != null && contains(loop.test, measure.object);
    return [{ counter, comparison, stride, isUneven, measure, isLive }];
  });
  const [first] = countings;
  const isSameVariable = (other: Counting) => other.counter.variable === first?.counter.variable;
  return countings.find((other) => isSameVariable(other) && other.measure) ?? first;
}

function variablesIn(source: Source, roots: readonly (AnyNode | null | undefined)[]): Binding[] {
  const found = new Set<Binding | undefined>();
  for (const root of roots) if (root) walkInline(root, (node) => found.add(source.counterOf(node)));
  return [...found].filter((variable) => variable !== undefined);
}

export function indexShapeOf(
  source: Source,
  loop: TestedLoop,
  counting: Counting,
): IndexShape | undefined {
  const { counter, measure } = counting;
  const all = accessesIn(source, roundOf(loop)).filter(({ index }) =>
    dependsOn(source, index, counter, loop),
  );
  const object = measure?.object ?? firstWalked(source, loop, counter, all);
  const path = object && source.pathOf(object);
  if (!object || !path) return undefined;
  const accesses = all.filter((access) => source.pathOf(access.object) === path);
  const offsets = accesses
    .map(({ index }) => counter.offsetOf(index))
    .filter((n) => n !== undefined);
  const shape = { ...counting, kind: "index", object, accesses } as const;

  if (offsets.length === 0 && accesses.length > 0) {
    const sign = signOf(source, accesses[0]!.index, counter);
    if (sign === undefined) return undefined;
    const stride = Math.sign(counting.stride) * sign;
    return {
      ...shape,
      stride,
      isUneven: true,
      walk: Walk.Free,
      margin: undefined,
      offset: undefined,
    };
  }
  if (accesses.length === 0 && !isSlotElsewhere(source, counter, loop)) {
    const counts = { ...shape, offset: 0, walk: Walk.Counted, margin: undefined };
    return counting.isLive ? counts : undefined;
  }
  const telling = accesses.find((access) => tellsSlot(access, counting));
  const told = telling && counter.offsetOf(telling.index);
  const offset = offsets.includes(0) ? 0 : (told ?? defaultOffset(counting, loop));
  return {
    ...shape,
    offset,
    walk: walkOf(source, loop, counting),
    margin: marginOf(counting, offset),
  };
}

/** A splice at `i + 1` is about a neighbour, unless the loop counts from 1 or from the length. */
function tellsSlot({ kind, index }: Access, { counter, stride, comparison }: Counting): boolean {
  if (counter.offsetOf(index) === undefined) return false;
  const { offset } = splitOffset(index);
  if (kind === "read" || kind === "write" || offset === 0) return true;
  return offset === -1 && (stride < 0 || comparison?.operator === "<=");
}

function dependsOn(source: Source, index: AnyNode, counter: Counter, loop: TestedLoop): boolean {
  const pending = [index];
  for (const root of pending) {
    let isFound = false;
    walk(root, (node) => {
      isFound ||= source.counterOf(node) === counter.variable;
      const definition = node.type === "Identifier" ? source.definitionOf(node) : undefined;
      const isLocal = definition && contains(loop.body, definition);
      if (isLocal && !pending.includes(definition)) pending.push(definition);
      // In `a[slots[k]]` the index is an element, which tells nothing of the cursor.
      return node.type !== "MemberExpression";
    });
    if (isFound) return true;
  }
  return false;
}

/** How the index moves as the variable grows, if it is a sum such as `n - 1 - i` or `i - removed`. */
function signOf(source: Source, index: AnyNode, counter: Counter): number | undefined {
  const terms = termsOf(source.definitionOf(index) ?? index);
  const isPlain = ({ term }: { term: AnyNode }) =>
    source.pathOf(term) && term.type !== "CallExpression";
  if (!terms.every(isPlain)) return undefined;
  return terms.find(({ term }) => source.counterOf(term) === counter.variable)?.sign;
}

/** The body reads no slot itself, but indexes something else or hands the variable to a helper. */
function isSlotElsewhere(source: Source, counter: Counter, { body }: TestedLoop): boolean {
  let isSlot = false;
  walk(body, (node) => {
    const index = accessOf(source, node)?.index;
    isSlot ||= index !== undefined && counter.offsetOf(index) !== undefined;
    if (node.type !== "CallExpression" || /^console\b/.test(source.excerpt(node))) return;
    const isHelper = !MUTATORS.has(methodCall(node)?.name ?? "");
    isSlot ||= isHelper && node.arguments.some((each) => counter.offsetOf(each) !== undefined);
  });
  return isSlot;
}

/** With no length in sight: the first collection, the same in every round, read at the variable. */
function firstWalked(
  source: Source,
  loop: TestedLoop,
  counter: Counter,
  accesses: readonly Access[],
): AnyNode | undefined {
  const isInvariant = (object: AnyNode): boolean =>
    variablesIn(source, [object]).every((variable) => stepsOf(source, loop, variable).length === 0);
  return accesses.find(
    ({ kind, object, index }) =>
      (kind === "read" || kind === "removal") &&
      counter.offsetOf(index) !== undefined &&
      source.pathOf(object) !== undefined &&
      isInvariant(object),
  )?.object;
}

/** A countdown from the length that reads no slot itself is about the slot below the variable. */
function defaultOffset({ stride, measure, counter }: Counting, { test, type }: TestedLoop): number {
  const stepsInTest =
    type !== "DoWhileStatement" && counter.steps.some(({ node }) => test && contains(test, node));
  return stride < 0 && measure?.offset === 0 && !stepsInTest ? -1 : 0;
}

function walkOf(source: Source, loop: TestedLoop, counting: Counting): Walk {
  const { comparison, stride, measure, isLive } = counting;
  if (conjunctsOf(loop.test).length !== 1) return Walk.Free;
  // `(item = a[i])` goes on for as long as there is an element.
  if (!comparison) return stride > 0 && asksForElement(loop.test!) ? Walk.Live : Walk.Free;
  const limit = comparison.limit && splitOffset(comparison.limit).base;
  const bound = limit && source.counterOf(limit);
  if (bound && stepsOf(source, loop, bound).length > 0) {
    const isSecondCursor = accessesIn(source, [loop.body]).some(
      ({ index, kind }) => kind === "write" && source.counterOf(index) === bound,
    );
    return isSecondCursor || stride < 0 ? Walk.Free : Walk.Live;
  }
  if (stride < 0) return Walk.Fixed;
  if (isLive) return measure?.offset === undefined ? Walk.Free : Walk.Live;
  // A field, a call or a formula may follow the length, or anything else.
  return !limit || limit.type === "Identifier" ? Walk.Fixed : Walk.Free;
}

function asksForElement(test: AnyNode): boolean {
  const node = unwrap(test);
  if (node.type === "AssignmentExpression") return asksForElement(node.right);
  if (node.type !== "BinaryExpression") return node.type === "MemberExpression";
  const { left, operator, right } = node;
  const isNothing =
    right.type === "Identifier"
      ? right.name === "undefined"
      : "raw" in right && right.raw === "null";
  return operator.startsWith("!=") && isNothing && asksForElement(left);
}

function marginOf({ comparison, measure, stride }: Counting, offset: number): number | undefined {
  if (!comparison || measure?.offset === undefined || stride < 0) return undefined;
  const reach =
    measure.offset - comparison.offset + offset + (comparison.operator === "<=" ? 1 : 0);
  return reach < 0 ? -reach : undefined;
}
