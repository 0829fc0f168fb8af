import type { Frame } from "./run";
import type { Call, Code, Loop } from "../../ir/code";
import { SPREAD } from "../../ir/build";
import type { Effect } from "../../ir/methods";
import { add, numberOf } from "./arithmetic";
import type { PathCondition } from "./path";
import { lengthOf, ONE, type Term, ZERO } from "../../ir/term";

/** What a change does to a list. */
export interface Edit {
  readonly effect: Effect;
  /** The slot or key; null where it is found by value, or is not known. */
  readonly at: Term | null;
  /** Counts of elements; null for some number that the text does not give. */
  readonly removed: number | null;
  readonly added: number | null;
  /** How many to remove, as the call gives it. */
  readonly count?: Term | null;
  /** The element that is stored, or the one that is looked for. */
  readonly value: Term | null;
}

export interface Change extends Edit {
  readonly code: Code;
  /** The method, or `[]=` and `name=` for assignments. */
  readonly name: string;
  readonly collection: Term;
  /** The outermost call that led here. */
  readonly via: Call | null;
  /** All the calls that led here, outermost first. */
  readonly frames: readonly Frame[];
  /** The tests that the path had passed. */
  readonly guards: readonly PathCondition[];
  /** The loops inside the round that repeat it, outermost first. */
  readonly innerLoops: readonly Loop[];
  readonly isDeferred: boolean;
  /** The call does not name the collection, which is a live view of something else. */
  readonly isThroughView?: boolean;
}

export function editOf(effect: Effect, collection: Term, args: readonly Term[]): Edit {
  const [first = null, second = null] = args;
  const edit = (at: Term | null, removed: number | null, added: number | null, value = first) => ({
    effect,
    at,
    removed,
    added,
    value,
  });
  const end = lengthOf(collection);
  switch (effect) {
    case "splice":
      // Without a count, it cuts off all from that slot on.
      if (!second && !(first && isSpread(first))) return editOf("truncate", collection, args);
      return {
        ...edit(first, numberOf(second), countOf(args.slice(2)), args[2] ?? null),
        count: second,
      };
    case "remove-at":
      // A range, as in `slice!(from..to)`, gives the count too.
      if (first?.kind === "result" && first.name.startsWith("to") && !first.code)
        return edit(first.operands[0]!, null, 0, null);
      return { ...edit(first, second ? numberOf(second) : 1, 0, null), count: second };
    case "remove-value":
      return edit(null, 1, 0);
    case "remove-matching":
      return edit(null, null, 0);
    case "remove-first":
      return edit(ZERO, first ? numberOf(first) : 1, 0, null);
    case "remove-last":
      return edit(add(end, ONE, -1), first ? numberOf(first) : 1, 0, null);
    case "append":
    case "add-member":
      return edit(end, 0, countOf(args));
    case "append-all":
      return edit(
        end,
        0,
        first?.kind === "made" && !first.code.className ? countOf(first.items) : null,
      );
    case "prepend":
      return edit(ZERO, 0, countOf(args));
    case "insert-at":
      return edit(first, 0, countOf(args.slice(1)), second);
    case "put":
      return edit(first, 0, 0, second);
    case "truncate":
      return edit(first, first && numberOf(add(end, first, -1)), 0, null);
    case "clear":
      return edit(ZERO, null, 0, null);
    default:
      return edit(null, 0, 0);
  }
}

export function isSpread(term: Term): term is Term & { kind: "result"; name: typeof SPREAD } {
  return term.kind === "result" && term.name === SPREAD;
}

function countOf(elements: readonly Term[]): number | null {
  return elements.some(isSpread) ? null : elements.length;
}

export function removes({ removed }: Edit): boolean {
  return removed !== 0;
}

/** By how much the changes alter the length; null where that is not known. */
export function growthOf(changes: readonly Edit[]): number | null {
  let growth = 0;
  for (const { removed, added } of changes) {
    if (removed === null || added === null) return null;
    growth += added - removed;
  }
  return growth;
}

/** The place in the round's own code at which a change happens. */
export function siteOf({ via, code }: Change): Code {
  return via ?? code;
}
