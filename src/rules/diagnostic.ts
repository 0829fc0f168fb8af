import type { Place } from "../source/file";
import type { FindingKind } from "../trace/finding";

/** A finding predicted from the text. */
export interface Diagnostic {
  readonly rule: FindingKind;
  readonly severity: "warning" | "information";
  /**
   * Where the squiggle goes: the change, or the expression that aliases. Where the change is in
   * another file, this is `via`, and the last link of `chain` has the change.
   */
  readonly change: Place;
  /** The whole loop; null where none is involved. */
  readonly loop: Place | null;
  /** The call in the loop's body that leads to the change, where that is in another function. */
  readonly via: Place | null;
  /** From the loop to a change in another function: `update`, `destroy`, `World.remove`, `splice`. */
  readonly chain?: readonly { readonly name: string; readonly place: Place }[];
  /** As the loop spells it. */
  readonly collection: string;
  readonly message: string;
}
