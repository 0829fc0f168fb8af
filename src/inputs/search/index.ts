// The search of one scene. It works on the changes that no run has made yet, in this order: inputs
// that pass the tests, links that are only supposed, unknown code that calls back, and assumed
// tests. Its caller stops it at the first fault.
import { type Target, targetsOf } from "../../analysis/loops/targets";
import { isReached } from "../../inspect/coverage";
import type { Attempt, AttemptResult, Reached } from "../../inspect/plan";
import { moduleOf } from "../../ir/module";
import { applyRules } from "../../rules/apply";
import { overlaps } from "../../source/file";
import type { FindingKind } from "../../trace/finding";
import { valuesIn } from "../expr";
import type { Value } from "../value";
import { infer, type Inferred } from "../infer";
import type { Attempts, Progress } from "../scene";
import { assumptionsFor } from "./assume";
import { attemptOf, inputsOf, type Job } from "./attempt";
import { withinLoop } from "./goals";
import { reentryVariants } from "./reentry";
import { solvedVariants, type Variant } from "./variants";

/** A scene is given up once this many of its attempts have all ended badly, or never got to the loop. */
const MOST_FAILURES = 6;
const MOST_MISSES = 3;
const MOST_STOPS = 2;
/** A loop that changes nothing gets only a few inputs, since more would show nothing new. */
const TRIES_WITHOUT_CHANGE = 3;

export interface Searched extends Progress {
  /** The changes that the loop makes itself, and that no run has made. */
  readonly unreached: readonly Target[];
}

export class Search {
  private readonly progress: Progress = { hasVisited: false, hasEnded: false, isRefused: false };
  private readonly reached: Reached[] = [];
  private readonly seen = new Set<string>();
  private hasChanged = false;
  private hasThrown = false;
  private stops = 0;

  constructor(
    private readonly job: Job,
    private readonly inferred: Inferred,
    private readonly isWholeFile = false,
  ) {}

  /** How many of the user's inputs it has no place for. */
  get unusedInputs(): number {
    const { request, scene } = this.job;
    const names = Object.keys(request.inputs);
    const planned = names.length > 0 ? inputsOf(solvedVariants(this.inferred)[0]!, this.job) : [];
    return names.filter(
      (name) =>
        !planned.some((input) => input.name === name) &&
        !scene.takes(name) &&
        !name.startsWith("assume "),
    ).length;
  }

  /** Whether the code that it runs gets to a loop in focus. */
  get hasLoop(): boolean {
    const { walks, roots } = this.inferred.reading;
    return walks.some(({ isInFocus }) => isInFocus) || roots.has("substitute");
  }

  /** Whether the user's values are those of one of its own attempts, handed back. */
  get generatesGiven(): boolean {
    const { inputs } = this.job.request;
    return solvedVariants(this.inferred).some((variant) =>
      inputsOf(variant, this.job, {}).every(({ name, value }) => inputs[name] === value),
    );
  }

  async *run(mostAttempts = Infinity): Attempts<Searched> {
    const { progress, seen, inferred } = this;
    const mayChange = () =>
      this.hasChanged ||
      this.targets.length > 0 ||
      this.predicted.length > 0 ||
      this.job.request.data === "generated";
    for (const variant of solvedVariants(inferred)) {
      if (!progress.hasVisited && !variant.mayReach) continue;
      if (variant.onlyRearranges && this.reached.length === 0 && this.targets.length > 0) break;
      if (variant.isOutside && !this.predicted.some(({ rule }) => rule === "value-as-index"))
        continue;
      yield* this.tryOut(variant);
      const limit = progress.hasEnded
        ? mayChange()
          ? mostAttempts
          : TRIES_WITHOUT_CHANGE
        : progress.hasVisited
          ? MOST_FAILURES
          : MOST_MISSES;
      if (
        progress.isRefused ||
        seen.size >= limit ||
        this.job.request.data === "as-is" ||
        this.isTooCostly
      )
        break;
    }
    for (const variant of this.supposedVariants()) {
      if (progress.isRefused || this.isTooCostly) break;
      yield* this.tryOut(variant);
    }
    const made = this.reached.map((one) => ({ ...one, hadElementsAhead: true }));
    return {
      ...progress,
      unreached: this.targets.filter((target) => target.isCertain && !isReached(target, made)),
    };
  }

