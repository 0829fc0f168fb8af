import { numberOf } from "../analysis/flow/arithmetic";
import { originsOf } from "../analysis/flow/sources";
import { collectionTypeOf } from "../analysis/flow/types";
import { isSame } from "../ir/term";
import type { Code } from "../ir/code";
import type { LoopAnalysis } from "../analysis/loops/analyze";
import { type Prediction, type Rule, say, walkedName } from "./prediction";

export const valueAsIndex: Rule = function* (program, analyses) {
  for (const analysis of analyses) {
    const { traversal, effects, loop } = analysis;
    if (!traversal || loop.drive.by !== "elements" || loop.drive.type) continue;
    const { collection, visit } = traversal;
    const changes = effects.changes.filter(
      (one) => isSame(one.collection, collection) && visit.isCurrent(one.at),
    );
    const removal = changes.find(({ removed }) => removed !== 0);
    const read =
      effects.reads.find(
        (one) => isSame(one.collection, collection) && visit.isCurrent(one.index),
      ) ?? changes.find(({ name }) => name === "[]=");
    if ((!removal && !read) || (collectionTypeOf(collection, program) ?? "list") !== "list")
      continue;
    const fits = elementsAreIndices(analysis);
    if (removal) yield predict(analysis, removal.code, true);
    else if (read && !fits)
      yield predict(analysis, read.code, fits === false && !isMark(read.code));
  }
};

/** Known only for a literal. In a permutation or a table of parents, they are. */
function elementsAreIndices({ traversal, program }: LoopAnalysis): boolean | undefined {
  const literal = originsOf(traversal!.collection, program).find(
    (origin) => origin.kind === "made" && !origin.code.className && origin.items.length > 0,
  );
  if (literal?.kind !== "made" || literal.code.size !== undefined) return undefined;
  const { items } = literal;
  if (!items.every(({ kind }) => kind === "constant" || kind === "made")) return undefined;
  // A negative number or `nil` is a common mark for "none".
  return items.every((item) => item.key === "null" || (numberOf(item) ?? Infinity) < items.length);
}

/** `names[name] = true` makes an array its own lookup table, on purpose. */
function isMark(code: Code): boolean {
  return code.kind === "assign" && code.value.kind === "constant" && code.value.value === true;
}

function predict(analysis: LoopAnalysis, change: Code, isCertain: boolean): Prediction {
  const collection = walkedName(analysis);
  const name = { code: collection };
  return {
    rule: "value-as-index",
    isCertain,
    change,
    via: null,
    loop: analysis.loop,
    collection,
    message: say`The loop gives the elements of ${name}, not their indices, so this ${isCertain ? "hits" : "may hit"} another slot or none.`,
    why: [
      say`${{ code: analysis.loop.label }} hands over each element itself. Use it as it is, or walk with an index where the slot is needed.`,
    ],
  };
}
