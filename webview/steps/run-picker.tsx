import type { RunSummary } from "../../src/trace/view";
import { formatNumber } from "../common/format";
import { usePlaces } from "../common/place-link";

interface Props {
  readonly runs: readonly RunSummary[];
  readonly run: number | null;
  readonly onPick: (run: number) => void;
}

export function RunPicker({ runs, run, onPick }: Props) {
  const { nameOf } = usePlaces();
  if (runs.length < 2) return null;

  function describe({ label, collection, loop, ordinal, runsOfLoop, hasProblem }: RunSummary) {
    const parts = [
      collection,
      loop ? `${label}, ${nameOf(loop)}` : label,
      runsOfLoop > 1 && `run ${formatNumber(ordinal)} of ${formatNumber(runsOfLoop)}`,
    ];
    return `${hasProblem ? "⚠ " : ""}${parts.filter(Boolean).join(" · ")}`;
  }

  const inSourceOrder = runs.toSorted(
    (a, b) => (a.loop?.start ?? 0) - (b.loop?.start ?? 0) || a.run - b.run,
  );
  return (
    <div class="run-picker">
      <label class="muted" for="run-picker">
        Loop
      </label>
      <select id="run-picker" onChange={(event) => onPick(Number(event.currentTarget.value))}>
        {inSourceOrder.map((summary) => (
          <option key={summary.run} value={summary.run} selected={summary.run === run}>
            {describe(summary)}
          </option>
        ))}
      </select>
    </div>
  );
}
