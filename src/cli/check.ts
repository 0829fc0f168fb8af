import { isAbsolute, relative, sep } from "node:path";
import { parseArgs } from "node:util";
import { findSourceFiles } from "../node/walk";
import type { Place } from "../source/file";
import { counted } from "../trace/narration/words";
import { asJson, asText, type CheckReport } from "./check-output";
import { checkFiles, type FileResult, type Found } from "./check-run";
import { asSarif } from "./check-sarif";
import { Progress } from "./progress";
import { SELECTION_OPTIONS, selectionOf } from "./selection";
import { UsageError } from "./terminal";

/** Gives the exit status: 2 if anything could not be read or parsed, else 1 if there is a warning. */
export async function checkCommand(args: string[], dist: string): Promise<number> {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { json: flag, sarif: flag, run: flag, ...SELECTION_OPTIONS },
  });
  if (positionals.length === 0) throw new UsageError("Name a file or a folder to check.");
  if (values.json && values.sarif) throw new UsageError("Choose one of --json and --sarif.");
  const { exclude, disabled } = selectionOf(values);

  const { files, optional, errors, passedOver } = await findSourceFiles(positionals, { exclude });
  const progress = new Progress(values.run);
  const checked = await checkFiles({ files, dist, willRun: values.run }, (done) =>
    progress.show(`Checked ${done} of ${files.length} files`),
  );
  let results: FileResult[] = checked.map((result) => ({
    ...result,
    found: result.found.filter(({ diagnostic }) => !disabled.has(diagnostic.rule)),
  }));
  if (values.run) {
    const { runLoops } = await import("./check-witness");
    results = await runLoops(results, { dist, disabled }, (done, total) =>
      progress.show(`Ran ${done} of ${total} loops`),
    );
  }
  progress.end();

  for (const { path: file, error: message } of results)
    if (message) (optional.has(file) ? passedOver : errors).push({ file, message });
  for (const { path: file, unfinishedLines } of results)
    if (unfinishedLines.length > 0) passedOver.push({ file, message: gaveUpOn(unfinishedLines) });
  const found = results.flatMap((result) => result.found).map(withShortPaths);
  const report: CheckReport = { files: files.length, found, errors, passedOver };
  const format = values.json ? asJson : values.sarif ? asSarif : asText;
  console.log(format(report));
  if (errors.length > 0) return 2;
  return found.some(({ diagnostic }) => diagnostic.severity === "warning") ? 1 : 0;
}

function gaveUpOn([first, ...others]: readonly number[]): string {
  const more = others.length > 0 ? ` and ${counted(others.length, "later loop")}` : "";
  return `The analysis reached its limit and gave up on the loop on line ${first}${more}. A fault there may be missed.`;
}

/** An import that was resolved from the project's root can lead up and then down the same way. */
function withShortPaths(found: Found): Found {
  const { change, loop, chain } = found.diagnostic;
  const shorten = (place: Place) =>
    place.path === change.path || isAbsolute(place.path)
      ? place
      : { ...place, path: relative(".", place.path).replaceAll(sep, "/") };
  const links = chain?.map((link) => ({ ...link, place: shorten(link.place) }));
  return {
    ...found,
    diagnostic: { ...found.diagnostic, loop: loop && shorten(loop), chain: links },
  };
}
