/** At `slot`, `removed` values give way to the `count` new values that begin at `from`. */
export interface Edit {
  readonly slot: number;
  readonly removed: number;
  readonly from: number;
  readonly count: number;
}

/**
 * The edits that turn one list into another, in order; nothing if the two have little in common.
 * Where equal values make this ambiguous, the edit is placed nearest to `cursor`.
 */
export function editsBetween(
  before: readonly number[],
  after: readonly number[],
  cursor: number,
): Edit[] | undefined {
  const shorter = Math.min(before.length, after.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < shorter && before[prefix] === after[prefix]) prefix++;
  while (suffix < shorter && before.at(-1 - suffix) === after.at(-1 - suffix)) suffix++;
  if (before.length === after.length) {
    return after.flatMap((value, slot) =>
      value === before[slot] ? [] : [{ slot, removed: 1, from: slot, count: 1 }],
    );
  }
  if (prefix + suffix >= shorter) {
    prefix = Math.max(shorter - suffix, Math.min(prefix, cursor));
    suffix = shorter - prefix;
  } else {
    const removals = removalsBetween(before, after);
    if (removals || prefix + suffix < shorter / 2) return removals;
  }
  const [removed, count] = [before.length - prefix - suffix, after.length - prefix - suffix];
  return [{ slot: prefix, removed, from: prefix, count }];
}

function removalsBetween(before: readonly number[], after: readonly number[]): Edit[] | undefined {
  const edits: Edit[] = [];
  let slot = 0;
  for (const value of before) {
    if (value === after[slot]) slot++;
    else {
      const removed = edits.at(-1)?.slot === slot ? edits.pop()!.removed + 1 : 1;
      edits.push({ slot, removed, from: 0, count: 0 });
    }
  }
  return slot === after.length ? edits : undefined;
}
