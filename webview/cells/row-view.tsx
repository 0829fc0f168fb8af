import "./cell.css";
import "./row.css";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Cell, Row } from "../../src/trace/view";
import { classes, formatNumber } from "../common/format";
import { ValueDetail } from "./field-tree";
import { RowPager, type Paging } from "./row-pager";
import type { Sizing } from "./sizing";
import { Strip } from "./strip";

const MOST_REMOVED = 3;

interface Props {
  readonly row: Row;
  readonly step: number;
  readonly sizing: Sizing;
  /** Only the walked row has it. */
  readonly paging: Paging | null;
  /** What the caption says between the name and the length. */
  readonly children: ComponentChildren;
}

export function RowView({ row, step, sizing, paging, children }: Props) {
  const [openedElement, setOpenedElement] = useState<number | null>(null);
  const opened = row.cells.find(({ element }) => element === openedElement);
  const toggle = (cell: Cell) => setOpenedElement(cell === opened ? null : cell.element);

  return (
    <div
      class={classes("row", `has-${sizing.text}-values`, !paging && "is-second")}
      style={{ "--cell-width": `${sizing.cellWidth}px` }}
      role="group"
      aria-label={`Collection ${row.name}`}
    >
      <div class="row-caption muted">
        <code>{row.name}</code>
        {row.model !== null && (
          <span class="badge" title="The engine lacks the real thing, so a model stands for it.">
            model: {row.model}
          </span>
        )}
        {children} · <span class="row-length">{lengthWords(row)}</span>
      </div>
      <div class="row-body">
        <Strip
          row={row}
          step={step}
          sizing={sizing}
          isWalked={paging !== null || row.cells.some(({ state }) => state === "visited")}
          opened={opened}
          onToggle={toggle}
        />
        {row.removedCount > 0 && <Removed key={step} row={row} />}
      </div>
      <RowPager row={row} paging={paging} />
      {opened && (
        <ValueDetail
          key={opened.element}
          preview={opened.fields ? opened.preview : (opened.detail ?? opened.preview)}
          fields={opened.fields}
          onClose={() => toggle(opened)}
        />
      )}
    </div>
  );
}

function lengthWords({ shape, length, lengthBefore }: Row): string {
  const before = length === lengthBefore ? "" : `${formatNumber(lengthBefore)} → `;
  return `${shape === "list" ? "length" : "size"} ${before}${formatNumber(length)}`;
}

function Removed({ row: { removed, removedCount } }: { row: Row }) {
  const shown = removed.slice(0, MOST_REMOVED);
  const more = removedCount - shown.length;
  return (
    <div class="removed" role="group" aria-label="Removed in this step">
      <span class="slot-label">removed</span>
      <div class="removed-cells">
        {shown.map(({ preview, key }) => {
          const text = key === undefined ? preview : `${key} → ${preview}`;
          return (
            <div class="cell is-removed" title={text}>
              <bdi class="cell-text">{text}</bdi>
            </div>
          );
        })}
        {more > 0 && <span class="muted">+{formatNumber(more)}</span>}
      </div>
    </div>
  );
}
