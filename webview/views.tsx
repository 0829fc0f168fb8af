import { isSettled } from "../src/inspect/report";
import type { PanelPosition } from "../src/protocol";
import { Tabs } from "./common/tabs";
import { CompareView } from "./compare/compare-view";
import { useComparison } from "./compare/use-comparison";
import { OutputView } from "./output/output-view";
import type { Inspection, Move } from "./state";
import { RunPicker } from "./steps/run-picker";
import { StepsView } from "./steps/steps-view";

interface Props {
  readonly inspection: Inspection;
  readonly run: number | null;
  readonly position: PanelPosition;
  readonly move: Move;
}

export function Views({ inspection, run, position, move }: Props) {
  const { report } = inspection;
  const { tab } = position;
  // Asked for here, so that a look at another tab does not run the strategies again.
  const comparison = useComparison(inspection, run, position);
  if (run === null && report.output === "" && report.outcome === "invalid") return null;

  const tabs = [
    { id: "steps", label: "Steps" },
    { id: "compare", label: "Compare" },
    { id: "output", label: "Output", hasDot: report.output !== "" },
  ] as const;
  const pickRun = (run: number) => move({ run, step: null, strategy: null, breakAtStep: null });

  return (
    <Tabs
      tabs={tabs}
      selected={tab}
      onSelect={(tab) => move({ tab })}
      aside={tab !== "output" && <RunPicker runs={report.runs} run={run} onPick={pickRun} />}
    >
      {tab === "steps" && (run !== null || !isSettled(report)) && (
        <StepsView inspection={inspection} run={run} step={position.step} move={move} />
      )}
      {tab === "compare" && (run !== null || !isSettled(report)) && (
        <CompareView inspection={inspection} answer={comparison} position={position} move={move} />
      )}
      {tab !== "output" && run === null && isSettled(report) && (
        <p class="empty">No loop ran, so there are no steps to show.</p>
      )}
      {tab === "output" && <OutputView report={report} />}
    </Tabs>
  );
}
