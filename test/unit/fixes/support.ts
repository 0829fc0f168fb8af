import { offerFixes } from "../../../src/fixes/offer";
import { checkFile } from "../../../src/rules/check";
import { diagnosticOf } from "../../../src/rules/from-finding";
import { applyEdits } from "../../../src/source/file";
import { inspector } from "../../support/inspect";
import { platform } from "../../support/platform";

export const context = {
  inspector,
  readAsset: platform.readAsset,
  readSource: async () => undefined,
};

/** The first diagnostic of the rules, or else the first finding of a run. */
export async function diagnosticIn(file) {
  const [predicted] = await checkFile(file, platform.readAsset);
  if (predicted) return predicted;
  const { report } = await inspector.inspect({ file, selection: null, limits: { steps: 5000 } });
  return report.findings[0] && diagnosticOf(report.findings[0]);
}

/** The fixes of a file's first fault, each with the text that it leaves. */
export async function fixesOf(file, options = { verify: false }) {
  const diagnostic = await diagnosticIn(file);
  const fixes = diagnostic ? await offerFixes(file, diagnostic, options, context) : [];
  return fixes.map((fix) => ({ ...fix, text: applyEdits(file.text, fix.edits) }));
}

export async function outputOf(file, text) {
  const request = { file: { ...file, text }, selection: null, limits: { steps: 20_000 } };
  const { report } = await inspector.inspect({ ...request, data: "as-is" });
  return report.outcome === "finished"
    ? report.output
    : JSON.stringify(report.error ?? report.limit);
}
