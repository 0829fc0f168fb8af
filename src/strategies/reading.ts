// What the text of a loop tells about putting its body into another kind of loop.
import {
  changesOf,
  effectOf,
  findAll,
  isAssigned,
  isDeclaredIn,
  isPath,
  usesOf,
  variableIn,
} from "../fixes/loop/code";
import { guardsOf } from "../fixes/loop/flow";
import type { FaultyLoop } from "../fixes/loop/model";
import { hasFixedBound } from "../fixes/loop/plans";
import { distanceFromCursor, isCurrent, isIndex } from "../fixes/loop/removals";
import { traitsOf } from "../fixes/loop/traits";
import type { Code } from "../ir/code";
import { numberIn } from "../ir/tree";
import type { StrategyId } from "./comparison";

/**
 * What a round's decision depends on. Each includes those before it.
 * - `element`: the element alone.
 * - `order`: also the rounds before it, as with a set of the values seen.
 * - `index`: also the cursor's slot.
 * - `collection`: also what the collection holds at that moment.
 */
export type Dependence = "element" | "order" | "index" | "collection";

export function dependenceOf(loop: FaultyLoop): Dependence {
  const { head, removals, indexUses, change, via } = loop;
  const changes = [...removals.map(({ code }) => code), ...(via ? [via] : change ? [change] : [])];
  const tested = sourcesOf(
    loop,
    changes.flatMap((code) => guardsOf(head, code)),
  );
  const goesByPlace =
    ["remove-first", "remove-last"].includes(effectOf(change) ?? "") ||
    removals.some(({ at, slot, isSingle }) => {
      if (at === "cursor" || at === "current") return !isSingle;
      return (
        at !== "elsewhere" ||
        (!!slot && (numberIn(slot) ?? distanceFromCursor(loop, slot)) !== undefined)
      );
    });
  const uses = (role: string) => indexUses.some((use) => use.role === role && tested.has(use.code));
  if (goesByPlace || uses("slot") || [...tested].some((code) => looksAround(loop, code))) {
    return "collection";
  }
  if (uses("position") || uses("shown")) return "index";
  return [...tested].some((code) => isRemembered(loop, code)) ? "order" : "element";
}

/** The nodes of some tests, and of the values that the round's own variables in them are given. */
function sourcesOf({ head }: FaultyLoop, tests: readonly Code[]): Set<Code> {
  const sources = new Set(tests.flatMap((test) => findAll(test, () => true)));
  for (const code of sources) {
    const variable = code.kind === "name" ? variableIn(code) : null;
    for (const write of isDeclaredIn(variable, head.body) ? variable!.writes : []) {
      for (const source of [write.value, ...guardsOf(head, write)])
        findAll(source, (each) => sources.add(each));
    }
  }
  return sources;
}

/** A use of the collection other than to read or to find the current element. */
function looksAround(loop: FaultyLoop, code: Code): boolean {
  const user = code.parent;
  if (code.kind === "sequence" || !isPath(code) || !loop.isTarget(code)) return false;
  if (user?.kind === "slot") return !isIndex(loop, user.index);
  const { searches, keyTests, pureTests } = loop.program.library;
  if (user?.kind !== "call" || !user.args[0] || !isCurrent(loop, user.args[0])) return true;
  return ![searches, keyTests, pureTests].some((methods) => methods.has(user.name));
}

/** A value from outside the round that the rounds change. */
function isRemembered(loop: FaultyLoop, code: Code): boolean {
  const { body, index } = loop.head;
  const variable = variableIn(code);
  const isWhole = code.parent?.kind !== "field" || code.parent.name === "length";
  if (!isPath(code) || !isWhole || loop.isTarget(code) || variable === index) return false;
  const isOwn = (each: Code) => isCurrent(loop, each) || isDeclaredIn(variableIn(each), body);
  if (findAll(code, isOwn).length > 0) return false;
  const isWritten = (each: Code) =>
    isAssigned(each) && each.kind === "field" && code.kind === "field" && each.name === code.name;
  return (
    usesOf(variable, body).some(isAssigned) ||
    findAll(body, isWritten).length > 0 ||
    changesOf(body, code).length > 0
  );
}

/** What must change besides the loop's head, for it to give a row's result. */
export function furtherChangesOf(loop: FaultyLoop): Partial<Record<StrategyId, string>> {
  const { head, name, removals, indexUses } = loop;
  const { hasOrderedEffects, isUnshared } = traitsOf(loop);
  const ownIndex = !head.counter
    ? "It takes a loop that moves its own index."
    : hasFixedBound(loop)
      ? "The loop's test must read the length in each round."
      : undefined;
  const verdict =
    removals.length > 0 || loop.via
      ? "The body must say whether to keep the element, and not remove it."
      : "";
  const rebinding = isUnshared ? "" : `Other code that holds ${name} keeps the old contents.`;
  return {
    copy: indexUses.some(({ role }) => role === "removal")
      ? `A copy alone removes the wrong elements: subtract the removals so far from ${head.index?.name}, or remove by value.`
      : undefined,
    reverse: hasOrderedEffects
      ? "The body's other effects happen in reverse order too."
      : undefined,
    "hold-cursor": ownIndex,
    "swap-last": [ownIndex, "The removal must move the last element into the slot."]
      .join(" ")
      .trim(),
    compact: verdict || undefined,
    "compact-no-cleanup": verdict || undefined,
    "new-array": `${verdict} ${rebinding}`.trim() || undefined,
  };
}
