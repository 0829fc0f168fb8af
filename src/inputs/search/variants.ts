import type { Code } from "../../ir/code";
import type { Action } from "../datum";
import type { Additions, Describer } from "../describe/describer";
import type { Inferred } from "../infer";
import type { Value } from "../value";
import type { Assumption } from "./assume";
import { type Goals, type Route, routesOf } from "./goals";
import { MATCH_PATTERNS, type MatchPattern } from "./patterns";

/** What sets one set of inputs apart from the others. */
export interface Variant {
  readonly inferred: Inferred;
  readonly pattern: MatchPattern;
  /** What the matching elements are made to pass. */
  readonly route: Route;
  readonly extra?: Goals["extra"];
  readonly areEqual?: boolean;
  /** The elements that are used as indices lie outside the list. */
  readonly isOutside?: boolean;
  /** It may get to the loop where the variants before it did not. */
  readonly mayReach?: boolean;
  /** It puts the matches of an earlier variant elsewhere, which is no use if those changed nothing. */
  readonly onlyRearranges?: boolean;
  readonly reentry?: Additions["reentry"];
  readonly reenters?: Code;
  readonly spread?: ReadonlySet<Value>;
  readonly setUp?: (describer: Describer) => Action;
  readonly assumptions?: readonly Assumption[];
  /** An object that fills several slots, which a caller is supposed to change. */
  readonly touches?: Code;
}

/** Inputs that pass the tests by their own values, the likeliest to show a fault first. */
export function solvedVariants(inferred: Inferred): Variant[] {
  const [classic = [], ...otherPatterns] = MATCH_PATTERNS;
  const [first = [], ...otherRoutes] = routesOf(inferred);
  const base = { inferred, pattern: classic, route: first };
  const all = classic.map(() => true);
  const element = inferred.walked?.element;
  const usesOwnElements = element?.role === "index" && inferred.walked!.isIndexed;
  const rearranged = [
    ...otherPatterns.map((pattern) => ({ ...base, pattern })),
    { ...base, pattern: [...all, true], areEqual: true },
    { ...base, pattern: [...all, false], areEqual: true },
    ...otherRoutes.map((route) => ({ ...base, route, pattern: all })),
  ];
  return [
    { ...base, mayReach: true },
    ...(usesOwnElements ? [{ ...base, isOutside: true }] : []),
    ...otherRoutes.map((route) => ({ ...base, route })),
    { ...base, areEqual: true },
    { ...base, pattern: classic.map(() => false) },
    // For a loop that a guard keeps for a single element, or for many.
    { ...base, pattern: [true], mayReach: true },
    { ...base, pattern: [true, true, false, true, false, false], mayReach: true },
    ...rearranged.map((variant) => ({ ...variant, onlyRearranges: true })),
  ];
}
