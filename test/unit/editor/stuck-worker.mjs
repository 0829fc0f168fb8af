// A core that never returns from a file whose text is "stuck", and otherwise gives the text back.
import { workerData } from "node:worker_threads";
import { expose } from "comlink";

function answer({ text }) {
  while (text === "stuck");
  return text;
}

expose({ check: answer, explain: answer, fixes: answer, ping() {} }, workerData);
