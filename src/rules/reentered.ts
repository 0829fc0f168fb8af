import type { LoopAnalysis } from "../analysis/loops/analyze";
import { type Reentry, reentriesOf } from "../analysis/loops/reentry";
import { type Prediction, quote, say, walkedName } from "./prediction";

/** What the rules `skipped`, `raised` and `endless` say of unknown code that calls back. */
export function* reentered(analysis: LoopAnalysis, rule: Reentry["harm"]): Iterable<Prediction> {
  for (const { handover, change, harm, isDefended } of reentriesOf(analysis)) {
    if (harm !== rule || isDefended) continue;
    const collection = walkedName(analysis);
    const name = { code: collection };
    const [message, consequence] = {
      skipped: [
        say`If a callback reaches this removal while the loop walks ${name}, the next element is skipped.`,
        "A callback that removes itself shifts the later elements to the left, and the next one is never called.",
      ],
      raised: [
        say`If a callback reaches this addition while the loop walks ${name}, it raises a RuntimeError.`,
        "A Hash or Set refuses a new entry while it is walked.",
      ],
      endless: [
        say`If a callback adds itself here again while the loop walks ${name}, the loop never ends.`,
        "What is added goes to the end, where the loop meets it and calls it once more.",
      ],
    }[rule] as [Prediction["message"], string];
    const why = say`The loop runs ${{ code: quote(handover.site) }} while it walks ${name} itself, not a copy. ${consequence}`;
    yield {
      rule,
      isCertain: false,
      change,
      via: handover.site,
      loop: analysis.loop,
      collection,
      message,
      why: [why],
    };
  }
}
