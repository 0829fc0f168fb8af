import type { Code } from "../ir/code";
import { type Module, moduleOf } from "../ir/module";
import { functionOf } from "../ir/tree";
import { classAround } from "../project/program";
import type { Place } from "../source/file";
import { placeOf } from "../source/lines";
import { phraseText, type Sentence } from "../trace/view";
import type { Diagnostic } from "./diagnostic";
import type { Prediction } from "./prediction";

export function placeOfCode(code: Code): Place {
  return placeOf(moduleOf(code).file, code);
}

/** A prediction as a diagnostic of the file being checked; nothing if no part of it stands there. */
export function presented(prediction: Prediction, main: Module): Diagnostic | undefined {
  const {
    rule,
    isCertain,
    change,
    loop,
    via,
    frames = [],
    walkingCall,
    collection,
    message,
  } = prediction;
  const calls = frames.flatMap(({ call }) => call ?? []);
  const marked = [change, via, ...calls, walkingCall].find(
    (code) => code && moduleOf(code) === main,
  );
  if (!marked) return undefined;
  const shownLoop = walkingCall && moduleOf(walkingCall) === main ? walkingCall : loop;
  const ownVia = via && moduleOf(via) === main ? via : marked === change ? null : marked;
  return {
    rule,
    severity: isCertain ? "warning" : "information",
    change: placeOfCode(marked),
    loop: shownLoop && placeOfCode(shownLoop),
    via: ownVia && placeOfCode(ownVia),
    ...(via && { chain: chainOf(prediction) }),
    collection,
    message: withBackticks(message),
  };
}

/** Each link is a function, placed at its call that leads on; the last is the change itself. */
function chainOf({ change, via, frames = [] }: Prediction): Diagnostic["chain"] {
  const calls = frames.length > 0 ? frames.flatMap(({ call }) => call ?? []) : [via!];
  const links = [...calls, change].map((code, at) => ({
    name: nameOfFunctionAround(code, at > 0 && moduleOf(code) !== moduleOf(calls[at - 1]!)),
    place: placeOfCode(code),
  }));
  const method = change.kind === "call" ? change.name : change.kind === "loop" ? change.label : "=";
  return [...links, { name: method, place: placeOfCode(change) }];
}

function nameOfFunctionAround(code: Code, withClass: boolean): string {
  const { name, parent } = functionOf(code);
  const cls = withClass && classAround(code);
  const holder = cls && (cls.instances ?? cls).name;
  if (!name) return parent ? "a callback" : "the loop";
  return holder && holder !== name ? `${holder}.${name}` : name;
}

function withBackticks(sentence: Sentence): string {
  return sentence
    .map((phrase) => (typeof phrase === "string" ? phrase : `\`${phraseText(phrase)}\``))
    .join("");
}
