import { type Inspection, Inspector } from "../inspect/inspector";
import type { Report } from "../inspect/report";
import { nodePlatform } from "../node/platform";
import { isFault } from "../trace/finding";
import { clip } from "../trace/narration/words";
import { type Conclusion, plainText } from "../trace/view";
import { DIAGRAM_LEGEND, drawDiagram } from "../trace/views/diagram";
import { listSteps } from "../trace/views/listing";
import { Viewer } from "../trace/views/viewer";
import { inspectPath, parseInspectCall } from "./inspect-options";
import { colors, printable, printableLines } from "./terminal";

const MOST_STEPS_DRAWN = 40;
const MOST_STEPS_LISTED = 1000;
const MOST_RUNS_DRAWN = 3;
const STYLES: Record<Conclusion | "error", (text: string) => string> = {
  fault: (text) => colors.yellow(`! ${text}`),
  possible: (text) => colors.yellow(`~ ${text}`),
  clean: (text) => colors.green(`✓ ${text}`),
  inconclusive: (text) => `? ${text}`,
  error: (text) => colors.red(`✗ ${text}`),
};

export async function traceCommand(args: string[], dist: string): Promise<number> {
  const call = parseInspectCall(args);
  const platform = nodePlatform(dist);
  const inspector = new Inspector(platform);
  let status = 0;
  try {
    for (const path of call.paths) {
      const inspection = await inspectPath(inspector, path, call, platform.readAsset);
      console.log(
        call.json
          ? JSON.stringify({
              ...toJson(path, inspection.report),
              ...(call.steps && { timeline: timelineOf(inspection) }),
            })
          : draw(path, inspection),
      );
      status = Math.max(status, statusOf(inspection.report));
    }
  } finally {
    inspector.dispose();
  }
  return status;
}

/** A run that an error or a limit cut short, with no finding, does not pass for a clean one. */
function statusOf({ findings, outcome, inputs }: Report): number {
  if (inputs.some(({ error }) => error)) return 2;
  if (findings.some(isFault)) return 1;
  return outcome === "finished" ? 0 : 2;
}

function toJson(file: string, report: Report) {
  const { outcome, output, error, limit, steps, inputs, inputsTried, findings, verdict } = report;
  return {
    version: 1,
    file,
    outcome,
    output,
    error: error && {
      name: error.name,
      message: error.message,
      line: error.place?.line ?? null,
      column: error.place?.column ?? null,
    },
    limit,
    steps,
    conclusion: verdict.conclusion,
    verdict: plainText(verdict.headline),
    details: verdict.details.map(plainText),
    inputs: inputs.map(({ name, value, origin, error }) => ({ name, value, origin, error })),
    inputsTried,
    findings: findings.map(({ kind, change, loop, elements, count, message, assumes }) => ({
      kind,
      file: (change ?? loop)?.path ?? file,
      line: (change ?? loop)?.line ?? null,
      loopLine: loop?.line ?? null,
      elements,
      count,
      message,
      assumes,
    })),
  };
}

function timelineOf({ report: { mainRun }, trace }: Inspection) {
  return trace && mainRun !== null ? listSteps(new Viewer(trace), mainRun, MOST_STEPS_LISTED) : [];
}

function draw(path: string, { report, trace }: Inspection): string {
  const { verdict, inputs, output } = report;
  const sections = [
    [
      colors.underline(printable(path)),
      colors.bold(
        STYLES[verdict.isError ? "error" : verdict.conclusion](
          printable(plainText(verdict.headline)),
        ),
      ),
      ...verdict.details.map((detail) => `  ${printable(plainText(detail))}`),
    ],
    inputs.map(({ name, value, origin, error }) => {
      const line = `  ${printable(name)} = ${printable(clip(value, 300))}  ${colors.dim(`(${origin})`)}`;
      return error ? `${line}\n    ${colors.red(printable(error))}` : line;
    }),
    ...(trace ? drawRuns(report, new Viewer(trace)) : []),
    output
      ? [
          colors.dim("  Output"),
          printableLines(output.replaceAll("\r\n", "\n").trimEnd()).replace(/^/gm, "  "),
        ]
      : [],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function drawRuns({ runs, mainRun, findings }: Report, viewer: Viewer): string[][] {
  const shown = new Set([mainRun, ...findings.map(({ run }) => run)]);
  const drawn = runs
    .filter(({ run }) => shown.has(run))
    .slice(0, MOST_RUNS_DRAWN)
    .map(({ run, collection, label, loop, ordinal, runsOfLoop }) => {
      const which = runsOfLoop > 1 ? ` · run ${ordinal} of ${runsOfLoop}` : "";
      const title = printable(
        `${collection && `${collection} · `}${label}, line ${loop?.line}${which}`,
      );
      return [colors.dim(title), ...drawDiagram(viewer, run, MOST_STEPS_DRAWN)].map(
        (line) => `  ${line}`,
      );
    });
  drawn.at(-1)?.push(colors.dim(`  ${DIAGRAM_LEGEND}`));
  return drawn;
}
