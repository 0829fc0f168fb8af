// Both sets of fixtures in one form, and what each feature has to make of a case. A judge gives
// null where all that the case states holds, and otherwise says what is wrong.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { fixAll } from "../../../src/fixes/fix-all";
import { codeAt } from "../../../src/languages/detect";
import { checkFile } from "../../../src/rules/check";
import { partsOf } from "../../../src/source/embedded";
import { realText } from "../../../src/source/file";
import { linesOf } from "../../../src/source/lines";
import { Comparer } from "../../../src/strategies/compare-inspection";
import { isFault } from "../../../src/trace/finding";
import { plainText } from "../../../src/trace/view";
import { inspector } from "../../support/inspect";
import { platform } from "../../support/platform";
import { filesIn, projectOf } from "../../support/project";

const { readAsset } = platform;
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
/** Enough for every fixture, and ends the endless ones soon. */
const limits = { steps: 50_000, seconds: 30 };

/** A program of one file, or with `at` a fragment that has no data. */
function singleFileCases() {
  return readJson("test/fixtures/cases.json").map(({ file, at, ...entry }) => ({
    ...entry,
    name: file,
    files: { [file]: readFileSync(`test/fixtures/${file}`, "utf8") },
    main: at ? undefined : file,
    file,
    caret: at ?? entry.loopLine ?? entry.line,
  }));
}

export function folderCases(folder) {
  return readJson(`${folder}/cases.json`).map(({ loop, ...entry }) => {
    const [file = entry.main, line] = loop?.split(":") ?? [];
    const caret = line && Number(line);
    const files = filesIn(`${folder}/${entry.case}`);
    return { ...entry, name: entry.case, files, file, caret, loopLine: caret, isFolder: true };
  });
}

export const CASES = [...singleFileCases(), ...folderCases("test/fixtures/hard")];

async function inspect(files, path, line, options = {}) {
  const { sourceAt, readSource } = projectOf(files);
  const whole = sourceAt(path);
  const offset = line && linesOf(whole).contentOf(line).start;
  const file = await codeAt(whole, offset, readAsset);
  const request = {
    file,
    selection: line ? { start: offset, end: offset } : null,
    limits,
    ...options,
  };
  return { ...(await inspector.inspect(request, { readSource })), request, readSource };
}

// Ruby 3.4 prints a Hash with spaces around its arrows.
const plain = (output) => output?.trim().replace(/ ?=> ?/g, "=>");
const isFaulty = ({ finds }) => finds.length > 0;

function judgeFindings(entry, { findings, verdict, outcome }) {
  const { finds, tolerates = [], supposes, line, loopLine, elements } = entry;
  if (!isFaulty(entry)) {
    if (supposes && findings.length > 0)
      return verdict.conclusion === "possible" ? null : "stated as fact";
    const wrong = findings.find(({ kind }) => kind !== "quadratic" && !tolerates.includes(kind));
    return wrong ? `false finding: ${wrong.kind}` : outcome === "finished" ? null : outcome;
  }
  const matches = findings.filter(
    (one) => finds.includes(one.kind) || (finds[0] === "any" && isFault(one)),
  );
  if (matches.length === 0) return `${verdict.conclusion}: ${plainText(verdict.headline)}`;
  if (line && !matches.some(({ change, loop }) => change?.line === line || loop?.line === loopLine))
    return "on another line";
  const found = JSON.stringify(matches.flatMap((finding) => finding.elements));
  return elements && found !== JSON.stringify(elements) ? `elements ${found}` : null;
}

export async function diagnosticsOf(files) {
  const { sourceAt, readSource } = projectOf(files);
  const sources = Object.keys(files)
    .filter((path) => !/\.(json|md)$/.test(path))
    .flatMap((path) => sourceAt(path) ?? []);
  const found = [];
  for (const part of sources.flatMap(partsOf))
    found.push(...(await checkFile(part, readAsset, readSource)));
  return found;
}

/** By case: the result of `fix` where it held nothing back, which `fix --unsafe` would only repeat. */
const settled = new Map();

/** The files after `fix`; null where it changes none. */
async function fixed(entry, unsafe) {
  if (settled.has(entry)) return settled.get(entry);
  const files = { ...entry.files };
  const { sourceAt, readSource } = projectOf(files);
  let isSettled = !unsafe;
  for (const path of Object.keys(files).filter((one) => !/\.(json|md)$|Gemfile$/.test(one))) {
    const context = { inspector, readAsset, readSource };
    const { text, left } = await fixAll(sourceAt(path), context, { unsafe });
    if (text !== realText(sourceAt(path))) files[path] = text;
    if (left.some(({ waiting }) => waiting)) isSettled = false;
  }
  const isChanged = Object.keys(files).some((path) => files[path] !== entry.files[path]);
  if (isSettled) settled.set(entry, isChanged ? files : null);
  return isChanged ? files : null;
}

