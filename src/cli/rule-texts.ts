import type { FindingKind } from "../trace/finding";

interface RuleText {
  readonly summary: string;
  readonly cause: string;
  readonly remedy: string;
}

/** For readers who have only the report, and not the manual. */
export const RULE_TEXTS: Readonly<Record<FindingKind, RuleText>> = {
  endless: {
    summary: "The loop never ends.",
    cause:
      "Either each element that it visits adds another, or no round changes what its test reads, as with a forgotten i++.",
    remedy: "Add the new elements after the loop, or advance the counter in every round.",
  },
  raised: {
    summary: "A key is added to a Hash or Set while it is walked.",
    cause: "Ruby raises a RuntimeError when a Hash or Set gains a key during iteration.",
    remedy: "Walk a copy, or collect the new entries and merge them after the loop.",
  },
  "stale-index": {
    summary: "An index taken before a shift is used after it.",
    cause: "A removal or insertion moves the later elements, so the index now names another one.",
    remedy: "Look the index up again after the change, or work from the highest index down.",
  },
  skipped: {
    summary: "A change makes the loop pass over an element.",
    cause: "A removal moves the next element into a slot that the loop has already visited.",
    remedy: "Filter the collection in one pass, or walk a copy of it.",
  },
  "skipped-pair": {
    summary: "After removing its neighbour, an element is not compared with the next one.",
    cause:
      "The removal brings two elements together, and the loop moves on without comparing them.",
    remedy: "Advance the index only in a round that removes nothing.",
  },
  revisited: {
    summary: "A change makes the loop visit an element again.",
    cause: "An insertion moves an element that was visited into a slot that is still ahead.",
    remedy: "Build a new collection, or walk a copy.",
  },
  "past-end": {
    summary: "The loop reads beyond the end of its collection.",
    cause:
      "Either the length was read before the loop removed elements, or the bound is one too far, as in i <= a.length.",
    remedy: "Filter the collection in one pass, or stop before the length.",
  },
  "value-as-index": {
    summary: "The loop's element is used as an index into the same array.",
    cause: "A method that takes a position is given a value, so it changes another element.",
    remedy: "Pass the element's index, or use a method that removes by value.",
  },
  aliased: {
    summary: "One mutable object fills several slots and is changed.",
    cause: "The slots hold the same object and not copies, so a change shows in all of them.",
    remedy: "Make a new object for each slot.",
  },
  quadratic: {
    summary: "Single removals or insertions move far more elements than one pass would.",
    cause:
      "Each one shifts all the later elements, so the time grows with the square of the length.",
    remedy: "Filter or rebuild the collection in one pass.",
  },
};
