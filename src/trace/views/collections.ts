import { Walk } from "../events";
import type { Collection } from "../store/collection";
import type { Incident } from "../store/incidents";
import { isChange } from "../store/log";
import type { Run } from "../store/run";
import type { Trace } from "../trace";

const MOST_COMPANIONS = 2;
const MOST_GRID_ELEMENTS = 1000;

/** The collections to draw for a run up to the time `end`. `only` gives them outright. */
export function chooseCollections(
  trace: Trace,
  run: Run,
  incidents: readonly Incident[],
  end: number,
  only: readonly Collection[] | undefined,
) {
  const indexed = [...(run.rounds?.indexed ?? [])]
    .sort(([a], [b]) => a - b)
    .map(([, collection]) => collection);
  const walked = run.walk === Walk.Rounds ? indexed[0] : run.collection;
  const isGrid = !only && trace.siteOf(run.site)?.isGrid;
  const grid = isGrid
    ? [run.collection, ...indexed].find((one) => rowsOf(trace, one).size > 0)
    : undefined;
  const gridRows = grid ? rowsOf(trace, grid) : new Set<number>();
  const others = new Set(
    only ??
      (run.walk === null
        ? []
        : [
            ...incidents.map(({ collection }) => trace.collections[collection]!),
            ...(run.built ? [run.built] : []),
            ...indexed,
            ...busiestIn(trace, run.start, end).filter(({ id }) => !gridRows.has(id)),
          ]),
  );
  const companions = [...others]
    .filter((one) => one !== run.collection && one !== walked)
    .slice(0, only?.length ?? MOST_COMPANIONS);
  return { walked, grid, gridRows, companions };
}

function rowsOf({ rows }: Trace, grid: Collection): Set<number> {
  const ids = new Set<number>();
  for (let element = 0; element < Math.min(grid.elementCount, MOST_GRID_ELEMENTS); element++) {
    for (const { row } of rows.get(grid.valueOf(element)) ?? []) ids.add(row.id);
  }
  return ids;
}

/** Those that the user's code changes, by how often. */
function busiestIn(trace: Trace, start: number, end: number): Collection[] {
  const { log, collections } = trace;
  const changes = new Map<number, number>();
  for (let time = start; time < end; time++) {
    if (isChange(log.entry(time)) && trace.siteAt(time)?.place)
      changes.set(log.subject(time), (changes.get(log.subject(time)) ?? 0) + 1);
  }
  return [...changes].sort((a, b) => b[1] - a[1]).map(([id]) => collections[id]!);
}
