// `check` against ESLint with the two closest rules, on ten times the files, and against a bare parse.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseScript } from "../../src/languages/javascript/syntax/parse";
import { parseRuby } from "../../src/languages/ruby/syntax/parse";
import { checkFile } from "../../src/rules/check";
import { applyEdits } from "../../src/source/file";
import { cachedNeighbours, readSourceFile } from "../../src/node/files";
import { platform } from "../support/platform";

const HOME = resolve(".cache/check-bench");
const PACKAGES = { three: "0.160.0", rxjs: "7.8.1", "@theia/core": "1.60.0" };
const LINTER = ["eslint@10", "eslint-plugin-unicorn@80", "typescript-eslint@8", "typescript@5.9"];
const LINES = 5000;
const FOLDERS = Object.keys(PACKAGES).map((name) => join(HOME, "code", name, "package/src"));

// The plugin calls methods of sets and iterators that Node 20 lacks.
const ESLINT_CONFIG = `
import "core-js/actual/iterator/index.js";
import "core-js/actual/set/union.js";
import unicorn from "eslint-plugin-unicorn";
import typescript from "typescript-eslint";
export default [
  {
    files: ["**/*.{js,ts,tsx}"],
    plugins: { unicorn },
    linterOptions: { noInlineConfig: true },
    rules: {
      "unicorn/no-loop-iterable-mutation": "warn",
      "unicorn/no-array-fill-with-reference-type": "warn",
    },
  },
  { files: ["**/*.{ts,tsx}"], languageOptions: { parser: typescript.parser } },
];`;

const USAGE_REPORTER = `
if (require("node:worker_threads").isMainThread)
  process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));`;

function install() {
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--silent"], { cwd, encoding: "utf8" });
  mkdirSync(HOME, { recursive: true });
  if (!existsSync(join(HOME, "node_modules"))) {
    writeFileSync(join(HOME, "package.json"), "{}");
    npm(HOME, "install", "--ignore-scripts", ...LINTER);
  }
  writeFileSync(join(HOME, "eslint.config.mjs"), ESLINT_CONFIG);
  writeFileSync(join(HOME, "usage.cjs"), USAGE_REPORTER);
  for (const [name, version] of Object.entries(PACKAGES)) {
    const cwd = join(HOME, "code", name);
    if (existsSync(join(cwd, "package/src"))) continue;
    mkdirSync(cwd, { recursive: true });
    execFileSync("tar", ["xzf", npm(cwd, "pack", `${name}@${version}`).trim(), "package/src"], {
      cwd,
    });
  }
}

function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/** What a command takes from start to exit, on all its threads, and the JSON that it prints. */
function timed(script, ...args) {
  const start = performance.now();
  const options = { cwd: HOME, encoding: "utf8", maxBuffer: 1 << 28 };
  const command = ["--require", "./usage.cjs", script, ...args];
  const { stdout, stderr } = spawnSync(process.execPath, command, options);
  if (!stdout) throw new Error(stderr);
  const seconds = (performance.now() - start) / 1000;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { seconds, cpu, megabytes: maxRSS / 1024, report: JSON.parse(stdout) };
}

function timedCheck(...folders) {
  return timed(resolve("dist/cli.js"), "check", "--json", ...folders);
}

function told({ seconds, cpu, megabytes }) {
  return `${seconds.toFixed(1)} s, ${cpu.toFixed(1)} s of processor time, ${megabytes.toFixed(0)} MB`;
}

function ratios(a, b) {
  return `${(a.seconds / b.seconds).toFixed(1)} by the clock, ${(a.cpu / b.cpu).toFixed(1)} in processor time`;
}

function againstEslint(repeats) {
  const runs = Array.from({ length: repeats }, () => ({
    check: timedCheck(...FOLDERS),
    eslint: timed("node_modules/eslint/bin/eslint.js", "--format", "json", ...FOLDERS),
  }));
  const [check, eslint] = ["check", "eslint"].map(
    (tool) => runs.map((run) => run[tool]).sort((a, b) => a.seconds - b.seconds)[repeats >> 1],
  );
  console.log(`check, ${check.report.files} files: ${told(check)}`);
  console.log(`ESLint, ${eslint.report.length} files: ${told(eslint)}`);
  console.log(`ESLint ÷ check: ${ratios(eslint, check)} (target: at least 3)`);
}

/** One project that holds the three packages ten times over. */
function tenfoldProject() {
  const root = join(HOME, "tenfold");
  if (existsSync(join(root, "package.json"))) return root;
  for (let copy = 0; copy < 10; copy++)
    FOLDERS.forEach((folder, at) =>
      cpSync(folder, join(root, `${copy}/${at}`), { recursive: true }),
    );
  writeFileSync(join(root, "package.json"), "{}");
  return root;
}

function onTenTimesTheFiles() {
  const [once, tenfold] = [timedCheck(...FOLDERS), timedCheck(tenfoldProject())];
  console.log(`check, ${once.report.files} files: ${told(once)}`);
  console.log(`check, ${tenfold.report.files} files: ${told(tenfold)}`);
  console.log(`ten times ÷ once: ${ratios(tenfold, once)} (target: at most 12, in 1 GB)`);
}

