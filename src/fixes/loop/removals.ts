// Finds a loop's removals, and tells where each takes its element from.
import type { Call, Code } from "../../ir/code";
import { changedObjectOf, encloses, functionOf, numberIn } from "../../ir/tree";
import {
  ancestorsOf,
  bare,
  effectOf,
  findAll,
  isAssigned,
  isPath,
  isSamePath,
  offsetOf,
  usesOf,
  valueOf,
  variableIn,
} from "./code";
import {
  guardsOf,
  innerLoopsAround,
  restHolds,
  restOfRound,
  runsWhenever,
  statementOf,
  statementsAfter,
} from "./flow";
import { headOf } from "./head";
import type { FaultyLoop, Removal, Site, Walked } from "./model";

type Place = Pick<Removal, "at" | "slot" | "count" | "isSingle">;

const ANYWHERE: Place = { at: "elsewhere", slot: null, count: null, isSingle: false };

/** How many slots from the cursor an expression points: 0 for `i` and `i--`, 1 for `i + 1`. */
export function distanceFromCursor({ head }: Site, expression: Code): number | undefined {
  const { base, offset } = offsetOf(expression);
  const read = base.kind === "assign" && base.isPostfix ? base.target : base;
  return head.index && variableIn(read) === head.index ? offset + head.firstIndex : undefined;
}

export function isIndex(site: Site, code: Code): boolean {
  return distanceFromCursor(site, code) === 0;
}

/** The element of this round: its name, a read at the index, or a variable that holds either. */
export function isCurrent(site: Site, code: Code): boolean {
  const { head, collection } = site;
  if (head.element && variableIn(code) === head.element) return true;
  const value = encloses(head.body, valueOf(code)) ? valueOf(code) : bare(code);
  if (value.kind !== "slot") return head.element !== null && variableIn(value) === head.element;
  const isWalked = site.isTarget(value.object) || isSamePath(value.object, collection);
  return isWalked && isIndex(site, value.index);
}

export function findRemovals(site: Site, walked: Walked): Removal[] {
  const isListed = walked === "indices" && site.head.loop.drive.by !== "elements";
  const namesSlot = (code: Code) => (isListed ? isCurrent : isIndex)(site, code);
  return findAll(site.head.body, () => true).flatMap((code): Removal[] => {
    if (effectOf(code) && site.isTarget(changedObjectOf(code))) {
      const place = placeOf(site, code, namesSlot);
      return place ? [{ code, ...place, isDelegated: false }] : [];
    }
    const slot = code.kind === "call" && leadsToChange(site, code) && code.args.find(namesSlot);
    return slot ? [{ code, at: "cursor", slot, count: 1, isSingle: true, isDelegated: true }] : [];
  });
}

function placeOf(site: Site, code: Code, namesSlot: (code: Code) => boolean): Place | null {
  const [first, amount, ...added] = code.kind === "call" ? code.args : [];
  const one = (at: Removal["at"]): Place => ({ at, slot: null, count: 1, isSingle: true });
  switch (effectOf(code)) {
    case "remove-first":
      return first ? ANYWHERE : one("passed");
    case "remove-last":
      return first ? ANYWHERE : one(overwritesCurrent(site, code) ? "passed" : "elsewhere");
    case "remove-value":
      return one(first && isCurrent(site, first) ? "current" : "elsewhere");
    case "remove-matching":
    case "clear":
      return ANYWHERE;
    case "remove-at":
      return first ? placeBySlot(site, first, amount ? numberIn(amount) : 1, namesSlot) : null;
    case "splice": {
      const removed = added.length === 0 ? numberIn(amount) : undefined;
      return first ? placeBySlot(site, first, removed, namesSlot) : null;
    }
    default:
      return null;
  }
}

function placeBySlot(
  site: Site,
  slot: Code,
  removed: number | undefined,
  namesSlot: (code: Code) => boolean,
): Place {
  const place = (at: Removal["at"], most = Infinity): Place => {
    return { at, slot, count: removed ? Math.min(removed, most) : null, isSingle: removed === 1 };
  };
  if (namesSlot(slot)) return place("cursor", Math.abs(site.head.stride));
  const distance = distanceFromCursor(site, slot) ?? 0;
  if (distance < 0) return place("passed", 1 - distance);
  if (removed !== 1) return place("elsewhere");
  if (distance === 1) return place("next");
  if (numberIn(slot) === 0) return place("passed");
  const search = valueOf(slot);
  const findsCurrent =
    search.kind === "call" &&
    site.program.library.searches.has(search.name) &&
    site.isTarget(search.receiver) &&
    search.args.length === 1 &&
    isCurrent(site, search.args[0]!);
  return place(findsCurrent ? "current" : "elsewhere");
}

