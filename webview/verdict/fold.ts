import { plainText, type Sentence } from "../../src/trace/view";

const CHARACTER_WIDTH = 6.7;
const LINE_HEIGHT = 20;
/** What the rest of the panel needs, from its title down to the step's sentence. */
const HEIGHT_OF_THE_REST = 450;

/**
 * How many of a verdict's details may show before the cells would leave the window. The first is
 * the reason, which always shows. `taken` is the height of the fixes, if there are any.
 */
export function detailsThatFit(
  details: readonly Sentence[],
  room: { width: number; height: number; taken: number },
): number {
  let lines = (room.height - HEIGHT_OF_THE_REST - room.taken) / LINE_HEIGHT;
  const firstLeftOut = details.findIndex((sentence, at) => {
    lines -= Math.ceil((plainText(sentence).length * CHARACTER_WIDTH) / room.width);
    return at > 0 && lines < 0;
  });
  return firstLeftOut < 0 ? details.length : firstLeftOut;
}
