import "./verdict.css";
import { isSettled, type Report } from "../../src/inspect/report";
import { plainText } from "../../src/trace/view";
import { Icon } from "../common/icon";
import { PlaceLink } from "../common/place-link";
import { SentenceText } from "../common/sentence";
import { post } from "../host/api";

const ICONS = {
  fault: { name: "warning", label: "Problem", tone: "problem" },
  possible: { name: "warning", label: "Possible problem", tone: "problem" },
  clean: { name: "pass", label: "No problem", tone: "clean" },
  inconclusive: { name: "question", label: "Inconclusive", tone: "unknown" },
  error: { name: "error", label: "Error", tone: "error" },
} as const;

export function Verdict({ report }: { report: Report }) {
  const { conclusion, isError, headline, details } = report.verdict;
  const isBusy = !isSettled(report);
  return (
    <section
      class="verdict"
      aria-label="Verdict"
      data-conclusion={conclusion}
      data-outcome={report.outcome}
    >
      {isBusy ? (
        <Icon name="loading" label="Working" />
      ) : (
        <Icon {...ICONS[isError ? "error" : conclusion]} />
      )}
      <div class="verdict-text">
        <h1 aria-live={isBusy ? "off" : "polite"} aria-atomic="true">
          <SentenceText sentence={headline} />
        </h1>
        {details.map((sentence) => (
          <p>
            <SentenceText sentence={sentence} />
          </p>
        ))}
        <UnmentionedError report={report} />
      </div>
      {isBusy && (
        <button class="button secondary" onClick={() => post({ type: "cancel" })}>
          Cancel
        </button>
      )}
    </section>
  );
}

/** An error must show, with its place, also where the verdict is about something else. */
function UnmentionedError({ report: { error, verdict } }: { report: Report }) {
  if (!error) return null;
  const phrases = [verdict.headline, ...verdict.details].flat();
  const isMentioned = plainText(phrases).includes(error.message.slice(0, 40));
  const isLinked = phrases.some((phrase) => typeof phrase === "object" && "link" in phrase);
  if (isMentioned && (isLinked || !error.place)) return null;
  return (
    <p>
      {!isMentioned && <span class="error-text">{`${error.name}: ${error.message} `}</span>}
      {error.place && (
        <PlaceLink place={error.place}>
          Go to line {error.place.line}, column {error.place.column}
        </PlaceLink>
      )}
    </p>
  );
}
