// What a function may change, by itself or through the functions that its summary names.
import type { Call, Code, Func } from "../../ir/code";
import { classAround, isModule } from "../../project/program";
import { changeNodesOf, summaryOf } from "../../project/summary";
import { remembered } from "../memo";
import type { AnalyzedProgram } from "../program";
import { plainValueOf } from "./origins";
import type { Frame, SymbolicRun } from "./run";
import { originsOf } from "./sources";

/**
 * Nearly every long function adds to some collection, so additions count only in functions of up to
 * this many nodes.
 */
const MEDIUM = 200;
/** In a large call graph, only this many of the nearest functions are looked at. */
const MOST_REACHED = 400;

const calleesOf = remembered((program, fn: Func): readonly Func[] => {
  const { methods, names } = summaryOf(fn);
  const cls = classAround(fn);
  const named = names.flatMap((name) => {
    const value = fn.scope.find(name)?.writes[0]?.value;
    const definition = value && program.definitionOf(value);
    if (!definition) return [];
    const found = isModule(definition)
      ? methods.map((one) => program.exported(definition, one))
      : [definition];
    return found.flatMap((one) => {
      const code = one && !isModule(one) && program.definitionOf(one);
      return code && !isModule(code) && code.kind === "function" ? code : [];
    });
  });
  const inherited = cls ? methods.flatMap((name) => program.methodOf(cls, name) ?? []) : [];
  return [...named, ...inherited, ...methods.flatMap((name) => program.methodsNamed(name))];
});

/** A function, and all that it reaches through functions up to some length. */
export function functionsFrom(fn: Func, program: AnalyzedProgram, longest = Infinity): Func[] {
  const reached = new Set([fn]);
  const isFollowed = ({ first, last }: Func) => last - first <= longest;
  for (const next of reached) {
    if (isFollowed(next) && reached.size < MOST_REACHED)
      for (const callee of calleesOf(program, next)) reached.add(callee);
  }
  return [...reached].filter(isFollowed);
}

function changesOf(fn: Func, mayShift: boolean): Code[] {
  const { changes } = summaryOf(fn);
  return changeNodesOf(fn).filter((_, at) => changes[at]!.mayShift === mayShift);
}

const reachOf = remembered((program, fn: Func) => {
  const near = functionsFrom(fn, program, MEDIUM);
  const shifts = functionsFrom(fn, program).flatMap((one) => changesOf(one, true));
  return {
    changes: [...shifts, ...near.flatMap((one) => changesOf(one, false))],
    callsWhatItIsGiven: near.some((one) => summaryOf(one).calledArguments.length > 0),
  };
});

/** Whether a function may make a change that the run is about, or call a function that it is given. */
export function mayMatter(
  fn: Func,
  given: Omit<Frame, "fn">,
  { program, watch }: SymbolicRun,
): boolean {
  if (!watch) return false;
  const { changes, callsWhatItIsGiven } = reachOf(program, fn);
  const isGivenFunction = [given.block, ...(given.args ?? [])].some(
    (value) => value?.kind === "function",
  );
  return changes.some(watch.concerns ?? (() => true)) || (callsWhatItIsGiven && isGivenFunction);
}

/** The changes to collections that a call may lead to. */
export function changesReachedBy(call: Call, program: AnalyzedProgram): Code[] {
  const { callee } = call.traits;
  const named = program.functionCalledBy(call);
  const origins = callee && !named ? originsOf(plainValueOf(callee, program), program) : [];
  const passed = origins.flatMap((origin) => (origin.kind === "function" ? origin.fn : []));
  const methods = named ? [named] : callee?.kind === "name" ? [] : program.methodsNamed(call.name);
  return [...methods, ...passed].flatMap((fn) => reachOf(program, fn).changes);
}
