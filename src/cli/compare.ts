import { Inspector } from "../inspect/inspector";
import { neighboursOf } from "../node/files";
import { nodePlatform } from "../node/platform";
import { Comparer } from "../strategies/compare-inspection";
import type { Comparison, StrategyResult } from "../strategies/comparison";
import { clip, numeral } from "../trace/narration/words";
import { plainText } from "../trace/view";
import { alignColumns } from "../trace/views/diagram";
import { inspectPath, parseInspectCall } from "./inspect-options";
import { colors, printable, UsageError } from "./terminal";

const WIDEST_COLUMN = 40;

export async function compareCommand(args: string[], dist: string): Promise<number> {
  const call = parseInspectCall(args);
  const [path, ...others] = call.paths as [string, ...string[]];
  if (others.length > 0) throw new UsageError("compare takes one file.");
  const platform = nodePlatform(dist);
  const inspector = new Inspector(platform);
  try {
    const inspection = await inspectPath(inspector, path, call, platform.readAsset);
    const { file, report } = inspection;
    if (!file || report.steps === 0) return fail(path, plainText(report.verdict.headline));
    const context = { inspector, readAsset: platform.readAsset, readSource: neighboursOf(path) };
    const compared = await new Comparer(
      { ...call.request, file, selection: null },
      inspection,
      context,
    ).compare({});
    if (typeof compared === "string") return fail(path, compared);
    const { comparison } = compared;
    const inputs = report.inputs.map(({ name, value, origin }) => ({ name, value, origin }));
    const { loop, collection, strategies } = comparison;
    const json = {
      version: 1,
      file: path,
      loopLine: loop?.line ?? null,
      collection,
      inputs,
      strategies,
    };
    console.log(call.json ? JSON.stringify(json) : draw(path, comparison, report.isRealData));
    return 0;
  } finally {
    inspector.dispose();
  }
}

function fail(path: string, reason: string): number {
  console.error(printable(`${path}: ${reason}`));
  return 2;
}

function draw(
  path: string,
  { collection, loop, strategies }: Comparison,
  isRealData: boolean,
): string {
  const applicable = strategies.filter(({ notApplicable }) => notApplicable === null);
  const [head, ...rows] = alignColumns(
    [["", "Way of iterating", "Visits", "Leaves", "Moves", "Notes"], ...applicable.map(columnsOf)],
    "  ",
  );
  const reasons = strategies.flatMap(({ title, notApplicable }) =>
    notApplicable ? [`-  ${title}: ${printable(notApplicable)}`] : [],
  );
  const needs = applicable.flatMap((row) =>
    row.needs ? [`*  ${row.title}: ${printable(row.needs)}`] : [],
  );
  const title = printable(
    `${path} · ${collection}, line ${loop?.line}${isRealData ? "" : " · on generated inputs"}`,
  );
  return [colors.underline(title), "", colors.dim(head), ...rows, ...needs, ...reasons].join("\n");
}

function columnsOf(row: StrategyResult): string[] {
  const notes = [
    row.error && `raises ${row.error}`,
    !row.keepsOrder && "loses the order",
    row.showsHalfFinished && "the body sees a half-finished array",
  ];
  return [
    row.visitsEachOnce ? "✓" : "✗",
    `${row.title}${row.model ? " (model)" : ""}${row.needs ? " *" : ""}`,
    printable(clip(row.labels.visited.join(", "), WIDEST_COLUMN)),
    printable(clip(row.labels.result, WIDEST_COLUMN)),
    numeral(row.moves),
    printable(notes.filter(Boolean).join("; ")),
  ];
}
