import { useEffect } from "preact/hooks";
import type { LineNote } from "../../src/protocol";
import type { Place } from "../../src/source/file";
import { post } from "../host/api";

/** Keeps a place marked in the editor, with notes on its lines, while the component is shown. */
export function useHighlight(
  inspection: number,
  place: Place | null,
  notes: readonly LineNote[] = [],
): void {
  useEffect(
    () => post({ type: "highlight", inspection, place, notes }),
    [inspection, JSON.stringify([place, notes])],
  );
  useEffect(
    () => () => post({ type: "highlight", inspection, place: null, notes: [] }),
    [inspection],
  );
}
