// Checks many files on several cores. Parsing is nearly all of the work, and files do not depend
// on each other, so each thread takes the next file from one shared counter until none is left.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { isMainThread, Worker } from "node:worker_threads";
import { neighboursOf, readSourceFile } from "../node/files";
import { assetReader } from "../node/platform";
import { checkFile, holdsNoCode } from "../rules/check";
import type { Diagnostic } from "../rules/diagnostic";
import { partsOf } from "../source/embedded";
import { realText, type SourceFile } from "../source/file";
import { linesOf } from "../source/lines";
import { ParseError } from "../source/parse-error";

/** A thread has to start and warm up, which fewer files than this do not pay for. */
const FILES_PER_THREAD = 200;
const MOST_THREADS = 8;

export interface Job {
  readonly files: readonly string[];
  readonly dist: string;
  /** Holds the number of files that have been taken. */
  readonly taken: Int32Array;
}

export interface FileResult {
  /** Each with the text of the line on which its change starts. */
  readonly found: readonly { readonly diagnostic: Diagnostic; readonly lineText: string }[];
  readonly error?: string;
}

/** Gives one result for each file, in their order. */
export async function checkFiles(
  files: readonly string[],
  dist: string,
  onProgress: (done: number) => void,
): Promise<FileResult[]> {
  const job: Job = { files, dist, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const results = new Map<number, FileResult>();
  const report = (at: number, result: FileResult) => onProgress(results.set(at, result).size);
  const threads = Math.min(
    availableParallelism(),
    MOST_THREADS,
    Math.floor(files.length / FILES_PER_THREAD),
  );
  if (threads === availableParallelism()) optimizeLater();
  const helpers = Array.from({ length: Math.max(0, threads - 1) }, () => startHelper(job, report));
  await Promise.all([takeFiles(job, report), ...helpers]);
  return files.map(
    (_, at) => results.get(at) ?? { found: [], error: "The thread that checked it ended early." },
  );
}

/**
 * With no core to spare, V8's optimizing compiler takes more from the check than it gives back,
 * unless it is kept to the hottest code. Later versions of V8 lack this flag.
 */
function optimizeLater(): void {
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1500000");
}

function startHelper(job: Job, report: (at: number, result: FileResult) => void): Promise<void> {
  const worker = new Worker(join(job.dist, "check-worker.js"), { workerData: job });
  worker.on("message", ([at, result]: [number, FileResult]) => report(at, result));
  // The other threads take the remaining files, and the one it held is reported.
  worker.on("error", () => {});
  return new Promise((resolve) => worker.on("exit", () => resolve()));
}

export async function takeFiles(
  { files, dist, taken }: Job,
  report: (at: number, result: FileResult) => void,
): Promise<void> {
  for (let at; (at = Atomics.add(taken, 0, 1)) < files.length;) {
    report(at, await checkPath(files[at]!, dist));
    // Lets in the other threads' results, which the progress counts.
    if (isMainThread) await setImmediate();
  }
}

async function checkPath(path: string, dist: string): Promise<FileResult> {
  // Declarations are often generated, and may be over the size limit.
  if (holdsNoCode(path) && existsSync(path)) return { found: [] };
  try {
    return await checkOne(readSourceFile(path), dist);
  } catch (error) {
    return { found: [], error: (error as Error).message };
  }
}

async function checkOne(file: SourceFile, dist: string): Promise<FileResult> {
  try {
    const diagnostics: Diagnostic[] = [];
    for (const part of partsOf(file))
      diagnostics.push(...(await checkFile(part, assetReader(dist), neighboursOf(file.path))));
    return {
      found: diagnostics.map((diagnostic) => ({
        diagnostic,
        lineText: lineOf(file, diagnostic.change.line),
      })),
    };
  } catch (error) {
    if (!(error instanceof ParseError))
      return { found: [], error: `The check failed: ${String(error)}` };
    return {
      found: [],
      error: `Cannot parse line ${linesOf(file).lineAt(error.offset)}: ${error.message}.`,
    };
  }
}

function lineOf(file: SourceFile, line: number): string {
  const lines = linesOf(file);
  return realText(file)
    .slice(lines.startOf(line), lines.startOf(line + 1))
    .trimEnd();
}
