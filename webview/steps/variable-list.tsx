import { useState } from "preact/hooks";
import type { Frame, Variable } from "../../src/trace/view";
import { ValueDetail } from "../cells/field-tree";
import { classes, formatNumber } from "../common/format";
import { inOrder, keyOf, shortNameOf, signOf } from "./variables";

const LONGEST_IN_LARGE_TYPE = 12;

/** The step's variables in full. Where the loop has no collection they take the cells' place. */
export function VariableList({ frame, areBoxes }: { frame: Frame; areBoxes: boolean }) {
  const [openedKey, setOpenedKey] = useState<string | null>(null);
  const { rows, variablesEndAt } = frame;
  const isDrawnAsRow = ({ name, role }: Variable) =>
    role === "variable" && rows.some((row) => row.name === name);
  const variables = inOrder(frame.variables ?? []).filter((variable) => !isDrawnAsRow(variable));
  const opened = variables.find((variable) => keyOf(variable) === openedKey);

  function drawValue(variable: Variable) {
    const { preview, fields } = variable;
    const className = classes(
      "variable-value",
      preview.length > LONGEST_IN_LARGE_TYPE && "is-long",
    );
    if (!fields) return <bdi class={className}>{preview}</bdi>;
    const toggle = () => setOpenedKey(variable === opened ? null : keyOf(variable));
    return (
      <button class={className} aria-expanded={variable === opened} onClick={toggle}>
        <bdi>{preview}</bdi>
      </button>
    );
  }

  return (
    <>
      {variables.length > 0 && (
        <ul class={classes("variables", areBoxes && "are-boxes")} aria-label="Variables">
          {variables.map((variable) => (
            <li key={keyOf(variable)} class={classes(variable.isChanged && "is-changed")}>
              <bdi class="variable-name" title={variable.name}>
                {areBoxes ? shortNameOf(variable) : variable.name}
              </bdi>
              <span class="variable-sign"> {signOf(variable)} </span>
              {drawValue(variable)}
              {variable.isChanged && <span class="visually-hidden"> (changed)</span>}
            </li>
          ))}
        </ul>
      )}
      {opened && <ValueDetail key={openedKey} {...opened} onClose={() => setOpenedKey(null)} />}
      {variablesEndAt !== undefined && (
        <p class="muted fine">
          {variablesEndAt === 0
            ? "Variables were not recorded for this run: the loop had run too many rounds before it."
            : `Variables were recorded for the first ${formatNumber(variablesEndAt)} rounds only.`}
        </p>
      )}
    </>
  );
}
