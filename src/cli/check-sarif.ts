import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../package.json";
import type { Place } from "../source/file";
import { FINDING_KINDS, type FindingKind } from "../trace/finding";
import type { CheckReport } from "./check-output";

const SUMMARIES: Readonly<Record<FindingKind | "skipped-pair", string>> = {
  endless: "The loop keeps feeding the collection that it walks.",
  raised: "A key is added to a Hash or Set while it is walked.",
  "stale-index": "An index taken before a shift is used after it.",
  skipped: "A change makes the loop pass over an element.",
  "skipped-pair": "After removing its neighbour, an element is not compared with the next one.",
  revisited: "A change makes the loop visit an element again.",
  "past-end": "The collection shrinks and the loop's bound does not.",
  "value-as-index": "The loop's element is used as an index into the same array.",
  aliased: "One mutable object fills several slots and is changed.",
  quadratic: "Single removals or insertions move far more elements than one pass would.",
};

/** SARIF 2.1.0, as code-scanning services take it. */
export function asSarif({ found, errors }: CheckReport): string {
  const rules = FINDING_KINDS.map((id) => ({ id, shortDescription: { text: SUMMARIES[id] } }));
  const results = found.map(({ diagnostic: { rule, severity, message, change, loop, via } }) => ({
    ruleId: rule,
    ruleIndex: FINDING_KINDS.indexOf(rule),
    level: severity === "warning" ? "warning" : "note",
    message: messageOf(message),
    locations: [locationOf(change)],
    relatedLocations: [
      ...(loop ? [{ id: 1, ...locationOf(loop), message: { text: "The loop" } }] : []),
      ...(via
        ? [{ id: 2, ...locationOf(via), message: { text: "The call that leads here" } }]
        : []),
    ],
  }));
  const toolExecutionNotifications = errors.map(({ file, message }) => ({
    level: "error",
    message: messageOf(message),
    locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(file) } } }],
  }));
  const run = {
    tool: { driver: { name: "Iteration Inspector", version, rules } },
    columnKind: "utf16CodeUnits",
    invocations: [{ executionSuccessful: errors.length === 0, toolExecutionNotifications }],
    results,
  };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return JSON.stringify({ $schema, version: "2.1.0", runs: [run] }, null, 2);
}

/** In SARIF's plain text, brackets would make a link of `grid[y](x)`. */
function messageOf(text: string) {
  return { text: text.replace(/[[\]]/g, "\\$&") };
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
