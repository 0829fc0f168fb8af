import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** The width of an element that is there for the component's whole life; 0 until it is laid out. */
export function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const target = element.current!;
    const measure = () => setWidth(target.clientWidth);
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return width;
}

export function useWindowHeight(): number {
  const [height, setHeight] = useState(window.innerHeight);
  useLayoutEffect(() => {
    const measure = () => setHeight(window.innerHeight);
    window.addEventListener("resize", measure);
    return () => window.removeEventListener("resize", measure);
  }, []);
  return height;
}

/** Folds each render's value into what earlier renders saw, and starts again when `scope` changes. */
export function useAccumulated<Total>(scope: string, add: (total: Total | undefined) => Total) {
  const kept = useRef<{ scope: string; total: Total } | null>(null);
  const total = add(kept.current?.scope === scope ? kept.current.total : undefined);
  kept.current = { scope, total };
  return total;
}
