// Which of the file's functions a call may run.
import type { Call, Code, Fresh, Class, Func } from "../../ir/code";
import { type Program, remembered } from "../../project/program";
import { variableOf } from "../../ir/scope";
import { classNameOf } from "./types";
import type { Term } from "../../ir/term";

/** The most nodes in a function that is followed only for its value, as a reader is. */
const SHORT = 60;
/** With more methods of one name than this, the name tells nothing. */
const MOST_CANDIDATES = 4;

export function classOf(object: Term, program: Program): Class | undefined {
  return object.kind === "self" ? object.cls : program.classes.named(classNameOf(object, program));
}

/** Where the receiver's class is not known, every method of that name. */
export function methodsFor(
  receiver: Term,
  name: string,
  program: Program,
  isSuper = false,
): readonly Func[] {
  const candidates = program.classes.methodsNamed(name);
  if (candidates.length === 0 || receiver.kind === "constant") return [];
  const cls = classOf(receiver, program);
  if (!cls && isOutsideClass(receiver)) return [];
  if (cls) {
    const line = program.classes.lineage(cls).slice(isSuper ? 1 : 0);
    const method = line.find(({ methods }) => methods.has(name))?.methods.get(name);
    if (method) return [method];
    // A method of `self` may come from a module or an object that is mixed in.
    if (receiver.kind !== "self" || isSuper || candidates.length > 1) return [];
  } else if (receiver.kind === "made" || receiver.kind === "copy") {
    // Only a method that the file adds to a built-in class can apply.
    return candidates.filter(({ self }) =>
      program.library.typeByClass.has(self?.selfOf?.name ?? ""),
    );
  }
  return candidates.length > MOST_CANDIDATES ? [] : candidates;
}

/** A name with a capital that the file never assigns. */
export function isOutsideClass(term: Term): boolean {
  const variable = term.kind === "unknown" ? term.variable : undefined;
  return variable?.writes.length === 0 && /^[A-Z]/.test(variable.name);
}

export function isShort({ first, last }: Func): boolean {
  return last - first <= SHORT;
}

/** Null for a function that is passed around; nothing for one from outside the file. */
export function functionIn(callee: Code): Func | null | undefined {
  if (callee.kind !== "name") return null;
  const value = variableOf(callee).writes[0]?.value;
  return value && (value.kind === "function" ? value : null);
}

/** The calls and `new`s that name a function. */
export const callersOf = remembered((program, fn: Func): readonly (Call | Fresh)[] => {
  const cls = fn.self?.selfOf;
  const constructs = fn.isConstructor || cls?.name === fn.name;
  const instances = constructs ? (program.instances.get(cls?.name ?? "") ?? []) : [];
  const isMethod = program.classes.methodsNamed(fn.name ?? "").includes(fn);
  const calls = (program.calls.get(fn.name ?? "") ?? []).filter(({ traits }) =>
    traits.callee ? functionIn(traits.callee) === fn : isMethod,
  );
  return [...instances, ...calls];
});

export function argumentsOf(caller: Call | Fresh): readonly Code[] {
  return caller.kind === "call" ? caller.args : caller.items;
}
