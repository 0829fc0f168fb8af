import { Shape, Walk } from "../events";
import type { FindingKind } from "../finding";
import type { Group } from "../findings/groups";
import { Entry, NONE } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";
import type { Phrase, Sentence } from "../view";
import {
  collectionName,
  counted,
  fitted,
  joined,
  lineLink,
  listed,
  numeral,
  siteName,
  value,
} from "./words";

/** What is left for values in two lines of a narrow panel. */
const ROOM_IN_A_HEADLINE = 60;

export interface Telling {
  readonly headline: Sentence;
  readonly reason: Sentence;
}

interface Subject {
  readonly trace: Trace;
  readonly group: Group;
  /** "`numbers.splice(…)` on line 3". */
  readonly change: Sentence;
  readonly collection: Phrase;
  readonly elements: Sentence;
}

export function tellFinding(trace: Trace, group: Group): Telling {
  const { run, first, previews, count } = group;
  const { headline, reason } = TELLERS[first.kind]({
    trace,
    group,
    change: siteName(trace.siteAt(first.cause), trace.placeOfLoop(run)?.path),
    collection: collectionName(trace.nameOf(trace.collections[first.collection]!, run)),
    elements: listed(
      previews.slice(0, previews.slice(0, 4).join().length > ROOM_IN_A_HEADLINE ? 2 : 4),
      count,
      true,
    ),
  });
  return { headline: fitted(headline, ROOM_IN_A_HEADLINE), reason: fitted(reason) };
}

const TELLERS: Record<FindingKind, (subject: Subject) => Telling> = {
  skipped({ trace, group, change, elements }) {
    const { run, count, isOneRun } = group;
    const verb = count === 1 ? "was" : "were";
    const share =
      isOneRun && count <= run.initialLength
        ? `${numeral(count)} of ${counted(run.initialLength, "element")}`
        : counted(count, "element");
    return {
      headline: [`${share} ${verb} never visited: `, ...elements],
      reason: [...change, ` ${howSkipped(trace, group)}.`],
    };
  },

  revisited({ trace, group, change, elements }) {
    const { log } = trace;
    const { count, first, run } = group;
    const didShift =
      log.slot(first.cause) <= log.slot(first.time) && log.item(first.cause) !== first.element;
    const how =
      run.collection.shape === Shape.List && log.entry(first.cause) === Entry.Splice && didShift
        ? "slides an element that has had its turn into the cursor's path"
        : "puts an element that has had its turn ahead of the cursor again";
    return {
      headline: [
        `${counted(count, "element")} ${count === 1 ? "was" : "were"} visited again: `,
        ...elements,
      ],
      reason: [...change, ` ${how}.`],
    };
  },

  "past-end"({ trace, group: { first, run }, change, collection }) {
    const length = run.collection.lengthAt(first.time);
    const left = counted(length, "element");
    if (first.cause === first.time) {
      const index = trace.log.slot(first.time);
      const range =
        length === 0 ? "It is empty" : `Its indices run from 0 to ${numeral(length - 1)}`;
      return {
        headline: [
          `The loop read index ${index}, ${index < 0 ? "before the start" : "past the end"} of `,
          collection,
        ],
        reason: [...change, ` finds nothing there. ${range}, so the loop's range is one too wide.`],
      };
    }
    const bound =
      run.stride < 0
        ? "faster than the cursor counts down"
        : "but the loop's bound stays as it was";
    return {
      headline: [
        `The loop read index ${trace.log.slot(first.time)} when `,
        collection,
        ` had ${left} left`,
      ],
      reason: [...change, " makes ", collection, ` shorter${run.stride < 0 ? "" : ","} ${bound}.`],
    };
  },

  endless({ trace, group: { first, run }, change, collection }) {
    if (trace.log.entry(first.cause) === Entry.Visit) return tellStuck(trace, run);
    return {
      headline: ["The loop does not end: it keeps feeding ", collection],
      reason: [
        ...change,
        ` adds elements as fast as the loop visits them (${counted(run.visits, "visit")} when it was stopped).`,
      ],
    };
  },

  "stale-index"({ trace, group: { first, run }, change, collection }) {
    const target = trace.collections[first.collection]!;
    const preview = (element: number) => trace.labelOf(target, element, first.time);
    const meant = value(preview(first.intended!));
    const hit =
      first.element === NONE
        ? ["found nothing"]
        : ["removed ", value(preview(first.element), true)];
    const what =
      run.walk === Walk.Drain
        ? "the slot that the round looked at"
        : `index ${trace.log.slot(first.time)}`;
    return {
      headline: ["A stale index ", ...hit, " where it meant ", meant],
      reason: [...change, ` uses ${what}, which held `, meant, " before ", collection, " shifted."],
    };
  },

  raised({ trace, group: { first }, change, collection }) {
    const key = value(trace.values.preview(trace.log.item(first.time), first.time), true);
    return {
      headline: ["Ruby refused to add ", key, " to ", collection, " while the loop walks it"],
      reason: [
        ...change,
        " adds a new key. During a walk, keys can be updated or deleted, but not added.",
      ],
    };
  },

  aliased({ trace, group: { first, run }, change, collection }) {
    const mutation =
      trace.log.entry(first.time) === Entry.Mutate ? trace.siteAt(first.time) : undefined;
    const where = mutation?.place
      ? ["the change on ", lineLink(mutation.place)]
      : ["a change to it"];
    const slots = run.collection.shape === Shape.Map ? "keys" : "slots";
    return {
      headline: [`Several ${slots} of `, collection, " hold one and the same object"],
      reason: [
        ...change,
        " stores that object itself, not a copy, so ",
        ...where,
        " shows in all of them.",
      ],
    };
  },

  "value-as-index"({ change, collection, elements, group: { count } }) {
    const what = count === 1 ? "An element was used as an index" : "Elements were used as indices";
    return {
      headline: [`${what} and fell outside `, collection, ": ", ...elements],
      reason: [
        ...change,
        " indexes with the loop's variable, which holds each element, not its index.",
      ],
    };
  },

  "skipped-pair"({ group: { count }, change, elements }) {
    const its = count === 1 ? "its new neighbour" : "their new neighbours";
    return {
      headline: [...elements, ` never met ${its}`],
      reason: [
        ...change,
        " removes the neighbour, and the loop moves on without comparing the next one. That is right only if each element is to merge once.",
      ],
    };
  },

  quadratic({ group: { run }, change }) {
    const size = Math.max(run.initialLength, run.collection.length);
    return {
      headline: [
        `The loop moved elements ${numeral(run.moves)} times; one pass needs at most ${numeral(size)}`,
      ],
      reason: [
        ...change,
        " moves every later element each time, so the cost grows with the square of the length.",
      ],
    };
  },
};

