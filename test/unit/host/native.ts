import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { format } from "node:util";
import { JSDOM } from "jsdom";
import { GAP_MARK } from "../../../src/trace/events";
import { Entry } from "../../../src/trace/store/log";
import { inspectText } from "../../support/inspect";

/** What Node prints for a file. */
export function runInNode(path) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [path], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}

/** What a script prints in an empty page of jsdom, once that has loaded. */
export async function runInJsdom(text) {
  const { window } = new JSDOM("<!doctype html>", {
    runScripts: "outside-only",
    url: "http://localhost",
  });
  let output = "";
  window.console.log = (...args) => void (output += `${format(...args)}\n`);
  window.require = createRequire(import.meta.url);
  const loaded = new Promise((resolve) => window.addEventListener("load", resolve));
  window.eval(text);
  await loaded;
  window.close();
  return output;
}

/** Runs a whole text as the product does, and also gives the gaps that the run reported. */
export async function runInSandbox(text, options = {}) {
  const { report, trace } = await inspectText(text, { limits: { seconds: 120 }, ...options });
  const { log, values } = trace;
  const calls = Array.from({ length: log.length }, (_, time) =>
    log.entry(time) === Entry.Call ? values.preview(log.item(time), time) : "",
  );
  const gaps = calls
    .filter((call) => call.endsWith(GAP_MARK))
    .map((call) => call.slice(0, -GAP_MARK.length));
  return { ...report, gaps };
}
