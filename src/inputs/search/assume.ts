// Where a test on the way to a change still fails, the run is told its answer for chosen elements.
import { isPlace } from "../../analysis/loops/counter";
import type { Code } from "../../ir/code";
import { moduleOf, textOf } from "../../ir/module";
import { partsWhere, somePart } from "../../ir/tree";
import type { Input } from "../../inspect/plan";
import { leavesOf, originalOf, SLOT } from "../expr";
import type { Inferred } from "../infer";
import { elementOf } from "../infer/members";
import type { Condition, Expr, Value } from "../value";
import { isAboutCollection, type Route, withinLoop } from "./goals";

/** The name of such an input is this, and then the test. Its value lists the answers. */
export const ASSUMED = "assume ";

export interface Assumption {
  readonly test: Code;
  /** The code for the element that the test is asked about, so that each has one answer. */
  readonly key: string;
  readonly input: Input;
}

/** The tests of a route that may be assumed, with those that guard the step which makes up for it. */
export function assumptionsFor(route: Route, inferred: Inferred): Assumption[] {
  const compensations = inferred.reading.compensations.flatMap((path) =>
    withinLoop(path, inferred),
  );
  const assumptions = new Map<Code, Assumption>();
  for (const condition of [...route, ...compensations]) {
    const key = condition.code && !assumptions.has(condition.code) && keyOf(condition, inferred);
    if (!key) continue;
    const { code, holds } = condition;
    const input = {
      name: ASSUMED + oneLine(code!),
      value: `[${holds}, ${holds}]`,
      origin: "generated",
    } as const;
    assumptions.set(code!, { test: code!, key, input });
  }
  // A change must not be forced without its compensation.
  const isBalanced = compensations.every(
    ({ code }) => !code || assumptions.has(code) || route.some((one) => one.code === code),
  );
  return isBalanced ? [...assumptions.values()] : [];
}

/** The assumptions that the user has handed back, wherever their tests now stand. */
export function givenAssumptions(
  given: Readonly<Record<string, string>>,
  inferred: Inferred,
): Assumption[] {
  const { branches, changes } = inferred.reading;
  const conditions = [...branches, ...changes.map(({ route }) => route)].flat();
  return Object.entries(given).flatMap(([name, value]) => {
    const condition =
      name.startsWith(ASSUMED) &&
      conditions.find(({ code }) => code && ASSUMED + oneLine(code) === name);
    const key = condition && keyOf(condition, inferred);
    return key
      ? [{ test: condition.code!, key, input: { name, value, origin: "user" } as const }]
      : [];
  });
}

export function oneLine(code: Code): string {
  return textOf(code).replace(/\s+/g, " ");
}

/**
 * Only a test of an element or of unknown code may be assumed. One that reads the collection, the
 * cursor or the code's own state may be the very thing that keeps the loop right.
 */
function keyOf({ code, test }: Condition, inferred: Inferred): string | undefined {
  const { reading, walk, walked } = inferred;
  // One arm of a `case` is no expression that could be wrapped.
  const acts = (part: Code) =>
    (part.kind === "name" && part.name.startsWith("%")) ||
    part.kind === "assign" ||
    part.kind === "jump" ||
    (part.kind === "pause" && part.by === "yield") ||
    (part.kind === "call" && !!part.traits.mutator);
  if (!walk || !code || somePart(code, acts) || moduleOf(code).file.embedded?.format === "erb")
    return undefined;
  const element = elementOf(walk.collection, reading);
  const places = partsWhere(code, (part): part is Code => isPlace(part) || part.kind === "slot");
  const own = places.find((place) => reading.meanings.get(place) === element);
  const isInsideOwn = (place: Code) =>
    places.some(
      (outer) =>
        outer.kind === "slot" &&
        reading.meanings.get(outer) === element &&
        outer.first < place.first &&
        place.last <= outer.last,
    );
  const isForbidden = (expr: Expr) =>
    expr === SLOT ||
    originalOf(expr) === originalOf(walk.collection) ||
    (expr.is === "made" &&
      !!expr.type &&
      expr.code?.kind === "fresh" &&
      expr.code.items.length === 0);
  const isOwnState = (value: Value) =>
    (!!value.initial && !value.lineage.includes(walked?.element as Value)) ||
    isAboutCollection(value, inferred);
  const meanings = places
    .filter((place) => !isInsideOwn(place))
    .flatMap((place) => reading.meanings.get(place) ?? []);
  const leaves = leavesOf(test);
  if (
    meanings.some(isForbidden) ||
    leaves.some((leaf) => leaf === SLOT || (leaf.is === "value" && isOwnState(leaf)))
  )
    return undefined;
  if (own) return textOf(own);
  // A local that was worked out from the element; a flag that the loop sets itself is not one.
  const derived = places.find((place) => {
    const parts = leavesOf(reading.meanings.get(place) ?? SLOT);
    return (
      place.kind === "name" &&
      element.is === "value" &&
      parts.some((part) => part.is === "value" && part.lineage.includes(element))
    );
  });
  const held =
    walk.loop.drive.by === "elements" && moduleOf(walk.loop) === moduleOf(code)
      ? elementNameIn(code, inferred)
      : undefined;
  return derived && (held ?? textOf(derived));
}

/** The variable that holds the element, where the test can see it. */
function elementNameIn(test: Code, { walk, reading }: Inferred): string | undefined {
  const element = elementOf(walk!.collection, reading);
  const [name] = partsWhere(
    walk!.loop,
    (part): part is Code =>
      part.kind === "name" && reading.meanings.get(part) === element && !part.name.startsWith("%"),
  );
  const [seen] = partsWhere(test, (part): part is Code => part.kind === "name");
  const isVisible =
    name?.kind === "name" &&
    seen?.kind === "name" &&
    seen.scope.find(name.name) === name.variable &&
    name.start < test.start;
  return isVisible ? name.name : undefined;
}
