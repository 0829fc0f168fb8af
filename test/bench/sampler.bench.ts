// Inspects a seeded sample of the loops in real libraries, with the caret in each and no data.
// npm run bench sampler [FOLDER…] [--seed=N] [--size=N] [--verbose]
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { createHash } from "node:crypto";
import { neighboursOf, readSourceFile } from "../../src/node/files";
import { dialectOf, languageOf, type SourceFile } from "../../src/source/file";
import { linesOf } from "../../src/source/lines";
import { isFault } from "../../src/trace/finding";
import { inspector } from "../support/inspect";
import { platform } from "../support/platform";
import { indexModule } from "../../src/ir/module";
import { somePart } from "../../src/ir/tree";
import { loadReader } from "../../src/languages/load";

const PACKAGES = ["three@0.160.0", "rxjs@7.8.1", "@theia/core@1.60.0"];
const NOT_SOURCE = /node_modules|\.d\.ts$|\.(spec|test|slow-spec)\./;

interface Loop {
  readonly file: SourceFile;
  readonly caret: number;
}

type Result = "finished" | "ran, then ended early" | "offers inputs" | "offers nothing" | "crashed";

export default async function sample(args: string[]) {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      seed: { type: "string", default: "1" },
      size: { type: "string", default: "200" },
      verbose: { type: "boolean" },
    },
  });
  const folders = positionals.length > 0 ? positionals : PACKAGES.map(fetchSource);
  const loops = (await Promise.all(folders.map(loopsUnder))).flat();
  const picked = shuffled(loops, values.seed).slice(0, Number(values.size));
  const counts = new Map<Result, number>();
  const times: number[] = [];
  let faults = 0;
  for (const loop of picked) {
    const start = process.cpuUsage();
    const { result, detail, findings } = await inspect(loop);
    times.push(process.cpuUsage(start).user / 1000);
    counts.set(result, (counts.get(result) ?? 0) + 1);
    faults += findings.length;
    const place = `${loop.file.path}:${linesOf(loop.file).lineAt(loop.caret)}`;
    for (const { kind, message, assumes } of findings)
      console.log(`${place}: ${kind}: ${assumes.map((one) => `If ${one}: `).join("")}${message}`);
    if (result === "crashed" || (values.verbose && result !== "finished"))
      console.log(`${place}: ${result}: ${detail}`);
  }
  inspector.dispose();
  const ran = (counts.get("finished") ?? 0) + (counts.get("ran, then ended early") ?? 0);
  times.sort((a, b) => a - b);
  const percentile = (share: number) =>
    Math.round(times[Math.floor(share * (times.length - 1))] ?? 0);
  console.log(`${picked.length} of ${loops.length} loops, seed ${values.seed}`);
  console.log(
    `a step or more: ${ran} (${((100 * ran) / picked.length).toFixed(1)}%); findings: ${faults}`,
  );
  console.table(Object.fromEntries(counts));
  console.log(
    `CPU time for a loop: median ${percentile(0.5)} ms, 95th percentile ${percentile(0.95)} ms`,
  );
  if (counts.has("crashed")) process.exitCode = 1;
}

async function inspect({ file, caret }: Loop) {
  try {
    const request = { file, selection: { start: caret, end: caret } };
    const { report } = await inspector.inspect(request, { readSource: neighboursOf(file.path) });
    const { steps, outcome, inputs, error, findings } = report;
    const ran: Result = outcome === "finished" ? "finished" : "ran, then ended early";
    const missed: Result = inputs.length > 0 ? "offers inputs" : "offers nothing";
    const detail = error ? `${error.name}: ${error.message}` : outcome;
    return { result: steps > 0 ? ran : missed, detail, findings: findings.filter(isFault) };
  } catch (error) {
    return { result: "crashed" as Result, detail: (error as Error).stack, findings: [] };
  }
}

async function loopsUnder(folder: string): Promise<Loop[]> {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const loops: Loop[] = [];
  for (const name of names.filter((each) => dialectOf(each) && !NOT_SOURCE.test(each)).sort()) {
    // A folder may be named like a source file, and a file may not parse; neither has loops.
    const file = await Promise.resolve(join(folder, name))
      .then(readSourceFile)
      .catch(() => undefined);
    const carets = file ? await caretsIn(file).catch(() => []) : [];
    loops.push(...carets.map((caret) => ({ file: file!, caret })));
  }
  return loops;
}

/** A caret for each loop over a collection. A counting loop is one if its head reads a length. */
async function caretsIn(file: SourceFile): Promise<number[]> {
  const reader = await loadReader(languageOf(file.dialect), platform.readAsset);
  const isLength = (code) =>
    code.kind === "field" && (code.name === "length" || code.name === "size");
  return indexModule(file, reader.lower(file))
    .loops.filter(
      ({ drive }) =>
        drive.by === "elements" ||
        somePart(drive.by === "count" ? drive.limit : drive.test, isLength),
    )
    .map(({ nameSpan }) => nameSpan.start);
}

/** Ordered by a hash of the seed and the position, which is the same on every machine. */
function shuffled<T>(items: readonly T[], seed: string): T[] {
  return items
    .map((item, at) => ({ item, key: createHash("sha256").update(`${seed} ${at}`).digest("hex") }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ item }) => item);
}

function fetchSource(name: string): string {
  const folder = join(".cache", "sampler", name.replace(/\W+/g, "-"));
  if (!existsSync(join(folder, "package"))) {
    mkdirSync(folder, { recursive: true });
    const options = { cwd: folder, encoding: "utf8", shell: process.platform === "win32" } as const;
    const archive = execFileSync("npm", ["pack", "--silent", name], options).trim();
    execFileSync("tar", ["-xzf", archive, "package/src", "package/package.json"], options);
  }
  return join(folder, "package", "src");
}
