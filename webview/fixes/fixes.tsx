import "./fixes.css";
import { useState } from "preact/hooks";
import { isSettled } from "../../src/inspect/report";
import { isFault } from "../../src/trace/finding";
import { Disclosure } from "../common/disclosure";
import { Icon } from "../common/icon";
import type { Inspection } from "../state";
import { FixOffer } from "./fix-offer";

/** The best fix is at hand; the others are one click away. */
export function Fixes({ inspection }: { inspection: Inspection }) {
  const [showsAll, setShowsAll] = useState(false);
  const { fixes, report, outdated } = inspection;
  if (fixes === null) {
    // Reserves room for the fixes, so the controls below do not move when they arrive.
    const areDue = isSettled(report) && outdated === null && report.findings.some(isFault);
    return areDue ? (
      <p class="fixes-due muted">
        <Icon name="loading" /> Trying fixes on a copy of the code…
      </p>
    ) : null;
  }

  const [best, ...others] = fixes.toSorted((a, b) => Number(b.isPreferred) - Number(a.isPreferred));
  if (!best) return null;
  return (
    <section class="fixes" aria-label="Fixes">
      <FixOffer key={best.id} fix={best} inspection={inspection}>
        {others.length > 0 && (
          <Disclosure isOpen={showsAll} onToggle={setShowsAll}>
            {others.length === 1 ? "1 other fix" : `${others.length} other fixes`}
          </Disclosure>
        )}
      </FixOffer>
      {showsAll && others.map((fix) => <FixOffer key={fix.id} fix={fix} inspection={inspection} />)}
    </section>
  );
}
