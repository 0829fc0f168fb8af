import { valuesIn } from "../expr";
import { type Expr, isCollection, isScalar, isTable, type Value } from "../value";
import { type Concrete, OPERATIONS, patternOf, type Thing, UNSURE } from "./operations";
import { firstSample, kindOf, type Position, type Sample } from "./samples";

/** How the elements of one set of inputs are laid out. */
export interface Layout {
  /** For each element, whether it is made to pass the loop's tests. */
  readonly pattern: readonly boolean[];
  /** The matches hold the same values. */
  readonly areEqual?: boolean;
  readonly isDescending: boolean;
  readonly walked: Value | undefined;
  /** What the arguments of calls are made of differs from call to call. */
  readonly spread?: ReadonlySet<Value>;
  readonly isEmptyFalse: boolean;
}

/**
 * A sample for every value. The lists of the inputs have one length and are read side by side, so
 * a value inside an element has one sample for each slot, and every other value has just one.
 */
export class World {
  readonly length: number;
  readonly firstMatch: number;
  private readonly picks: Map<Value, Sample>[];
  private readonly variation = new Map<Value, boolean>();
  private readonly things = new Map<string, Thing>();
  private readonly offsets = new Map<Value, number>();

  constructor(readonly layout: Layout) {
    this.length = layout.pattern.length;
    this.firstMatch = Math.max(0, layout.pattern.indexOf(true));
    this.picks = layout.pattern.map(() => new Map());
    if (layout.walked) this.offsets.set(layout.walked, 0);
  }

  varies(value: Value): boolean {
    let varies = this.variation.get(value);
    if (varies === undefined) {
      this.variation.set(value, false);
      const { parent, step, call } = value;
      const isOfElement = step === "element" || step === "key";
      const given = step === "element" ? parent!.lookups : (call?.args ?? []);
      const isHolder = !!this.layout.walked?.parent?.lineage.includes(value);
      varies = parent
        ? this.varies(parent) ||
          (isOfElement && this.isSpread(parent)) ||
          (!isHolder && value !== this.layout.walked && given.some((one) => this.differs(one)))
        : !!this.layout.spread?.has(value);
      this.variation.set(value, varies);
    }
    return varies;
  }

  /** Whether an expression may give something else for each element. */
  differs(expr: Expr): boolean {
    if (expr.is === "made")
      return [...expr.items, ...expr.fields.values()].some(
        (item) => item.is !== "made" && this.differs(item),
      );
    if (expr.is !== "formula") return expr.is === "value" && this.varies(expr);
    return (
      expr.op === "slot" || expr.op === "by-slot" || expr.operands.some((one) => this.differs(one))
    );
  }

  /** It has an element for each slot. What holds the walked collection has only that one. */
  isSpread(collection: Value): boolean {
    const { walked } = this.layout;
    if (collection === walked) return true;
    if (walked?.lineage.includes(collection) || this.varies(collection)) return false;
    return !isTable(kindOf(collection)) || collection.isWalked;
  }

  positionOf(value: Value, slot: number): Position {
    const list = value.lineage.findLast(
      ({ step, parent }) => (step === "element" || step === "key") && this.isSpread(parent!),
    )?.parent;
    if (list && !this.offsets.has(list)) this.offsets.set(list, 4 * this.offsets.size);
    const own = this.varies(value) ? this.slotFor(value, slot) : null;
    const depth = value.lineage.filter(({ step }) => step === "element").length;
    const offset =
      (list ? this.offsets.get(list)! : 0) +
      (own === null ? 0 : 4 * Math.max(0, depth - 1 - this.depthOfWalked));
    return { slot: own, length: this.length, offset, isDescending: this.layout.isDescending };
  }

  private get depthOfWalked(): number {
    return this.layout.walked?.lineage.filter(({ step }) => step === "element").length ?? 0;
  }

  /** Where the matches are equal, they repeat the first in all but their indices and keys. */
  private slotFor(value: Value, slot: number): number {
    if (!this.varies(value)) return this.firstMatch;
    const { areEqual, pattern } = this.layout;
    const repeats =
      areEqual && pattern[slot] && isScalar(kindOf(value)) && !value.role && value.step !== "key";
    return repeats ? this.firstMatch : slot;
  }

