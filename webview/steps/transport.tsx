import "./transport.css";
import { classes, formatNumber } from "../common/format";
import { Icon, IconButton } from "../common/icon";
import { useKeys } from "./use-keys";
import type { Player } from "./use-player";

const MOST_DIAMONDS = 12;
/** The scrubber of a longer run gets a line to itself. */
const SHORT_RUN = 100;

interface Props {
  readonly player: Player;
  /** The first step at which two compared loops differ. */
  readonly parting?: number | null;
}

export function Transport({ player, parting = null }: Props) {
  useKeys(player);
  const { step, stepCount, isPlaying, problemMarks } = player;
  const last = stepCount - 1;
  const jump = (icon: string, label: string, shortcut: string, to: number | null) => (
    <IconButton
      icon={icon}
      label={label}
      shortcut={shortcut}
      isDisabled={to === null || to === step}
      onClick={() => player.goTo(to)}
    />
  );
  const at = (step: number) => `${(100 * step) / Math.max(last, 1)}%`;

  return (
    <div
      class={classes("transport", stepCount > SHORT_RUN && "is-long")}
      role="group"
      aria-label="Playback"
    >
      <span class="transport-group">
        {jump("debug-reverse-continue", "First step", "Home", 0)}
        {jump("chevron-left", "Previous step", "←", Math.max(step - 1, 0))}
        <IconButton
          icon={isPlaying ? "debug-pause" : "play"}
          label={isPlaying ? "Pause" : "Play"}
          shortcut="Space"
          onClick={player.togglePlay}
        />
        {jump("chevron-right", "Next step", "→", Math.min(step + 1, last))}
        {jump("debug-continue", "Last step", "End", last)}
      </span>
      <span class={classes("scrubber", problemMarks.length > MOST_DIAMONDS && "is-crowded")}>
        <span class="scrubber-track" aria-hidden="true">
          <span class="scrubber-fill" style={{ width: at(step) }} />
          {problemMarks.map((mark) => (
            <span class="scrubber-problem" style={{ left: at(mark) }} />
          ))}
          {parting !== null && <span class="scrubber-parting" style={{ left: at(parting) }} />}
        </span>
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={`${formatNumber(step + 1)} of ${formatNumber(stepCount)}`}
          min={1}
          max={stepCount}
          value={step + 1}
          onInput={(event) => player.goTo(event.currentTarget.valueAsNumber - 1)}
        />
      </span>
      <span
        class="step-count muted"
        style={{ minWidth: `${formatNumber(stepCount).length * 2 + 1}ch` }}
      >
        {formatNumber(step + 1)} / {formatNumber(stepCount)}
      </span>
      {problemMarks.length > 0 && (
        <span class="transport-group problem-jumps">
          {jump("arrow-left", "Previous problem", "P", player.previousProblem)}
          <button
            class="link with-icon"
            title="Next problem (N)"
            aria-disabled={player.nextProblem === null}
            onClick={() => player.goTo(player.nextProblem)}
          >
            Next problem <Icon name="arrow-right" />
          </button>
        </span>
      )}
    </div>
  );
}
