import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Cell, Row } from "../../src/trace/view";
import { windowOf } from "./columns";

const AT_REST = { transform: "none", opacity: 1 };
const TIMING = { duration: 380, easing: "cubic-bezier(0.3, 0, 0.2, 1)" };
/** The most slots that a cell slides. A longer slide would start outside the row. */
const FARTHEST_SLIDE = 6;

/**
 * Plays a step. Arriving from anywhere, each element slides in from where it was before this step,
 * so the motion always tells what the step did. One step back undoes that motion. A written slot
 * does not slide: its new value drops in from above.
 */
export function useMotion(
  strip: RefObject<HTMLElement | null>,
  row: Row,
  step: number,
  pitch: number,
) {
  const shown = useRef<{ row: Row; step: number } | null>(null);

  useLayoutEffect(() => {
    const before = shown.current;
    shown.current = { row, step };
    if (before?.step === step || prefersStillness()) return;
    const undone = before?.step === step + 1 ? before.row : null;

    // In a long row the window follows the cursor; unanimated, the cursor would seem to stand still.
    const travel = before ? windowOf(row).first - windowOf(before.row).first : 0;
    if (travel !== 0 && Math.abs(travel) < row.cells.length / 2) {
      strip.current?.animate([slideFrom(travel, pitch), AT_REST], TIMING);
    }

    for (const cell of row.cells) {
      const box = strip.current?.querySelector(`[data-slot="${cell.slot}"]`);
      const from = undone ? undoneFrom(cell, undone, pitch) : doneFrom(cell, pitch);
      for (const animation of box?.getAnimations() ?? []) animation.cancel();
      if (from) box?.animate([from, AT_REST], TIMING);
    }
  }, [row, step]);
}

function doneFrom({ shift, change }: Cell, pitch: number): Keyframe | null {
  if (shift !== 0) return slideFrom(-shift, pitch);
  return change ? { transform: "translateY(-14px)", opacity: 0 } : null;
}

function undoneFrom(cell: Cell, undone: Row, pitch: number): Keyframe | null {
  const later = undone.cells.find(
    ({ element, state }) => element === cell.element && state !== "stale",
  );
  return later && later.shift !== 0 ? slideFrom(later.shift, pitch) : null;
}

function slideFrom(slots: number, pitch: number): Keyframe {
  const way = Math.sign(slots) * Math.min(Math.abs(slots), FARTHEST_SLIDE);
  return { transform: `translateX(${way * pitch}px)`, opacity: 1 };
}

function prefersStillness(): boolean {
  return (
    document.body.classList.contains("vscode-reduce-motion") ||
    window.matchMedia("(prefers-reduced-motion: reduce)").matches
  );
}
