import { execFileSync } from "node:child_process";

/** The measuring is done in a browser on the real editor, by panel-progress.ts. */
export default async function benchmarkPanel(): Promise<void> {
  const args = ["scripts/scene.mjs", "test/bench/panel-progress.ts"];
  execFileSync(process.execPath, args, { stdio: "inherit" });
}
