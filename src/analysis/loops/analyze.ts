import type { Change } from "../flow/change";
import { plainValueOf, type CallContext } from "../flow/origins";
import type { Frame, OutsideCall, SymbolicRun } from "../flow/run";
import { collectionTypeOf } from "../flow/types";
import { changesReachedBy } from "../flow/reach";
import { argumentsOf, callersOf } from "../flow/callers";
import { isGuess, methodsFor } from "../flow/callees";
import { cursorOf, isSame, type Term } from "../../ir/term";
import type { Call, Code, Loop, Func, CollectionType } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { remembered } from "../memo";
import type { Visit } from "../../ir/library";
import { encloses, functionOf, somePart } from "../../ir/tree";
import { isSamePlace } from "./counter";
import { describes, likenessOf, mayBeOneByCaller } from "./likeness";
import { type Round, runRound } from "./rounds";
import { screenOf } from "./screening";
import { currentSlot, visitOf, type Traversal, traversalOf } from "./traversal";

/** The most calls of a loop's function whose arguments are tried. */
const MOST_CALLERS = 40;

/** All that the rules know of one loop. */
export interface LoopAnalysis {
  readonly program: AnalyzedProgram;
  readonly context: CallContext;
  readonly loop: Loop;
  /** A run of the body that watched nothing: it lists every change to any object. */
  readonly effects: SymbolicRun;
  /** What the body can give to `map`. */
  readonly results: readonly Term[];
  readonly traversal?: AnalyzedTraversal;
}

export interface AnalyzedTraversal extends Traversal {
  readonly visit: Visit;
  /** The slot that a round is about. */
  readonly slot: Term;
  readonly readsElements: boolean;
  /**
   * One pass for the walked collection if it changes, and one for each changed collection that may
   * be it.
   */
  readonly passes: readonly Pass[];
}

/** The ways through a round, told apart by what they do to one collection. */
export interface Pass {
  readonly collection: Term;
  readonly type: CollectionType | undefined;
  /** False where the collection only may be the one that is walked. */
  readonly isCertain: boolean;
  readonly rounds: readonly Round[];
  readonly run: SymbolicRun;
}

/**
 * Analyzes the loop by itself. If the result depends on the arguments, also once for each call of
 * its function.
 */
export const analysesOf = remembered((program, loop: Loop): readonly LoopAnalysis[] => {
  const alone = analyzeLoop(loop, { program, caller: null });
  if (!dependsOnCaller(alone)) return [alone];
  const callers = framesOf(program, functionOf(loop)).map((caller) =>
    analyzeLoop(loop, { program, caller }),
  );
  return [alone, ...callers];
});

function analyzeLoop(loop: Loop, context: CallContext): LoopAnalysis {
  const { program } = context;
  const walk = traversalOf(loop, context);
  const visit = walk && visitOf(loop, walk, context);
  const { run: effects, rounds } = runRound(loop, context, { visit });
  const results = rounds.filter(({ goesOn }) => goesOn).map(({ result }) => result);
  const plain = { program, context, loop, effects, results };
  if (!walk || !visit) return plain;
  const slot = currentSlot(loop, walk, effects);
  const passes = [...collectionsLike(visit, effects, program)].map(([collection, isSameList]) => {
    const type = collectionTypeOf(walk.collection, program) ?? hintedType(loop, visit, effects);
    const watch = { collection, alias: walk.collection, visit };
    const isCertain = isSameList && !isChosenByArgument(loop, walk, context);
    return { collection, type, isCertain, ...runRound(loop, context, watch) };
  });
  const traversal = { ...walk, visit, slot: slot ?? cursorOf(loop), readsElements: !!slot, passes };
  return { ...plain, traversal };
}

/**
 * Whether the loop is inside an `if` that tests its list's elements. The caller that passes the
 * changed list may then never reach the loop, so the fault is not certain.
 */
function isChosenByArgument(loop: Loop, { code }: Traversal, { caller }: CallContext): boolean {
  const asks = (part: Code) => part.kind === "slot" && isSamePlace(part.object, code);
  for (let around = loop.parent; caller && around && around !== caller.fn; around = around.parent)
    if (around.kind === "branch" && somePart(around.test, asks)) return true;
  return false;
}

/** The ways through a round, told apart by what they do to a collection that is not the walked one. */
export function roundsChanging(collection: Term, analysis: LoopAnalysis): readonly Round[] {
  const { program, context, loop, traversal } = analysis;
  const known = roundsByCollection(program, analysis);
  if (!known.has(collection.key)) {
    const { rounds } = runRound(loop, context, { collection, visit: traversal?.visit });
    known.set(collection.key, rounds);
  }
  return known.get(collection.key)!;
}

