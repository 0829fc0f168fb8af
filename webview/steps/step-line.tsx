import { plainText, type StepLine } from "../../src/trace/view";
import { MiniRow } from "../cells/mini-row";
import { classes } from "../common/format";
import { Icon } from "../common/icon";
import { usePlaces } from "../common/place-link";
import { SentenceText } from "../common/sentence";
import type { Columns } from "./use-columns";
import { keyOf, type VariableColumn } from "./variables";

interface Props {
  readonly line: StepLine;
  readonly columns: Columns;
  readonly isParting: boolean;
}

export function StepLineContent({ line, columns, isParting }: Props) {
  const { nameOf } = usePlaces();
  return (
    <>
      <span class="step-flag">
        <Flag line={line} isParting={isParting} />
      </span>
      {columns.chipCount > 0 && line.row && <MiniRow row={line.row} capacity={columns.chipCount} />}
      <span class="step-text" title={plainText(line.text)}>
        <SentenceText sentence={line.text} withoutLinks />
      </span>
      {columns.variables.map((column) => {
        const { key, name } = column;
        const variable = line.variables?.find((one) => keyOf(one) === key);
        return (
          <span
            key={key}
            class={classes("step-variable", variable?.isChanged && "is-changed")}
            style={sizeOf(column)}
            title={variable && `${name}: ${variable.preview}`}
          >
            {variable && <span class="visually-hidden"> {name} </span>}
            <bdi>{variable?.preview}</bdi>
          </span>
        );
      })}
      {columns.hasPlace && <span class="step-place">{line.place && nameOf(line.place)}</span>}
    </>
  );
}

function sizeOf({ width, isCut }: VariableColumn) {
  return { width: `${width}px`, flexGrow: isCut ? 20 : 0 };
}

function Flag({ line, isParting }: { line: StepLine; isParting: boolean }) {
  if (isParting) return <Icon name="git-branch" label="The loops part here" />;
  if (line.isProblem) return <Icon name="warning" tone="problem" label="Problem" />;
  if (line.kind === "supposition")
    return <Icon name="issue-draft" tone="problem" label="Supposed" />;
  return null;
}

/** A screen reader hears the names in each line instead. */
export function StepListHeader({ columns }: { columns: Columns }) {
  if (columns.variables.length === 0) return null;
  return (
    <div class="step-header" aria-hidden="true">
      <span class="step-number" />
      <span class="step-flag" />
      {columns.chipCount > 0 && <span class="chips" />}
      <span class="step-text">what happens</span>
      {columns.variables.map((column) => (
        <bdi key={column.key} class="step-variable" style={sizeOf(column)} title={column.name}>
          {column.heading}
        </bdi>
      ))}
      {columns.hasPlace && <span class="step-place" />}
    </div>
  );
}
