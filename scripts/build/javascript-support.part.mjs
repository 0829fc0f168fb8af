import { mkdirSync, writeFileSync } from "node:fs";
import { domMembers } from "./dom-members.mjs";
import { bundle } from "./tools.mjs";

const SUPPORT = "src/languages/javascript/support";
const FOR_QUICKJS = { target: "es2023", sourcemap: false, charset: "utf8", minifyWhitespace: true };

/** The guest asks for each by name, when a program first needs it. A `/` keeps Node's own out. */
const LIBRARIES = {
  lodash: "lodash",
  "lodash-fp": "lodash/fp/_baseConvert",
  underscore: "./node_modules/underscore/underscore-umd.js",
  assert: "assert/",
  comparisons: "assert/build/internal/util/comparisons",
  buffer: "buffer/",
  events: "events/",
  path: "path-browserify",
  util: "./node_modules/util/util.js",
  dom: `./${SUPPORT}/dom/index.ts`,
  html: "parse5",
  selectors: "css-select",
};

/** Stand-ins, models and libraries, which run inside QuickJS between the probe and the user's code. */
export default async function buildJavaScriptSupport() {
  const [{ outputFiles }] = await Promise.all([
    bundle({
      ...FOR_QUICKJS,
      entryPoints: LIBRARIES,
      outdir: "libraries",
      write: false,
      format: "cjs",
      // css-select needs domutils only for its own kind of tree.
      external: ["util/", "html", "selectors", "domutils"],
      define: { DOM_MEMBERS: JSON.stringify(domMembers()) },
      // The engine parses a library anew for each run.
      minifySyntax: true,
    }),
    bundle({
      ...FOR_QUICKJS,
      entryPoints: {
        "js-support": `${SUPPORT}/index.ts`,
        "js-dispose": "src/languages/javascript/probe/runtime/dispose.ts",
      },
      outdir: "dist/assets",
    }),
  ]);
  const texts = outputFiles.map(({ path, text }) => [/([\w-]+)\.js$/.exec(path)[1], text]);
  mkdirSync("dist/assets", { recursive: true });
  writeFileSync("dist/assets/js-libraries.json", JSON.stringify(texts));
}
