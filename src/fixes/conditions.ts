// Which fixes apply to a loop, and in which order they are offered.
import { functionOf } from "../ir/tree";
import type { StrategyId } from "../strategies/comparison";
import { cautionOf } from "./cautions";
import type { LoopPrinter } from "./repairer";
import type { FaultyLoop, IndexRole } from "./loop/model";
import { librariesUsedBy } from "./loop/reference";
import { innerListsOf } from "./loop/removals";
import { planAdvance, planOverrun } from "./loop/slips";
import { type LoopTraits, traitsOf } from "./loop/traits";
import type { Arrangement, Candidate, LoopFixId, Reading, Repair } from "./repair";

interface Kind {
  readonly id: LoopFixId;
  readonly strategy: StrategyId | null;
  readonly reading: Reading;
  /** It also does away with the cost of single removals. */
  readonly isLinear?: true;
  applies(loop: LoopTraits, isWritten: (id: LoopFixId) => boolean): boolean;
}

const usesIndexAs = ({ indexRoles }: LoopTraits, ...roles: IndexRole[]) =>
  roles.some((role) => indexRoles.has(role));

/** The loop only decides which elements to keep, as `filter` does. It may have side effects too. */
const sifts = (loop: LoopTraits) =>
  loop.walked === "list" &&
  loop.onlyRemovesCurrent &&
  !loop.readsCollection &&
  !loop.suspends &&
  !loop.hasNamedCallback &&
  !usesIndexAs(loop, "slot");

const siftsAll = (loop: LoopTraits) => sifts(loop) && loop.leaves === "never";

/**
 * A round removes at most once, the body is not a named callback, and it never assigns the index.
 */
const removesOnce = (loop: LoopTraits) =>
  !loop.removesTwice && !loop.hasNamedCallback && !usesIndexAs(loop, "moved");

/** An offset is the clumsiest fix, so it is kept for loops that the plainer ones cannot serve. */
function needsOffset(loop: LoopTraits, isWritten: (id: LoopFixId) => boolean): boolean {
  if (loop.walked === "indices") {
    return loop.indicesAscend && (loop.hasOrderedEffects || loop.leaves !== "never");
  }
  const stepsBack = isWritten("step-back") && loop.appends === "never";
  return !stepsBack || usesIndexAs(loop, "position", "shown");
}

const onePass = (isItsTurn: (loop: LoopTraits) => boolean): Kind => ({
  id: "one-pass",
  strategy: "compact",
  reading: "snapshot",
  isLinear: true,
  applies: (loop) => isItsTurn(loop) && siftsAll(loop),
});

