import { parseArgs } from "node:util";
import { type BulkOptions, fixAll, type FixedFile } from "../fixes/fix-all";
import type { FixContext } from "../fixes/offer";
import { filesDrivenBy } from "../fixes/warnings";
import { Inspector } from "../inspect/inspector";
import { neighboursOf, readSourceFile, type SavedFile } from "../node/files";
import { nodePlatform } from "../node/platform";
import { findSourceFiles } from "../node/walk";
import { joinPath } from "../project/paths";
import type { Diagnostic } from "../rules/diagnostic";
import { UnreadableFile } from "../source/encoding";
import type { SourceFile } from "../source/file";
import { linesOf } from "../source/lines";
import { ParseError } from "../source/parse-error";
import { counted } from "../trace/narration/words";
import { diffOf, whyUnpatchable } from "./fix-diff";
import { replaceText, UnwritableFile } from "./fix-write";
import { SELECTION_OPTIONS, selectionOf } from "./selection";
import { printable, UsageError } from "./terminal";

const OPTIONS = {
  write: { type: "boolean", default: false },
  unsafe: { type: "boolean", default: false },
  ...SELECTION_OPTIONS,
} as const;

interface Total {
  applied: number;
  /** Unsafe fixes that were held back. */
  waiting: number;
  left: number;
  /** Fixes for files that could not be written. */
  unwritten: number;
  /** Files that could not be read or parsed. */
  unread: number;
}

/** Standard output holds nothing but the diff; the account of what was done goes to standard error. */
export async function fixCommand(args: string[], dist: string): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (positionals.length === 0) throw new UsageError("Name the files or folders to fix.");
  const { exclude, disabled } = selectionOf(values);
  const options: BulkOptions = { unsafe: values.unsafe, disabled };
  const { files, optional, errors, passedOver } = await findSourceFiles(positionals, { exclude });
  for (const { file, message } of [...errors, ...passedOver]) tell(`${file}: ${message}`);

  const platform = nodePlatform(dist);
  const inspector = new Inspector(platform);
  const contextOf = (path: string): FixContext => {
    return { inspector, readAsset: platform.readAsset, readSource: neighboursOf(path) };
  };
  const total: Total = { applied: 0, waiting: 0, left: 0, unwritten: 0, unread: errors.length };
  try {
    const drivers = files.length > 1 ? await findDrivers(files, contextOf) : undefined;
    for (const path of files) {
      let file: SavedFile | undefined;
      try {
        file = readSourceFile(path);
        const context = { ...contextOf(path), drivers: drivers?.get(joinPath(".", file.path)) };
        await deliver(file, await fixAll(file, context, options), values.write, total);
      } catch (error) {
        tell(failureOf(path, file, error));
        if (!optional.has(path)) total.unread++;
      }
    }
  } finally {
    inspector.dispose();
  }
  tell(summaryOf(files.length, total, values.write));
  return total.unread + total.unwritten > 0 ? 2 : 0;
}

/** For each file, the scripts whose own run shows a fault in it. */
async function findDrivers(paths: readonly string[], contextOf: (path: string) => FixContext) {
  const drivers = new Map<string, SourceFile[]>();
  for (const path of paths) {
    try {
      const script = readSourceFile(path);
      for (const driven of await filesDrivenBy(script, contextOf(path))) {
        const key = joinPath(".", driven);
        drivers.set(key, [...(drivers.get(key) ?? []), script]);
      }
    } catch {
      // Whatever is wrong with the file is told when its own turn comes.
    }
  }
  return drivers;
}

async function deliver(file: SavedFile, fixed: FixedFile, writes: boolean, total: Total) {
  const { text, applied, left } = fixed;
  const about = ({ change, rule }: Diagnostic) => `${file.path}:${change.line}: ${rule}`;
  if (applied.length > 0 && !(await putOut(file, text, writes))) total.unwritten += applied.length;
  else {
    total.applied += applied.length;
    for (const { diagnostic, fix } of applied) {
      const caution = fix.caution ? `; unsafe: ${fix.caution}` : "";
      tell(`${about(diagnostic)}: ${fix.title} (${fix.evidence}${caution})`);
    }
  }
  for (const { diagnostic, reason, waiting } of left) {
    const outcome = waiting ? `"${waiting.title}" is unsafe` : "left alone";
    tell(`${about(diagnostic)}: ${outcome} (${reason})`);
    total[waiting ? "waiting" : "left"]++;
  }
}

/** False where the file could not be written. */
async function putOut(file: SavedFile, text: string, writes: boolean): Promise<boolean> {
  if (!writes) {
    process.stdout.write(diffOf(file, text, process.stdout.isTTY));
    const reason = whyUnpatchable(file);
    if (reason) tell(`${file.path}: No diff applies to a file ${reason}; use --write.`);
    return true;
  }
  try {
    const { otherNames } = await replaceText(file, text);
    if (otherNames > 0)
      tell(
        `${file.path}: It was a hard link. The old text stays under ${counted(otherNames, "other name")}.`,
      );
    return true;
  } catch (error) {
    if (!(error instanceof UnwritableFile)) throw error;
    tell(`${file.path}: ${error.message}`);
    return false;
  }
}

function failureOf(path: string, file: SavedFile | undefined, error: unknown): string {
  if (error instanceof ParseError && file) {
    return `${path}:${linesOf(file).lineAt(error.offset)}: Cannot parse the file: ${error.message}`;
  }
  if (error instanceof UnreadableFile) return `${path}: ${error.message}`;
  // One file's surprise must not cost the others their fixes.
  return `${path}: Cannot fix the file: ${String(error)}`;
}

function summaryOf(files: number, total: Total, writes: boolean): string {
  const { applied, waiting, left, unwritten, unread } = total;
  if (applied + waiting + left + unwritten + unread === 0) {
    return `Nothing to fix in ${counted(files, "file")}.`;
  }
  const fixes = (count: number, kind = "") => `${count} ${kind}${count === 1 ? "fix" : "fixes"}`;
  const parts = [
    writes
      ? `Fixed ${counted(applied, "fault")}`
      : `${counted(applied, "fault")} can be fixed${applied > 0 ? " with --write" : ""}`,
    unwritten > 0 && `${fixes(unwritten)} could not be written`,
    waiting > 0 && `${fixes(waiting, "unsafe ")} ${waiting === 1 ? "waits" : "wait"} for --unsafe`,
    left > 0 && `${counted(left, "warning")} left for you`,
    unread > 0 && `${counted(unread, "file")} could not be checked`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}

function tell(line: string): void {
  console.error(printable(line));
}
