// What a file does with the slots of a collection that all hold one object.
import { plainValueOf } from "../flow/origins";
import { originsOf } from "../flow/sources";
import { classOf } from "../flow/types";
import { evaluate } from "../flow/evaluate";
import { Path } from "../flow/path";
import { SymbolicRun } from "../flow/run";
import { isSame, rootOf, type Term } from "../../ir/term";
import type { Code, Func } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { changedObjectOf, encloses, precedes, functionOf } from "../../ir/tree";

/** One object in several slots of a collection. */
export interface Sharing {
  /** The expression that puts it there. */
  readonly code: Code;
  readonly collection: Term;
  readonly value: Term;
}

export interface SlotUse {
  /** Code that changes the shared object through one of the slots. */
  readonly mutation: Code | undefined;
  /** The slots are given other values, so the shared object may be only a placeholder. */
  readonly isReplaced: boolean;
}

export function slotUseOf(sharing: Sharing, program: AnalyzedProgram): SlotUse {
  const isCollection = (term: Term) =>
    originsOf(term, program).some((origin) => isThe(origin, sharing, program));
  const isRecord = sharing.collection.kind === "made" && sharing.collection.code.type === "record";
  const isInSlot = (term: Term): boolean =>
    ((term.kind === "slot" || (term.kind === "field" && isRecord)) && isCollection(term.object)) ||
    ((term.kind === "slot" || term.kind === "field") && isInSlot(term.object));
  const reachesShared = (object: Code) => {
    const value = plainValueOf(object, program);
    return (value.kind === "argument" ? originsOf(value, program) : [value]).some(isInSlot);
  };
  const replacements = program.mutations.filter(
    (code) =>
      code !== sharing.code &&
      code.kind === "assign" &&
      code.operator !== "||" &&
      code.target.kind === "slot" &&
      isCollection(plainValueOf(code.target.object, program)),
  );
  const isAfterReplacement = (mutation: Code) =>
    replacements.some(
      (one) =>
        !encloses(one, mutation) &&
        (functionOf(one) !== functionOf(mutation) || precedes(one, mutation)),
    );
  const mutation = [...program.mutations, ...changingCallsOn(sharing.value, program)].find(
    (code) => {
      const object = changedObjectOf(code);
      // The value may be immutable if it was made elsewhere, and `slots[i] = slots[i].add(x)` then
      // changes nothing shared.
      const isUpdate =
        sharing.value.kind !== "made" && code.kind === "call" && code.parent?.kind === "assign";
      return object && !isUpdate && reachesShared(object) && !isAfterReplacement(code);
    },
  );
  return { mutation, isReplaced: replacements.length > 0 };
}

function isThe(term: Term, sharing: Sharing, program: AnalyzedProgram): boolean {
  const { collection, code } = sharing;
  if (isSame(term, collection)) return true;
  if (term.kind === "made" || term.kind === "copy") {
    const isSameSite = collection.kind === term.kind && collection.code === term.code;
    return (
      isSameSite ||
      (term.kind === "copy" && term.how === "same" && isThe(term.of, sharing, program))
    );
  }
  // `halls[name]` may be what was stored as `halls.small`.
  const target = code.parent?.kind === "assign" ? code.parent.target : undefined;
  return (
    term.kind === "slot" &&
    target?.kind === "field" &&
    isSame(plainValueOf(target.object, program), term.object)
  );
}

/** The calls of the methods by which the instance changes itself, matched by name. */
function changingCallsOn(value: Term, program: AnalyzedProgram) {
  const cls = classOf(value, program);
  const methods = cls ? program.lineage(cls).flatMap((one) => [...one.methods]) : [];
  const changing = methods.filter(
    ([, method]) => !method.isConstructor && changesSelf(method, program),
  );
  return changing.flatMap(([name]) => program.callsNamed(name));
}

function changesSelf(method: Func, program: AnalyzedProgram): boolean {
  const run = new SymbolicRun(program, method.body, {});
  evaluate(method.body, new Path(), run);
  return run.changes.some(({ collection }) => rootOf(collection).kind === "self");
}
