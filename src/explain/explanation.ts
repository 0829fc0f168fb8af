import type { Place } from "../source/file";
import type { Sentence } from "../trace/view";
import type { Diagnostic } from "../rules/diagnostic";

/** What a hover says, as far as the text alone tells it. */
export interface Explanation {
  /** The code that the hover belongs to. */
  readonly place: Place;
  readonly title: Sentence;
  readonly paragraphs: readonly Sentence[];
  readonly loop: Place | null;
  /** Set on a diagnostic: the hover then adds a diagram of a run, and a link to the fixes. */
  readonly diagnostic: Diagnostic | null;
}
