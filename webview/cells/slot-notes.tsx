import type { Cell } from "../../src/trace/view";
import { formatNumber } from "../common/format";
import type { Column } from "./columns";
import { CursorLabel } from "./cursors";

/** The words under a slot: its cursors, and what the step did to it. */
export function SlotNotes({ column: { cell, cursors }, at }: { column: Column; at: number }) {
  const change = cell && changeWords(cell);
  return (
    <div class="slot-notes" style={{ gridColumn: String(at) }}>
      {cursors.map((cursor) => (
        <CursorLabel cursor={cursor} />
      ))}
      {change && (
        <span class="muted" aria-hidden="true">
          {change}
        </span>
      )}
    </div>
  );
}

function changeWords({ change, was, shift }: Cell): string | null {
  if (was !== undefined) return `was ${was}`;
  if (change) return { inserted: "new", overwritten: "written", copied: "copied" }[change];
  if (shift === 0) return null;
  return shift < 0 ? `← ${formatNumber(-shift)}` : `${formatNumber(shift)} →`;
}
