// Holds the imports to the layers of docs/architecture.md: `npm run layers`.

/** From the bottom up. A folder imports only those of its own row and of earlier rows. */
const LAYERS = [
  "source",
  "ir",
  "project",
  "analysis",
  "trace|sandbox",
  "rules",
  "explain|inspect",
  "inputs",
  "fixes",
  "strategies",
  "service",
  "node",
  "cli|editor",
];

const FRONTS = "^src/(cli|editor|node)/";
const LANGUAGE = "^src/languages/(javascript|ruby)/";
/** Types leave no trace in the build, so they may name what lies above. */
const AT_RUN_TIME = { dependencyTypesNot: ["type-only"] };

const layerRules = LAYERS.slice(0, -1).map((layer, at) => ({
  name: "imports-point-down",
  from: { path: `^src/(${layer})/` },
  to: { path: `^src/(${LAYERS.slice(at + 1).join("|")})/`, ...AT_RUN_TIME },
}));

const rules = [
  ...layerRules,
  {
    name: "no-rings",
    from: {},
    // The registry loads a language on demand, by when all that lies below it has been evaluated.
    to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only", "dynamic-import"] } },
  },
  {
    name: "the-core-does-no-io",
    from: { pathNot: FRONTS },
    to: { dependencyTypes: ["core"] },
  },
  { name: "the-core-knows-no-front", from: { pathNot: FRONTS }, to: { path: FRONTS } },
  { name: "the-editor-is-no-cli", from: { path: "^src/editor/" }, to: { path: "^src/cli/" } },
  {
    name: "the-cli-is-no-editor",
    from: { path: "^src/(cli|node)/" },
    to: { path: "^src/editor/" },
  },
  {
    name: "languages-come-from-the-registry",
    // An engine and its language's probe share their protocol.
    from: { pathNot: "^src/(languages|sandbox)/" },
    to: { path: LANGUAGE },
  },
  {
    name: "one-language-knows-no-other",
    from: { path: LANGUAGE },
    to: { path: LANGUAGE, pathNot: "^src/languages/$1/" },
  },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
