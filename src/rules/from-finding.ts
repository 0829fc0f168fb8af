import { type Finding, isFault } from "../trace/finding";
import type { Diagnostic } from "./diagnostic";

/** What a run showed, in the form of what the rules predict. Null if it has no place to mark. */
export function diagnosticOf({
  kind,
  change,
  loop,
  collection,
  message,
}: Finding): Diagnostic | null {
  const marked = change ?? loop;
  if (!marked) return null;
  const severity = isFault({ kind }) ? "warning" : "information";
  return { rule: kind, severity, change: marked, loop, via: null, collection, message };
}
