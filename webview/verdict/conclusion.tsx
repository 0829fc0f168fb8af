import { isSettled, type Report } from "../../src/inspect/report";
import { Icon } from "../common/icon";

/** Each differs in sign and in words as well as in colour. */
const LOOKS = {
  fault: { name: "warning", label: "Problem", tone: "problem" },
  possible: { name: "issue-draft", label: "Possible problem", tone: "problem" },
  clean: { name: "pass", label: "No problem", tone: "clean" },
  inconclusive: { name: "question", label: "Inconclusive", tone: "unknown" },
  error: { name: "error", label: "Error", tone: "error" },
} as const;

const lookOf = ({ verdict }: Report) => (verdict.isError ? "error" : verdict.conclusion);

export function ConclusionIcon({ report }: { report: Report }) {
  if (!isSettled(report)) return <Icon name="loading" label="Working" />;
  return <Icon {...LOOKS[lookOf(report)]} />;
}

/** A screen reader has heard these words from the icon. */
export function ConclusionBadge({ report }: { report: Report }) {
  if (!isSettled(report)) return null;
  const look = lookOf(report);
  return (
    <span class={`badge conclusion is-${look}`} aria-hidden="true">
      {LOOKS[look].label}
    </span>
  );
}
