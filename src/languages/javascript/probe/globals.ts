// A sloppy script of its own, run ahead of the probe. A global `let` is the cheapest thing that
// instrumented code can write to, and it does not show on `globalThis`.
/* eslint-disable @typescript-eslint/no-unused-vars, prefer-const */

/** The tag of the call that is being made. */
let __iiSite = -1;

/** Carries a value a few tokens along an expression, so that nothing is evaluated twice. */
let __iiHeld: unknown;

/** The recorder of the innermost loop that calls back. */
let __iiRounds: { readonly site: number };

/** A write and a `delete` that fail silently, as they do in the user's sloppy code. */
const __iiSloppy = {
  assign(target: Record<PropertyKey, unknown>, key: PropertyKey, value: unknown): void {
    target[key] = value;
  },
  remove(target: Record<PropertyKey, unknown>, key: PropertyKey): boolean {
    return delete target[key];
  },
};
