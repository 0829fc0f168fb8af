// Which tests one set of inputs has to pass, and the solving of them for each element.
import { allOf, formula, leavesOf, originalOf, truthOf, valuesIn } from "../expr";
import type { Inferred } from "../infer";
import { sharedLength } from "../infer/reading";
import { Solver } from "../solve/solver";
import type { World } from "../solve/world";
import type { Condition, Expr, Value } from "../value";

export type Route = readonly Condition[];

const MOST_ROUTES = 5;

/** The part of a way that lies inside the loop. */
export function withinLoop(route: Route, { reading }: Inferred): Route {
  const reach = reading.reach ?? [];
  return route.slice(sharedLength(route, reach)).filter((one) => !reach.includes(one));
}

/** The ways to the changes of the walked collection, then to other changes, then to the deepest tests. */
export function routesOf(inferred: Inferred): Route[] {
  const { reading, walk } = inferred;
  const inFocus = reading.changes.filter(({ walks }) => walks.some(({ isInFocus }) => isInFocus));
  const rank = ({ collection, removes }: (typeof inFocus)[number]) =>
    2 * Number(!!walk && originalOf(collection) === originalOf(walk.collection)) + Number(removes);
  const routes = [
    ...inFocus.toSorted((a, b) => rank(b) - rank(a)).map(({ route }) => route),
    ...reading.branches.toSorted((a, b) => b.length - a.length),
  ].map((route) => withinLoop(route, inferred));
  const isSame = (a: Route, b: Route) =>
    a.length === b.length &&
    a.every((one, at) => one.test === b[at]!.test && one.holds === b[at]!.holds);
  const distinct = routes.filter(
    (route, at) => routes.findIndex((other) => isSame(route, other)) === at,
  );
  return distinct.length > 0 ? distinct.slice(0, MOST_ROUTES) : [[]];
}

/** The answer of unknown code that is handed the collection, or its owner, is not the search's to pick. */
export function isAboutCollection(value: Value, { walked }: Inferred): boolean {
  const holders = walked?.lineage ?? [];
  return value.lineage.some(({ call }) =>
    call?.args.some((arg) => holders.includes(originalOf(arg) as Value)),
  );
}

export interface Goals {
  readonly route: Route;
  /** Tests that the given element has to pass after those of the route, with values of their own. */
  readonly extra?: { readonly slot: number; readonly tests: readonly Expr[] };
  /** Values that the user has given. */
  readonly isFixed: (value: Value) => boolean;
}

/** The first match settles the values that all elements share, and each is then solved on its own. */
export function solve(world: World, inferred: Inferred, { route, extra, isFixed }: Goals): void {
  const { reading, walked } = inferred;
  const { pattern } = world.layout;
  const holds = (goal: Expr, wanted: boolean) => (wanted ? goal : formula("not", goal));
  const compensations = reading.compensations.map((path) => allOf(withinLoop(path, inferred)));
  for (const slot of new Set([world.firstMatch, ...pattern.keys()])) {
    const solver = new Solver(world, slot);
    const isFree = (value: Value) =>
      !isFixed(value) &&
      !value.isCutOff &&
      !value.exists &&
      (slot === world.firstMatch || world.varies(value)) &&
      !(reading.entry.isProgram && value.initial);
    // State that a class keeps for itself starts as its constructor leaves it.
    const isSteerable = (value: Value) =>
      isFree(value) &&
      (!value.initial ||
        value.isReassigned ||
        world.varies(value) ||
        value.initial.is === "made") &&
      !isAboutCollection(value, inferred);
    for (const condition of [...(reading.reach ?? []), ...reading.entering])
      solver.meet(truthOf(condition), isFree);
    for (const goal of sameKeys(walked)) solver.meet(goal, isFree);
    solver.meet(holds(allOf(route), pattern[slot]!), isSteerable);
    // Where one test guards the change and another its compensation, the two agree.
    for (const goal of extra ? [] : compensations)
      solver.meet(holds(goal, pattern[slot]!), isSteerable);
    const isArgument = (value: Value) => value.lineage.at(-1)!.root?.from === "argument";
    // A flag or a count that the code keeps may be its very defence against being called back.
    const isState = (value: Value) =>
      !!reading.stored(value) || (value.initial?.is === "constant" && !world.varies(value));
    for (const goal of extra?.slot === slot ? extra.tests : []) {
      if (!solver.meet(goal, isArgument))
        solver.meet(goal, (value) => isArgument(value) || (isSteerable(value) && !isState(value)));
    }
    for (const path of reading.throws)
      solver.meet(formula("not", allOf(path)), (value) => isSteerable(value) && !isArgument(value));
  }
}

/** Every key by which the code looks for the walked collection finds that same one. */
function sameKeys(walked: Value | undefined): Expr[] {
  return (walked?.parent?.lineage ?? []).flatMap(({ lookups: [first, ...others] }) =>
    others
      .filter(
        (key) => valuesIn(key).length > 0 || leavesOf(first!).some(({ is }) => is === "value"),
      )
      .map((key) => formula("==", key, first!)),
  );
}
