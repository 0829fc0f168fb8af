import { plainText } from "../view";
import type { Viewer } from "./viewer";

/** A step as plain data, by the code's own names. */
export interface ListedStep {
  readonly text: string;
  readonly line: number | null;
  readonly cursors: Record<string, number>;
  readonly variables: Record<string, string>;
}

export function listSteps(viewer: Viewer, run: number, most: number): ListedStep[] {
  const length = Math.min(viewer.timeline(run)?.length ?? 0, most);
  return Array.from({ length }, (_, step) => {
    const { brief, place, rows, grid, variables = [] } = viewer.frame({ run, step, width: 1 })!;
    const holders = [...rows, ...(grid?.rows.map(({ row }) => row) ?? [])];
    const all = holders.flatMap((row) => row.cursors);
    const cursors = all.filter(({ label }, k) => all.findIndex((one) => one.label === label) === k);
    const isOwn = (name: string) =>
      variables.some((one) => one.role === "variable" && one.name === name);
    return {
      text: plainText(brief),
      line: place?.line ?? null,
      cursors: Object.fromEntries(cursors.map(({ label, slot }) => [label, slot])),
      variables: Object.fromEntries(
        variables.map(({ name, role, preview }) => [
          role !== "variable" && isOwn(name) ? `(${name})` : name,
          preview,
        ]),
      ),
    };
  });
}
