import type { Report } from "../../inspect/report";
import type { Conclusion, Sentence } from "../../trace/view";

const LABELS: Record<Conclusion, string> = {
  fault: "⚠ Problem in a run",
  possible: "◇ Possible problem in a run",
  clean: "✓ No problem in a run",
  inconclusive: "? Inconclusive run",
};
const MOST_REASONS = 2;
const WHY_STILL_MARKED: Sentence = [
  "That holds for this data only. The code is marked because other data may go wrong.",
];

/** What a hover on a squiggle says of a run. */
export function tellRun({ verdict, isRealData }: Pick<Report, "verdict" | "isRealData">) {
  const { conclusion, headline, details } = verdict;
  // A fault agrees with the squiggle. Any other conclusion must say why it does not.
  const reasons = conclusion === "fault" ? [] : details.slice(0, MOST_REASONS);
  return {
    label: `${LABELS[conclusion]}${isRealData ? "" : " on generated inputs"}:`,
    headline,
    reasons: conclusion === "clean" && reasons.length === 0 ? [WHY_STILL_MARKED] : reasons,
  };
}
