import "./steps.css";
import { useRef } from "preact/hooks";
import { Legend } from "../cells/legend";
import { classes } from "../common/format";
import { useWidth } from "../common/measure";
import { Steady } from "../common/steady";
import type { Inspection, Move } from "../state";
import { Stage } from "./stage";
import { StepList } from "./step-list";
import { Transport } from "./transport";
import { useHighlight } from "./use-highlight";
import { timelineOf, usePlayer } from "./use-player";
import { useStage, type Track } from "./use-stage";
import { notesOf } from "./variables";

interface Props {
  readonly inspection: Inspection;
  readonly run: number | null;
  readonly step: number | null;
  readonly move: Move;
}

export function StepsView({ inspection: { id, report, outdated }, run, step, move }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const width = useWidth(box);
  const revision = `${report.outcome} ${report.steps}`;
  const track: Track = { trace: { inspection: id }, run, revision };
  const model = useStage(track, step, width);
  const { frame, isStale, scope } = model;
  const player = usePlayer(scope, timelineOf(frame, step), (step) => move({ step }));
  const marked = !isStale && outdated === null ? frame : null;
  useHighlight(id, marked?.place ?? null, marked ? notesOf(marked) : []);

  const breakHere = () => move({ tab: "compare", breakAtStep: player.step, strategy: null });
  return (
    <div ref={box} class={classes("steps", isStale && "is-stale-trace")} aria-busy={isStale}>
      {frame && (
        <>
          <Transport player={player} />
          <Steady scope={`${scope} ${width} ${model.sizing.capacity}`}>
            <Stage key={scope} model={model} frame={frame}>
              {frame.rows[0]?.shape === "list" && (
                <button
                  class="link"
                  title="Compare what each way of iterating leaves behind if the loop breaks here"
                  onClick={breakHere}
                >
                  Break at this step
                </button>
              )}
            </Stage>
            <Legend scope={scope} rows={frame.grid?.rows.map(({ row }) => row) ?? frame.rows} />
          </Steady>
          <StepList
            label="Steps"
            track={track}
            step={player.step}
            stepCount={frame.stepCount}
            width={width}
            onStep={player.goTo}
          />
        </>
      )}
    </div>
  );
}
