import "./step-list.css";
import { useId } from "preact/hooks";
import { classes, formatNumber } from "../common/format";
import { usePlaces } from "../common/place-link";
import { askStepLines } from "../host/requests";
import { useAnswer } from "../host/use-answer";
import { LINE_HEIGHT } from "./scroll-scale";
import { StepLineContent, StepListHeader } from "./step-line";
import { useColumns } from "./use-columns";
import { scopeOf, type Track } from "./use-stage";
import { useVirtualScroll } from "./use-virtual-scroll";

/** Lines are fetched four blocks at a time, so a short scroll finds them at hand. */
const BLOCK = 16;

interface Props {
  readonly label: string;
  readonly track: Track;
  readonly step: number;
  readonly stepCount: number;
  readonly width: number;
  readonly parting?: number | null;
  readonly onStep: (step: number) => void;
}

export function StepList({ label, track, step, stepCount, width, parting, onStep }: Props) {
  const id = useId();
  const { reveal } = usePlaces();
  const scroll = useVirtualScroll(stepCount, step);
  const { lines, scope } = useLines(track, scroll.first);
  const columns = useColumns(scope, [...lines.values()], width, stepCount);
  const visible = Array.from({ length: scroll.end - scroll.first }, (_, at) => scroll.first + at);

  function revealStep(step: number, focus: boolean) {
    const place = lines.get(step)?.place;
    if (place) reveal(place, focus);
  }

  function drawLine(at: number) {
    const line = lines.get(at);
    return (
      <div
        key={at}
        id={`${id}-${at}`}
        class={classes("step-line", at === parting && "is-parting")}
        style={{ top: `${at * LINE_HEIGHT - scroll.offset}px` }}
        role="option"
        aria-selected={at === step}
        aria-posinset={at + 1}
        aria-setsize={stepCount}
        onClick={() => {
          onStep(at);
          revealStep(at, false);
        }}
        onDblClick={() => revealStep(at, true)}
      >
        <span class="step-number">{formatNumber(at + 1)}</span>
        {line && <StepLineContent line={line} columns={columns} isParting={at === parting} />}
      </div>
    );
  }

  return (
    <div class="step-table">
      <div style={{ ...columns.style, "--line-height": `${LINE_HEIGHT}px` }}>
        <StepListHeader columns={columns} />
        <div
          ref={scroll.viewport}
          class="step-list"
          style={{ height: `${scroll.viewHeight}px` }}
          role="listbox"
          aria-label={label}
          aria-activedescendant={visible.includes(step) ? `${id}-${step}` : undefined}
          tabIndex={0}
          onScroll={scroll.onScroll}
          onWheel={scroll.onWheel}
          onKeyDown={(event) => event.key === "Enter" && revealStep(step, true)}
        >
          <div role="none" style={{ height: `${scroll.scrollHeight}px` }}>
            <div role="none" class="step-window" style={{ height: `${scroll.viewHeight}px` }}>
              {visible.map(drawLine)}
            </div>
          </div>
        </div>
      </div>
    </div>
  );
}

function useLines(track: Track, firstVisible: number) {
  const { trace, run, revision } = track;
  const first = Math.max(0, Math.floor(firstVisible / BLOCK) - 1) * BLOCK;
  const answer = useAnswer(scopeOf(track), run === null ? null : [revision, first], () =>
    askStepLines(trace, run ?? 0, first, 4 * BLOCK),
  );
  return {
    lines: new Map(answer?.value?.map((line) => [line.step, line])),
    scope: answer?.scope ?? "",
  };
}
