// QuickJS has no locale data, so `Intl` and its kin ask the host's. Only JSON passes either way.

/** The classes that are offered, each with its methods. */
export const INTL_CLASSES = {
  Collator: ["compare"],
  DateTimeFormat: ["format", "formatToParts", "formatRange", "formatRangeToParts"],
  DisplayNames: ["of"],
  ListFormat: ["format", "formatToParts"],
  NumberFormat: ["format", "formatToParts", "formatRange", "formatRangeToParts"],
  PluralRules: ["select", "selectRange"],
  RelativeTimeFormat: ["format", "formatToParts"],
  Segmenter: ["segment"],
} as const;

/** The methods that depend on a locale, by the global that has them. */
export const LOCALE_METHODS = {
  String: ["localeCompare", "toLocaleLowerCase", "toLocaleUpperCase"],
  Number: ["toLocaleString"],
  BigInt: ["toLocaleString"],
  Date: ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"],
  Intl: ["getCanonicalLocales", "supportedValuesOf"],
} as const;

/** A value that JSON cannot hold, as its type and its text. Any other is `["json", value]`. */
export type Packed = readonly [
  type: "json" | "undefined" | "number" | "bigint" | "date",
  value?: unknown,
];

export type IntlRequest = readonly [
  owner: string,
  method: string,
  /** The constructor's arguments for a class, and the receiver otherwise. */
  subject: readonly Packed[],
  args: readonly Packed[],
];

export interface IntlAnswer {
  readonly value?: unknown;
  readonly error?: readonly [name: string, message: string];
}
