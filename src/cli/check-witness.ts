// `check --run`: runs the loops that the check has picked out, to see their faults happen.
import { unsilenced } from "../fixes/silence";
import { Inspector } from "../inspect/inspector";
import type { Report } from "../inspect/report";
import { cachedNeighbours, readSourceFile } from "../node/files";
import { nodePlatform } from "../node/platform";
import type { Diagnostic } from "../rules/diagnostic";
import { diagnosticOf } from "../rules/from-finding";
import { partAt } from "../source/embedded";
import { overlaps, type Place, type SourceFile } from "../source/file";
import { type Finding, type FindingKind, isFault } from "../trace/finding";
import { type FileResult, type Found, foundIn, type Witness } from "./check-run";

/** Gives each diagnostic its witness, and adds the faults that only a run shows. */
export async function runLoops(
  results: readonly FileResult[],
  { dist, disabled }: { dist: string; disabled: ReadonlySet<FindingKind> },
  onProgress: (done: number, total: number) => void,
): Promise<FileResult[]> {
  const platform = nodePlatform(dist);
  const inspector = new Inspector(platform);
  const neighboursOf = cachedNeighbours();
  const total = results.reduce((sum, result) => sum + placesToRun(result).length, 0);
  let done = 0;

  async function runFile(result: FileResult): Promise<FileResult> {
    const places = placesToRun(result);
    if (places.length === 0) return result;
    const file = readSourceFile(result.path);
    const sightings: Sighting[] = [];
    for (const place of places) {
      const request = { file: partAt(file, place.start), selection: place };
      const { report } = await inspector.inspect(request, { readSource: neighboursOf(file.path) });
      sightings.push(...report.findings.map((finding) => ({ finding, report })));
      onProgress(++done, total);
    }
    const wanted = sightings.filter(({ finding }) => !disabled.has(finding.kind));
    const found = withWitnesses(file, result.found, sightings, wanted);
    const diagnostics = found.map(({ diagnostic }) => diagnostic);
    const heard = await unsilenced(file, diagnostics, platform.readAsset);
    return { ...result, found: found.filter(({ diagnostic }) => heard.includes(diagnostic)) };
  }

  try {
    const witnessed: FileResult[] = [];
    for (const result of results) {
      const failed = (error: unknown) => ({ ...result, error: `The run failed: ${String(error)}` });
      witnessed.push(await runFile(result).catch(failed));
    }
    return witnessed;
  } finally {
    inspector.dispose();
  }
}

interface Sighting {
  readonly finding: Finding;
  readonly report: Report;
}

/** Each loop once. Where the loop is in another file, the call that starts it stands for it. */
function placesToRun({ found, changingLoops }: FileResult): Place[] {
  const marked = found.map(({ diagnostic: { loop, change } }) =>
    loop?.path === change.path ? loop : change,
  );
  return [...new Map([...marked, ...changingLoops].map((place) => [place.start, place])).values()];
}

function withWitnesses(
  file: SourceFile,
  predicted: readonly Found[],
  sightings: readonly Sighting[],
  reportable: readonly Sighting[],
): Found[] {
  const found = predicted.map((each): Found => {
    const sighting = sightings.find(({ finding }) => shows(finding, each.diagnostic));
    return { ...each, witness: sighting ? witnessOf(sighting) : null };
  });
  for (const sighting of reportable) {
    const { finding, report } = sighting;
    if (!isFault(finding) || found.some(({ diagnostic }) => shows(finding, diagnostic))) continue;
    // A change in another file is marked on its loop.
    const change = [finding.change, finding.loop].find((place) => place?.path === file.path);
    const seen = change && diagnosticOf({ ...finding, change });
    if (!seen) continue;
    const severity = report.verdict.conclusion === "fault" ? "warning" : "information";
    found.push({ ...foundIn(file, { ...seen, severity }), witness: witnessOf(sighting) });
  }
  return found.sort((a, b) => a.diagnostic.change.start - b.diagnostic.change.start);
}

/** One change can show as several faults: `skipped` on one input and `past-end` on another. */
function shows(finding: Finding, { rule, change, chain, loop }: Diagnostic): boolean {
  if (finding.kind !== rule && !(isFault(finding) && isFault({ kind: rule }))) return false;
  const isAt = (a: Place | null, b: Place) => a?.path === b.path && overlaps(a, b);
  if (isAt(finding.change, chain?.at(-1)?.place ?? change)) return true;
  const isSameLoop = loop !== null && isAt(finding.loop, loop) && finding.loop?.line === loop.line;
  return isSameLoop && (finding.change === null || chain !== undefined || finding.kind === rule);
}

function witnessOf({ finding, report }: Sighting): Witness {
  const inputs = report.inputs.map(({ name, value, origin }) => ({ name, value, origin }));
  return { inputs, assumes: finding.assumes, message: finding.message };
}
