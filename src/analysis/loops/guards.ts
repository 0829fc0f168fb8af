// Questions about the tests that a path passed on its way to a change.
import { add, numberOf, offsetOf, operate, partsOf } from "../flow/arithmetic";
import type { Change } from "../flow/change";
import { Path } from "../flow/path";
import { constant, isSame, mentions, type Term } from "../../ir/term";
import type { LoopAnalysis } from "./analyze";

/** Whether the guards give the same answer whenever the loop meets the same element. */
export function hasSteadyGuards(
  { guards }: Change,
  { program, effects, traversal }: LoopAnalysis,
): boolean {
  const { element } = traversal!.visit;
  const { pureTests, plainMethods } = program.library;
  const isSteady = (term: Term): boolean => {
    if (term.kind === "constant" || isSame(term, element)) return true;
    if (term.kind === "field") return !term.guessedAt && isSteady(term.object);
    if (term.kind === "slot") return isSteady(term.object) && isSteady(term.index);
    if (term.kind === "sum") return term.parts.every(([part]) => isSteady(part));
    const isPure = term.kind === "result" && (!term.code || pureTests.has(term.name));
    return isPure && term.operands.every(isSteady);
  };
  const mayChangeElement =
    effects.changes.some(({ collection }) => mentions(collection, element)) ||
    effects.outsideCalls.some(
      ({ name, receiver, args, code }) =>
        !plainMethods.has(name) &&
        !code.traits.mutator &&
        [receiver, ...args].some((value) => isSame(value, element)),
    );
  return !mayChangeElement && guards.every(({ test }) => isSteady(test));
}

/** Whether an element that is a known constant certainly gets past the guards of its removal. */
export function passesGuards(item: Term, { guards, value: element }: Change): boolean {
  const substituted = (term: Term): Term => {
    if (isSame(term, element)) return item;
    if (term.kind === "result") return withNumbers(term.name, term.operands.map(substituted));
    if (term.kind !== "sum") return term;
    const addPart = (sum: Term, [part, factor]: readonly [Term, number]) =>
      add(sum, substituted(part), factor > 0 ? 1 : -1);
    return partsOf(term).reduce(addPart, constant(offsetOf(term)));
  };
  return guards.every(({ test, holds }) => new Path().truthOf(substituted(test)) === holds);
}

function withNumbers(name: string, operands: readonly Term[]): Term {
  const [left = null, right = null] = operands.map(numberOf);
  if (left === null) return operate(name, operands);
  if (name === "%" && right) return constant(left % right);
  if (name === "odd?" || name === "even?") return constant((left % 2 === 0) === (name === "even?"));
  return name === "zero?" ? constant(left === 0) : operate(name, operands);
}
