import { parseArgs } from "node:util";
import type { Inspection, Inspector } from "../inspect/inspector";
import type { InspectRequest } from "../inspect/report";
import { invalidReport } from "../inspect/reporting";
import { codeAt } from "../languages/detect";
import { neighboursOf, readSourceFile } from "../node/files";
import type { ReadAsset } from "../platform";
import type { Limits } from "../sandbox/limits";
import { UnreadableFile } from "../source/encoding";
import type { SourceFile, Span } from "../source/file";
import { linesOf } from "../source/lines";
import { UsageError } from "./terminal";

/** What `trace` and `compare` are told. */
export interface InspectCall {
  readonly paths: readonly string[];
  readonly json: boolean;
  /** The JSON is to hold the steps. */
  readonly steps: boolean;
  readonly lines: {
    readonly first: number;
    readonly last: number;
    readonly isCaret: boolean;
  } | null;
  readonly request: Omit<InspectRequest, "file" | "selection">;
}

const LIMIT_FLAGS = {
  "max-seconds": "seconds",
  "max-steps": "steps",
  "max-memory": "megabytes",
  "max-output": "outputCharacters",
} as const;

export function parseInspectCall(args: string[]): InspectCall {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      json: { type: "boolean", default: false },
      steps: { type: "boolean", default: false },
      line: { type: "string" },
      lines: { type: "string" },
      input: { type: "string", multiple: true, default: [] },
      "as-is": { type: "boolean", default: false },
      "max-seconds": { type: "string" },
      "max-steps": { type: "string" },
      "max-memory": { type: "string" },
      "max-output": { type: "string" },
    },
  });
  if (positionals.length === 0) throw new UsageError("Name a file to run.");
  const limits: { -readonly [Name in keyof Limits]?: number } = {};
  for (const [flag, limit] of Object.entries(LIMIT_FLAGS)) {
    const value = values[flag as keyof typeof LIMIT_FLAGS];
    if (value !== undefined) limits[limit] = positiveInteger(value, `--${flag}`);
  }
  const inputs = Object.fromEntries(values.input.map(parseInput));
  return {
    paths: positionals,
    json: values.json,
    steps: values.steps,
    lines: parseLines(values.line, values.lines),
    request: { inputs, limits, data: values["as-is"] ? "as-is" : "best" },
  };
}

export async function inspectPath(
  inspector: Inspector,
  path: string,
  call: InspectCall,
  readAsset?: ReadAsset,
): Promise<Inspection & { file?: SourceFile }> {
  try {
    const whole = readSourceFile(path);
    const { lines } = call;
    const offset =
      lines && lines.first <= linesOf(whole).count
        ? linesOf(whole).startOf(lines.first)
        : undefined;
    const file = readAsset ? await codeAt(whole, offset, readAsset) : whole;
    const request = { ...call.request, file, selection: selectionIn(file, call) };
    return { ...(await inspector.inspect(request, { readSource: neighboursOf(path) })), file };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    return {
      report: invalidReport("UnreadableFile", error.message, null),
      trace: null,
      attempt: null,
    };
  }
}

function selectionIn(file: SourceFile, { lines: wanted }: InspectCall): Span | null {
  if (!wanted) return null;
  const lines = linesOf(file);
  const count = lines.lineAt(Math.max(0, file.text.length - 1));
  if (wanted.last > count)
    throw new UnreadableFile(`There is no line ${wanted.last}: the file has ${count}.`);
  const { start } = lines.contentOf(wanted.first);
  return { start, end: wanted.isCaret ? start : lines.contentOf(wanted.last).end };
}

function parseLines(line: string | undefined, lines: string | undefined): InspectCall["lines"] {
  if (line !== undefined && lines !== undefined)
    throw new UsageError("Give --line or --lines, not both.");
  if (line !== undefined) {
    const first = positiveInteger(line, "--line");
    return { first, last: first, isCaret: true };
  }
  if (lines === undefined) return null;
  const [first, last] = (/^(\d+)-(\d+)$/.exec(lines) ?? []).slice(1).map(Number);
  if (!first || !last || first > last)
    throw new UsageError(`--lines takes a range such as 3-7, not "${lines}".`);
  return { first, last, isCaret: false };
}

function parseInput(input: string): [string, string] {
  const at = input.indexOf("=");
  if (at < 1) throw new UsageError(`--input takes NAME=EXPRESSION, not "${input}".`);
  return [input.slice(0, at).trim(), input.slice(at + 1).trim()];
}

function positiveInteger(text: string, flag: string): number {
  if (!/^[1-9]\d*$/.test(text))
    throw new UsageError(`${flag} takes a whole number from 1, not "${text}".`);
  return Number(text);
}
