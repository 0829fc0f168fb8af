import "./inputs.css";
import { useState } from "preact/hooks";
import type { Input } from "../../src/inspect/plan";
import { Disclosure } from "../common/disclosure";
import { InputField } from "./input-field";
import { summaryOf } from "./summary";

/** One line until it is opened. It opens by itself where an input needs the user. */
export function Inputs({ inputs }: { inputs: readonly Input[] }) {
  const [choice, setChoice] = useState<boolean | null>(null);
  const [edited, setEdited] = useState<{ input: Input; at: number } | null>(null);

  // A half-typed expression can give a report without its input; the field must outlast that.
  const isMissing = edited && !inputs.some(({ name }) => name === edited.input.name);
  const all = isMissing ? inputs.toSpliced(edited.at, 0, edited.input) : inputs;
  if (all.length === 0) return null;

  const isOpen = choice ?? all.some(({ error, value }) => error !== undefined || value === "");
  function onEditing(input: Input, isEditing: boolean) {
    setEdited(isEditing ? { input, at: all.indexOf(input) } : null);
    if (isEditing) setChoice(true);
  }
  return (
    <section class="inputs" aria-label="Inputs">
      <div class="inputs-line">
        <Disclosure isOpen={isOpen} onToggle={setChoice}>
          {summaryOf(all)}
        </Disclosure>
        {!isOpen && (
          <code class="muted">{all.map(({ name, value }) => `${name} = ${value}`).join("; ")}</code>
        )}
      </div>
      {isOpen &&
        all.map((input) => (
          <InputField
            key={input.name}
            input={input}
            onEditing={(isEditing) => onEditing(input, isEditing)}
          />
        ))}
    </section>
  );
}