function tellStuck(trace: Trace, run: Run): Telling {
  const { stuckOn = [], test } = trace.siteOf(run.site)!;
  const names = joined(stuckOn.map((code) => ({ code })));
  const hasMoved = [...(run.rounds?.assignments ?? [])].some(
    ([variable, all]) =>
      stuckOn.includes(trace.siteOf(run.site)!.variables?.[variable]?.name ?? "") &&
      all.some(({ value }) => value !== all[0]!.value),
  );
  const verb = hasMoved ? ["stops changing", "stop changing"] : ["never changes", "never change"];
  const subject = test ? [{ code: test.code }, ` stays ${test.goesOn}`] : ["nothing ends it"];
  return {
    headline: ["The loop does not end: ", ...names, ` ${verb[stuckOn.length === 1 ? 0 : 1]}`],
    reason: ["Each round begins as the one before it did, so ", ...subject, "."],
  };
}

function howSkipped({ log }: Trace, { first, run }: Group): string {
  const isGrowth = log.count(first.cause) > log.removed(first.cause);
  if (run.walk === Walk.CountedDrain || run.walk === Walk.Counted) {
    return isGrowth
      ? "raises the length that the counter is tested against, so the loop takes some of the new elements and leaves the others"
      : "lowers the length while the counter rises, so they meet early";
  }
  const isPop = !isGrowth && log.slot(first.cause) === run.collection.lengthAt(first.cause);
  if (
    isPop &&
    run.collection.windowAt(first.cause - 1, log.slot(first.cause), 1)[0] === first.element
  )
    return "takes the last element in each round, so the loop ends halfway";
  if (log.entry(first.cause) !== Entry.Splice)
    return "rearranges the elements, and puts one that is still due behind the cursor";
  if (first.element >= log.item(first.cause))
    return "moves an element that is still due behind the cursor";
  if (isGrowth) {
    return run.stride < 0
      ? "slides the next element under the cursor, which then steps over it"
      : "pushes the last elements beyond the length that the loop read at its start";
  }
  return log.slot(first.cause) >= run.collection.lengthAt(first.cause) &&
    run.collection.changes.length > 1
    ? "completes a move of the last element to a slot that the cursor has passed"
    : "slides the next element under the cursor, which then steps over it";
}
