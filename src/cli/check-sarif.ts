import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../package.json";
import type { Place } from "../source/file";
import { FINDING_KINDS } from "../trace/finding";
import { relatedPlacesOf } from "../explain/related";
import type { FileError } from "../node/walk";
import { type CheckReport, witnessLines } from "./check-output";
import { RULE_TEXTS } from "./rule-texts";

/** SARIF 2.1.0, as code-scanning services take it. */
export function asSarif({ found, errors, passedOver }: CheckReport): string {
  const rules = FINDING_KINDS.map((id) => {
    const { summary, cause, remedy } = RULE_TEXTS[id];
    const silence = `To silence one line, put this comment above it: iteration-inspector-disable-next-line ${id}`;
    return {
      id,
      shortDescription: messageOf(summary),
      fullDescription: messageOf(`${summary} ${cause}`),
      help: messageOf(`${cause} ${remedy} ${silence}`),
    };
  });
  const results = found.map(({ diagnostic, witness }) => ({
    ruleId: diagnostic.rule,
    ruleIndex: FINDING_KINDS.indexOf(diagnostic.rule),
    level: diagnostic.severity === "warning" ? "warning" : "note",
    message: messageOf(
      [diagnostic.message, ...(witness ? witnessLines(witness, diagnostic.message) : [])].join(
        "\n",
      ),
    ),
    locations: [locationOf(diagnostic.change)],
    relatedLocations: relatedPlacesOf(diagnostic).map(({ place, text }, k) => ({
      id: k + 1,
      ...locationOf(place),
      message: messageOf(text),
    })),
    properties: witness === undefined ? undefined : { witness: witness && witness.inputs },
  }));
  const notify =
    (level: string) =>
    ({ file, message }: FileError) => ({
      level,
      message: messageOf(message),
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file) } } }],
    });
  // A service discards the results of a run that failed, so a bad file must not fail it.
  const toolExecutionNotifications = [
    ...errors.map(notify("warning")),
    ...passedOver.map(notify("note")),
  ];
  const run = {
    tool: { driver: { name: "Iteration Inspector", version, rules } },
    columnKind: "utf16CodeUnits",
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    results,
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2);
}

/** In SARIF's plain text, brackets would make a link of `grid[y](x)`, and braces a placeholder. */
function messageOf(text: string) {
  return { text: text.replace(/[[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function locationOf({ path, line, column, endLine, endColumn }: Place) {
  const region = { startLine: line, startColumn: column, endLine, endColumn };
  return { physicalLocation: { artifactLocation: { uri: uriOf(path) }, region } };
}

/** Relative where the file is below the working folder, so that a service finds it in its checkout. */
function uriOf(path: string): string {
  const way = relative(process.cwd(), path);
  const parts = way.split(sep);
  const isBelow = way !== "" && !isAbsolute(way) && parts[0] !== "..";
  return isBelow ? parts.map(encodeURIComponent).join("/") : pathToFileURL(path).href;
}
