import { contains, type Span } from "../../source/file";

/**
 * The innermost loop at the caret, unless that is the inspected one. `inspected` is the inspected
 * code if it lies in the same file.
 */
export function otherLoopAt<Loop extends Span>(
  loops: readonly Loop[],
  caret: number,
  inspected: Span | undefined,
): Loop | undefined {
  const loop = innermostAround(loops, { start: caret, end: caret });
  return inspected && loop === loopMeantBy(loops, inspected) ? undefined : loop;
}

/** A span that holds several loops side by side means none of them in particular. */
function loopMeantBy<Loop extends Span>(loops: readonly Loop[], span: Span): Loop | undefined {
  const inside = loops.filter((loop) => contains(span, loop));
  if (inside.length === 0) return innermostAround(loops, span);
  return inside.find((outer) => inside.every((loop) => contains(outer, loop)));
}

function innermostAround<Loop extends Span>(loops: readonly Loop[], span: Span): Loop | undefined {
  const around = loops.filter((loop) => contains(loop, span));
  return around.sort((a, b) => a.end - a.start - (b.end - b.start))[0];
}