/** In the order of the offer: the smallest edits, then the idiomatic rewrites. */
const KINDS: readonly Kind[] = [
  { id: "filter-state", strategy: "new-array", reading: "snapshot", applies: siftsAll },
  {
    id: "count-first",
    strategy: "cached-length",
    reading: "snapshot",
    applies: (loop) => loop.walked === "list" && loop.indexRoles.size === 0,
  },
  {
    id: "step-back",
    strategy: "hold-cursor",
    reading: "live",
    applies: (loop) =>
      loop.walked === "list" &&
      !loop.outgrowsFixedEnd &&
      (loop.indexRoles.size > 0 || loop.hasNamedCallback) &&
      !usesIndexAs(loop, "position"),
  },
  {
    id: "top-down",
    strategy: "reverse",
    reading: "snapshot",
    applies: (loop) => loop.walked === "indices" && loop.leaves === "never",
  },
  {
    id: "walk-keys",
    strategy: "copy",
    reading: "snapshot",
    applies: (loop) => loop.walked === "keyed",
  },
  {
    id: "walk-copy",
    strategy: "copy",
    reading: "snapshot",
    applies: (loop) =>
      (loop.walked === "list" || loop.walked === "keyed") &&
      !(loop.hasNamedCallback && (loop.namesCollection || usesIndexAs(loop, "element"))) &&
      !usesIndexAs(loop, "removal", "slot", "moved"),
  },
  onePass((loop) => loop.hasRemovingWalk),
  {
    id: "walk-backwards",
    strategy: "reverse",
    reading: "snapshot",
    applies: (loop) =>
      (loop.walked === "list" || loop.walked === "copy") &&
      loop.removesAtCursor &&
      removesOnce(loop) &&
      !loop.readsCollection &&
      !loop.hasOrderedEffects &&
      loop.leaves === "never" &&
      !loop.suspends,
  },
  {
    id: "offset-index",
    strategy: "copy",
    reading: "snapshot",
    applies: (loop, isWritten) =>
      usesIndexAs(loop, "removal") && removesOnce(loop) && needsOffset(loop, isWritten),
  },
  {
    id: "remove-after",
    strategy: null,
    reading: "snapshot",
    applies: (loop) =>
      loop.removesTwice &&
      sifts({ ...loop, walked: loop.walked === "copy" ? "list" : loop.walked }) &&
      loop.leaves !== "beyond" &&
      !usesIndexAs(loop, "moved"),
  },
  {
    id: "find-again",
    strategy: null,
    reading: "snapshot",
    applies: (loop) => loop.walked === "copy" && removesOnce(loop) && !usesIndexAs(loop, "slot"),
  },
  onePass((loop) => !loop.hasRemovingWalk),
  {
    id: "partition",
    strategy: "new-array",
    reading: "snapshot",
    isLinear: true,
    applies: (loop) => siftsAll(loop),
  },
  {
    id: "new-collection",
    strategy: "new-array",
    reading: "snapshot",
    isLinear: true,
    applies: (loop) => siftsAll(loop) && loop.isUnshared,
  },
];

function arrangementsFor({ walked, indicesAscend }: LoopTraits): Arrangement[] {
  if (walked === "indices") return indicesAscend ? [] : ["reversed"];
  return walked === "keyed" ? [] : ["evens-doubled", "odds-doubled", "mirrored", "reversed"];
}

const forSlip = (id: LoopFixId, reading: Reading): Kind[] => [
  { id, strategy: null, reading, applies: () => true },
];

function kindsFor(loop: FaultyLoop, traits: LoopTraits): readonly Kind[] {
  const { rule } = loop;
  if (planOverrun(loop)) return forSlip("stop-at-end", "in-range");
  if (planAdvance(loop)) return forSlip("advance", "advancing");
  if (rule === "quadratic") return KINDS.filter(({ isLinear }) => isLinear);
  if (traits.appends === "guarded" || traits.keepsOwnSlot || traits.repeatsOuterRemoval) return [];
  if (rule !== "skipped-pair") return KINDS;
  return [{ ...KINDS.find(({ id }) => id === "step-back")!, reading: "pairs" }];
}

/**
 * `rendersMarkup`: the loop is in a template. A re-run does not see the markup that it renders, so
 * only fixes that keep the body and the order of the rounds are offered.
 */
export function repairLoop(loop: FaultyLoop, printer: LoopPrinter, rendersMarkup: boolean): Repair {
  const traits = traitsOf(loop);
  const candidates: Candidate[] = [];
  const isWritten = (id: LoopFixId) => candidates.some((each) => each.id === id);
  for (const { id, strategy, reading, applies } of kindsFor(loop, traits)) {
    if (rendersMarkup && strategy && strategy !== "copy" && strategy !== "hold-cursor") continue;
    const rewrites = applies(traits, isWritten) ? printer.write(id) : [];
    if (rewrites.length > 0) candidates.push({ id, strategy, reading, rewrites });
  }
  const home = functionOf(loop.head.loop);
  return {
    candidates,
    functionLength: home.parent ? home.end - home.start : undefined,
    isAtTop: !home.parent,
    harness: printer.harness,
    arrangements: arrangementsFor(traits),
    hasInnerLists: innerListsOf(loop).length > 0,
    caution: cautionOf(loop),
    passesOverAdded: traits.appends === "always" || traits.isDrainedOutside,
    libraries: librariesUsedBy(loop),
  };
}
