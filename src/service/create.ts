import { safeEdits } from "../fixes/fix-all";
import { offerFixes } from "../fixes/offer";
import { silencingEdit, unsilenced } from "../fixes/silence";
import { type Inspection, Inspector } from "../inspect/inspector";
import { markdownOf } from "../inspect/markdown";
import type { Platform } from "../platform";
import { analyze } from "../rules/apply";
import { checkFile } from "../rules/check";
import { explainAt } from "../explain/explain";
import type { SourceFile } from "../source/file";
import { placeOf } from "../source/lines";
import { ParseError } from "../source/parse-error";
import type { Compared } from "../strategies/compare";
import { Comparer } from "../strategies/compare-inspection";
import { DIAGRAM_LEGEND, drawDiagram } from "../trace/views/diagram";
import { Viewer } from "../trace/views/viewer";
import type { Service, TraceRef } from "./service";

const STEPS_IN_A_HOVER = 7;

interface Kept {
  readonly file: SourceFile;
  readonly abort: AbortController;
  latest?: Inspection;
  viewer?: Viewer;
  comparer?: Comparer;
  compared?: Compared;
}

export function createService(platform: Platform): Service {
  const inspector = new Inspector(platform);
  const kept = new Map<number, Kept>();
  const { readAsset } = platform;

  /** A row of the comparison has a trace of its own, with one run. */
  function viewOf({ inspection, strategy }: TraceRef, run: number) {
    const { viewer, compared } = kept.get(inspection) ?? {};
    return strategy ? compared?.views.get(strategy) : viewer && { viewer, run };
  }

  function release(id: number): void {
    kept.get(id)?.abort.abort();
    kept.delete(id);
  }

  return {
    async inspect(id, request, readSource, onProgress) {
      release(id);
      const entry: Kept = { file: request.file, abort: new AbortController() };
      kept.set(id, entry);
      const keep = (inspection: Inspection) => {
        const { trace, report } = (entry.latest = inspection);
        if (entry.viewer?.trace !== trace) entry.viewer = trace ? new Viewer(trace) : undefined;
        return report;
      };
      const { signal } = entry.abort;
      const inspection = await inspector.inspect(request, {
        readSource,
        signal,
        onProgress: (now) => onProgress(keep(now)),
      });
      entry.comparer = new Comparer(request, inspection, { inspector, readAsset, readSource });
      return keep(inspection);
    },
    cancel: (id) => kept.get(id)?.abort.abort(),
    release,
    frame(trace, request) {
      const view = viewOf(trace, request.run);
      return view?.viewer.frame({ ...request, run: view.run }) ?? null;
    },
    stepLines(trace, run, first, count) {
      const view = viewOf(trace, run);
      return view?.viewer.stepLines(view.run, first, count) ?? null;
    },
    diagram(id) {
      const { viewer, latest } = kept.get(id) ?? {};
      const run = latest?.report.mainRun ?? null;
      if (!viewer || run === null) return null;
      return [...drawDiagram(viewer, run, STEPS_IN_A_HOVER), DIAGRAM_LEGEND].join("\n");
    },
    markdown(id, run) {
      const { file, viewer, latest } = kept.get(id) ?? {};
      return file && viewer && latest ? markdownOf(file, latest.report, viewer, run) : null;
    },
    async compare(id, options) {
      const entry = kept.get(id);
      const compared = await entry?.comparer?.compare(options);
      if (!entry || typeof compared !== "object")
        return typeof compared === "string" ? compared : null;
      entry.compared = compared;
      return compared.comparison;
    },
    async check(file, readSource) {
      try {
        return await checkFile(file, readAsset, readSource);
      } catch (error) {
        if (error instanceof ParseError) return null;
        throw error;
      }
    },
    async loops(file) {
      try {
        const { program } = await analyze(file, readAsset);
        return program.main.loops.map((loop) => placeOf(file, loop));
      } catch (error) {
        if (error instanceof ParseError) return [];
        throw error;
      }
    },
    explain: (file, offset, readSource) => explainAt(file, offset, readAsset, readSource),
    fixes: (file, diagnostic, options, readSource) =>
      offerFixes(file, diagnostic, options, { inspector, readAsset, readSource }),
    fixAll: (file, disabled, readSource) =>
      safeEdits(file, { inspector, readAsset, readSource }, disabled),
    silence: (file, diagnostic) => silencingEdit(file, diagnostic, readAsset),
    unsilenced: (file, diagnostics) => unsilenced(file, diagnostics, readAsset),
    dispose() {
      for (const id of kept.keys()) release(id);
      inspector.dispose();
    },
  };
}
