// Whether a change is made to the collection that a loop walks.
import { type Change, removes } from "../flow/change";
import type { SymbolicRun } from "../flow/run";
import { originsOf } from "../flow/sources";
import { counterpart, matchedIn } from "../flow/matching";
import { cursorOf, isSame, mentions, progressOf, slotOf, type Term } from "../../ir/term";
import type { AnalyzedProgram } from "../program";
import type { Visit } from "../../ir/library";
import { encloses, functionOf } from "../../ir/tree";

export type Likeness = "same" | "likely";

export function likenessOf(
  change: Change,
  visit: Visit,
  run: SymbolicRun,
  program: AnalyzedProgram,
): Likeness | undefined {
  const { collection } = change;
  if (change.name.endsWith("=") && change.effect === "overwrite") return undefined;
  if (isSame(collection, visit.walked))
    return isSeparateResult(collection, visit.walked, run) ? undefined : "same";
  if (!removes(change) || !visit.isCurrent(soughtIn(change))) return undefined;
  return holdsElement(collection, visit, program) ?? leavesNamesake(change, visit);
}

/** The element's own method takes it out of `game.snakes`, and the loop walks `this.snakes`. */
function leavesNamesake({ collection, frames }: Change, visit: Visit): Likeness | undefined {
  const { walked } = visit;
  if (collection.kind !== "field" || walked.kind !== "field" || walked.name !== collection.name)
    return undefined;
  const [frame] = frames;
  // An owner that the loop itself names, as in `item.leave(other)`, is known to be another.
  const isNamed = frame?.args?.some((arg) => mentions(collection, arg));
  return visit.isCurrent(frame?.receiver) && !isNamed ? "likely" : undefined;
}

/** After `rest = Job.all`, the next `Job.all` may well give another array. */
function isSeparateResult(changed: Term, walked: Term, { watch, frames }: SymbolicRun): boolean {
  const guess = changed.kind === "field" ? changed.guessedAt : undefined;
  if (!guess || (walked.kind === "field" && walked.guessedAt === guess)) return false;
  return guess.parent?.kind === "assign" && frames.length === 0 && !encloses(watch!.loop!, guess);
}

/** The element that a removal looks for, by value or by a search. */
export function soughtIn({
  at,
  value,
  collection,
  guards,
  innerLoops,
  removed,
}: Change): Term | null {
  if (at === null) return value;
  if (at.kind === "search") {
    // `items.map((one) => one.id).indexOf(item.id)` finds `item`.
    const { within } = at;
    if (within.kind !== "copy" || within.code.kind !== "loop" || !within.element || !at.value)
      return at.value;
    return counterpart(within.element, at.value, slotOf(within.of, cursorOf(within.code)));
  }
  // An inner loop has compared its own element with the one that it looks for.
  const scan = innerLoops.at(-1);
  const isScanned =
    scan && removed !== 0 && (mentions(at, cursorOf(scan)) || mentions(at, progressOf(scan)));
  if (!isScanned) return null;
  return matchedIn(guards, slotOf(collection, at));
}

/** A literal made of the current element's parts, such as `{ id: user.id }`. */
export function describes(pattern: Term | null, visit: Visit): boolean {
  const isPart = (item: Term) =>
    (item.kind === "field" || item.kind === "slot") && visit.isCurrent(item.object);
  return pattern?.kind === "made" && pattern.items.length > 0 && pattern.items.every(isPart);
}

/**
 * The current element is taken out of a collection that is reached in another way, as in
 * `child.parent.children`. That is the walked one if the file links the two.
 */
function holdsElement(
  changed: Term,
  { walked, element }: Pick<Visit, "walked" | "element">,
  program: AnalyzedProgram,
): Likeness | undefined {
  // A list that is passed in could be any list, including the one in `element.owner.items`.
  const isOfElement = mentions(changed, element) && !isSame(changed, element);
  if (
    walked.kind === "argument" &&
    isOfElement &&
    changed.kind === "field" &&
    !isSame(changed.object, element)
  )
    return "likely";
  if (changed.kind === "slot" && walked.kind === "slot" && isOfElement)
    return holdsElement(changed.object, { walked: walked.object, element }, program) && "likely";
  if (changed.kind !== "field") return undefined;
  const isOwnField = isSame(changed.object, element);
  if (isOwnField) return sharesOrigin(changed, walked, program) ? "same" : undefined;
  if (walked.kind !== "field" || walked.name !== changed.name) return undefined;
  if (!mentions(changed.object, element))
    return isOnlyInstance(changed.object, walked.object, program) ? "same" : undefined;
  const isLinked = originsOf(changed.object, program)
    .slice(1)
    .some(
      (cls) =>
        cls.kind === "self" ||
        isSame(cls, walked.object) ||
        isOnlyInstance(cls, walked.object, program),
    );
  return isLinked ? "same" : "likely";
}

/** The element was handed the collection, as in `Tent.new(camp)`. */
function sharesOrigin(changed: Term, walked: Term, program: AnalyzedProgram): boolean {
  return originsOf(changed, program)
    .slice(1)
    .some((origin) => isSame(origin, walked));
}

/** `game.bullets` and `this.bullets`, in a file that makes one game. */
function isOnlyInstance(object: Term, self: Term, program: AnalyzedProgram): boolean {
  if (object.kind !== "made" || self.kind !== "self") return false;
  const { className = "" } = object.code;
  const made = program.gather(({ instances }) => instances.get(className));
  const isMadeOnce = made.length === 1 && !functionOf(object.code).parent;
  return className === self.cls.name && isMadeOnce;
}

/** Whether some caller's arguments or receiver may make the two collections the same one. */
export function mayBeOneByCaller(changed: Term, walked: Term, program: AnalyzedProgram): boolean {
  const passed = (term: Term) => (term.kind === "argument" ? originsOf(term, program) : [term]);
  const mayBeOne = (a: Term, b: Term) =>
    isSame(a, b) ||
    (a.kind === "field" && b.kind === "field" && a.name === b.name) ||
    (a.kind === "field" && sharesOrigin(a, b, program));
  return passed(changed).some((one) =>
    passed(walked).some((other) => mayBeOne(one, other) || mayBeOne(other, one)),
  );
}
