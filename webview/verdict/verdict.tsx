import "./verdict.css";
import { Fragment } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isSettled, type Report } from "../../src/inspect/report";
import type { Chain } from "../../src/protocol";
import { isFault } from "../../src/trace/finding";
import { plainText } from "../../src/trace/view";
import { Disclosure } from "../common/disclosure";
import { classes } from "../common/format";
import { useWidth, useWindowHeight } from "../common/measure";
import { PlaceLink } from "../common/place-link";
import { SentenceText } from "../common/sentence";
import { post } from "../host/api";
import type { Inspection } from "../state";
import { ConclusionIcon } from "./conclusion";
import { detailsThatFit } from "./fold";

const FIXES_HEIGHT = 80;

/** The headline takes two lines at most, and the details what the window can spare. */
export function Verdict({ inspection: { report, chain } }: { inspection: Inspection }) {
  const { conclusion, headline, details } = report.verdict;
  const isBusy = !isSettled(report);
  const [showsAll, setShowsAll] = useState(false);
  const [isCut, setIsCut] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  const width = useWidth(heading);
  const taken = report.findings.some(isFault) ? FIXES_HEIGHT : 0;
  const fitting = detailsThatFit(details, { width, height: useWindowHeight(), taken });
  useLayoutEffect(() => {
    if (!showsAll) setIsCut(heading.current!.scrollHeight > heading.current!.clientHeight + 4);
  }, [headline, width, showsAll]);

  const shown = showsAll ? details : details.slice(0, fitting);
  const toggle = (isCut || fitting < details.length) && (
    <Disclosure isOpen={showsAll} onToggle={setShowsAll}>
      {showsAll ? "Less" : "More"}
    </Disclosure>
  );
  return (
    <section
      class="verdict"
      aria-label="Verdict"
      data-conclusion={conclusion}
      data-outcome={report.outcome}
    >
      <ConclusionIcon report={report} />
      <div class="verdict-text">
        <h1
          ref={heading}
          class={classes(!showsAll && "is-folded")}
          aria-live={isBusy ? "off" : "polite"}
          aria-atomic="true"
        >
          <SentenceText sentence={headline} />
        </h1>
        {shown.slice(0, -1).map((sentence) => (
          <p>
            <SentenceText sentence={sentence} />
          </p>
        ))}
        {(shown.length > 0 || toggle) && (
          <p>
            <SentenceText sentence={shown.at(-1) ?? []} /> {toggle}
          </p>
        )}
        {chain && <ChainOfCalls chain={chain} />}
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

function ChainOfCalls({ chain }: { chain: Chain }) {
  return (
    <p class="muted" role="group" aria-label="Calls that lead to the change">
      {chain.map(({ name, place }, at) => (
        <Fragment key={at}>
          {at > 0 && " → "}
          <PlaceLink place={place}>{name}</PlaceLink>
        </Fragment>
      ))}
    </p>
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
