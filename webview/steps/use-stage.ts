import { useLayoutEffect, useState } from "preact/hooks";
import type { TraceRef } from "../../src/service/service";
import type { Frame, FrameRequest } from "../../src/trace/view";
import type { Paging } from "../cells/row-pager";
import { extendedBy, NO_EXTENT, sizingFor, type Sizing } from "../cells/sizing";
import { askFrame } from "../host/requests";
import { useAnswer } from "../host/use-answer";

/** One run of one trace. */
export interface Track {
  readonly trace: TraceRef;
  /** Null while the inspection has no run yet. */
  readonly run: number | null;
  /** Changes when the same step may look different, as while the run goes on. */
  readonly revision: string;
}

export interface StageModel {
  /** Names the run that the frame is from. */
  readonly scope: string;
  readonly frame: Frame | null;
  /** The frame is from an earlier inspection or run. */
  readonly isStale: boolean;
  readonly sizing: Sizing;
  readonly paging: Paging;
}

export function scopeOf({ trace, run }: Track): string {
  return `${trace.inspection} ${trace.strategy} ${run}`;
}

/**
 * Pulls the frame of a step, with as many cells as `width` pixels hold. How many that is depends
 * on the values, which come with the frame; their extent only grows within a run, so this settles.
 * A null step stands for the first problem.
 */
export function useStage(track: Track, step: number | null, width: number): StageModel {
  const { trace, run, revision } = track;
  const scope = scopeOf(track);
  const [page, setPage] = useState<{ scope: string; step: number | null; slot?: number }>();
  const firstSlot = page?.scope === scope && page.step === step ? page.slot : undefined;

  const [seen, setSeen] = useState({ scope, extent: NO_EXTENT });
  const cells = sizingFor(width, seen.extent).capacity;
  const key = run === null || width === 0 ? null : [revision, step, cells, firstSlot];
  const answer = useAnswer(scope, key, () => {
    const request = { run: run ?? 0, step: step ?? 0, width: cells, firstSlot };
    return step === null ? firstProblem(trace, request) : askFrame(trace, request);
  });

  const frame = answer?.value ?? null;
  const isStale = answer?.isStale ?? false;
  const frameScope = answer?.scope ?? scope;
  const extent = extendedBy(seen.scope === frameScope ? seen.extent : NO_EXTENT, frame?.rows ?? []);
  const sizing = sizingFor(width, extent);
  useLayoutEffect(
    () => setSeen({ scope: frameScope, extent }),
    [frameScope, extent.characters, extent.slots, extent.fieldCharacters],
  );

  const showFrom = (slot: number | undefined) => setPage({ scope, step, slot });
  const paging = { firstSlot, showFrom };
  return { scope: frameScope, frame, isStale, sizing, paging };
}

async function firstProblem(trace: TraceRef, request: FrameRequest): Promise<Frame | null> {
  const first = await askFrame(trace, request);
  if (!first || first.isProblem || first.nextProblem === null) return first;
  return askFrame(trace, { ...request, step: first.nextProblem });
}
