// Whether a change shifts a list at all, and where it lies in relation to the cursor.
import { add, distance, numberOf, offsetOf, partsOf } from "../flow/arithmetic";
import type { Change } from "../flow/change";
import { isSame, lengthOf, type Term } from "../../ir/term";
import { describes, soughtIn } from "./likeness";
import type { Pass, AnalyzedTraversal } from "./analyze";

/** A number is the distance from the round's slot; `current` is wherever its element now is. */
export type Position = number | "current" | "below" | "above" | "unknown";

export function positionOf(change: Change, { slot, visit }: AnalyzedTraversal): Position {
  const { at, collection } = change;
  const byIndex = at && at.kind !== "search" ? offsetFrom(at, slot) : "unknown";
  if (byIndex !== "unknown") return byIndex;
  const sought = soughtIn(change);
  // A scan for duplicates excludes the current slot (`j !== i`), so its match is some other slot.
  const isOtherSlot = change.guards.some(
    ({ test, holds }) =>
      !holds &&
      test.kind === "result" &&
      test.name === "==" &&
      test.operands.some((one) => isSame(one, at)) &&
      test.operands.some((one) => isSame(one, slot)),
  );
  if (sought && !isOtherSlot) {
    const isElement = sought.kind === "slot" && isSame(sought.object, visit.walked);
    const offset = isElement ? offsetFrom(sought.index, slot) : "unknown";
    const isByKey = change.name === "delete" && isCurrentKey(sought, visit);
    return offset === 0 || isByKey || describes(sought, visit) ? "current" : offset;
  }
  if (at === null) return "unknown";
  const index = numberOf(at);
  if (index !== null) return index < 0 ? "above" : index === 0 ? "below" : "unknown";
  return distance(at, lengthOf(collection)) === null ? "unknown" : "above";
}

/** The key of the entry being visited: the element, its first part, or the callback's index. */
export function isCurrentKey(key: Term | null, { element }: AnalyzedTraversal["visit"]): boolean {
  if (!key || element.kind !== "slot") return false;
  const isFirstPart =
    key.kind === "slot" && isSame(key.object, element) && numberOf(key.index) === 0;
  return isFirstPart || isSame(key, element) || isSame(key, element.index);
}

function offsetFrom(index: Term, slot: Term): Position {
  const gap = add(index, slot, -1);
  const isFurther = partsOf(gap).every(([term, factor]) => term.kind === "progress" && factor > 0);
  return numberOf(gap) ?? (isFurther && offsetOf(gap) > 0 ? "above" : "unknown");
}

export function isKeyed({ type }: Pass): boolean {
  return type === "map" || type === "set" || type === "record";
}

/** Whether the change moves elements of a list to other slots. */
export function shifts(change: Change, pass: Pass): boolean {
  const { effect, removed, added } = change;
  if (change.isDeferred || pass.type === "record") return false;
  // A string's `delete` makes a new one, but `slice!` cuts the string itself.
  if (pass.type === "text") return effect === "remove-at";
  if (change.isThroughView) return true;
  const isByKeyOrValue = effect === "remove-value" || effect === "remove-matching";
  if (effect === "remove-value" && pass.run.program.library.keyedRemovers.has(change.name))
    return pass.type === "entries";
  // `delete(entry.first)` removes by key, so the collection is a Hash and nothing shifts.
  const visit = pass.run.watch?.visit;
  const isByKey =
    effect === "remove-value" &&
    visit &&
    !visit.isCurrent(change.value) &&
    isCurrentKey(change.value, visit);
  if (isByKey) return false;
  if ((isByKeyOrValue || effect === "remove-first") && isKeyed(pass)) return false;
  if (effect === "truncate") return removed !== null && removed > 0;
  return effect !== "clear" && effect !== "add-member" && (removed !== added || removed === null);
}
