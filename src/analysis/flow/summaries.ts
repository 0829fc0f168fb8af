// What a function may change, by itself or through the functions that it calls by name.
import type { Call, Code, Func } from "../../ir/code";
import { type Program, remembered } from "../../project/program";
import { visitAll } from "../../ir/tree";
import { isAddition } from "../../ir/methods";
import { plainValueOf } from "./origins";
import type { Frame, SymbolicRun } from "./run";
import { originsOf } from "./types";
import { functionIn } from "./callees";

/** Nearly every long function adds to something, so only those up to this many nodes count for it. */
const MEDIUM = 200;

interface Summary {
  /** Removals, insertions and reorderings. */
  readonly shifts: Code[];
  readonly otherChanges: Code[];
  readonly callees: Set<Func>;
  callsWhatItIsGiven: boolean;
}

const ownSummaryOf = remembered((program, fn: Func): Summary => {
  const { keyedRemovers, viewChangers, refusesNewKeys } = program.library;
  const summary: Summary = {
    shifts: [],
    otherChanges: [],
    callees: new Set(),
    callsWhatItIsGiven: false,
  };
  visitAll(fn, (code) => {
    if (code.kind === "call") {
      const { mutator, callee } = code.traits;
      const shifts = mutator && mutator.effect !== "overwrite" && !isAddition(mutator.effect);
      if (shifts && !keyedRemovers.has(code.name)) summary.shifts.push(code);
      else if (mutator || viewChangers.has(code.name)) summary.otherChanges.push(code);
      for (const target of namedBy(code, program)) summary.callees.add(target);
      summary.callsWhatItIsGiven ||= !!callee && functionIn(callee) === null;
    } else if (code.kind === "assign" && code.target.kind !== "name") {
      const changes = code.target.kind === "field" ? code.target.name === "length" : refusesNewKeys;
      if (changes) summary.otherChanges.push(code);
    } else if (code.kind === "loop" && code.drive.by === "elements" && code.drive.mutator) {
      summary.shifts.push(code);
    }
  });
  return summary;
});

function namedBy({ name, traits: { callee } }: Call, program: Program): readonly Func[] {
  const fn = callee && functionIn(callee);
  if (fn) return [fn];
  return callee?.kind === "name" ? [] : program.classes.methodsNamed(name);
}

/** The summaries of a function and of all that it reaches through functions up to some length. */
function summariesFrom(fn: Func, longest: number, program: Program): Summary[] {
  const reached = new Set([fn]);
  const summaries: Summary[] = [];
  for (const next of reached) {
    if (next.last - next.first > longest) continue;
    const summary = ownSummaryOf(program, next);
    summaries.push(summary);
    for (const callee of summary.callees) reached.add(callee);
  }
  return summaries;
}

const reachOf = remembered((program, fn: Func) => {
  const near = summariesFrom(fn, MEDIUM, program);
  const shifts = summariesFrom(fn, Infinity, program).flatMap((one) => one.shifts);
  return {
    changes: [...shifts, ...near.flatMap((one) => one.otherChanges)],
    callsWhatItIsGiven: near.some((one) => one.callsWhatItIsGiven),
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

/** The changes to collections that a call may lead to in this file. */
export function changesReachedBy(call: Call, program: Program): Code[] {
  const { callee } = call.traits;
  const isPassed = callee && functionIn(callee) === null;
  const origins = isPassed ? originsOf(plainValueOf(callee, program), program) : [];
  const passed = origins.flatMap((origin) => (origin.kind === "function" ? origin.fn : []));
  return [...namedBy(call, program), ...passed].flatMap((fn) => reachOf(program, fn).changes);
}
