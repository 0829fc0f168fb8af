import type { Place } from "../source/file";
import type { Diagnostic } from "../rules/diagnostic";

/** The places that explain a diagnostic: its loop, then each call on the way to the change. */
export function relatedPlacesOf(diagnostic: Diagnostic): { place: Place; text: string }[] {
  const { loop, via, chain = [], collection } = diagnostic;
  const links = chain.map(({ name, place }, k) => ({
    place,
    text: k === chain.length - 1 ? `→ \`${name}\` makes the change` : `→ \`${name}\``,
  }));
  const call = via ? [{ place: via, text: "The call in the loop that leads to the change" }] : [];
  return [
    ...(loop ? [{ place: loop, text: `The loop over \`${collection}\`` }] : []),
    ...(links.length > 0 ? links : call),
  ];
}
