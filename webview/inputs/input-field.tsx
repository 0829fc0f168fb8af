import { useId, useState } from "preact/hooks";
import type { Input } from "../../src/inspect/plan";
import { Icon, IconButton } from "../common/icon";
import { PlaceLink } from "../common/place-link";
import { useDraft } from "./use-draft";

const ORIGINS = {
  file: { label: "from the file", hint: "The value that the code gives it." },
  user: { label: "yours", hint: "Your value, remembered for this loop. The file is unchanged." },
  generated: { label: "generated", hint: "Made up from how the code uses it. Type your own." },
  "stand-in": { label: "stand-in", hint: "Takes the place of something that cannot run here." },
};

interface Props {
  readonly input: Input;
  readonly onEditing: (isEditing: boolean) => void;
}

export function InputField({ input, onEditing }: Props) {
  const id = useId();
  const [hasFocus, setHasFocus] = useState(false);
  const draft = useDraft(input, hasFocus);

  function setFocus(isFocused: boolean) {
    setHasFocus(isFocused);
    onEditing(isFocused);
    if (!isFocused) draft.send();
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    draft.send();
  }

  return (
    <div class="input">
      <label for={id}>
        <code>{input.name}</code>
      </label>
      <span class="input-origin">
        <span id={`${id}-origin`}>
          <Origin input={input} />
        </span>
        {input.origin === "user" && (
          <IconButton icon="discard" label={`Reset ${input.name}`} onClick={draft.reset} />
        )}
      </span>
      <textarea
        id={id}
        rows={1}
        value={draft.text}
        placeholder="Type a value"
        spellcheck={false}
        aria-invalid={input.error !== undefined}
        aria-describedby={`${id}-origin ${id}-error`}
        onInput={(event) => draft.type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onFocus={() => setFocus(true)}
        onBlur={() => setFocus(false)}
      />
      <div id={`${id}-error`} class="input-error" role="alert">
        {input.error !== undefined && (
          <>
            <Icon name="error" /> {input.error}
          </>
        )}
      </div>
    </div>
  );
}

function Origin({ input: { origin, place, value } }: { input: Input }) {
  if (value === "") return <span class="badge is-problem">needs a value</span>;
  if (origin === "file" && place) {
    return (
      <span class="muted">
        from <PlaceLink place={place} />
      </span>
    );
  }
  return (
    <span class="badge" title={ORIGINS[origin].hint}>
      {ORIGINS[origin].label}
    </span>
  );
}
