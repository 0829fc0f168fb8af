// What is fixed in bulk: the rules' diagnostics, and the findings of a script's own run.
import type { Code } from "../ir/code";
import { loadRepairer } from "../languages/load";
import { checkFile } from "../rules/check";
import type { Diagnostic } from "../rules/diagnostic";
import { diagnosticOf } from "../rules/from-finding";
import { languageOf, type SourceFile } from "../source/file";
import type { Finding } from "../trace/finding";
import { isAbout } from "./behaviour";
import { callsIn, nodesRunBy } from "./loop/code";
import type { FixContext } from "./offer";
import { programOf } from "./program";
import { unsilenced } from "./silence";
import { TRIAL_LIMITS } from "./trials";

const LARGEST_SCRIPT = 20_000;

/**
 * The diagnostics to try to fix. Those of severity `information` get a fix only if a run shows
 * their fault. Throws `ParseError`.
 */
export async function faultsIn(file: SourceFile, context: FixContext): Promise<Diagnostic[]> {
  const { readAsset, readSource, drivers = [] } = context;
  const predicted = (await checkFile(file, readAsset, readSource)).filter(isWorthFixing);
  const runsItself = await isScript(file, context);
  const findings: Finding[] = [];
  for (const script of [...(runsItself ? [file] : []), ...drivers]) {
    findings.push(...(await findingsOf(script, context)));
  }

  const faults = predicted.filter(({ severity }) => severity === "warning");
  for (const finding of findings) {
    const seen = diagnosticOf(finding);
    if (!seen || pathToFix(finding) !== file.path) continue;
    if (faults.some((each) => isAbout(each, finding))) continue;
    const hint = predicted.find((each) => isAbout(each, finding));
    const change = seen.change.path === file.path ? seen.change : (hint?.change ?? seen.loop!);
    const diagnostic = { ...hint, ...seen, change, via: hint?.via ?? null };
    faults.push(...(await unsilenced(file, [diagnostic], readAsset)));
  }
  const unseen = predicted.filter(
    (each) => each.severity !== "warning" && !findings.some((finding) => isAbout(each, finding)),
  );
  return [...faults, ...unseen].sort((a, b) => a.change.start - b.change.start);
}

/** The other files in which a script's own run shows something to fix. */
export async function filesDrivenBy(script: SourceFile, context: FixContext): Promise<Set<string>> {
  const findings = (await isScript(script, context)) ? await findingsOf(script, context) : [];
  const paths = findings.flatMap((finding) => pathToFix(finding) ?? []);
  return new Set(paths.filter((path) => path !== script.path));
}

/** A loop that is only slow is rewritten on request, one at a time. */
function isWorthFixing({ rule }: Pick<Diagnostic, "rule">): boolean {
  return rule !== "quadratic";
}

/** A shared object is mended where it is stored, and every other fault at its loop. */
function pathToFix({ kind, change, loop }: Finding): string | undefined {
  return (kind === "aliased" ? change : (loop ?? change))?.path;
}

/** What a script's run on its own data shows, in whichever file. */
async function findingsOf(file: SourceFile, context: FixContext): Promise<Finding[]> {
  const request = { file, selection: null, data: "as-is", limits: TRIAL_LIMITS } as const;
  const { report } = await context.inspector.inspect(request, { readSource: context.readSource });
  return report.findings.filter(({ kind }) => isWorthFixing({ rule: kind }));
}

/**
 * Whether a file prints, and runs something as it loads. Running every file of a project would
 * cost much and show nothing, as modules only declare.
 */
async function isScript(file: SourceFile, { readAsset }: FixContext): Promise<boolean> {
  if (file.text.length > LARGEST_SCRIPT) return false;
  const { printers } = await loadRepairer(languageOf(file.dialect), readAsset);
  const root = (await programOf(file, readAsset))?.main.root;
  if (!root) return false;
  const runs = ({ kind }: Code) => kind === "call" || kind === "loop";
  const prints = callsIn(root).some(({ name }) => printers.includes(name));
  return prints && nodesRunBy(root.body).some(runs);
}
