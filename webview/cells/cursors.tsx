import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Cursor } from "../../src/trace/view";

const HUES = 4;

export const CURSOR_GLYPHS: Record<Cursor["role"], string> = {
  read: "▲",
  write: "◆",
  other: "△",
  index: "▲",
};

/** The labels of the run's further indices, in the order met, so that each keeps its colour. */
export const IndexLabels = createContext<readonly string[]>([]);

/** Gives the class that colours a cursor, or the outline of a slot with these cursors. */
export function useHue(): (cursors: readonly Cursor[]) => string | undefined {
  const labels = useContext(IndexLabels);
  return (cursors) => {
    if (cursors.some(({ role }) => role === "read")) return "hue-read";
    const index = cursors.find(({ role }) => role === "index");
    return index && `hue-${Math.max(labels.indexOf(index.label), 0) % HUES}`;
  };
}

export function CursorLabel({ cursor, glyph }: { cursor: Cursor; glyph?: string }) {
  const hue = useHue()([cursor]) ?? "";
  return (
    <span class={`cursor is-${cursor.role} ${hue}`} title={cursor.label}>
      <span aria-hidden="true">{glyph ?? CURSOR_GLYPHS[cursor.role]}</span> {cursor.label}
    </span>
  );
}
