// What a hover says of the method that walks a collection, and of the one that changes it.
import type { Sentence } from "../trace/view";
import type { Code } from "../ir/code";
import { growthOf } from "../analysis/flow/change";
import { collectionTypeOf } from "../analysis/flow/types";
import type { LoopAnalysis } from "../analysis/loops/analyze";
import type { Effect } from "../ir/methods";
import { say } from "../rules/prediction";

const SHIFTS_LEFT = "shifts the later elements to the left";
const SHIFTS_RIGHT = "shifts the later elements to the right";
const SHIFTS_NOTHING = "shifts no element";

const SHIFTING: Readonly<Record<Effect, string>> = {
  splice: "shifts the later elements, unless it inserts as many as it removes",
  "remove-at": SHIFTS_LEFT,
  "remove-value": `removes every equal element and ${SHIFTS_LEFT}`,
  "remove-matching": `removes every match and ${SHIFTS_LEFT}`,
  "remove-first": "shifts all the other elements to the left",
  "remove-last": `shortens the end and ${SHIFTS_NOTHING}`,
  append: `adds at the end and ${SHIFTS_NOTHING}`,
  "append-all": `adds at the end and ${SHIFTS_NOTHING}`,
  prepend: "shifts all the elements to the right",
  "insert-at": SHIFTS_RIGHT,
  "add-member": "adds a new member at the end",
  put: "replaces the value of a key that exists, and adds a new key at the end",
  "put-all": "replaces the values of keys that exist, and adds new keys at the end",
  truncate: `cuts off the end and ${SHIFTS_NOTHING}`,
  clear: "removes all the elements",
  sort: "moves elements to other slots",
  reorder: "moves elements to other slots",
  overwrite: "overwrites the contents",
};

function isKeyedIn(analysis: LoopAnalysis | undefined): boolean {
  const { traversal, program, loop } = analysis ?? {};
  const hint = loop?.drive.by === "elements" ? loop.drive.type : undefined;
  const type = (traversal && program && collectionTypeOf(traversal.collection, program)) ?? hint;
  return type === "map" || type === "set";
}

export function describeMutator(code: Code, analysis: LoopAnalysis | undefined): Sentence[] {
  const drive = code.kind === "loop" && code.drive.by === "elements" ? code.drive : undefined;
  const mutator = code.kind === "call" ? code.traits.mutator : drive?.mutator;
  const name = code.kind === "call" ? code.name : code.kind === "loop" ? code.label : "";
  const isThroughView = analysis?.effects.changes.some(
    (one) => one.code === code && one.isThroughView,
  );
  if (!mutator || isThroughView) return [];
  const { effect, returns } = mutator;
  const removesEntries = isKeyedIn(analysis) && effect.startsWith("remove");
  const shifting = removesEntries ? "leaves the other entries where they are" : SHIFTING[effect];
  return [say`${{ code: name }} works in place: it ${shifting}. It returns ${returns}.`];
}

export function describeWalker(analysis: LoopAnalysis): Sentence[] {
  const { loop, traversal } = analysis;
  const { drive } = loop;
  const label = { code: loop.label };
  if (!traversal) return [];
  if (drive.by === "count") {
    return [
      say`${label} works out its range once, before the first round, and does not re-read the length.`,
    ];
  }
  if (drive.by === "test") {
    const rounds = traversal.passes
      .flatMap((pass) => pass.rounds)
      .filter((round) => round.goesOn && growthOf(round.changes));
    if (traversal.direction < 0 || rounds.length === 0) return [];
    const follows = rounds.every(({ hasBoundMoved }) => hasBoundMoved);
    return [
      say`${label} runs its test before each round, and the bound in it ${follows ? "follows the length" : "does not follow the length"}.`,
    ];
  }
  const { direction, length, inPlace, returns } = drive.walker;
  const reading = isKeyedIn(analysis)
    ? "goes through the entries in the order in which they were added, and passes over deleted ones"
    : direction < 0
      ? "starts at the last slot and moves down by one each round"
      : length === "live"
        ? "moves up by one slot each round and re-reads the length each time"
        : "moves up by one slot each round and reads the length only once, at the start";
  const writing = inPlace
    ? "It changes the collection in place."
    : "It makes no copy of the collection, and shifts nothing itself.";
  return [say`${label} ${reading}. ${writing}${returns ? ` It returns ${returns}.` : ""}`];
}
