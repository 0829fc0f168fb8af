import "./grid.css";
import type { ComponentChildren } from "preact";
import type { Cursor, Grid } from "../../src/trace/view";
import { classes, counted, formatNumber } from "../common/format";
import { CursorLabel, useHue } from "./cursors";
import { describeCell, markClasses } from "./marks";

/** An array of arrays: the row's cursor stands at the left, the column's above. */
export function GridView({ grid, children }: { grid: Grid; children: ComponentChildren }) {
  const hueOf = useHue();
  const { name, height, rows } = grid;
  const columnCursors = rows.flatMap(({ row }) => row.cursors);
  const slots = [...rows.flatMap(({ row }) => row.cells), ...columnCursors].map(({ slot }) => slot);
  const columns = [...new Set(slots)].sort((a, b) => a - b);
  const shown = `${formatNumber(rows[0]?.slot ?? 0)}–${formatNumber(rows.at(-1)?.slot ?? 0)} of `;

  return (
    <div class="row" role="group" aria-label={`Grid ${name}`}>
      <div class="row-caption muted">
        <code>{name}</code>
        {children} · {rows.length < height && shown}
        {counted(height, "row")}
      </div>
      <div class="grid-body" role="group" aria-label="Rows" tabIndex={0}>
        <table class="grid">
          <thead>
            <tr>
              <td />
              {columns.map((slot) => (
                <th scope="col">
                  <Heading slot={slot} cursors={columnCursors} glyph="▼" />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ slot, row }) => (
              <tr key={slot}>
                <th scope="row">
                  <Heading slot={slot} cursors={grid.cursors} glyph="▶" />
                </th>
                {columns.map((column) => {
                  const cell = row.cells.find(({ slot }) => slot === column);
                  const hue = hueOf(row.cursors.filter(({ slot }) => slot === column));
                  const marks = cell ? markClasses(cell) : "is-outside";
                  return (
                    <td>
                      {(cell ?? hue) && (
                        <bdi
                          class={classes("cell", marks, hue, hue && "is-current")}
                          title={cell && `row ${slot}, ${describeCell(cell, true)}`}
                        >
                          {cell?.preview}
                        </bdi>
                      )}
                    </td>
                  );
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}

function Heading(props: { slot: number; cursors: readonly Cursor[]; glyph: string }) {
  const here = props.cursors.filter(({ slot }) => slot === props.slot);
  const distinct = [...new Map(here.map((cursor) => [cursor.label, cursor])).values()];
  return (
    <span class="grid-heading">
      {distinct.map((cursor) => (
        <CursorLabel cursor={cursor} glyph={props.glyph} />
      ))}
      <span class="muted">{props.slot}</span>
    </span>
  );
}
