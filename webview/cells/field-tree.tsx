import { useState } from "preact/hooks";
import type { Field } from "../../src/trace/view";
import { Icon, IconButton } from "../common/icon";

interface Props {
  readonly preview: string;
  readonly fields?: readonly Field[];
  readonly onClose: () => void;
}

/** An opened value: the tree of its fields, or all of its text where it has none. */
export function ValueDetail({ preview, fields, onClose }: Props) {
  return (
    <div class="value-detail">
      <div class="value-detail-body" role="group" aria-label="Whole value" tabIndex={0}>
        <bdi>{preview}</bdi>
        {fields && <FieldList fields={fields} />}
      </div>
      <IconButton icon="close" label="Close the value" onClick={onClose} />
    </div>
  );
}

function FieldList({ fields }: { fields: readonly Field[] }) {
  return (
    <ul class="fields">
      {fields.map((field, at) => (
        <FieldItem key={`${at} ${field.name}`} field={field} />
      ))}
    </ul>
  );
}

function FieldItem({ field: { name, preview, fields } }: { field: Field }) {
  const [isOpen, setIsOpen] = useState(false);
  const text = (
    <span>
      {name !== "" && <bdi class="muted">{name}: </bdi>}
      <bdi>{preview}</bdi>
    </span>
  );
  if (!fields?.length) return <li class="is-leaf">{text}</li>;
  return (
    <li>
      <button aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        <Icon name={isOpen ? "chevron-down" : "chevron-right"} />
        {text}
      </button>
      {isOpen && <FieldList fields={fields} />}
    </li>
  );
}