async function judgeFixed({ main, intended, otherData, name }, files) {
  const printed = async (text) =>
    plain((await inspect({ ...files, [main]: text }, main)).report.output);
  const now = intended === undefined ? undefined : await printed(files[main]);
  if (now !== plain(intended)) return `now prints ${JSON.stringify(now)}`;
  if (name.includes("tsc-") && !typeChecks(files[main])) return "no longer compiles";
  if (!otherData) return null;
  const other = await printed(
    otherData.swap.reduce((text, [from, to]) => text.replace(from, to), files[main]),
  );
  return other.includes(otherData.prints) ? null : `on other data prints ${JSON.stringify(other)}`;
}

function typeChecks(text) {
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    types: [],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (path === "main.ts" ? text : readFile(path));
  const program = ts.createProgram(["main.ts"], options, host);
  return program.getSemanticDiagnostics(program.getSourceFile("main.ts")).length === 0;
}

/** For each feature: which cases it takes, and its judge. */
export const FEATURES = {
  run: [
    ({ main }) => main,
    async (entry) => {
      const { report } = await inspect(entry.files, entry.main);
      if (entry.output !== undefined && plain(report.output) !== plain(entry.output))
        return `printed ${JSON.stringify(report.output)}`;
      if (!entry.isFolder && entry.output !== undefined && report.error?.name !== entry.throws)
        return `threw ${report.error?.name}`;
      return judgeFindings(entry, report);
    },
  ],
  caret: [
    ({ caret, search }) => caret && search !== false,
    async (entry) => {
      const { main, file, caret } = entry;
      const files = Object.fromEntries(
        Object.entries(entry.files).filter(([path]) => path === file || path !== main),
      );
      const { report } = await inspect(files, file, caret);
      if (main === file && report.inputs.some(({ origin }) => origin === "generated"))
        return "replaced the file's own data";
      return (
        judgeFindings(entry, report) ??
        (report.steps > 0 || isFaulty(entry) ? null : "took no step")
      );
    },
  ],
  /** As a fix is verified: on generated data, although the file has its own. */
  generated: [
    (entry) => !entry.isFolder && entry.main && entry.caret && isFaulty(entry),
    async ({ files, file, caret, finds }) =>
      judgeFindings({ finds }, (await inspect(files, file, caret, { data: "generated" })).report),
  ],
  check: [
    ({ check }) => check !== false,
    async (entry) => {
      const diagnostics = await diagnosticsOf(entry.files);
      if (!isFaulty(entry))
        return diagnostics.find(({ severity }) => severity === "warning")?.message ?? null;
      const lines = [entry.line, entry.loopLine].filter(Boolean);
      const isAnywhere = lines.length === 0 || entry.finds[0] === "aliased";
      const names = ({ rule, change, loop }) =>
        rule !== "quadratic" &&
        (isAnywhere || lines.includes(change.line) || lines.includes(loop?.line));
      return diagnostics.some(names) ? null : "missed";
    },
  ],
  harm: [
    (entry) => entry.main || !isFaulty(entry),
    async (entry) => {
      const files = await fixed(entry, false);
      return (
        files && (!isFaulty(entry) || entry.leave ? "was rewritten" : judgeFixed(entry, files))
      );
    },
  ],
  fix: [
    ({ intended, leave }) => intended !== undefined && !leave,
    async (entry) => {
      const files = await fixed(entry, true);
      return files ? judgeFixed(entry, files) : "no fix";
    },
  ],
  compare: [
    ({ rows }) => rows,
    async ({ files, main, rows }) => {
      const { request, readSource, ...inspection } = await inspect(files, main);
      const compared = await new Comparer(request, inspection, {
        inspector,
        readAsset,
        readSource,
      }).compare({});
      const row = (id) => compared.comparison?.strategies.find((each) => each.id === id);
      const wrong = Object.entries(rows).filter(
        ([id, result]) =>
          !row(id)?.notApplicable && row(id)?.result !== (result ?? row("as-written")?.result),
      );
      return wrong.map(([id]) => `${id} leaves ${row(id)?.result}`).join("; ") || null;
    },
  ],
};
