// Where a round hands control to code that the program does not show: a listener, a method of an
// element, a method chosen by name. Such code may call back into the collection's owner.
import type { Code, Func, Loop } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import { isSame, mentions, rootOf, type Term } from "../../ir/term";
import { summaryOf } from "../../project/summary";
import { isGuess } from "../flow/callees";
import { plainValueOf } from "../flow/origins";
import { functionsFrom } from "../flow/reach";
import type { OutsideCall } from "../flow/run";
import type { AnalyzedProgram } from "../program";
import type { LoopAnalysis } from "./analyze";

export interface Handover extends OutsideCall {
  /** What is called was stored to be called, and is not just a method of some element. */
  readonly isCallback: boolean;
}

export function handoversOf(analysis: LoopAnalysis): Handover[] {
  const { program, loop, traversal, effects } = analysis;
  if (!traversal) return [];
  const { visit } = traversal;
  const isOfElement = (value: Term | null) =>
    !!value &&
    value.kind !== "result" &&
    (mentions(value, visit.element) || isSame(value, visit.element));
  const owner = rootOf(visit.walked);
  // An owner often passes a call on to its elements under the same name.
  const mayBeNamesake = (method: Func) =>
    moduleOf(method) !== program.main ||
    (owner.kind === "self" && method.self?.selfOf === owner.cls);
  return effects.unfollowed.flatMap((call) => {
    const { code, callee, receiver, args, targets } = call;
    const { mutator, derivation, isDynamic } = code.traits;
    // What only gives an answer, and has no way to reach the owner, does not call back.
    const isHandedOwner = args.some((arg) => isSame(arg, owner));
    if (call.isDeferred || !(isForEffect(code, loop) || isHandedOwner)) return [];
    const isAboutElement = [receiver, ...args].some(isOfElement);
    if (targets.length > 0) {
      const leadsOut = targets.some((target) =>
        functionsFrom(target, program)
          .slice(0, NEAREST)
          .some((fn) => summaryOf(fn).callsUnknown),
      );
      const isGuessed =
        !!receiver &&
        visit.isCurrent(receiver) &&
        targets.every((target) => mayBeNamesake(target) && isGuess(receiver, target, program));
      return (isAboutElement && leadsOut) || isGuessed ? { ...call, isCallback: false } : [];
    }
    const isGiven =
      !!callee &&
      (callee.kind === "argument" || (callee.kind === "field" && rootOf(callee).kind === "self"));
    if (isOfElement(callee) || isDynamic) return { ...call, isCallback: true };
    if (isGiven) return isAboutElement ? { ...call, isCallback: false } : [];
    // A Hash has an `update` too, but so has nearly every observer.
    const isBuiltIn =
      (mutator && mutator.effect !== "put-all") ||
      derivation ||
      program.library.plainMethods.has(call.name);
    if (callee || !isOfElement(receiver) || isBuiltIn) return [];
    return { ...call, isCallback: holdsArgument(call.name, program) };
  });
}

/** Some function keeps what it is given in a field of this name, as in `push({ id, callback })`. */
function holdsArgument(field: string, program: AnalyzedProgram): boolean {
  const assigned = program.writesOfField(field).map(({ value }) => value);
  return [...assigned, ...(program.main.properties.get(field) ?? [])].some(
    (value) => plainValueOf(value, program).kind === "argument",
  );
}

/** How many of the functions that a call leads to are asked whether they call unknown code. */
const NEAREST = 4;

/** Whether nothing uses the value of an expression. */
function isForEffect(code: Code, loop: Loop): boolean {
  const { parent } = code;
  switch (parent?.kind) {
    case "sequence":
      return parent.items.at(-1) !== code || isForEffect(parent, loop);
    case "branch":
      return parent.test !== code && isForEffect(parent, loop);
    case "attempt":
    case "pause":
      return isForEffect(parent, loop);
    case "loop":
      return (
        parent.body === code &&
        (parent.drive.by !== "elements" || !!parent.drive.walker.isForEffect)
      );
    case "function":
      return true;
    default:
      return false;
  }
}
