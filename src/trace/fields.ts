// Reads the fields back out of a preview. Probes send text alone, which is the cheapest thing for
// them to make, and both languages write it in a few fixed forms.
import type { Field } from "./view";

/** `[`, `{`, `Point {`, `Uint8Array [`, `#<Point `, `#<struct Point `, `#<Set: {`. */
const OPENING = /^(?:#<Set: \{|#<(?:struct |data )?[\w:]* |(?:[\p{L}\d_$]+ )?[[{] ?)/u;
const TOKEN = /"(?:\\.|[^"\\])*"?|=>|#<|[[\]{}()>,]/g;
const NAMED = /^("(?:\\.|[^"\\])*"|[^\s"[{#]+?)(?:: | => |=)(.*)$/s;

/** Nothing for a value that has no parts. */
export function fieldsOf(preview: string): Field[] | undefined {
  const opening = OPENING.exec(preview)?.[0];
  if (opening === undefined) return undefined;
  const isList = opening.endsWith("[") || opening.includes("Set");
  const parts = partsOf(preview.slice(opening.length)).filter(
    (part) => !/^(…|\.\.\.|)$/.test(part),
  );
  const fields = parts.map((part, position): Field => {
    const [, name = String(position), value = part] = (!isList && NAMED.exec(part)) || [];
    const inner = fieldsOf(value);
    return { name: name.replace(/^@/, ""), preview: value, ...(inner && { fields: inner }) };
  });
  return fields.length > 0 ? fields : undefined;
}

/** Splits at the commas outside all brackets, up to the bracket that closes the whole. */
function partsOf(text: string): string[] {
  const parts: string[] = [];
  let [depth, start, end] = [0, 0, text.length];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (["[", "{", "(", "#<"].includes(token)) depth++;
    else if ("]})>".includes(token) && --depth < 0) {
      end = index;
      break;
    } else if (token === "," && depth === 0) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
  }
  return [...parts, text.slice(start, end).trim()];
}
