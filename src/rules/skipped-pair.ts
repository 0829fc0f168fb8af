import { add } from "../analysis/flow/arithmetic";
import { changingRounds } from "../analysis/loops/analyze";
import { positionOf } from "../analysis/loops/positions";
import { mentions, ONE, slotOf } from "../ir/term";
import { about, route, type Rule, say, walkedName } from "./prediction";

/** Merging only once can be meant, so this is never a warning. */
export const skippedPair: Rule = function* (_program, analyses) {
  for (const { analysis, traversal, round } of changingRounds(analyses)) {
    const [change, other] = round.changes;
    const removesNext =
      change?.removed === 1 && change.added === 0 && positionOf(change, traversal) === 1;
    if (
      !removesNext ||
      other ||
      !round.goesOn ||
      round.advance !== 1 ||
      change.innerLoops.length > 0
    )
      continue;
    const next = slotOf(traversal.collection, add(traversal.slot, ONE));
    const compares = change.guards.some(
      ({ test }) => mentions(test, next) && mentions(test, traversal.visit.element),
    );
    if (!compares) continue;
    const name = { code: walkedName(analysis) };
    yield {
      rule: "skipped-pair",
      isCertain: false,
      ...about(analysis, change),
      message: say`After this removal from ${name} the loop moves on, so the element is never compared with its new neighbour.`,
      why: [
        say`The element after the removed one slides up beside the current one. That pair is looked at only if the cursor stays for another round.`,
        ...route(change),
      ],
    };
  }
};
