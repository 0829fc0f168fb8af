// The warnings that are fixed in bulk: those of the rules, and those that a file's own run shows.
import { checkFile } from "../rules/check";
import type { Diagnostic } from "../rules/diagnostic";
import { diagnosticOf } from "../rules/from-finding";
import { isSilenced } from "../rules/silence";
import type { SourceFile } from "../source/file";
import { isFault } from "../trace/finding";
import { isAbout } from "./behaviour";
import type { FixContext } from "./offer";
import { TRIAL_LIMITS } from "./trials";

const LARGEST_SCRIPT = 20_000;
const PRINTS = /\bconsole\.log\(|^\s*(puts|print|pp?)[ (]/m;
const IMPORTS = /^\s*(import|export|require_relative)\b|\brequire\(["']\./m;

/** Throws `ParseError`. */
export async function warningsIn(file: SourceFile, context: FixContext): Promise<Diagnostic[]> {
  const diagnostics = await checkFile(file, context.readAsset, context.readSource);
  const predicted = diagnostics.filter(({ rule }) => isFault({ kind: rule }));
  const warnings = predicted.filter(({ severity }) => severity === "warning");
  if (warnings.length === predicted.length && !looksLikeScript(file)) return warnings;

  const request = { file, selection: null, data: "as-is", limits: TRIAL_LIMITS } as const;
  const { report } = await context.inspector.inspect(request, { readSource: context.readSource });
  for (const finding of report.findings.filter(isFault)) {
    const seen = diagnosticOf(finding);
    if (seen?.change.path !== file.path || warnings.some((each) => isAbout(each, finding)))
      continue;
    const diagnostic = {
      ...seen,
      via: predicted.find((each) => isAbout(each, finding))?.via ?? null,
    };
    if (!isSilenced(file, diagnostic)) warnings.push(diagnostic);
  }
  return warnings.sort((a, b) => a.change.start - b.change.start);
}

/** Running every file of a project would cost much and show nothing, as modules only declare. */
function looksLikeScript({ text }: SourceFile): boolean {
  return text.length <= LARGEST_SCRIPT && PRINTS.test(text) && !IMPORTS.test(text);
}