/** `a[i] = a[a.length - 1]; a.pop()` removes the current element, and not the last. */
function overwritesCurrent(site: Site, code: Code): boolean {
  const statement = statementOf(code);
  const block = statement.parent?.kind === "sequence" ? statement.parent : statement;
  return findAll(block, (each) => isAssigned(each) && each.kind === "slot").some((write) =>
    isCurrent(site, write),
  );
}

function leadsToChange({ program, head, change, via }: Site, call: Call): boolean {
  if (change && encloses(head.body, change)) return false;
  if (via) return call === via;
  if (change && functionOf(change).name === call.name) return true;
  // Unknown code that is given the index may remove at it, unless the change shows otherwise.
  const slot = change?.kind === "call" ? variableIn(change.args[0]) : null;
  const takesSlot = /^(argument|given)$/.test(slot?.writes[0]?.value.kind ?? "");
  const removesAt = effectOf(change) === "splice" || effectOf(change) === "remove-at";
  const isPlain = call.traits.mutator || program.library.plainMethods.has(call.name);
  return !isPlain && (change ? removesAt && takesSlot : statementOf(call) === call);
}

/** Whether the function that holds the change makes it whenever it is called. */
export function alwaysRemoves({ change }: Site, { code }: Removal): boolean {
  const helper = change && functionOf(change);
  const isCalled = code.kind === "call" && helper?.name === code.name;
  return !!change && isCalled && runsWhenever(helper.body, change);
}

/**
 * The removals of the current element that can run after it is gone, and would then take a
 * bystander: in an inner loop that goes on, or under a second test.
 */
export function repeatedRemovals(loop: FaultyLoop): Removal[] {
  const { head, removals } = loop;
  const own = removals.filter(({ at }) => at === "cursor" || at === "current");
  const follows = (later: Removal, earlier: Removal) =>
    restHolds(restOfRound(head, earlier.code), later.code) &&
    // Two removals in a row take two elements on purpose, such as a flag and its value.
    !statementsAfter(statementOf(earlier.code)).includes(statementOf(later.code));
  return own.filter(
    (later) => !isHarmlessAgain(loop, later) && own.some((earlier) => follows(later, earlier)),
  );
}

/**
 * Whether repeating the removal is harmless: it removes by value, or only after a search has found
 * the element.
 */
function isHarmlessAgain(loop: FaultyLoop, { code, at, slot }: Removal): boolean {
  if (!slot) return true;
  const asks = (test: Code) =>
    usesOf(variableIn(slot), test).length > 0 ||
    findAll(test, (each) => each.kind === "call" && loop.isTarget(each.receiver)).length > 0;
  return at === "current" && guardsOf(loop.head, code).some(asks);
}

/** The lists that the inner loops around a removal walk, as far as they exist ahead of the loop. */
export function innerListsOf(loop: FaultyLoop): Code[] {
  const { program, head, removals } = loop;
  const isSetInLoop = (code: Code) =>
    variableIn(code)?.writes.some((write) => encloses(head.loop, write)) ||
    variableIn(code) === head.index;
  return removals
    .flatMap(({ code }) => innerLoopsAround(head, code))
    .flatMap((inner) => headOf(program, inner)?.collection ?? [])
    .filter((list) => isPath(list) && !loop.isTarget(list))
    .filter((list) => !findAll(list, ({ kind }) => kind === "name").some(isSetInLoop));
}

/** After an `await` that the loop does not wait for, or in a function that a round hands on. */
export function removesLater({ head, change }: Site): boolean {
  const { loop, body } = head;
  if (loop.drive.by === "elements" && loop.drive.isAsync) return true;
  const around = change && encloses(body, change) ? ancestorsOf(change, body) : [];
  return around.some((each) => each.kind === "function" && !each.isBlock);
}
