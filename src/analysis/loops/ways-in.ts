// The ways in which other code can change a collection while a loop has handed control away.
import type { Call, Code, Loop } from "../../ir/code";
import { addTo } from "../../ir/lists";
import type { Effect } from "../../ir/methods";
import { rootOf, type Term } from "../../ir/term";
import { changedObjectOf, encloses, functionOf } from "../../ir/tree";
import { plainValueOf } from "../flow/origins";
import { originsOf } from "../flow/sources";
import { remembered } from "../memo";
import type { AnalyzedProgram } from "../program";

/** A change to the collection that is written in another function than the loop. */
export interface WayIn {
  readonly change: Code;
  readonly does: "remove" | "add";
}

const DOES: Partial<Record<Effect, WayIn["does"]>> = {
  splice: "remove",
  "remove-at": "remove",
  "remove-value": "remove",
  "remove-matching": "remove",
  "remove-first": "remove",
  "remove-last": "remove",
  append: "add",
  prepend: "add",
  "insert-at": "add",
  "add-member": "add",
  put: "add",
};

/** Names a place whatever keys lead to it, so that `lists[a]` and `lists.get(b)` are alike. */
function patternOf(term: Term): string {
  if (term.kind === "field") return `${patternOf(term.object)}.${term.name}`;
  if (term.kind === "slot") return `${patternOf(term.object)}[]`;
  if (term.kind === "self") return "this";
  if (term.kind === "made") return `new${term.code.first}`;
  return term.kind === "unknown" && term.variable ? `variable${term.variable.id}` : term.key;
}

const waysByPattern = remembered((program, _key: null) => {
  const ways = new Map<string, [Term, WayIn][]>();
  for (const change of [...program.mutations, ...program.gather(({ loops }) => loops)]) {
    const does = doingOf(change);
    const object = does && changedObjectOf(change);
    if (!object) continue;
    const value = plainValueOf(object, program);
    for (const place of value.kind === "argument" ? originsOf(value, program) : [value])
      addTo(ways, patternOf(place), [place, { change, does }]);
  }
  return ways;
});

export function effectOf(change: Code): Effect | undefined {
  if (change.kind === "assign") return change.target.kind === "slot" ? "put" : undefined;
  if (change.kind === "call") return change.traits.mutator?.effect;
  return change.kind === "loop" && change.drive.by === "elements"
    ? change.drive.mutator?.effect
    : undefined;
}

function doingOf(change: Code): WayIn["does"] | undefined {
  const effect = effectOf(change);
  return effect === "splice" && (change as Call).args.length > 2 ? "add" : effect && DOES[effect];
}

/** The walked collection; for a parameter, the first that a caller passes and other code can change. */
export function exposedCollection(
  walked: Term,
  loop: Loop,
  program: AnalyzedProgram,
): Term | undefined {
  const candidates = walked.kind === "argument" ? originsOf(walked, program) : [walked];
  return candidates.find((collection) => waysInto(collection, loop, program).length > 0);
}

/** The changes that other functions make to the collection. None if it is an argument or a copy. */
export function waysInto(collection: Term, loop: Loop, program: AnalyzedProgram): WayIn[] {
  const root = rootOf(collection);
  if (root.kind === "argument" || collection.kind === "copy") return [];
  const ways = waysByPattern(program, null).get(patternOf(collection)) ?? [];
  const found = ways.flatMap(([place, way]) => {
    const home = functionOf(way.change);
    const theirs = rootOf(place);
    const isOtherObject =
      root.kind === "self" && theirs.kind === "self" && !program.areRelated(root.cls, theirs.cls);
    const isElsewhere =
      !!home.parent && !home.isConstructor && !encloses(loop, way.change) && !encloses(home, loop);
    return isElsewhere && !isOtherObject ? [[way.change, way] as const] : [];
  });
  return [...new Map(found).values()];
}
