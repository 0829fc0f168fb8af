// The words for a run that shows no fault and yet does not clear the loop.
import type { Target } from "../analysis/loops/targets";
import type { Code } from "../ir/code";
import { quote } from "../rules/prediction";
import { placeOfCode } from "../rules/present";
import type { Place } from "../source/file";
import { type Phrase, type Sentence, type Verdict, withCode } from "../trace/view";
import type { Doubts } from "./coverage";
import type { Report } from "./report";

const MOST_INPUTS_ASKED = 3;

type Facts = Pick<Report, "inputs" | "isRealData" | "focus">;

/** Nothing where the tick is earned. */
export function inconclusiveBy(
  doubts: Doubts,
  gaps: readonly string[],
  report: Facts,
): Verdict | undefined {
  const { unreached, untriedReentry, opaqueCall, diagnostic } = doubts;
  const at = (code: Code): Sentence => [
    { code: quote(code) },
    " on ",
    linkTo(placeOfCode(code), report),
  ];
  const inconclusive = (headline: Sentence, ...details: Sentence[]): Verdict => ({
    conclusion: "inconclusive",
    headline,
    details,
  });
  if (gaps.length > 0) {
    return inconclusive(
      ["The run used ", { code: gaps[0]! }, ", which the sandbox's model lacks"],
      [
        "The real one may behave otherwise, so this run proves nothing. Give an input that takes its place.",
      ],
    );
  }
  const isGuessed = !report.isRealData;
  if (unreached && (isGuessed || diagnostic?.severity === "warning")) {
    const [fact, aim] = shortfallOf(unreached, doubts.hasRun);
    return inconclusive(
      ["Not tested: ", ...at(unreached.change.code), ` ${fact}`],
      ["Give ", ...choiceOf(report), ` a value for which it ${aim}.`],
    );
  }
  if (diagnostic?.severity === "warning") {
    return inconclusive(
      [
        "No run showed the fault that the warning on ",
        linkTo(diagnostic.change, report),
        " predicts",
      ],
      withCode(diagnostic.message),
      ["It may take other data. Give ", ...choiceOf(report), " another value."],
    );
  }
  if (untriedReentry && isGuessed) {
    return inconclusive(
      ["Not tested: a callback that reaches ", ...at(untriedReentry)],
      ["Give ", ...choiceOf(report), " a value in which the first callback makes that change."],
    );
  }
  if (
    opaqueCall &&
    report.inputs.some(({ origin }) => origin === "stand-in" || origin === "generated")
  ) {
    return inconclusive(
      ["Not tested: whether ", ...at(opaqueCall), " changes the collection"],
      [
        "Its code is not at hand, and what took its place changes nothing. Give an input that does what the real one does.",
      ],
    );
  }
  return undefined;
}

function shortfallOf({ isCertain }: Target, hasRun: boolean): [fact: string, aim: string] {
  if (!hasRun) return ["never ran", "runs before the last round"];
  return isCertain
    ? ["ran only in the last round", "runs earlier"]
    : ["may change the walked collection, and did not here", "does"];
}

/** What a tick does not cover: other data, and a squiggle that stays on the loop. */
export function caveatsOf({ unreached, diagnostic }: Doubts, report: Facts): Sentence[] {
  const caveats: Sentence[] = [];
  if (unreached) {
    const link = linkTo(placeOfCode(unreached.change.code), report);
    caveats.push([
      "This holds for this data only: the change on ",
      link,
      " never ran with elements still ahead.",
    ]);
  }
  if (diagnostic) {
    const link = linkTo(diagnostic.change, report);
    caveats.push([
      "The note on ",
      link,
      " is about a case that did not arise here: ",
      ...withCode(diagnostic.message),
    ]);
  }
  return caveats;
}

function linkTo(place: Place, { focus }: Facts): Phrase {
  const isElsewhere = focus && focus.path !== place.path;
  return {
    link: isElsewhere ? `${place.path.split("/").at(-1)}:${place.line}` : `line ${place.line}`,
    place,
  };
}

/** The inputs that are worth editing, the generated ones first. */
export function choiceOf({ inputs }: Pick<Report, "inputs">): Sentence {
  const guessed = inputs.filter(({ origin }) => origin === "generated");
  const names = (guessed.length > 0 ? guessed : inputs).slice(0, MOST_INPUTS_ASKED);
  return names.length === 0
    ? ["the loop's data"]
    : names.flatMap(({ name }, k) => [k === 0 ? "" : " or ", { code: name }]);
}
