import { expect, test } from "vitest";
import { resolveScript } from "../../../src/languages/javascript/resolve";
import { projectOf } from "../../support/project";

const json = JSON.stringify;
const tsconfig = (compilerOptions) => json({ compilerOptions });
const WORKSPACE = { "package.json": json({ workspaces: ["packages/*"] }) };

/** From src/main.ts. Files with no text of their own are empty. */
async function resolved(specifier, paths, texts = {}) {
  const empty = Object.fromEntries(["src/main.ts", ...paths].map((path) => [path, ""]));
  const { sourceAt, readSource } = projectOf({ ...empty, ...texts });
  return (await resolveScript(specifier, sourceAt("src/main.ts"), readSource))?.path;
}

test.each([
  ["./a.js", ["src/a.js"], "src/a.js"],
  ["./a", ["src/a.ts"], "src/a.ts"],
  ["./a.js", ["src/a.ts"], "src/a.ts"],
  ["./a", ["src/a/index.js"], "src/a/index.js"],
  ["./a", ["src/a/index.ts", "src/a.ts"], "src/a.ts"],
  ["../lib/a", ["lib/a.mjs"], "lib/a.mjs"],
  ["./a", [], undefined],
  ["node:path", ["path.js", "src/path.js"], undefined],
  ["left-pad", ["node_modules/left-pad/index.js"], undefined],
])("%s among %j is %s", async (specifier, paths, expected) => {
  expect(await resolved(specifier, paths)).toBe(expected);
});

test("of the patterns in `paths`, the one with the longest start wins", async () => {
  const config = tsconfig({ paths: { "@/*": ["./src/*"], "@/ui/*": ["./widgets/*"] } });
  const paths = ["src/ui/tab.ts", "widgets/tab.ts"];
  expect(await resolved("@/ui/tab", paths, { "tsconfig.json": config })).toBe("widgets/tab.ts");
});

test("a `baseUrl` counts from the file that sets it, which may have comments", async () => {
  const texts = {
    "tsconfig.json": json({ extends: "./config/base" }),
    "config/base.json": `{ /* shared */ "compilerOptions": { "baseUrl": "../lib", }, }`,
  };
  expect(await resolved("lists", ["lib/lists.ts"], texts)).toBe("lib/lists.ts");
});

test.each([json({ extends: "./tsconfig.json" }), "{ not json", "null"])(
  "the configuration %s resolves nothing, and is no error",
  async (text) => {
    expect(await resolved("lists", ["lists.ts"], { "tsconfig.json": text })).toBeUndefined();
  },
);

test("a workspace package is found by its name and its `exports`", async () => {
  const manifest = json({ name: "@shop/core", exports: { "./lists": "./src/lists.ts" } });
  const texts = { ...WORKSPACE, "packages/base/package.json": manifest };
  const path = "packages/base/src/lists.ts";
  expect(await resolved("@shop/core/lists", [path], texts)).toBe(path);
});

test("`imports` of the nearest package.json", async () => {
  const texts = { "package.json": json({ name: "shop", imports: { "#lists": "./lib/lists.js" } }) };
  expect(await resolved("#lists", ["lib/lists.js"], texts)).toBe("lib/lists.js");
});
