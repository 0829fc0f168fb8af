// What verification needs to know of a loop: which variables to compare, and which indices the
// reference has to translate.
import type { Code } from "../../ir/code";
import { functionOf } from "../../ir/tree";
import type { Reading, Variation } from "../repair";
import {
  callsIn,
  findAll,
  isDeclaredIn,
  isPath,
  isValueUsed,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import type { FaultyLoop } from "./model";
import { innerListsOf, repeatedRemovals } from "./removals";

/** The variables that the loop or the code ahead of it names, but for those of its own rounds. */
export function watchedVariablesOf({ head }: FaultyLoop): string[] {
  const { loop, index, element, counter } = head;
  const own = [index, element, variableIn(counter?.bound)];
  const names = findAll(functionOf(loop), (code) => code.last <= loop.last)
    .flatMap((code) => (code.kind === "name" ? [variableIn(code)!] : []))
    .filter((variable) => !own.includes(variable) && !isDeclaredIn(variable, loop))
    .map(({ name }) => name);
  return [...new Set(names)].filter((name) => /^[\p{ID_Start}_$]/u.test(name));
}

/** The body neither names an element nor uses the index, so its rounds are only counted. */
export function onlyCounts({ head, indexUses, removals, walked }: FaultyLoop): boolean {
  const { counter, index, stride, loop } = head;
  if (stride !== 1 || indexUses.length > 0 || walked !== "list") return false;
  if (counter) return counter.bound !== null && usesOf(index, counter.test).length === 1;
  if (head.callback) return false;
  const takesElement = (code: Code) =>
    code.kind === "given" &&
    (code.parent?.kind !== "assign" || variableIn(code.parent.target)?.isRead !== false);
  return (
    loop.drive.by === "elements" &&
    removals.length > 0 &&
    findAll(head.body, takesElement).length === 0
  );
}

/** The imported names whose calls in the loop give a result that it uses. */
export function librariesUsedBy({ head, library }: FaultyLoop): string[] {
  const rootOf = (code: Code): Code => (code.kind === "field" ? rootOf(code.object) : code);
  return callsIn(head.loop)
    .filter(isValueUsed)
    .flatMap(({ receiver, traits }) => {
      const name = rootOf(traits.callee ?? receiver ?? head.loop);
      // A destructured name is two assignments away from its import.
      const source = rootOf(valueOf(rootOf(valueOf(name))));
      const module = source.kind === "import" && source.specifier.replace(/^node:|\/.*/g, "");
      return name.kind === "name" && module && library.computingModules.has(module)
        ? [name.name]
        : [];
    });
}

/** The lists that a variation rearranges, all alike. */
export function listsToVary(loop: FaultyLoop, { isInner }: Variation): Code[] {
  if (isInner) return innerListsOf(loop).slice(0, 1);
  const { walked, target, collection } = loop;
  return [...new Set(walked === "copy" ? [target, collection] : [collection])].filter(isPath);
}

/** Whether the walked collection is in a local variable, to which a fix may assign a new one. */
export function isHeldLocally({ collection }: FaultyLoop): boolean {
  const [first] = variableIn(collection)?.writes ?? [];
  return first !== undefined && first.value.kind !== "argument" && first.value.kind !== "given";
}

/** The uses of the index that mean the element's position at the start, and not its present slot. */
export function positionUsesOf({ indexUses }: FaultyLoop, reading: Reading): Code[] {
  return indexUses
    .filter(({ role }) => role === "position" || (role === "shown" && reading === "snapshot"))
    .map(({ code }) => code);
}

/**
 * Where a round can remove twice: the index expressions of those removals. The reference lets only
 * the first remove.
 */
export function onceOnlySlotsOf(loop: FaultyLoop): Code[] {
  const own = loop.removals.filter(({ at }) => at === "cursor" || at === "current");
  return repeatedRemovals(loop).length > 0 ? own.flatMap(({ slot }) => slot ?? []) : [];
}

/** In a walk over a copy or over indices: the indices that remove, and those that read. */
export function staleIndicesOf({ removals, indexUses }: FaultyLoop) {
  return {
    removing: removals.flatMap(({ at, slot, isSingle }) =>
      at === "cursor" && isSingle ? [slot!] : [],
    ),
    reading: indexUses.flatMap(({ code, role }) =>
      role === "element" || role === "slot" ? [code] : [],
    ),
  };
}
