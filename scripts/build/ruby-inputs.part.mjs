import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const PARTS = ["stand_ins", "fakes", "constants", "entry", "suppositions"];
const ACTIVE_SUPPORT = ["objects", "texts", "collections", "times", "gaps"];

/** The code that generated Ruby inputs and stand-ins rest on, joined into one asset. */
export default function buildRubyInputs() {
  const names = [...PARTS, ...ACTIVE_SUPPORT.map((name) => `active_support/${name}`)];
  const texts = names.map((name) => readFileSync(`src/languages/ruby/support/${name}.rb`, "utf8"));
  mkdirSync("dist/assets", { recursive: true });
  writeFileSync("dist/assets/ruby-inputs.rb", texts.join("\n"));
}