  pickOf(value: Value, slot: number): Sample | undefined {
    return this.picks[this.slotFor(value, slot)]?.get(value);
  }

  pick(value: Value, slot: number, sample: Sample | undefined): void {
    const picks = this.picks[this.slotFor(value, slot)]!;
    if (sample) picks.set(value, sample);
    else picks.delete(value);
  }

  /** The solver had to pick its value, so that value matters. */
  isSteered(value: Value): boolean {
    return this.picks.some((picks) => picks.has(value));
  }

  sampleOf(value: Value, slot: number): Sample {
    return this.pickOf(value, slot) ?? firstSample(value, this.positionOf(value, slot));
  }

  truthOf(expr: Expr, slot: number): boolean | undefined {
    return this.isTrue(this.evaluate(expr, slot));
  }

  private isTrue(value: Concrete): boolean | undefined {
    if (value === UNSURE) return undefined;
    return this.layout.isEmptyFalse ? !!value : value !== null && value !== false;
  }

  evaluate(expr: Expr, slot: number): Concrete {
    switch (expr.is) {
      case "constant":
        return expr.type === "pattern" ? patternOf(String(expr.value)) : expr.value;
      case "value":
        return this.concreteOf(expr, slot, 4);
      case "formula":
        return this.calculate(expr.op, expr.operands, slot);
      case "made":
        return expr.source && expr.conditions.length === 0 && expr.items.length === 0
          ? this.evaluate(expr.source, slot)
          : expr;
      case "closure":
        return expr;
      default:
        return UNSURE;
    }
  }

  private concreteOf(value: Value, slot: number, hops: number): Concrete {
    // As `a?.b` does, a part of something that is missing gives nothing.
    if (value.parent?.lineage.some((holder) => this.pickOf(holder, slot)?.form === "absent"))
      return null;
    const sample = this.sampleOf(value, slot);
    if (sample.form === "absent") return null;
    if (sample.form === "scalar") return sample.value;
    if (sample.form === "reference")
      return hops > 0 ? this.concreteOf(sample.to, slot, hops - 1) : UNSURE;
    const { form, kind, instanceOf } = sample;
    const size =
      form === "empty"
        ? 0
        : kind === "tuple"
          ? value.fields.size
          : isCollection(kind) && this.isSpread(value)
            ? this.length
            : 1;
    const key = `${value.id} ${this.slotFor(value, slot)} ${kind} ${size} ${instanceOf?.is === "value" && instanceOf.id}`;
    if (!this.things.has(key)) this.things.set(key, { value, kind, size, instanceOf });
    return this.things.get(key)!;
  }

  private calculate(op: string, operands: readonly Expr[], slot: number): Concrete {
    const at = (position: number) => this.evaluate(operands[position]!, slot);
    switch (op) {
      case "slot":
        return slot;
      case "by-slot":
        return at(slot % operands.length);
      case "and":
      case "or": {
        let [last, isUnsure] = [null as Concrete, false];
        for (const position of operands.keys()) {
          const truth = this.isTrue((last = at(position)));
          if (truth === (op === "or")) return last;
          isUnsure ||= truth === undefined;
        }
        return isUnsure ? UNSURE : last;
      }
      case "not":
      case "if":
      case "index-of": {
        const truth = this.isTrue(at(0));
        if (truth === undefined) return UNSURE;
        return op === "not" ? !truth : op === "if" ? at(truth ? 1 : 2) : truth ? slot : at(1);
      }
      case "else":
        return at(0) ?? at(1);
      case "is-a": {
        const subject = at(0);
        const isThing =
          typeof subject === "object" &&
          subject !== null &&
          "value" in subject &&
          !("is" in subject);
        return subject === UNSURE ? UNSURE : isThing && this.isInstance(subject, operands[1]!);
      }
      default: {
        const values = operands.map((_, position) => at(position));
        const operation = OPERATIONS[op] as ((...values: Concrete[]) => Concrete) | undefined;
        return operation && !values.includes(UNSURE) ? operation(...values) : UNSURE;
      }
    }
  }

  private isInstance({ instanceOf, value }: Thing, test: Expr): boolean {
    return instanceOf
      ? instanceOf === test
      : !!value.cls && valuesIn(test).some(({ cls }) => cls?.instances === value.cls);
  }
}
