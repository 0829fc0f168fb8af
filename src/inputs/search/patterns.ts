/** For each element of a generated collection, whether it is made to pass the loop's tests. */
export type MatchPattern = readonly boolean[];

/**
 * The order in which to try collections. Two adjacent matches show most faults, and an element
 * that does not match shows what the loop does otherwise, so that pattern leads. The rest vary
 * where the matches stand, and end with all of them and none.
 */
export const MATCH_PATTERNS: readonly MatchPattern[] = [
  "xx-",
  "x--",
  "-xx-",
  "x-x-",
  "--x",
  "xxxx",
  "---",
].map((picture) => [...picture].map((mark) => mark === "x"));
