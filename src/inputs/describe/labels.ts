// The field by which generated elements are told apart.
import { type Field } from "../datum";
import { kindOf, wordAt } from "../solve/samples";
import { isTable, type Kind, type Value } from "../value";
import type { Describer } from "./describer";
import { scalar } from "./scalars";

/** The field by which the elements of a list are told apart, which they are given if they lack one. */
function labelOf(
  describer: Describer,
  value: Value,
): {
  readonly field: Value | undefined;
  readonly name: string;
  readonly kind: Kind;
} {
  const { world } = describer;
  const isDistinct = (field: Value) => {
    const samples = world.layout.pattern.map((_, slot) => world.sampleOf(field, slot));
    const texts = samples.flatMap((sample) =>
      sample.form === "scalar" && sample.kind === "text" && !sample.isKept && sample.value
        ? sample.value
        : [],
    );
    return (
      !field.decoded &&
      !describer.additions.aliases.has(field) &&
      !field.isOnlyWritten &&
      new Set(texts).size === samples.length
    );
  };
  const field = [...value.fields.values()].find(isDistinct);
  if (field)
    return {
      field,
      name: field.step === "entry" ? String(JSON.parse(field.name)) : field.name,
      kind: "text",
    };
  const isFree = (name: string) => !value.fields.has(name) && !value.cls?.methods.has(name);
  const [name, kind] = describer.vocabulary.labels.find(([one]) => isFree(one)) ?? [
    "label_",
    "text",
  ];
  return { field, name, kind };
}

export function labelAt(describer: Describer, value: Value, slot: number): Field {
  const { field, name, kind } = labelOf(describer, value);
  const index =
    (describer.world.positionOf(value, slot).slot ?? slot) +
    describer.world.positionOf(value, slot).offset;
  const isEntry = field ? field.step === "entry" : isTable(kindOf(value));
  const key = isEntry && !field ? keyLike(value, name) : name;
  return {
    name: key,
    value: field
      ? describer.datumOf(field, slot)
      : scalar(kind === "number" ? index + 1 : wordAt(index))!,
    isEntry,
    isLabel: !field,
  };
}

function keyLike(table: Value, name: string): string {
  return [...table.fields.keys()].some((key) => key.startsWith('":')) ? `:${name}` : name;
}

export function labelled(
  describer: Describer,
  value: Value,
  slot: number,
  fields: Field[],
): Field[] {
  if (!describer.isElement(value) || !describer.world.varies(value)) return fields;
  const label = labelAt(describer, value, slot);
  // It goes first, since a short preview shows little more than the first field.
  return [label, ...fields.filter(({ name }) => name !== label.name)];
}
