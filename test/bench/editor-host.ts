// Runs in VS Code's extension host, whose event loop is shared with the built-in extensions.
import { createRequire } from "node:module";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { name, publisher } from "../../package.json";
import { closeEverything, diagnosticsOf, onlyDiagnostic, open, replace } from "../editor/support";
import { JAVASCRIPT, RUBY } from "../support/odd-numbers";
import { longestBlockOf } from "./own-blocks";

const LINES = 5000;
const EDITS = 20;
const SETTLE_MS = 5000;

const FILLERS = new Map([
  [
    JAVASCRIPT,
    (n: number) =>
      `function total${n}(items) {\n  let sum = 0;\n  for (const item of items) sum += item.price;\n  return sum;\n}\n`,
  ],
  [
    RUBY,
    (n: number) =>
      `def total${n}(items)\n  sum = 0\n  items.each { |item| sum += item.price }\n  sum\nend\n`,
  ],
]);

function print(what: string, milliseconds: number): void {
  console.log(`  ${what.padEnd(70)} ${milliseconds.toFixed(1).padStart(7)} ms`);
}

function squiggleChanges(document: vscode.TextDocument): Promise<void> {
  const before = diagnosticsOf(document).length;
  return new Promise((resolve) => {
    const watch = vscode.languages.onDidChangeDiagnostics(() => {
      if (diagnosticsOf(document).length === before) return;
      watch.dispose();
      resolve();
    });
  });
}

export async function run(): Promise<void> {
  await sleep(SETTLE_MS);
  const extension = vscode.extensions.getExtension(`${publisher}.${name}`)!;
  await extension.activate();
  // Any open document activates it, so it is already active. Most of that work is this load.
  const load = createRequire(`${extension.extensionPath}/`);
  const bundle = load.resolve("./dist/extension.js");
  delete load.cache[bundle];
  const start = performance.now();
  load(bundle);
  print("loading the extension's bundle", performance.now() - start);

  for (const [sample, filler] of FILLERS) {
    const functions = Array.from({ length: LINES / 5 - 1 }, (_, n) => filler(n));
    const document = await open(`long.${sample.extension}`, functions.join("") + sample.text);
    await onlyDiagnostic(document);
    await sleep(SETTLE_MS);

    const blocks = monitorEventLoopDelay({ resolution: 1 });
    const waits = [];
    const harmless = "numbers.at(0)";
    const editAll = async () => {
      for (let edit = 0; edit < EDITS; edit++) {
        const changed = squiggleChanges(document);
        const editedAt = performance.now();
        if (edit % 2 === 0) await replace(document, sample.change, harmless);
        else await replace(document, harmless, sample.change);
        await changed;
        waits.push(performance.now() - editedAt);
      }
    };
    blocks.enable();
    await editAll();
    blocks.disable();
    const median = waits.sort((a, b) => a - b)[EDITS / 2];
    print(
      `${sample.name}, ${LINES} lines: longest block of the host in ${EDITS} edits`,
      blocks.max / 1e6,
    );
    print(
      `${sample.name}, ${LINES} lines: edit to squiggle, with the 250 ms pause (median)`,
      median,
    );
    print(
      `${sample.name}, ${LINES} lines: longest block by this extension in ${EDITS} more`,
      await longestBlockOf(join(extension.extensionPath, "dist"), editAll),
    );
    await closeEverything();
  }
}
