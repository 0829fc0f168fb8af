// Outside any loop: an index that a search gave, used for a removal after the list may have shifted.
import type { Code, Func } from "../../ir/code";
import type { AnalyzedProgram } from "../program";
import { addTo } from "../../ir/lists";
import { partsWhere, precedes, functionOf } from "../../ir/tree";
import { type Change, growthOf, siteOf } from "./change";
import { evaluate } from "./evaluate";
import { plainValueOf } from "./origins";
import { Path } from "./path";
import { SymbolicRun } from "./run";
import { isSame, mentions, type Term, type TermOf, ZERO } from "../../ir/term";

export interface OutdatedSearch {
  readonly removal: Change;
  /** The shift, or the `await`, that comes between the search and the removal. */
  readonly cause: Code;
}

export function* outdatedSearches(program: AnalyzedProgram): Iterable<OutdatedSearch> {
  for (const [fn, list] of candidates(program)) {
    const run = new SymbolicRun(program, fn.body, { collection: list });
    const ended = evaluate(fn.body, new Path(), run);
    for (const { changes } of [...ended, ...run.jumped.map(({ path }) => path)]) {
      const removal = changes.at(-1);
      const index = removal?.at;
      if (!removal?.removed || removal.added !== 0 || index?.kind !== "search") continue;
      if (!isSame(index.within, list) || functionOf(index.code) !== fn) continue;
      const shift = changes.length === 2 && outdates(changes[0]!, index, removal);
      const cause = shift ? changes[0]!.code : waitBetween(index.code, siteOf(removal), fn);
      if (cause) yield { removal, cause };
    }
  }
}

function outdates(shift: Change, index: TermOf<"search">, removal: Change): boolean {
  const { at, innerLoops } = shift;
  const mayLieBelow = at && (at.kind === "search" || isSame(at, ZERO)) && !isSame(at, index);
  if (!mayLieBelow || !growthOf([shift]) || !precedes(index.code, siteOf(shift))) return false;
  const comparesBoth = ({ test }: Change["guards"][number]) =>
    test.kind === "result" &&
    test.name === "<" &&
    test.operands.every(({ kind }) => kind === "search");
  // The first and the last occurrence of one value stand in a known order.
  const isSameValue =
    at.kind === "search" && !!at.value && !!index.value && mentions(at.value, index.value);
  return innerLoops.length === 0 && !isSameValue && !removal.guards.some(comparesBoth);
}

function waitBetween(search: Code, removal: Code, fn: Func): Code | undefined {
  const isBetween = (code: Code): code is Code =>
    code.kind === "pause" &&
    functionOf(code) === fn &&
    precedes(search, code) &&
    precedes(code, removal);
  return fn.isAsync ? partsWhere(fn, isBetween)[0] : undefined;
}

/**
 * The lists from which a function removes at a searched index, if it also has another change or is
 * async.
 */
function* candidates(program: AnalyzedProgram): Iterable<[Func, Term]> {
  const byFunction = new Map<Func, (Code & { kind: "call" })[]>();
  for (const code of program.main.mutations)
    if (code.kind === "call") addTo(byFunction, functionOf(code), code);
  for (const [fn, calls] of byFunction) {
    const lists = new Map<string, Term>();
    for (const { receiver, args, traits } of calls.length > 1 || fn.isAsync ? calls : []) {
      const removesAt =
        traits.mutator?.effect === "splice" || traits.mutator?.effect === "remove-at";
      if (!removesAt || !receiver || args[0]?.kind !== "name") continue;
      const list = plainValueOf(receiver, program);
      if (plainValueOf(args[0], program).kind === "search") lists.set(list.key, list);
    }
    for (const list of lists.values()) yield [fn, list];
  }
}
