// Which of the program's functions a call may run.
import type { Call, Func } from "../../ir/code";
import { moduleOf } from "../../ir/module";
import type { Term } from "../../ir/term";
import { encloses } from "../../ir/tree";
import { classAround, MOST_NAMESAKES } from "../../project/program";
import type { AnalyzedProgram } from "../program";
import { classOf, isOfForeignClass } from "./types";

/** A function of up to this many nodes, such as a getter, is followed just to learn its result. */
const SHORT = 60;

/** The method and its overrides. Where the receiver's class is not known, every method of that name. */
export function methodsFor(
  receiver: Term,
  name: string,
  program: AnalyzedProgram,
  call?: Call,
): readonly Func[] {
  const candidates = program.methodsNamed(name);
  if (candidates.length === 0 || receiver.kind === "constant" || receiver.kind === "module")
    return [];
  const cls = classOf(receiver, program);
  if (call?.traits.isSuper) {
    const home = classAround(call);
    const inherited = home && program.methodOf(home, name, home);
    return inherited ? [inherited] : [];
  }
  if (cls) {
    const method = program.methodOf(cls, name);
    const overrides =
      receiver.kind === "made"
        ? []
        : candidates.filter(
            (one) =>
              one !== method &&
              isGuess(receiver, one, program) === false &&
              !program.lineage(cls).includes(one.self!.selfOf!),
          );
    if (method || overrides.length > 0)
      return method
        ? [method, ...overrides.slice(0, MOST_NAMESAKES - 1)]
        : overrides.slice(0, MOST_NAMESAKES);
    // A method of `self` may have been mixed in by hand, so the only one of that name is taken. It
    // is not taken for the caller itself: `def all = self.class.all` is no recursion.
    const [only, rival] = receiver.kind === "self" ? candidates : [];
    return only && !rival && !(call && cls.instances && encloses(only, call)) ? [only] : [];
  }
  if (isOutsideClass(receiver, program) || isOfForeignClass(receiver, program)) return [];
  // Only a method that the program adds to a built-in class can apply to a literal or a copy.
  if (receiver.kind === "made" || receiver.kind === "copy")
    return candidates.filter(({ self }) =>
      program.library.typeByClass.has(self?.selfOf?.name ?? ""),
    );
  const own = candidates.filter((one) => moduleOf(one) === program.main);
  const nearest = own.length > 0 ? own : candidates;
  return nearest.length > MOST_NAMESAKES ? [] : nearest;
}

/** Whether the method was matched by its name alone, and not by the receiver's class. */
export function isGuess(receiver: Term, method: Func, program: AnalyzedProgram): boolean {
  const cls = classOf(receiver, program);
  const home = method.self?.selfOf;
  // An arrow function in a field has no `this` of its own.
  const isOwn = cls && program.methodOf(cls, method.name ?? "") === method;
  return !isOwn && !(cls && home && program.lineage(home).includes(cls));
}

/** A package's export, a built-in, or a class that no file defines. */
export function isOutsideClass(term: Term, { library }: AnalyzedProgram): boolean {
  const variable = term.kind === "unknown" ? term.variable : undefined;
  const [write] = variable?.writes ?? [];
  if (!variable || write) return write?.value.kind === "import";
  return library.namesClass(variable.name) || library.isBuiltInClass(variable.name);
}

export function isShort({ first, last }: Func): boolean {
  return last - first <= SHORT;
}
