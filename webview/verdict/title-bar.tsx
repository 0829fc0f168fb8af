import { isSettled } from "../../src/inspect/report";
import type { Outdated } from "../../src/protocol";
import type { Place } from "../../src/source/file";
import { Icon, IconButton } from "../common/icon";
import { PlaceLink, usePlaces } from "../common/place-link";
import { post } from "../host/api";
import type { Inspection } from "../state";
import { ConclusionBadge } from "./conclusion";

const rerun = () => post({ type: "rerun" });

interface Props {
  readonly inspection: Inspection;
  readonly run: number | null;
  readonly caretLoop: Place | null;
}

/** Notices and offers share this one line, so that typing does not shake the page. */
export function TitleBar({ inspection, run, caretLoop }: Props) {
  const { id, report, outdated, isRerunning } = inspection;
  const { nameOf } = usePlaces();
  return (
    <div class="title-bar">
      {outdated ? <OutdatedNotice {...outdated} /> : <Subject inspection={inspection} />}
      {caretLoop && !outdated?.place && (
        <button class="button small offer" onClick={() => post({ type: "inspectCaretLoop" })}>
          Inspect the loop at {nameOf(caretLoop)}
        </button>
      )}
      {isRerunning && (
        <span class="icon-button">
          <Icon name="loading" label="Running again" />
        </span>
      )}
      {!isRerunning && !outdated && <IconButton icon="refresh" label="Run again" onClick={rerun} />}
      {!isRerunning && outdated && (
        <button class="button small" onClick={rerun}>
          Run again
        </button>
      )}
      <IconButton
        icon="copy"
        label="Copy as Markdown"
        isDisabled={run === null || !isSettled(report)}
        onClick={() => run !== null && post({ type: "copyMarkdown", inspection: id, run })}
      />
    </div>
  );
}

function Subject({ inspection: { fileName, report } }: { inspection: Inspection }) {
  return (
    <>
      <ConclusionBadge report={report} />
      <span class="subject muted">
        {fileName}
        {report.focus && (
          <>
            {" · "}
            <PlaceLink place={report.focus}>{lineRange(report.focus)}</PlaceLink>
          </>
        )}
      </span>
    </>
  );
}

function OutdatedNotice({ reason, place }: Outdated) {
  return (
    <span class="outdated" role="status">
      <Icon name={place ? "error" : "history"} /> <strong>Outdated.</strong>{" "}
      {place ? <PlaceLink place={place}>{reason}</PlaceLink> : reason}
    </span>
  );
}

function lineRange({ line, endLine }: Place): string {
  return line === endLine ? `line ${line}` : `lines ${line}–${endLine}`;
}
