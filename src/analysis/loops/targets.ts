// The changes that a loop may reach. A run has to make each of them before the loop is called clean.
import type { Code, Loop } from "../../ir/code";
import { type Change, growthOf } from "../flow/change";
import type { AnalyzedProgram } from "../program";
import { analysesOf, type LoopAnalysis } from "./analyze";
import { isKeyed } from "./positions";
import { mayConcernRules } from "./screening";

export interface Target {
  readonly change: Change;
  readonly analysis: LoopAnalysis;
  /** False where the changed collection only may be the one that is walked. */
  readonly isCertain: boolean;
  /** False where the loop always ends after it, so that no element can be left ahead. */
  readonly goesOn: boolean;
}

export function targetsOf(loop: Loop, program: AnalyzedProgram): Target[] {
  const targets = new Map<Code, Target>();
  for (const analysis of analysesOf(program, loop)) {
    const { traversal, effects } = analysis;
    for (const pass of traversal?.passes ?? []) {
      for (const { changes, goesOn } of pass.rounds) {
        for (const change of changes) {
          const { effect, isDeferred, code } = change;
          // Replacing an element moves none. Only a keyed collection can gain one that way.
          const replaces = effect === "overwrite" || (effect === "put" && !isKeyed(pass));
          if (isDeferred || replaces || targets.get(code)?.goesOn) continue;
          targets.set(code, { change, analysis, isCertain: pass.isCertain, goesOn });
        }
      }
    }
    // A change to another list matters too where this loop's index says where.
    for (const change of effects.changes) {
      const { at, code, isDeferred } = change;
      const isByIndex =
        traversal &&
        at?.kind !== "search" &&
        traversal.visit.isDerived(at) &&
        growthOf([change]) !== 0;
      const isOfElement = traversal?.visit.isDerived(change.collection);
      if (isByIndex && !isOfElement && !isDeferred && !targets.has(code))
        targets.set(code, { change, analysis, isCertain: true, goesOn: true });
    }
  }
  return [...targets.values()];
}

/** The file's loops that may change their collection, whether or not a rule objects. */
export function changingLoops(program: AnalyzedProgram): Loop[] {
  return program.main.loops.filter(
    (loop) => mayConcernRules(loop, program) && targetsOf(loop, program).length > 0,
  );
}
