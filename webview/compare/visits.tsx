import type { StrategyResult } from "../../src/strategies/comparison";
import { shorten } from "../cells/labels";
import { counted } from "../common/format";

/** The first few of a long run's visits would say less than their number does. */
const MOST_VISITED = 8;
const MOST_SKIPPED = 3;

export function Visits({ strategy }: { strategy: StrategyResult }) {
  const { visitCount } = strategy;
  const { visited, skipped } = strategy.labels;
  const chip = (label: string, className: string) => (
    <span class={className} title={label}>
      {shorten(label)}
    </span>
  );
  const shownSkips = skipped.length > MOST_SKIPPED ? skipped.slice(0, 1) : skipped;
  return (
    <div class="visits">
      {visitCount === 0 || visitCount > MOST_VISITED ? (
        counted(visitCount, "visit")
      ) : (
        <span class="chips">{visited.map((label) => chip(label, "chip"))}</span>
      )}
      {skipped.length > 0 && (
        <span class="chips fine problem-text">
          skips
          {shownSkips.map((label) => chip(label, "chip is-skipped"))}
          {skipped.length > shownSkips.length && "…"}
        </span>
      )}
    </div>
  );
}
