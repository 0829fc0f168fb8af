import { plainText } from "../../src/trace/view";
import { listSteps } from "../../src/trace/views/listing";
import { Viewer } from "../../src/trace/views/viewer";
import { inspectText } from "./inspect";

/** Runs a program on its own data, and gives the steps of one run: by default the first. */
export async function stepsOf(text, dialect = "js", { run = 0, ...request } = {}) {
  const { report, trace } = await inspectText(text, { dialect, data: "as-is", ...request });
  const viewer = new Viewer(trace);
  const steps = listSteps(viewer, run, 2000);
  return {
    report,
    steps,
    headline: plainText(report.verdict.headline),
    texts: steps.map((step) => step.text),
    column: (name) => steps.map(({ variables }) => variables[name]),
    frame: (step) => viewer.frame({ run, step, width: 20 }),
  };
}
