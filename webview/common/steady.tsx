import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** Grows but never shrinks within a scope, so what lies below does not jump from step to step. */
export function Steady({ scope, children }: { scope: string; children: ComponentChildren }) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    box.current!.style.minHeight = "";
  }, [scope]);
  useLayoutEffect(() => {
    // Do not lock in the height while a value is open, so that the box can shrink when it closes.
    if (box.current!.querySelector(".value-detail")) return;
    box.current!.style.minHeight = `${box.current!.offsetHeight}px`;
  });
  return (
    <div class="steady" ref={box}>
      {children}
    </div>
  );
}
