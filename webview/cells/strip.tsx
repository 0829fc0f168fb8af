import { useRef } from "preact/hooks";
import type { Cell, Row } from "../../src/trace/view";
import { classes } from "../common/format";
import { useAccumulated } from "../common/measure";
import { CellBox } from "./cell-box";
import { columnsOf, type Column } from "./columns";
import { useHue } from "./cursors";
import { useMotion } from "./motion";
import { secondFieldOf } from "./second-field";
import { CELL_GAP, type Sizing } from "./sizing";
import { SlotNotes } from "./slot-notes";

interface Props {
  readonly row: Row;
  readonly step: number;
  readonly sizing: Sizing;
  readonly isWalked: boolean;
  readonly opened: Cell | undefined;
  readonly onToggle: (cell: Cell) => void;
}

/** Slots stand still in a grid; the boxes on them are keyed by element and travel. */
export function Strip({ row, step, sizing, isWalked, opened, onToggle }: Props) {
  const strip = useRef<HTMLDivElement>(null);
  useMotion(strip, row, step, sizing.cellWidth + CELL_GAP);
  const columns = columnsOf(row, sizing.capacity + 1);
  // An empty slot makes do with the room that the cells leave.
  const widths = columns.map(({ cell }) =>
    cell ? "var(--cell-width)" : "minmax(0, var(--cell-width))",
  );
  const keyOf = uniqueKeys();
  const secondField = useAccumulated<string | undefined>(
    row.name,
    (earlier) => earlier ?? secondFieldOf(row.cells),
  );
  const hueOf = useHue();

  function drawBox({ cell, cursors, kind, slot }: Column, column: number) {
    if (!cell) {
      return (
        <div key={`empty ${slot}`} class={`cell is-${kind}`} style={{ gridColumn: String(column) }}>
          {emptyWords(kind, slot)}
        </div>
      );
    }
    return (
      <CellBox
        key={keyOf(cell)}
        cell={cell}
        column={column}
        isWalked={isWalked}
        hue={hueOf(cursors)}
        secondField={cell.fields?.find(({ name }) => name === secondField)}
        hasLongValues={sizing.text === "long"}
        isOpen={cell === opened}
        onToggle={() => onToggle(cell)}
      />
    );
  }

  return (
    <div class="strip" ref={strip} style={{ gridTemplateColumns: widths.join(" ") }}>
      {columns.length === 0 && <div class="cell is-outside">empty</div>}
      {columns.flatMap((column, at) => [
        <div
          key={`label ${column.slot}`}
          class={classes("slot-label", column.cell?.key !== undefined && "is-key")}
          style={{ gridColumn: String(at + 1) }}
          aria-hidden="true"
        >
          {column.followsGap && "… "}
          {row.shape === "list" ? column.slot : column.cell?.key}
        </div>,
        drawBox(column, at + 1),
        <SlotNotes key={`notes ${column.slot}`} column={column} at={at + 1} />,
      ])}
    </div>
  );
}

function emptyWords(kind: Column["kind"], slot: number): string {
  if (kind === "vacated") return "vacated";
  return slot < 0 ? "before start" : "past the end";
}

/** A compacting walk can show one element twice. */
function uniqueKeys() {
  const seen = new Set<number>();
  return ({ element, slot }: Cell) => {
    const key = seen.has(element) ? `${element} at ${slot}` : element;
    seen.add(element);
    return key;
  };
}
