// All that passes between the engine and the code inside it. Neither side is a global.

export interface Host {
  /** Takes the text as JSON, since a bare string would end at its first NUL. */
  print(json: string): void;
  /** The first `count` doubles of `tokens`, and the texts that they refer to as a JSON array. */
  send(tokens: ArrayBuffer, count: number, texts: string): void;
  /** A promise's state, with its value or reason; nothing for any other object. */
  promiseState(value: object): ["pending" | "fulfilled" | "rejected", unknown?] | undefined;
  /** The text of a library that ships with the product; empty if there is none of that name. */
  readLibrary(name: string): string;
  /** Takes an `IntlRequest` and gives an `IntlAnswer`, both as JSON. */
  intl(request: string): string;
  /** The run ends as finished at the next interrupt. */
  exit(): void;
}

export interface Guest {
  installProbe(): void;
  /** The support code has run, and the program is about to. */
  begin(): void;
  /** Gives a script `module` and `exports`. */
  provideCommonJs(): void;
  /** Runs the callbacks of `process.nextTick`; false if there was none. */
  runTicks(): boolean;
  /** Runs the earliest timer; false if none is left. */
  runTimer(): boolean;
  /** Throws the reason of the first rejection that nothing has handled. */
  throwUnhandled(isLastTurn: boolean): void;
  /** `[name, message, stack, line of the throw if known]` as JSON. */
  describeError(error: unknown): string;
  /** Sends the events that are left. */
  end(): void;
}

/**
 * Events travel as doubles, which the engine writes and the host reads far faster than JSON. An
 * integer is itself and NaN is null. Any other token is a number plus one of these fractions.
 */
export const Fraction = {
  /** Indexes the texts. */
  Text: 0.25,
  /** An object's number. */
  Object: 0.5,
  /** Indexes the texts, for a string value that the host is left to quote. */
  String: 0.75,
} as const;

/** Tokens that stand for a whole `Visit`. They hold only within a batch. */
export const Shorthand = {
  /** Followed by run, slot and stride. */
  Visit: -0.25,
  /** The run of the last visit goes on by its stride. */
  NextVisit: -0.5,
} as const;
