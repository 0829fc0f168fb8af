import "./cell.css";
import type { Row } from "../../src/trace/view";
import { clamp, classes } from "../common/format";
import { windowOf } from "./columns";
import { CURSOR_GLYPHS } from "./cursors";
import { shorten } from "./labels";
import { markClasses } from "./marks";

interface Props {
  readonly row: Row;
  readonly capacity: number;
}

/** A glimpse of the collection; the text beside it says the same in words. */
export function MiniRow({ row, capacity }: Props) {
  const given = windowOf(row);
  const cursor = row.cursors.find(({ role }) => role === "read")?.slot;
  const wanted = (cursor ?? given.first) - Math.floor((capacity - 1) / 2);
  const first = clamp(wanted, given.first, given.end - capacity);
  const end = Math.min(first + capacity, given.end);

  const hasCursor = (at: number) =>
    at === cursor || row.cursors.some(({ role, slot }) => role === "index" && slot === at);
  const isBeforeStart = cursor !== undefined && cursor < 0;
  const isPastEnd = cursor !== undefined && cursor >= row.length;
  return (
    <span class="chips" aria-hidden="true">
      <Edge hasMore={first > 0} hasCursor={isBeforeStart} />
      {row.cells.slice(first - given.first, end - given.first).map((cell) => (
        <span class={classes("chip", markClasses(cell), hasCursor(cell.slot) && "is-current")}>
          {cell.isHole ? "" : shorten(cell.key ?? cell.preview)}
        </span>
      ))}
      <Edge hasMore={end < row.length} hasCursor={isPastEnd} />
    </span>
  );
}

function Edge({ hasMore, hasCursor }: { hasMore: boolean; hasCursor: boolean }) {
  if (hasMore) return <span class="chip-edge muted">…</span>;
  return <span class="chip-edge">{hasCursor && CURSOR_GLYPHS.read}</span>;
}
