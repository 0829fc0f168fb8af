// Markdown in which users' text can only ever be text: no markup, no link, no way out of a fence.
import type { Place } from "../../source/file";
import type { Phrase, Sentence } from "../../trace/view";

/** Escaping all punctuation also stops bare addresses from turning into links. */
export function escapeText(text: string): string {
  return oneLine(text).replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

export function inlineCode(code: string): string {
  const fence = fenceFor(code, 1);
  return code.trim() === "" ? code : `${fence} ${oneLine(code)} ${fence}`;
}

export function codeBlock(code: string): string {
  const fence = fenceFor(code, 3);
  return `${fence}text\n${code.trimEnd()}\n${fence}`;
}

export function commandLink(label: string, command: string, args: readonly unknown[]): string {
  // VS Code decodes the query twice: as part of the link, then as the command's arguments.
  const query = encodeURIComponent(encodeURIComponent(JSON.stringify(args)));
  const safeQuery = query.replaceAll("(", "%28").replaceAll(")", "%29");
  return `[${escapeText(label)}](command:${command}?${safeQuery})`;
}

/** Gives the Markdown of a link to some code. */
export type PlaceLinker = (label: string, place: Place) => string;

export function sentenceMarkdown(sentence: Sentence, link: PlaceLinker = escapeText): string {
  let markdown = "";
  for (const part of sentence.map((phrase) => phraseMarkdown(phrase, link))) {
    // Two code spans that touch would merge their fences, and what they hold would be markup.
    markdown += markdown.endsWith("`") && part.startsWith("`") ? `\u200b${part}` : part;
  }
  return markdown.trim();
}

function phraseMarkdown(phrase: Phrase, link: PlaceLinker): string {
  if (typeof phrase === "string") return escapeText(phrase);
  if ("link" in phrase) return link(phrase.link, phrase.place);
  return inlineCode("code" in phrase ? phrase.code : phrase.value);
}

function oneLine(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]\s*/g, " ");
}

function fenceFor(code: string, shortest: number): string {
  const runs = code.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}
