export interface Limits {
  readonly seconds: number;
  /** Visits and changes. */
  readonly steps: number;
  /** Of the engine's memory. */
  readonly megabytes: number;
  readonly outputCharacters: number;
}

export type LimitName =
  "time" | "steps" | "memory" | "output" | "trace size" | "no progress" | "cancelled";

export const DEFAULT_LIMITS: Limits = {
  seconds: 10,
  steps: 2_000_000,
  megabytes: 512,
  outputCharacters: 1_000_000,
};

export const MAX_FILE_BYTES = 5_000_000;

export class LimitReached extends Error {
  constructor(readonly limit: LimitName) {
    super(`limit reached: ${limit}`);
  }
}