const roundsByCollection = remembered(
  (_program, _analysis: LoopAnalysis) => new Map<string, readonly Round[]>(),
);

/** Whether the analysis ran out of steps on the loop, so that the rules' silence means nothing. */
export function isUnfinished({ effects, traversal }: LoopAnalysis): boolean {
  return effects.hasGivenUp || !!traversal?.passes.some(({ run }) => run.hasGivenUp);
}

/** Whether some ways through a round were left out, and with them perhaps one that steps back. */
export function isPartlySeen({ effects, traversal }: LoopAnalysis): boolean {
  return effects.hasGivenUp || !!traversal?.passes.some(({ run }) => !run.isComplete);
}

/**
 * The type that the loop's head suggests. `|a, b|` suggests a Hash, unless the body removes
 * `[a, b]`, which shows an array of pairs.
 */
function hintedType(
  { drive }: Loop,
  visit: Visit,
  effects: SymbolicRun,
): CollectionType | undefined {
  const removesWholeRow = effects.changes.some(
    ({ effect, value }) => effect === "remove-value" && describes(value, visit),
  );
  return drive.by === "elements" && !removesWholeRow ? drive.type : undefined;
}

function collectionsLike(
  visit: Visit,
  effects: SymbolicRun,
  program: AnalyzedProgram,
): Map<Term, boolean> {
  const found = new Map<Term, boolean>();
  const seen = new Set<string>();
  for (const change of effects.changes) {
    if (seen.has(change.collection.key)) continue;
    const likeness = likenessOf(change, visit, effects, program);
    if (!likeness) continue;
    seen.add(change.collection.key);
    found.set(change.collection, likeness === "same");
  }
  return found;
}

function dependsOnCaller({ traversal, effects, program, loop }: LoopAnalysis): boolean {
  if (!traversal || traversal.passes.some(({ isCertain }) => isCertain)) return false;
  const mayBeWalked = ({ collection, effect }: Change) =>
    effect !== "overwrite" && mayBeOneByCaller(collection, traversal.collection, program);
  const screen = screenOf(program, loop);
  const callsArgument = ({ callee, code }: OutsideCall) =>
    callee?.kind === "argument" &&
    changesReachedBy(code, program).some((change) => screen.concernsHelper(change));
  const mayBeView =
    traversal.collection.kind === "argument" &&
    effects.outsideCalls.some(({ name }) => program.library.viewChangers.has(name));
  return mayBeView || effects.changes.some(mayBeWalked) || effects.outsideCalls.some(callsArgument);
}

const framesOf = remembered((program, fn: Func): Frame[] =>
  callersOf(program, fn)
    .filter((call) => !encloses(fn, call))
    .slice(0, MOST_CALLERS)
    .flatMap((call) => {
      const args = argumentsOf(call).map((arg) => plainValueOf(arg, program));
      if (call.kind === "fresh") return [{ fn, args }];
      const receiver = call.receiver && plainValueOf(call.receiver, program);
      const targets =
        receiver && !program.functionCalledBy(call)
          ? methodsFor(receiver, call.name, program)
          : [fn];
      const isMeant = receiver && targets.includes(fn) && !isGuess(receiver, fn, program);
      if (!isMeant && (targets.length !== 1 || targets[0] !== fn)) return [];
      const block = call.traits.block && plainValueOf(call.traits.block, program);
      return [{ fn, call, receiver, args, block }];
    }),
);

/** Every way through a round that changes the walked collection. */
export function* changingRounds(analyses: readonly LoopAnalysis[]) {
  for (const analysis of analyses) {
    const { traversal } = analysis;
    for (const pass of traversal?.passes ?? []) {
      for (const round of pass.rounds) {
        if (traversal && round.changes.length > 0) yield { analysis, traversal, pass, round };
      }
    }
  }
}

/**
 * For a loop inside a helper such as `each(list, callback)`: the call that passes the list and the
 * callback.
 */
export function walkingCallOf({ context: { caller }, traversal }: LoopAnalysis): Call | undefined {
  const given = [...(caller?.args ?? []), caller?.block];
  const givesList = given.some((value) => isSame(value, traversal?.collection));
  return givesList && given.some((value) => value?.kind === "function") ? caller?.call : undefined;
}
