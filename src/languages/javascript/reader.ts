import type { Reader } from "../../project/reader";
import { lowerScript } from "./lower";
import { resolveScript } from "./resolve";

/** `class Name`, `name(…) {`, `name = function` and `name: function`. */
const DEFINITION =
  /\bclass\s+([\w$]+)|(?<![\w$])([\w$]+)\s*(?:\([^()]{0,200}\)\s*(?::[^{};=]{0,80})?\{|[=:]\s*(?:async\s+)?function\b)/g;

export const scriptReader: Reader = {
  lower: lowerScript,
  resolve: resolveScript,
  fileNamesFor: (name) => [
    name,
    name.charAt(0).toLowerCase() + name.slice(1),
    name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "-").toLowerCase(),
  ],
  definedNames: (text) => [...text.matchAll(DEFINITION)].map(([, cls, method]) => (cls ?? method)!),
};
