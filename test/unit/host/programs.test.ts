// Each program runs in its real host and in the sandbox, and must print the same in both.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { neighboursOf, readSourceFile } from "../../../src/node/files";
import { Lines } from "../../../src/source/lines";
import { isFault } from "../../../src/trace/finding";
import { inspector } from "../../support/inspect";
import { runInJsdom, runInNode } from "./native";

const FOLDER = "test/unit/host/programs";
// Inside the checkout, so that Node finds lodash. The product does not look above a package.json.
mkdirSync(".cache", { recursive: true });
const scratch = resolve(mkdtempSync(".cache/host-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/**
 * A heading `//// name skipped` gives the finding expected, or "clean". `//- path` starts another
 * file of the project. The caret is on the line that ends in `// here`, if there is one.
 */
const programs = readdirSync(FOLDER).flatMap((group) =>
  readFileSync(join(FOLDER, group), "utf8")
    .split(/^\/\/\/\/ /m)
    .slice(1)
    .map((section) => {
      const [main, ...others] = section.split(/^\/\/- /m).map((part) => part.split(/\n([^]*)/));
      const [name, expected] = main[0].split(" ");
      return { name, expected, text: main[1], others, isPage: group === "browser.txt" };
    }),
);

function writeProject({ name, text, others }) {
  const main = name.endsWith(".ts") ? "main.ts" : "main.js";
  const manifest = JSON.stringify({ type: /^import /m.test(text) ? "module" : "commonjs" });
  for (const [path, contents] of [[main, text], ["package.json", manifest], ...others]) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), contents);
  }
  return join(scratch, name, main);
}

/** TypeScript is compiled under the project's options, and Node cannot name lodash's exports. */
function compiled(path, text) {
  const config = join(dirname(path), "tsconfig.json");
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, host) ?? {};
  const compilerOptions = {
    target: "es2022",
    ...options,
    module: "commonjs",
    esModuleInterop: true,
  };
  writeFileSync(`${path}.cjs`, ts.transpileModule(text, { compilerOptions }).outputText);
  return `${path}.cjs`;
}

test.each(programs)("$name prints what its host prints, and is $expected", async (program) => {
  const { text, expected, isPage } = program;
  const path = writeProject(program);
  const needsCompiler = path.endsWith(".ts") || text.includes('from "lodash"');
  const native = isPage
    ? await runInJsdom(text)
    : runInNode(needsCompiler ? compiled(path, text) : path);
  const file = readSourceFile(path);
  const inspect = async (selection) =>
    (await inspector.inspect({ file, selection }, { readSource: neighboursOf(path) })).report;

  const whole = await inspect(null);
  expect({ output: whole.output, error: whole.error }).toEqual({ output: native, error: null });

  const line = text.split("\n").findIndex((each) => each.endsWith("// here")) + 1;
  const start = line > 0 ? new Lines(text).contentOf(line).start : undefined;
  const report = start === undefined ? whole : await inspect({ start, end: start });
  expect(report.inputs.filter(({ origin }) => origin !== "file")).toEqual([]);
  expect(report).toMatchObject({ outcome: "finished", isRealData: true });
  expect(report.steps).toBeGreaterThan(0);
  const kinds = report.findings.filter(isFault).map(({ kind }) => kind);
  if (expected === "clean") expect(kinds).toEqual([]);
  else expect(kinds).toContain(expected);
});