/** Each file is edited in a project of over 10,000 files. The others are read once, as in the editor. */
async function afterAnEdit() {
  const root = join(tenfoldProject(), "0");
  const paths = readdirSync(root, { recursive: true }).filter((name) => /\.[jt]s$/.test(name));
  const neighboursOf = cachedNeighbours();
  const results = [];
  for (const name of paths.sort().filter((_, at) => at % 8 === 0)) {
    const file = readSourceFile(join(root, name));
    if (file.text.length < 2000 || name.endsWith(".d.ts")) continue;
    results.push(await timedEdits(file, 7, neighboursOf(file.path)));
  }
  const each = results.map(({ check, bare }) => check / bare).sort((a, b) => a - b);
  const at = (share) => each[Math.floor(share * (each.length - 1))].toFixed(1);
  const slowest = Math.max(...results.map(({ check }) => check)).toFixed(0);
  console.log(
    `re-check ÷ parse, ${each.length} files: median ${at(0.5)}, nine in ten under ${at(0.9)}, worst ${at(1)} (target: 3); the slowest takes ${slowest} ms`,
  );
}

/** Code whose paths double with each loop or test. */
async function onPathologicalCode() {
  const repeated = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");
  const nest = (depth) =>
    repeated(depth, (n) => `for (let i${n} = 0; i${n} < a.length; i${n}++) { a.splice(i${n}, 1);`) +
    "}".repeat(depth);
  const texts = {
    "14 nested loops that splice": nest(14),
    "60 nested loops that splice": nest(60),
    "400 tests that splice": `for (const x of a) { ${repeated(400, (n) => `if (x.p${n}) a.shift();`)} }`,
    "a cast nested 26 deep": `x = ${"<T>(".repeat(26)}1${")".repeat(26)}`,
    "200,000 blank lines": "\n".repeat(200_000),
  };
  for (const [label, text] of Object.entries(texts)) {
    const time = await processorTime(() =>
      checkFile({ path: "hard.ts", dialect: "ts", text }, platform.readAsset),
    );
    console.log(`${label}: ${time.toFixed(0)} ms`);
  }
}

/** Whole files from a folder, each in a scope of its own, until there are enough lines. */
function joined(folder, extension, enclose) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(extension));
  let text = "";
  for (let at = 0; text.split("\n").length < LINES; at++) {
    text += enclose(readFileSync(join(folder, names.sort()[at % names.length]), "utf8"), at);
  }
  return text;
}

/** A block may hold neither imports nor exports. */
function blockOf(dialect) {
  return (code) => {
    const edits = parseScript(code, dialect).program.body.flatMap(
      ({ type, start, end, declaration }) =>
        /^(TS)?(Import|Export)/.test(type) && !declaration ? { start, end, text: "" } : [],
    );
    return `{\n${applyEdits(code, edits).replace(/^export (default )?/gm, "")}\n}\n`;
  };
}

/** In milliseconds. A busy machine changes it less than it does the clock's time. */
async function processorTime(action) {
  const start = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

/** The median times of a check and of a bare parse, over some edits of a file. */
async function timedEdits({ path, dialect, text }, edits, readSource) {
  const parse = dialect === "rb" ? parseRuby : (edited) => parseScript(edited, dialect);
  const [checks, parses] = [[], []];
  for (let edit = 1; edit <= edits; edit++) {
    const file = { path, dialect, text: text + "\n".repeat(edit) };
    checks.push(await processorTime(() => checkFile(file, platform.readAsset, readSource)));
    parses.push(await processorTime(() => parse(file.text)));
  }
  return { check: median(checks), bare: median(parses) };
}

async function againstParse(label, dialect, text) {
  const { check, bare } = await timedEdits({ path: "edited", dialect, text }, 60);
  const size = `${text.split("\n").length} lines of ${label}`;
  const times = `check ${check.toFixed(1)} ms, parse ${bare.toFixed(1)} ms`;
  console.log(`${size}: ${times}, ${(check / bare).toFixed(2)} times (target: 2)`);
}

async function onLongFiles() {
  const [three, , theia] = FOLDERS;
  await againstParse(
    "three's animation",
    "js",
    joined(join(three, "animation"), ".js", blockOf("js")),
  );
  await againstParse(
    "three's renderer",
    "js",
    joined(join(three, "renderers/webgl"), ".js", blockOf("js")),
  );
  await againstParse(
    "Theia's shell",
    "ts",
    joined(join(theia, "browser/shell"), ".ts", blockOf("ts")),
  );
  await againstParse(
    "this project's Ruby",
    "rb",
    joined("src", ".rb", (code, at) => `module Part${at}\n${code}\nend\n`),
  );
}

/** `npm run bench check PART` runs one part, and `eslint 1` repeats that comparison only once. */
export default async function benchCheck([only, repeats = 3]) {
  install();
  const parts = {
    eslint: () => againstEslint(Number(repeats)),
    tenfold: onTenTimesTheFiles,
    project: afterAnEdit,
    edits: onLongFiles,
    pathological: onPathologicalCode,
  };
  for (const [name, run] of Object.entries(parts)) if (!only || only === name) await run();
}
