/**
 * Every way to pick one option from each of several lists, as the indices picked.
 *
 * Each list has its likeliest option first, and a search has room for only a few dozen tries. So
 * the picks come in the order of how many lists depart from their first option: none, then one,
 * then two. An odometer would spend the whole budget on the last lists.
 */
export function* choicesOf(optionCounts: readonly number[]): Generator<readonly number[]> {
  const open = optionCounts.filter((count) => count > 1).length;
  for (let departures = 0; departures <= open; departures++) {
    yield* withDepartures(optionCounts, departures);
  }
}

function* withDepartures(counts: readonly number[], departures: number): Generator<number[]> {
  if (departures === 0) {
    yield counts.map(() => 0);
    return;
  }
  for (const [list, count] of counts.entries()) {
    const before = counts.slice(0, list).map(() => 0);
    for (let option = 1; option < count; option++) {
      for (const after of withDepartures(counts.slice(list + 1), departures - 1)) {
        yield [...before, option, ...after];
      }
    }
  }
}
