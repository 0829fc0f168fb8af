import type { Collection } from "../store/collection";
import type { Cursor, Grid } from "../view";
import { columnCursors, cursorsOn } from "./cursors";
import { drawRow } from "./row";
import type { Timeline } from "./timeline";

const MOST_ROWS = 12;

/** The rows around the first cursor. */
export function drawGrid(timeline: Timeline, grid: Collection, step: number, width: number): Grid {
  const time = timeline.timeOf(step);
  const cursors = cursorsOn(timeline, grid, step);
  const height = grid.lengthAt(time);
  const first = Math.max(0, Math.min((cursors[0]?.slot ?? 0) - MOST_ROWS / 2, height - MOST_ROWS));
  const columns = columnCursors(timeline, grid, step);
  const firstSlot = Math.max(0, (columns[0]?.slot ?? 0) - width + 2);
  const rows = Array.from({ length: Math.min(MOST_ROWS, height) }, (_, k) => first + k).flatMap(
    (slot) => {
      const collection = rowAt(timeline, grid, slot, time);
      if (!collection) return [];
      const isCurrent = slot === cursors[0]?.slot;
      const own: Cursor[] =
        isCurrent && columns.length > 0
          ? columns
          : isCurrent
            ? cursorsOn(timeline, collection, step)
            : [];
      const window = columns.length > 0 ? { firstSlot } : {};
      return [
        { slot, row: drawRow(timeline, { collection, step, width, cursors: own, ...window }) },
      ];
    },
  );
  return { name: timeline.nameOf(grid), height, rows, cursors };
}

export function rowAt(
  { trace }: Timeline,
  grid: Collection,
  slot: number,
  time: number,
): Collection | undefined {
  if (slot < 0 || slot >= grid.lengthAt(time)) return undefined;
  const known = trace.rows.get(grid.valueOf(grid.windowAt(time, slot, 1)[0]!));
  return (known?.findLast(({ since }) => since <= time + 1) ?? known?.[0])?.row;
}
