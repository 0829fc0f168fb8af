// The classes that a YARD comment or a Sorbet signature gives to a method's parameters.
import type { Scope } from "../../../ir/scope";
import { namedType } from "../../../ir/type";

const LONGEST_PREAMBLE = 2000;
/** `@param ids [Set<Integer>]`, `@param [Set] ids` and `ids: T::Set[Integer]`. */
const DECLARATIONS = [
  /@param (?<name>\w+) \[(?<type>Array|Hash|Set)\b/g,
  /@param \[(?<type>Array|Hash|Set)\b[^\n]*?\] (?<name>\w+)/g,
  /\b(?<name>\w+): T::(?<type>Array|Hash|Set)\b/g,
];

/** Reads the lines right above a method, back to an empty line or to another method. */
export function declareParameters(text: string, methodStart: number, scope: Scope): void {
  const above = text.slice(Math.max(0, methodStart - LONGEST_PREAMBLE), methodStart);
  if (!above.includes("@param") && !above.includes("T::")) return;
  const preamble = above
    .trimEnd()
    .split(/\n[ \t\r]*\n|\bdef /)
    .at(-1)!;
  for (const { groups } of DECLARATIONS.flatMap((pattern) => [...preamble.matchAll(pattern)])) {
    const variable = scope.find(groups!.name!);
    if (variable?.scope === scope) variable.type = namedType(groups!.type!, scope);
  }
}
