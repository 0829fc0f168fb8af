export { table, names as words } from "../../../ir/methods";

/** Every identifier in a text, without sigils and suffixes: `@items.any?` gives items and any. */
export function identifiersIn(text: string): string[] {
  return text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
}

/** `@line_items`, `LineItems` and `line_items?` all give "line_items". */
export function snakeCase(name: string): string {
  const last = identifiersIn(name).at(-1) ?? "";
  return last.replace(/([a-z\d])([A-Z])/g, "$1_$2").toLowerCase();
}

export function singularOf(name: string): string {
  return snakeCase(name)
    .replace(/children$/, "child")
    .replace(/people$/, "person")
    .replace(/indices$/, "index")
    .replace(/ies$/, "y")
    .replace(/(ss|x|ch|sh)es$/, "$1")
    .replace(/([^su])s$/, "$1");
}
