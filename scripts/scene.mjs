// node scripts/scene.mjs FILE [ARGUMENT…]: builds, then runs a script that drives the real editor
// with the browser tests' harness. That harness is TypeScript, so the script is bundled first.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as esbuild from "esbuild";
import { main, root } from "./run.mjs";
import { build } from "./set-up.mjs";

await main(async () => {
  const [entry, ...args] = process.argv.slice(2);
  build();
  // An interrupt must reach the handlers of `exit`, which stop the editor.
  process.once("SIGINT", () => process.exit(130));
  const outfile = join(root, ".cache/scene.mjs");
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    external: ["./scripts/*"],
  });
  await (await import(pathToFileURL(outfile))).default(args);
});
