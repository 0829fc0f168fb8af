import type { Fix } from "../../src/fixes/fix";
import type { StrategyResult } from "../../src/strategies/comparison";
import { formatNumber } from "../common/format";
import { applyFix } from "../fixes/fix-offer";
import { fixFor, type Inspection } from "../state";
import { ModelBadge, StrategyIcon } from "./strategy-marks";
import { Visits } from "./visits";

interface Props {
  readonly inspection: Inspection;
  readonly strategy: StrategyResult;
  readonly onOpen: () => void;
}

export function StrategyRow({ inspection, strategy, onOpen }: Props) {
  const { id, title, notApplicable, result, moves } = strategy;
  if (notApplicable !== null) {
    return (
      <tr>
        <th scope="row">
          <StrategyIcon strategy={strategy} />
          <span>
            {title} <ModelBadge strategy={strategy} />
          </span>
        </th>
        <td colSpan={4} class="not-applicable fine muted">
          Does not apply. {notApplicable}
        </td>
      </tr>
    );
  }

  const fix = fixFor(inspection, id);
  return (
    <tr class="can-open" onClick={onOpen}>
      <th scope="row">
        <StrategyIcon strategy={strategy} />
        <button id={`strategy-${id}`} class="link">
          {title} <ModelBadge strategy={strategy} />
        </button>
      </th>
      <td data-label="Visits">
        <Visits strategy={strategy} />
      </td>
      <td data-label="Leaves">
        <code class="clipped" title={result}>
          {strategy.labels.result}
        </code>
      </td>
      <td data-label="Moves">{formatNumber(moves)}</td>
      <td class="strategy-notes">
        <Notes strategy={strategy} />
        {fix && <ApplyButton fix={fix} inspection={inspection} />}
      </td>
    </tr>
  );
}

function Notes({ strategy }: { strategy: StrategyResult }) {
  const { metIn, needs, error, keepsOrder, showsHalfFinished } = strategy;
  return (
    <span class="fine muted">
      {metIn} · {keepsOrder ? "order kept here" : <em class="problem-text">order lost</em>}
      {showsHalfFinished && (
        <>
          {" · "}
          <em class="problem-text">can be seen half-finished</em>
        </>
      )}
      {needs !== null && <span class="strategy-needs">{needs}</span>}
      {error !== null && (
        <span class="error-text clipped" title={error}>
          throws {error}
        </span>
      )}
    </span>
  );
}

function ApplyButton({ fix, inspection }: { fix: Fix; inspection: Inspection }) {
  const label =
    fix.status !== "verified" ? "Apply unverified" : fix.caution ? "Apply unsafe" : "Apply";
  return (
    <button
      class="button secondary small"
      aria-label={`${label}: ${fix.title}`}
      title={`${fix.title} (${fix.caution ?? fix.evidence})`}
      disabled={inspection.outdated !== null}
      onClick={(event) => {
        event.stopPropagation();
        applyFix(inspection, fix);
      }}
    >
      {label}
    </button>
  );
}
