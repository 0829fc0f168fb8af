import type { Frame } from "../../src/trace/view";
import { classes, formatNumber } from "../common/format";
import { keyOf, signOf } from "./variables";

/** The step's variables in full. Where the loop has no collection they take the cells' place. */
export function VariableList({ frame, areBoxes }: { frame: Frame; areBoxes: boolean }) {
  const { variables = [], variablesEndAt } = frame;
  return (
    <>
      {variables.length > 0 && (
        <ul class={classes("variables", areBoxes && "are-boxes")} aria-label="Variables">
          {variables.map((variable) => (
            <li key={keyOf(variable)} class={classes(variable.isChanged && "is-changed")}>
              <bdi class="variable-name">{variable.name}</bdi>
              <span class="variable-sign"> {signOf(variable)} </span>
              <bdi class="variable-value">{variable.preview}</bdi>
              {variable.isChanged && <span class="visually-hidden"> (changed)</span>}
            </li>
          ))}
        </ul>
      )}
      {variablesEndAt !== undefined && (
        <p class="muted fine">
          Variables were recorded for the first {formatNumber(variablesEndAt)} rounds only.
        </p>
      )}
    </>
  );
}