  private *supposedVariants(): Generator<Variant> {
    const { inferred } = this;
    const { entry } = inferred.reading;
    if ((entry.isProgram && !entry.replacesData) || this.job.request.data === "as-is") return;
    const [base] = solvedVariants(inferred);
    for (const { change, rule } of this.predicted)
      if (rule === "aliased" && change.kind === "repeat") yield { ...base!, touches: change };
    if (!this.progress.hasVisited && !this.progress.last?.ending) return;
    // A class that was only guessed may be what keeps throwing.
    if (this.hasThrown && this.unreached.length > 0 && inferred.reading.lessons.classes.size > 0)
      yield solvedVariants(infer(entry, { guessesClasses: false }))[0]!;
    const linked =
      this.unreached.length > 0 || !this.hasChanged
        ? infer(entry, { supposesLinks: true })
        : inferred;
    if (linked.links.length > inferred.links.length) yield* solvedVariants(linked).slice(0, 2);
    yield* reentryVariants(inferred);
    if (!this.progress.hasVisited) return;
    for (const { change } of this.unreached.slice(0, 3)) {
      const made = inferred.reading.changes.find(
        ({ code, walks }) => code === change.code && walks.length > 0,
      );
      const route = made && withinLoop(made.route, inferred);
      const assumptions = route && assumptionsFor(route, inferred);
      // The test nearest to the change is the likeliest to be the one in the way.
      for (const some of assumptions?.length ? [assumptions.slice(-1), assumptions] : []) {
        const isBalanced = some === assumptions || inferred.reading.compensations.length === 0;
        if (isBalanced && this.unreached.some((one) => one.change === change))
          yield { ...base!, route: route!, assumptions: some };
      }
    }
  }

  private get isTooCostly(): boolean {
    const ending = this.progress.last?.ending;
    return ending?.outcome === "stopped" && (ending.limit === "time" || this.stops >= MOST_STOPS);
  }

  private get targets(): Target[] {
    const { walks, entry } = this.inferred.reading;
    const loops = new Set(walks.filter(({ isInFocus }) => isInFocus).map(({ loop }) => loop));
    return [...loops]
      .filter((loop) => moduleOf(loop) === entry.program.main || loop === entry.walker)
      .flatMap((loop) => targetsOf(loop, entry.program));
  }

  private get unreached(): Target[] {
    return this.targets.filter((target) => !isReached(target, this.reached));
  }

  private get predicted() {
    const { program, focus, walker } = this.inferred.reading.entry;
    return applyRules(program, null).predictions.filter(({ loop, change }) => {
      const code = loop ?? change;
      return loop === walker || (moduleOf(code) === program.main && overlaps(code, focus));
    });
  }

  /**
   * Made-up data can keep a sound worklist going, fall short of a count, or be one object where
   * the real thing gives many. Such a finding counts only where the code itself gives cause.
   */
  private discounted({ isReal, inputs }: Attempt, { reentry }: Variant): FindingKind[] {
    if (isReal || reentry) return [];
    const rules = new Set(this.predicted.map(({ rule }) => rule));
    const { reading, walk, walked } = this.inferred;
    const isOwn = (value: Value) =>
      value.lineage.every(({ step }) => step !== "result" || walked?.lineage.includes(value)) &&
      value.lineage.includes(walked?.element as Value);
    // It adds its own element, or one made from it, on the strength of that element alone.
    const feedsItself = reading.changes.some(
      ({ collection, added, route }) =>
        collection === walk?.collection &&
        added.length > 0 &&
        added.every((item) => item.is !== "value" || item === walked?.element) &&
        route.flatMap(({ test }) => valuesIn(test)).every(isOwn),
    );
    const isDoubtful = {
      endless:
        !feedsItself &&
        !this.predicted.some(
          ({ rule, isCertain }) => isCertain && (rule === "endless" || rule === "revisited"),
        ),
      // Removing one of two equal elements takes both, which a walk from the end survives.
      revisited:
        rules.size === 0 &&
        walk?.loop.drive.by === "elements" &&
        walk.loop.drive.walker.direction < 0,
      "past-end": rules.size === 0 && this.targets.length === 0,
      aliased: !rules.has("aliased") && inputs.some(({ origin }) => origin === "stand-in"),
    };
    return (Object.keys(isDoubtful) as (keyof typeof isDoubtful)[]).filter(
      (kind) => isDoubtful[kind],
    );
  }

  private async *tryOut(variant: Variant): Attempts {
    const { progress, job } = this;
    const planned = await attemptOf(variant, job);
    if (this.seen.has(planned.snippet.text)) return;
    this.seen.add(planned.snippet.text);
    const attempt = {
      ...planned,
      discounts: this.discounted(planned, variant),
      ...(this.isWholeFile && { focus: null }),
    };
    const result = (progress.last = yield attempt);
    const blamed = blameInput(attempt, result, job.language.inputError);
    if (blamed) yield blamed;
    progress.isRefused = !!blamed || attempt.inputs.some(({ error }) => error);
    progress.hasVisited ||= result.visits > 0;
    progress.hasEnded ||= result.hasEnded;
    if (result.ending.outcome === "stopped") this.stops++;
    this.hasChanged ||= result.changes > 0;
    this.hasThrown ||= result.ending.outcome === "threw";
    if (result.hasEnded) this.reached.push(...result.reached);
  }
}

/** The same attempt, with the error beside the user's input whose expression threw it. */
function blameInput(
  attempt: Attempt,
  { ending }: AttemptResult,
  errorName: string,
): Attempt | undefined {
  if (ending.outcome !== "threw" || !ending.error.name.endsWith(errorName)) return undefined;
  const { message } = ending.error;
  const failed = attempt.inputs.find(
    ({ name, origin }) => origin === "user" && message.startsWith(`${name}: `),
  );
  const inputs = attempt.inputs.map((input) =>
    input === failed ? { ...input, error: message.slice(input.name.length + 2) } : input,
  );
  return failed && { ...attempt, inputs };
}
