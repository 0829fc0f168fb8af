// Checks many files on several cores. Each thread reads for itself whatever a file imports, and
// neighbours mostly import each other. So each starts at its own stretch of the sorted list, and
// then goes on through the rest, taking every file that is still free.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { isMainThread, Worker } from "node:worker_threads";
import { changingLoops } from "../analysis/loops/targets";
import type { Input } from "../inspect/plan";
import { cachedNeighbours, readSourceFile } from "../node/files";
import { assetReader } from "../node/platform";
import { analyze } from "../rules/apply";
import { holdsNoCode } from "../rules/check";
import type { Diagnostic } from "../rules/diagnostic";
import { placeOfCode } from "../rules/present";
import { partsOf } from "../source/embedded";
import { type Place, type ReadSource, realText, type SourceFile } from "../source/file";
import { linesOf } from "../source/lines";
import { ParseError } from "../source/parse-error";

/** A thread has to start and warm up, which fewer files than this do not pay for. */
const FILES_PER_THREAD = 200;
const MOST_THREADS = 8;
const MANY_FILES = 2000;

export interface Job {
  readonly files: readonly string[];
  readonly dist: string;
  readonly willRun: boolean;
  /** Holds 1 for each file that a thread has taken. */
  readonly taken: Uint8Array;
  /** Where in the list this thread starts. */
  readonly start: number;
}

export interface FileResult {
  readonly path: string;
  readonly found: readonly Found[];
  /** The loops that may change their collection; listed only where they will be run. */
  readonly changingLoops: readonly Place[];
  /** The lines of the loops on which the analysis ran out of steps. */
  readonly unfinishedLines: readonly number[];
  readonly error?: string;
}

export interface Found {
  readonly diagnostic: Diagnostic;
  /** The line on which its change starts. */
  readonly lineText: string;
  /** Set once its loop has been run; null where no run showed it. */
  readonly witness?: Witness | null;
}

export interface Witness {
  readonly inputs: readonly Pick<Input, "name" | "value" | "origin">[];
  readonly assumes: readonly string[];
  /** What the run showed. */
  readonly message: string;
}

/** Gives one result for each file, in their order. */
export async function checkFiles(
  request: Omit<Job, "taken" | "start">,
  onProgress: (done: number) => void,
): Promise<FileResult[]> {
  const { files } = request;
  const job: Job = {
    ...request,
    taken: new Uint8Array(new SharedArrayBuffer(files.length)),
    start: 0,
  };
  const results = new Map<number, FileResult>();
  const report = (at: number, result: FileResult) => onProgress(results.set(at, result).size);
  const threads = Math.min(
    availableParallelism(),
    MOST_THREADS,
    Math.floor(files.length / FILES_PER_THREAD),
  );
  if (threads === availableParallelism()) optimizeLater();
  if (files.length > MANY_FILES) collectSooner();
  const helpers = Array.from({ length: Math.max(0, threads - 1) }, (_, at) =>
    startHelper({ ...job, start: Math.floor(((at + 1) * files.length) / threads) }, report),
  );
  await Promise.all([takeFiles(job, report), ...helpers]);
  return files.map(
    (path, at) => results.get(at) ?? failure(path, "The thread that checked it ended early."),
  );
}

/**
 * With no core to spare, V8's optimizing compiler takes more from the check than it gives back,
 * unless it is kept to the hottest code. Later versions of V8 lack this flag.
 */
function optimizeLater(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1500000");
}

/** On a machine with much memory, V8 lets each thread's heap grow to four times what is in use. */
function collectSooner(): void {
  setFlagsFromString("--heap-growing-percent=50");
}

function startHelper(job: Job, report: (at: number, result: FileResult) => void): Promise<void> {
  const worker = new Worker(join(job.dist, "check-worker.js"), { workerData: job });
  worker.on("message", ([at, result]: [number, FileResult]) => report(at, result));
  // The other threads take the remaining files, and the one it held is reported.
  worker.on("error", () => {});
  return new Promise((resolve) => worker.on("exit", () => resolve()));
}

export async function takeFiles(
  job: Job,
  report: (at: number, result: FileResult) => void,
): Promise<void> {
  const neighboursOf = cachedNeighbours();
  for (let passed = 0; passed < job.files.length; passed++) {
    const at = (job.start + passed) % job.files.length;
    if (Atomics.exchange(job.taken, at, 1) === 1) continue;
    const path = job.files[at]!;
    report(at, await checkPath(path, job, neighboursOf(path)));
    // Lets in the other threads' results, which the progress counts.
    if (isMainThread) await setImmediate();
  }
}

async function checkPath(path: string, job: Job, readSource: ReadSource): Promise<FileResult> {
  const result = {
    path,
    found: [] as Found[],
    changingLoops: [] as Place[],
    unfinishedLines: [] as number[],
  };
  // Declarations are often generated, and may be over the size limit.
  if (holdsNoCode(path) && existsSync(path)) return result;
  let parts: SourceFile[];
  try {
    parts = partsOf(readSourceFile(path));
  } catch (error) {
    return failure(path, (error as Error).message);
  }
  let error: string | undefined;
  for (const part of parts) {
    try {
      const { program, reported, unfinished } = await analyze(
        part,
        assetReader(job.dist),
        readSource,
      );
      result.found.push(...reported.map(({ diagnostic }) => foundIn(part, diagnostic)));
      result.unfinishedLines.push(...unfinished.map((loop) => placeOfCode(loop).line));
      if (job.willRun) result.changingLoops.push(...changingLoops(program).map(placeOfCode));
    } catch (thrown) {
      error ??=
        thrown instanceof ParseError
          ? `Cannot parse line ${linesOf(part).lineAt(thrown.offset)}: ${thrown.message}.`
          : `The check failed: ${String(thrown)}`;
    }
  }
  return { ...result, error };
}

function failure(path: string, error: string): FileResult {
  return { path, found: [], changingLoops: [], unfinishedLines: [], error };
}

export function foundIn(file: SourceFile, diagnostic: Diagnostic): Found {
  const lines = linesOf(file);
  const { line } = diagnostic.change;
  const lineText = realText(file)
    .slice(lines.startOf(line), lines.startOf(line + 1))
    .trimEnd();
  return { diagnostic, lineText };
}
