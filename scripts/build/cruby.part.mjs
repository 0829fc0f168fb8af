import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { adaptRubyWasm } from "./adapt-ruby-wasm.mjs";

const PACKAGED_ENGINE = "node_modules/@ruby/3.4-wasm-wasi/dist/ruby+stdlib.wasm";
const ADAPTER = "scripts/build/adapt-ruby-wasm.mjs";
const ENGINE = "dist/assets/ruby.wasm";
const IMAGE = "dist/assets/ruby.image";
const IMAGE_DIGEST = "dist/ruby-image.sha256";

/** Each folder of Ruby source becomes one asset: its files' texts by name. */
const FOLDERS = {
  "ruby-runtime.json": "src/sandbox/cruby/runtime",
  "ruby-probe.json": "src/languages/ruby/probe",
};

export default async function buildRubyEngine() {
  mkdirSync("dist/assets", { recursive: true });
  const builtAt = statSync(ENGINE, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if ([PACKAGED_ENGINE, ADAPTER].some((path) => builtAt < statSync(path).mtimeMs)) {
    writeFileSync(ENGINE, adaptRubyWasm(readFileSync(PACKAGED_ENGINE)));
  }
  for (const [asset, folder] of Object.entries(FOLDERS)) {
    const files = readdirSync(folder).map((name) => [
      name.replace(/\.rb$/, ""),
      readFileSync(`${folder}/${name}`, "utf8"),
    ]);
    writeFileSync(`dist/assets/${asset}`, JSON.stringify(Object.fromEntries(files)));
  }
  await saveImage();
}

/** Booting Ruby takes seconds, so it is done only when something that goes into the image changed. */
async function saveImage() {
  const { outputFiles } = await build({
    entryPoints: ["src/sandbox/cruby/boot.ts"],
    bundle: true,
    format: "esm",
    write: false,
  });
  const readAsset = (name) => readFileSync(`dist/assets/${name}`);
  const hash = createHash("sha256")
    .update(outputFiles[0].text)
    .update(String(statSync(ENGINE).mtimeMs));
  for (const asset of Object.keys(FOLDERS)) hash.update(readAsset(asset));
  const digest = hash.digest("hex");
  if (
    existsSync(IMAGE) &&
    existsSync(IMAGE_DIGEST) &&
    readFileSync(IMAGE_DIGEST, "utf8") === digest
  )
    return;
  const { makeSavedImage } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  writeFileSync(IMAGE, await makeSavedImage(readAsset));
  writeFileSync(IMAGE_DIGEST, digest);
}
