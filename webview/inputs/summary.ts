import type { Input } from "../../src/inspect/plan";
import { counted } from "../common/format";

/** "2 generated inputs, 1 stand-in". What was made up comes first, since it limits the verdict. */
export function summaryOf(inputs: readonly Input[]): string {
  const count = (wanted: Input["origin"]) =>
    inputs.filter(({ origin }) => origin === wanted).length;
  const parts: [number, string][] = [
    [count("generated"), counted(count("generated"), "generated input")],
    [count("stand-in"), counted(count("stand-in"), "stand-in")],
    [count("user"), `${counted(count("user"), "input")} of yours`],
    [count("file"), `${counted(count("file"), "input")} from the file`],
  ];
  return parts.flatMap(([number, words]) => (number > 0 ? [words] : [])).join(", ");
}
