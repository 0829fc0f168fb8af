// Makes the tests on the way to a change come out as wanted.
//
// Each value has a few samples, drawn from its kind and from what it is compared with. The goals
// are taken in order of importance. One that does not hold yet gets the fewest changes that make
// it hold and break no earlier one, or is given up. That is far from complete, and need not be:
// a test that it cannot solve is assumed instead.
import { formula, leavesOf, valuesIn } from "../expr";
import type { Expr, Value } from "../value";
import { choicesOf } from "./choices";
import { UNSURE } from "./operations";
import { otherSamples, type Sample } from "./samples";
import type { World } from "./world";

const MOST_TRIES = 400;
/** For all the goals of one element together, since large code has many that cannot be met. */
const MOST_TRIES_PER_ELEMENT = 4000;
const MOST_VALUES_PER_GOAL = 8;
const COMPARISONS = new Set(["<", "<=", ">", ">=", "=="]);

export class Solver {
  private readonly met: Expr[] = [];
  private triesLeft = MOST_TRIES_PER_ELEMENT;

  constructor(
    private readonly world: World,
    private readonly slot: number,
  ) {}

  /** Tells whether the goal now holds, or at least may. */
  meet(goal: Expr, isFree: (value: Value) => boolean): boolean {
    return conjunctsOf(goal)
      .map((part) => this.meetOne(part, isFree))
      .every(Boolean);
  }

  private meetOne(goal: Expr, isFree: (value: Value) => boolean): boolean {
    const { world, slot, met } = this;
    const truth = () => world.truthOf(goal, slot);
    const keepsOthers = () => met.every((other) => world.truthOf(other, slot) !== false);
    // The element's own values give way first, those of the last test before those of its guards.
    const free = valuesIn(goal).filter(isFree).reverse();
    const values = [
      ...free.filter((one) => world.varies(one)),
      ...free.filter((one) => !world.varies(one)),
    ].slice(0, MOST_VALUES_PER_GOAL);
    const search = (isGood: () => boolean) =>
      [false, true].some((mayOmit) =>
        this.search(goal, values, mayOmit, () => isGood() && keepsOthers()),
      );
    const isSolved = () => truth() === true;
    const isMet =
      truth() ||
      search(isSolved) ||
      this.levelled(goal, values, () => isSolved() && keepsOthers()) ||
      truth() === undefined ||
      search(() => truth() !== false);
    if (isMet) met.push(goal);
    return isMet;
  }

  private search(
    goal: Expr,
    values: readonly Value[],
    mayOmit: boolean,
    isGood: () => boolean,
  ): boolean {
    const { world, slot } = this;
    if (this.triesLeft < 0 || !values.some((value) => !mayOmit || value.mayBeAbsent)) return false;
    const lists = values.map((value) => ({
      value,
      before: world.pickOf(value, slot),
      samples: this.samplesFor(value, goal, mayOmit),
    }));
    const take = (choice: readonly number[]) =>
      lists.forEach(({ value, before, samples }, at) =>
        world.pick(value, slot, choice[at] ? samples[choice[at] - 1] : before),
      );
    let tries = 0;
    for (const choice of choicesOf(lists.map(({ samples }) => samples.length + 1))) {
      take(choice);
      if (isGood()) return true;
      if (++tries === MOST_TRIES || --this.triesLeft < 0) break;
    }
    take([]);
    return false;
  }

  /** Makes every difference in a goal 0 at once, as for two things in the same place. */
  private levelled(goal: Expr, values: readonly Value[], isGood: () => boolean): boolean {
    const { world, slot } = this;
    const before = values.map((value) => world.pickOf(value, slot));
    for (const { op, operands } of formulasIn(goal)) {
      const moved = op === "-" ? values.find((value) => operands.includes(value)) : undefined;
      const number = moved && world.evaluate(operands.find((one) => one !== moved) ?? moved, slot);
      if (moved && typeof number === "number")
        world.pick(moved, slot, { form: "scalar", kind: "number", value: number });
    }
    if (isGood()) return true;
    values.forEach((value, at) => world.pick(value, slot, before[at]));
    return false;
  }

  private samplesFor(value: Value, goal: Expr, mayOmit: boolean): Sample[] {
    const { world, slot } = this;
    const parts = [...leavesOf(goal), ...operandsIn(goal)].filter(
      (part) => !valuesIn(part).includes(value),
    );
    const near = [...new Set(parts.map((part) => world.evaluate(part, slot)))]
      .filter((one) => one !== UNSURE)
      .slice(0, 24);
    const samples = otherSamples(
      value,
      world.positionOf(value, slot),
      near,
      this.rootsFor(value, goal),
    );
    // Elements that are equal by chance would be removed together, and be hard to tell apart.
    const taken = new Set(
      world.layout.pattern.map(
        (_, other) =>
          other !== slot &&
          world.varies(value) &&
          JSON.stringify(scalarOf(world.sampleOf(value, other))),
      ),
    );
    const isTaken = (sample: Sample) =>
      sample.form === "scalar" && taken.has(JSON.stringify(sample.value));
    const mayBeEmpty = !world.layout.walked?.lineage.includes(value);
    const distinct = [
      ...new Map(
        samples
          .filter(({ form }) => mayBeEmpty || form !== "empty")
          .map((sample) => [scalarOf(sample) ?? sample, sample]),
      ).values(),
    ];
    const absent: Sample[] = mayOmit && value.mayBeAbsent ? [{ form: "absent" }] : [];
    return [...absent, ...distinct.filter((one) => !isTaken(one)), ...distinct.filter(isTaken)];
  }

  /** Where the two sides of each comparison meet, were they linear in this value. */
  private rootsFor(value: Value, goal: Expr): number[] {
    const { world, slot } = this;
    const before = world.pickOf(value, slot);
    const roots = comparisonsIn(goal).flatMap(([left, right]) => {
      const [atOne, atTwo] = [1, 2].map((number) => {
        world.pick(value, slot, { form: "scalar", kind: "number", value: number });
        return world.evaluate(formula("-", left!, right!), slot);
      });
      return typeof atOne === "number" && typeof atTwo === "number" && atOne !== atTwo
        ? 1 - atOne / (atTwo - atOne)
        : [];
    });
    world.pick(value, slot, before);
    return roots;
  }
}

function scalarOf(sample: Sample): unknown {
  return sample.form === "scalar" ? sample.value : undefined;
}

function formulasIn(expr: Expr): (Expr & { is: "formula" })[] {
  return expr.is === "formula" ? [expr, ...expr.operands.flatMap(formulasIn)] : [];
}

function comparisonsIn(goal: Expr): (readonly Expr[])[] {
  return formulasIn(goal).flatMap(({ op, operands }) => (COMPARISONS.has(op) ? [operands] : []));
}

/** What the values are held against, as far as the code works that out first. */
function operandsIn(goal: Expr): Expr[] {
  return formulasIn(goal).flatMap(({ operands }) => operands.filter(({ is }) => is === "formula"));
}

function conjunctsOf(goal: Expr): Expr[] {
  if (goal.is !== "formula") return [goal];
  if (goal.op === "and") return goal.operands.flatMap(conjunctsOf);
  const [inner] = goal.operands;
  if (goal.op !== "not" || inner?.is !== "formula") return [goal];
  if (inner.op === "not") return conjunctsOf(inner.operands[0]!);
  return inner.op === "or"
    ? inner.operands.flatMap((one) => conjunctsOf(formula("not", one)))
    : [goal];
}
