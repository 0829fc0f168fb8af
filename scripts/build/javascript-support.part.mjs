import { mkdirSync, writeFileSync } from "node:fs";
import { domMembers } from "./dom-members.mjs";
import { bundle } from "./tools.mjs";

const SUPPORT = "src/languages/javascript/support";
const FOR_QUICKJS = { target: "es2023", sourcemap: false, charset: "utf8", minifyWhitespace: true };

/** The guest asks for each by name, when a program first needs it. */
const LIBRARIES = {
  lodash: "lodash",
  "lodash-fp": "lodash/fp/_baseConvert",
  underscore: "./node_modules/underscore/underscore-umd.js",
  assert: "assert",
  comparisons: "assert/build/internal/util/comparisons",
  buffer: "./node_modules/buffer/index.js",
  events: "./node_modules/events/events.js",
  inspect: "node-inspect-extracted",
  querystring: "querystring-es3",
  stream: "readable-stream",
  path: "path-browserify",
  util: "./node_modules/util/util.js",
  html: "parse5",
  selectors: "css-select",
};

/** The guest's loader serves these. css-select needs domutils only for its own kind of tree. */
const LOADED = [
  ...["util/", "process/", "buffer", "events", "abort-controller"],
  ...["html", "selectors", "domutils"],
];

/** Stand-ins, models and libraries, which run inside QuickJS between the probe and the user's code. */
export default async function buildJavaScriptSupport() {
  const asText = { ...FOR_QUICKJS, outdir: "text", write: false, format: "cjs", external: LOADED };
  const [libraries, dom] = await Promise.all([
    // The engine parses a library anew for each run that uses it.
    bundle({ ...asText, entryPoints: LIBRARIES, minifySyntax: true }),
    bundle({
      ...asText,
      entryPoints: { dom: `${SUPPORT}/dom/index.ts` },
      define: { DOM_MEMBERS: JSON.stringify(domMembers()) },
      // Previews name a model's class.
      keepNames: true,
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
  const files = [...libraries.outputFiles, ...dom.outputFiles];
  const texts = files.map(({ path, text }) => [/([\w-]+)\.js$/.exec(path)[1], text]);
  mkdirSync("dist/assets", { recursive: true });
  writeFileSync("dist/assets/js-libraries.json", JSON.stringify(texts));
}
