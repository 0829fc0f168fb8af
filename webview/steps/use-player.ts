import { useEffect, useState } from "preact/hooks";
import type { Frame } from "../../src/trace/view";
import { clamp } from "../common/format";

const STEP_MILLISECONDS = 1100;

export interface Timeline {
  readonly step: number;
  readonly stepCount: number;
  readonly previousProblem: number | null;
  readonly nextProblem: number | null;
  readonly problemMarks: readonly number[];
}

export interface Player extends Timeline {
  readonly isPlaying: boolean;
  /** Goes to a step and pauses. Null does nothing. */
  readonly goTo: (step: number | null) => void;
  readonly togglePlay: () => void;
}

/** The chosen step takes effect before its frame arrives, so that quick key presses all count. */
export function timelineOf(frame: Frame | null, chosenStep: number | null): Timeline {
  return {
    step: chosenStep ?? frame?.step ?? 0,
    stepCount: frame?.stepCount ?? 0,
    previousProblem: frame?.previousProblem ?? null,
    nextProblem: frame?.nextProblem ?? null,
    problemMarks: frame?.problemMarks ?? [],
  };
}

export function usePlayer(scope: string, timeline: Timeline, onStep: (step: number) => void) {
  const [playingIn, setPlayingIn] = useState<string | null>(null);
  const last = Math.max(timeline.stepCount - 1, 0);
  const step = Math.min(timeline.step, last);
  const isPlaying = playingIn === scope;

  useEffect(() => {
    if (!isPlaying) return;
    if (step === last) return setPlayingIn(null);
    const timer = setTimeout(() => onStep(step + 1), STEP_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isPlaying, step, step === last]);

  const player: Player = {
    ...timeline,
    step,
    isPlaying,
    goTo(target) {
      if (target === null) return;
      setPlayingIn(null);
      onStep(clamp(target, 0, last));
    },
    togglePlay() {
      if (!isPlaying) onStep(step === last ? 0 : step + 1);
      setPlayingIn(isPlaying ? null : scope);
    },
  };
  return player;
}
