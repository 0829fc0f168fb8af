import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Fix } from "../../src/fixes/fix";
import { withCode } from "../../src/trace/view";
import { classes } from "../common/format";
import { Icon } from "../common/icon";
import { SentenceText } from "../common/sentence";
import { post } from "../host/api";
import type { Inspection } from "../state";

const LINE_CLASSES = { "+": "is-added", "-": "is-removed", " ": "" };

interface Props {
  readonly fix: Fix;
  readonly inspection: Inspection;
  /** Goes at the end of the line of evidence. */
  readonly children?: ComponentChildren;
}

export function FixOffer({ fix, inspection, children }: Props) {
  const [showsPreview, setShowsPreview] = useState(false);
  return (
    <div class="fix" role="group" aria-label={fix.title}>
      <div class="fix-actions">
        <button
          class={fix.isPreferred ? "button" : "button secondary"}
          disabled={inspection.outdated !== null}
          onClick={() => applyFix(inspection, fix)}
        >
          Fix: {fix.title}
        </button>
        <button
          class="button secondary"
          aria-expanded={showsPreview}
          onClick={() => setShowsPreview(!showsPreview)}
        >
          Preview
        </button>
      </div>
      <div class="evidence">
        {fix.status === "verified" ? (
          <Icon name="check" tone="clean" label="Verified" />
        ) : (
          <Icon name="question" tone="problem" label="Not verified" />
        )}
        <span
          class={classes("muted", fix.status === "verified" && !showsPreview && "is-one-line")}
          title={fix.evidence}
        >
          {fix.evidence}
        </span>
        {children}
      </div>
      {fix.caution !== null && (
        <div class="evidence">
          <Icon name="warning" tone="problem" label="Unsafe" />
          <span>
            <SentenceText sentence={withCode(`Unsafe: ${fix.caution}.`)} />
          </span>
        </div>
      )}
      {showsPreview && (
        <pre class="diff" role="group" aria-label="Changed lines" tabIndex={0}>
          {fix.preview.map(({ sign, text }) => (
            <span class={LINE_CLASSES[sign]}>{`${sign} ${text}\n`}</span>
          ))}
        </pre>
      )}
    </div>
  );
}

export function applyFix(inspection: Inspection, fix: Fix): void {
  post({ type: "applyFix", inspection: inspection.id, fix: fix.id });
}
