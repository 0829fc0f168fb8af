import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../common/format";
import { LINE_HEIGHT, offsetShowing, scrollScale } from "./scroll-scale";

const FEWEST_LINES = 6;
const MOST_LINES = 28;
const PAGE_MARGIN = 20;

/** Scrolls a list of any length, of which only `first` up to `end` need be drawn. */
export function useVirtualScroll(lineCount: number, current: number) {
  const viewport = useRef<HTMLDivElement>(null);
  const viewHeight = Math.min(lineCount, useLinesThatFit(viewport)) * LINE_HEIGHT;
  const { scrollHeight, lastOffset, ratio } = scrollScale(lineCount, viewHeight);
  // The offset is kept here and the scroll bar follows it, because a scaled bar is too coarse to
  // read it from.
  const [wanted, setOffset] = useState(0);
  const offset = clamp(wanted, 0, lastOffset);
  const placed = useRef(0);

  function scrollTo(target: number) {
    const next = clamp(target, 0, lastOffset);
    viewport.current!.scrollTop = next / ratio;
    placed.current = viewport.current!.scrollTop;
    setOffset(next);
  }

  useLayoutEffect(
    () => scrollTo(offsetShowing(current, offset, viewHeight)),
    [current, viewHeight],
  );

  return {
    viewport,
    viewHeight,
    scrollHeight,
    offset,
    first: Math.floor(offset / LINE_HEIGHT),
    end: Math.min(Math.ceil((offset + viewHeight) / LINE_HEIGHT), lineCount),
    onScroll() {
      const { scrollTop } = viewport.current!;
      if (scrollTop === placed.current) return;
      placed.current = scrollTop;
      setOffset(scrollTop * ratio);
    },
    /** Left to the browser, one notch of the wheel would leap over lines of a scaled list. */
    onWheel(event: WheelEvent) {
      if (ratio === 1) return;
      event.preventDefault();
      scrollTo(
        offset + event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT),
      );
    },
  };
}

/** The list takes what is left of the window, so that the page itself need not scroll too. */
function useLinesThatFit(list: RefObject<HTMLElement | null>): number {
  const [lines, setLines] = useState(FEWEST_LINES);
  useLayoutEffect(() => {
    function measure() {
      const top = list.current!.getBoundingClientRect().top + window.scrollY;
      const room = window.innerHeight - top - PAGE_MARGIN;
      setLines(clamp(Math.floor(room / LINE_HEIGHT), FEWEST_LINES, MOST_LINES));
    }
    const observer = new ResizeObserver(measure);
    observer.observe(document.body);
    window.addEventListener("resize", measure);
    measure();
    return () => {
      observer.disconnect();
      window.removeEventListener("resize", measure);
    };
  }, []);
  return lines;
}
