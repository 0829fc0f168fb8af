import type { Cell } from "../../src/trace/view";

/**
 * The field to show in small type under the objects' labels: the first plain one that the labels
 * leave out, and by preference one in which the objects differ.
 */
export function secondFieldOf(cells: readonly Cell[]): string | undefined {
  const valuesByName = new Map<string, Set<string>>();
  for (const cell of cells) {
    for (const { name, preview, fields } of cell.fields ?? []) {
      const isInLabel = cell.preview.includes(preview.replace(/^[":]|"$/g, ""));
      const isPlain = !fields && !preview.includes("…");
      if (isPlain && !isInLabel)
        valuesByName.set(name, (valuesByName.get(name) ?? new Set()).add(preview));
    }
  }
  const names = [...valuesByName.keys()];
  return names.find((name) => valuesByName.get(name)!.size > 1) ?? names[0];
}
