import type { Place } from "../source/file";

export const FINDING_KINDS = [
  "endless",
  "raised",
  "stale-index",
  "skipped",
  "revisited",
  "past-end",
  "value-as-index",
  "aliased",
  "skipped-pair",
  "quadratic",
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  readonly kind: FindingKind;
  /** The change, or the expression that aliases. */
  readonly change: Place | null;
  readonly loop: Place | null;
  readonly collection: string;
  /** Previews in the order met, cut after 100. */
  readonly elements: readonly string[];
  readonly count: number;
  readonly message: string;
  /** What the run supposed, a sentence each; empty where nothing was. */
  readonly assumes: readonly string[];
  /** The first run that shows it. */
  readonly run: number;
}

/** `quadratic` and `skipped-pair` are notes; every other kind is a fault. */
export function isFault({ kind }: { kind: FindingKind }): boolean {
  return kind !== "quadratic" && kind !== "skipped-pair";
}
