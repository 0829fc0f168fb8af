import type { Cell, Field } from "../../src/trace/view";
import { classes } from "../common/format";
import { describeCell, linkLetter, markClasses } from "./marks";

const TAGS: Partial<Record<Cell["state"], string>> = {
  skipped: "skipped",
  revisited: "again",
  stale: "stale",
};

interface Props {
  readonly cell: Cell;
  readonly column: number;
  readonly isWalked: boolean;
  /** The colour of the cursor on it, if there is one. */
  readonly hue: string | undefined;
  readonly secondField: Field | undefined;
  readonly hasLongValues: boolean;
  readonly isOpen: boolean;
  readonly onToggle: () => void;
}

export function CellBox(props: Props) {
  const { cell, column, isWalked, hue, secondField, hasLongValues, isOpen, onToggle } = props;
  const description = describeCell(cell, isWalked);
  const shared = {
    class: classes("cell", markClasses(cell, isWalked), hue, hue && "is-current"),
    style: { gridColumn: String(column) },
    title: description,
    "data-slot": cell.slot,
  };
  const content = (
    <>
      <bdi class="cell-text">{cell.isHole ? "hole" : cell.preview}</bdi>
      {secondField && (
        <bdi class="cell-field">
          {secondField.name}: {secondField.preview}
        </bdi>
      )}
      {cell.link !== undefined && <span class="cell-link">{linkLetter(cell.link)}</span>}
      {TAGS[cell.state] && <span class="cell-tag">{TAGS[cell.state]}</span>}
    </>
  );
  if (cell.fields === undefined && cell.detail === undefined && !hasLongValues) {
    return (
      <div {...shared} role="img" aria-label={description}>
        {content}
      </div>
    );
  }
  return (
    <button {...shared} aria-expanded={isOpen} onClick={onToggle}>
      <span class="visually-hidden">{description}</span>
      <span class="cell-content" aria-hidden="true">
        {content}
      </span>
    </button>
  );
}
