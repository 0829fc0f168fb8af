// Ways to fit a preview into a small box. They only cut text, and know no language's grammar.
const ROOM = 7;
const LONGEST_CHIP = 10;
const OBJECT = /^(?:#<((?:struct |data )?[\w:]+) (.+?)>?|([\w$ ]*)\{(.+?)\}?)$/s;
const FIELD = /^(.+?)(?:: | ?=> ?|=)(.+)$/s;
const TOKEN = /"(?:[^"\\]|\\.)*"?|, |[^]/g;

/** A preview cut to fit a chip. */
export function shorten(preview: string): string {
  return preview === "undefined" ? "undef" : cut(preview, LONGEST_CHIP);
}

export type Labeller = (preview: string) => string;

/**
 * Labels for chips of a few characters. The objects of one collection all start alike, so each
 * goes by the value of one field: the first of those that best tell these previews apart.
 */
export function labellerFor(previews: Iterable<string>): Labeller {
  const labelsByField = new Map<string, Set<string>>();
  for (const preview of new Set(previews)) {
    for (const [name, label] of fieldLabels(preview)) {
      labelsByField.set(name, (labelsByField.get(name) ?? new Set<string>()).add(label));
    }
  }
  const best = [...labelsByField].sort(([, a], [, b]) => b.size - a.size)[0]?.[0] ?? "";

  return (preview) => {
    if (preview.length <= ROOM) return preview;
    if (preview === "undefined") return "undef";
    const labels = fieldLabels(preview);
    const label = labels.get(best) ?? [...labels.values()][0];
    return label === undefined ? cut(preview, ROOM) : `{${label}}`;
  };
}

/** A list of objects as a list of their labels; any other text as it is. */
export function shortList(preview: string, labelOf: Labeller): string {
  const items = splitItems(/^\[(.+)\]$/s.exec(preview)?.[1] ?? "");
  return items.some((item) => OBJECT.test(item)) ? `[${items.map(labelOf).join(", ")}]` : preview;
}

/** An object's preview as its class, if it has one, and then one field a line; else null. */
export function fieldLines(preview: string): string[] | null {
  const parts = OBJECT.exec(preview);
  if (!parts) return null;
  return [...splitItems(parts[1] ?? parts[3]!), ...splitItems(parts[2] ?? parts[4]!)];
}

function fieldLabels(preview: string): Map<string, string> {
  const labels = new Map<string, string>();
  for (const line of fieldLines(preview) ?? []) {
    const [, name, value] = FIELD.exec(line) ?? [];
    if (name && value) labels.set(name, cut(value.replace(/^"|"$/g, ""), ROOM - 1));
  }
  return labels;
}

/** Splits at the commas that lie outside strings and brackets. */
function splitItems(text: string): string[] {
  const items = [""];
  let depth = 0;
  let previous = "";
  for (const [token] of text.matchAll(TOKEN)) {
    if ("{[(<".includes(token)) depth++;
    else if ("}])".includes(token) || (token === ">" && previous !== "=")) depth--;
    if (token === ", " && depth === 0) items.push("");
    else items[items.length - 1] += token;
    previous = token;
  }
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

function cut(text: string, room: number): string {
  const characters = [...text];
  return characters.length <= room ? text : `${characters.slice(0, room - 1).join("")}…`;
}
