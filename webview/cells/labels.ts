const LONGEST_CHIP = 10;

/** A preview cut to fit a chip. */
export function shorten(preview: string): string {
  if (preview === "undefined") return "undef";
  const characters = [...preview];
  if (characters.length <= LONGEST_CHIP) return preview;
  return `${characters.slice(0, LONGEST_CHIP - 1).join("")}…`;
}
