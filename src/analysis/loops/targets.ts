// The changes that a loop may reach. A run has to make each of them before the loop is called clean.
import type { Code, Loop } from "../../ir/code";
import { isSame, rootOf, type Term } from "../../ir/term";
import { isOutsideClass } from "../flow/callees";
import { type Change, growthOf } from "../flow/change";
import type { OutsideCall } from "../flow/run";
import { classOf } from "../flow/types";
import type { AnalyzedProgram } from "../program";
import { analysesOf, type LoopAnalysis } from "./analyze";
import { handoversOf } from "./handovers";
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

/**
 * A call of unknown code that is in a position to change the walked collection: it is handed the
 * collection, it is a method of the collection's owner that is told which element, or it is a
 * method of an element whose owner is not at hand.
 */
export function opaqueCallOf(loop: Loop, program: AnalyzedProgram): OutsideCall | undefined {
  const [analysis] = analysesOf(program, loop);
  const { traversal, effects } = analysis!;
  if (!traversal || traversal.collection.kind === "copy") return undefined;
  const { walked, isDerived } = traversal.visit;
  const { library } = program;
  const isUnknown = ({ name, receiver, callee, code }: OutsideCall) =>
    !effects.changes.some((change) => change.code === code) &&
    !(
      receiver &&
      isOutsideClass(receiver, program) &&
      receiver.kind === "unknown" &&
      receiver.variable?.writes.length === 0 &&
      library.isBuiltInClass(receiver.variable.name)
    ) &&
    (callee ? !library.isBuiltInClass(name) : !library.isBuiltIn(name));
  const owner = ownerOf(walked);
  const mayChange = (call: OutsideCall) => {
    const isStatement =
      call.code.parent?.kind !== "operation" && call.code.parent?.kind !== "assign";
    const isOwners =
      isSame(call.receiver, owner) &&
      call.args.some(isDerived) &&
      isStatement &&
      !isTest(call.code);
    return call.args.some((arg) => isSame(arg, walked)) || (isOwners && owner?.kind !== "self");
  };
  const direct = effects.outsideCalls.find((call) => isUnknown(call) && mayChange(call));
  const isOwnerAtHand = !owner || rootOf(walked).kind === "made" || !!classOf(owner, program);
  return direct ?? (isOwnerAtHand ? undefined : handoversOf(analysis!)[0]);
}

function isTest(code: Code): boolean {
  return code.parent?.kind === "branch" && code.parent.test === code;
}

function ownerOf(collection: Term): Term | undefined {
  if (collection.kind === "slot") return ownerOf(collection.object);
  if (collection.kind === "result") return collection.operands[0];
  return collection.kind === "field" ? collection.object : undefined;
}
