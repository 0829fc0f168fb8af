import { type Datum } from "../datum";
import { kindOfConstant } from "../infer/types";
import { type Value } from "../value";

export function scalar(value: unknown): Datum | undefined {
  if (value === null) return { form: "scalar", kind: "undefined", value };
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean")
    return undefined;
  const type = typeof value === "string" && /^:\w/.test(value) ? "symbol" : undefined;
  return { form: "scalar", kind: kindOfConstant({ is: "constant", value, type })!, value };
}

/** What a stand-in is called in the steps. */
export function nameOf({ step, name, parent }: Value): string {
  return step === "root" || step === "field"
    ? name.replace(/(?!^)#.*/, "")
    : step === "result"
      ? `${nameOf(parent!)}()`
      : "element";
}
