import { fixAll } from "../../src/fixes/fix-all";
import { offerFixes } from "../../src/fixes/offer";
import { programsIn } from "../unit/fixes/programs";
import { context, diagnosticIn, outputOf } from "../unit/fixes/support";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timed(action) {
  const start = performance.now();
  const result = await action();
  return { result, milliseconds: performance.now() - start };
}

/** What `fix --write` makes of one program, judged by what the result prints. */
async function outcomeOf({ file, driver, prints }, { text, applied }) {
  if (text === file.text) return prints === undefined ? "rightly left" : "missed";
  if ((await outputOf(file, text + driver)) !== prints) return "wrong";
  return applied.some(({ fix }) => fix.caution) ? "right, unsafe" : "right";
}

/** How many of the model-labelled programs are fixed, how many rightly, and how long it takes. */
export default async function benchFixes() {
  const rows = {};
  for (const language of ["javascript", "ruby"]) {
    const counts = { right: 0, "right, unsafe": 0, "rightly left": 0, missed: 0, wrong: 0 };
    const [offering, fixing] = [[], []];
    for (const program of programsIn(`${language}.txt`)) {
      const { file } = program;
      const { result, milliseconds } = await timed(() =>
        fixAll(file, context, { unsafe: program.prints !== undefined }),
      );
      fixing.push(milliseconds);
      const outcome = await outcomeOf(program, result);
      counts[outcome]++;
      if (outcome === "missed" || outcome === "wrong") {
        console.log(`${file.path}: ${outcome} (${result.left[0]?.reason ?? "no warning left"})`);
      }
      const diagnostic = await diagnosticIn(file);
      if (!diagnostic) continue;
      offering.push(
        (await timed(() => offerFixes(file, diagnostic, { verify: false }, context))).milliseconds,
      );
    }
    rows[language] = {
      ...counts,
      "median ms, unverified": Number(median(offering).toFixed(1)),
      "median ms, fixed": Math.round(median(fixing)),
    };
  }
  console.table(rows);
  context.inspector.dispose();
}
