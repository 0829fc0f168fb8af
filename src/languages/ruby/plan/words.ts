export { table, names as words } from "../../../ir/methods";

/** Every identifier in a text, without sigils and suffixes: `@items.any?` gives items and any. */
export function identifiersIn(text: string): string[] {
  return text.match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
}
