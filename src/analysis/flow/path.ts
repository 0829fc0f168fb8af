import type { Loop } from "../../ir/code";
import type { Variable } from "../../ir/scope";
import { withoutNegation } from "./arithmetic";
import type { Change } from "./change";
import { isSame, NOTHING, questionOf, type Term, unknown } from "../../ir/term";

export interface PathCondition {
  readonly test: Term;
  readonly holds: boolean;
}

/** One way through some code, with what is known at its end. */
export class Path {
  /** Of the expression that ran last. */
  value: Term = NOTHING;
  /** Only those made to the watched collection. */
  changes: readonly Change[] = [];
  /** It is past an `await` that the loop does not wait for. */
  isDeferred = false;
  hasSteppedBack = false;

  /** `stored` holds what was assigned on the way, by the key of the variable, field or slot. */
  constructor(
    readonly stored = new Map<string, Term>(),
    readonly assumed = new Map<string, PathCondition>(),
  ) {}

  fork(): Path {
    const copy = new Path(new Map(this.stored), new Map(this.assumed));
    copy.value = this.value;
    copy.changes = this.changes;
    copy.isDeferred = this.isDeferred;
    copy.hasSteppedBack = this.hasSteppedBack;
    return copy;
  }

  with(value: Term): Path[] {
    this.value = value;
    return [this];
  }

  truthOf(term: Term): boolean | undefined {
    const [test, isNegated] = withoutNegation(term);
    const holds = plainTruth(test) ?? this.assumed.get(questionOf(test))?.holds;
    return holds === undefined ? undefined : holds !== isNegated;
  }

  assume(term: Term, holds: boolean): this {
    const [test, isNegated] = withoutNegation(term);
    this.assumed.set(questionOf(test), { test, holds: holds !== isNegated });
    return this;
  }

  forget(term: Term): void {
    this.assumed.delete(questionOf(withoutNegation(term)[0]));
  }

  /** The paths on which the last value is true and false; null for one that cannot happen. */
  split(): [ifTrue: Path | null, ifFalse: Path | null] {
    const truth = this.truthOf(this.value);
    if (truth !== undefined) return truth ? [this, null] : [null, this];
    return [this.fork().assume(this.value, true), this.assume(this.value, false)];
  }

  /**
   * Restores the caller's variables after a recursive call, which stored its own under the same
   * keys.
   */
  restore(stored: ReadonlyMap<string, Term>): void {
    this.stored.clear();
    for (const [key, value] of stored) this.stored.set(key, value);
  }

  /** Keeps only what also holds on another path. */
  absorb(other: Path): void {
    if (!isSame(this.value, other.value)) this.value = unknown();
    this.stored.forEach((value, key) => {
      if (!isSame(value, other.stored.get(key))) this.stored.set(key, unknown());
    });
    for (const key of other.stored.keys())
      if (!this.stored.has(key)) this.stored.set(key, unknown());
    for (const [question, { holds }] of this.assumed) {
      if (other.assumed.get(question)?.holds !== holds) this.assumed.delete(question);
    }
    this.hasSteppedBack ||= other.hasSteppedBack;
  }
}

function plainTruth(term: Term): boolean | undefined {
  // Zero and the empty string are true in Ruby alone, so they are left open.
  if (term.kind === "constant")
    return term.value === 0 || term.value === "" ? undefined : !!term.value;
  return (
    term.kind === "made" ||
    term.kind === "copy" ||
    term.kind === "function" ||
    term.isTrue ||
    undefined
  );
}

export function variableKey({ id }: Variable): string {
  return `variable${id};`;
}

/** Where a path keeps the collection that a loop walks, and the index that it has reached. */
export function loopKeys({ first }: Loop): { collection: string; index: string } {
  return { collection: `walked${first};`, index: `index${first};` };
}
