import type { InspectRequest } from "../inspect/report";
import type { TextEdit } from "../source/file";

export interface FixOptions {
  /** False runs nothing and marks every fix unverified. */
  readonly verify: boolean;
  /** The user's inputs for the loop, tried ahead of the others. */
  readonly inputs?: InspectRequest["inputs"];
}

export interface Fix {
  /** Names the kind of fix, the same in both languages: `step-back`, `walk-copy`. */
  readonly id: string;
  readonly title: string;
  readonly edits: readonly TextEdit[];
  /** A fix that fails its re-run is never offered, so it has no status. */
  readonly status: "verified" | "unverified";
  /** "re-ran: visits all 4, leaves []", or why it could not be run. */
  readonly evidence: string;
  /** Set on an unsafe fix: what would change if the code is meant as it stands. */
  readonly caution: string | null;
  /** At most one of a diagnostic's fixes, and only one that is verified and safe. */
  readonly isPreferred: boolean;
  /** The row of the comparison that this fix puts into code, if any. */
  readonly strategy: string | null;
  /** The changed lines, for a preview. */
  readonly preview: readonly { readonly sign: "+" | "-" | " "; readonly text: string }[];
}
