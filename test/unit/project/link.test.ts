import { expect, test } from "vitest";
import { foldersAround, joinPath } from "../../../src/project/paths";
import { summaryOf } from "../../../src/project/summary";
import { analyze } from "../../../src/rules/apply";
import { platform } from "../../support/platform";
import { projectOf } from "../../support/project";
import { CHANGE, HELPER, MAIN, NO_CHANGE } from "../../support/two-files";

/** Checks the first file. */
async function checked(files) {
  const { sourceAt, readSource } = projectOf(files);
  const main = sourceAt(Object.keys(files)[0]);
  const { program, reported } = await analyze(main, platform.readAsset, readSource);
  return {
    program,
    linked: program.modules.map(({ file }) => file.path),
    found: reported.map(({ diagnostic }) => diagnostic),
  };
}

const endOf = ({ severity, chain }) => `${severity} in ${chain.at(-1).place.path}`;

test("the squiggle is on the call, and its chain ends at the change in the other file", async () => {
  const { found } = await checked({ "main.js": MAIN, "lib/lists.js": HELPER });
  expect(found).toMatchObject([{ change: { path: "main.js", line: 5 } }]);
  expect(found[0].chain.map(({ name }) => name)).toEqual(["prune", "discard", "splice"]);
  expect(found.map(endOf)).toEqual(["warning in lib/lists.js"]);
});

test("an edit of the other file is seen by the next check", async () => {
  await checked({ "main.js": MAIN, "lib/lists.js": HELPER });
  const edited = HELPER.replace(CHANGE, NO_CHANGE);
  expect((await checked({ "main.js": MAIN, "lib/lists.js": edited })).found).toEqual([]);
});

test.each([
  ["is missing", {}],
  ["does not parse", { "lib/lists.js": "export function discard(" }],
  [
    "passes the name round in a ring",
    { "lib/lists.js": `export * from "./b.js";`, "lib/b.js": `export * from "./lists.js";` },
  ],
])("an import that %s is unknown code", async (_, files) => {
  expect((await checked({ "main.js": MAIN, ...files })).found).toEqual([]);
});

test("of an index file's exports, only the file with the name is linked", async () => {
  const { linked, found } = await checked({
    "main.js": MAIN,
    "lib/lists.js": `export * from "./sort.js";\nexport * from "./remove.js";`,
    "lib/sort.js": "export function order() {}",
    "lib/remove.js": HELPER,
  });
  expect(linked).toEqual(["main.js", "lib/lists.js", "lib/remove.js"]);
  expect(found.map(endOf)).toEqual(["warning in lib/remove.js"]);
});

test("an import that no loop leads to is not read", async () => {
  const main = `import { banner } from "./banner.js";\nbanner();\n${MAIN}`;
  const files = {
    "main.js": main,
    "lib/lists.js": HELPER,
    "banner.js": "export function banner() {}",
  };
  expect((await checked(files)).linked).toEqual(["main.js", "lib/lists.js"]);
});

test("a base class in a CommonJS file", async () => {
  const { found } = await checked({
    "panel.js": `const { Node } = require("./node");
      class Panel extends Node { clear() { for (const child of this.children) this.detach(child); } }`,
    "node.js": `class Node { detach(child) { this.children.splice(this.children.indexOf(child), 1); } }
      module.exports = { Node };`,
  });
  expect(found.map(endOf)).toEqual(["warning in node.js"]);
});

test.each([`require_relative "seat_list"\n`, ""])("a Ruby mixin, after %j", async (head) => {
  const { found } = await checked({
    "lib/bus.rb": `${head}class Bus\n include SeatList\n def empty = @seats.each { |seat| free(seat) }\nend`,
    "lib/seat_list.rb": "module SeatList\n def free(seat) = @seats.delete(seat)\nend",
  });
  expect(found.map(endOf)).toEqual(["warning in lib/seat_list.rb"]);
});

test("a field of the same name in an unrelated class is another collection", async () => {
  const { found } = await checked({
    "bus.rb": `require_relative "depot"\nclass Bus\n def park = @seats.each { |seat| Depot.new.free(seat) }\nend`,
    "depot.rb": "class Depot\n def free(seat) = @seats.delete(seat)\nend",
  });
  expect(found).toEqual([]);
});

test("a summary is plain data that names what a function changes, calls and gives", async () => {
  const { program } = await checked({
    "bus.js":
      "class Bus { free(seat, done) { this.seats.splice(seat, 1); done(); return this.seats; } }",
  });
  const summary = summaryOf(program.methodsNamed("free")[0]);
  expect(JSON.parse(JSON.stringify(summary))).toEqual(summary);
  expect(summary).toMatchObject({
    changes: [{ path: ["this", "seats"], effect: "splice", mayShift: true }],
    calledArguments: [1],
    returns: [["this", "seats"]],
  });
});

test("paths are joined without the file system", () => {
  expect(joinPath("a/b", "../../../c")).toBe("../c");
  expect(joinPath("/a/b", "./../c")).toBe("/a/c");
  expect(foldersAround("/a/b/c.js")).toEqual(["/a/b", "/a", "/"]);
});

test("a fill is information where only a field's name ties it to a change in another file", async () => {
  const { found } = await checked({
    "main.js": `
      import { Menu } from "./menu.js";
      function stub() { new Menu().open({ wheel: { items: Array(3).fill({}) } }); }`,
    "menu.js": `export class Menu { open() { this.wheel.items[0].title = "first"; } }`,
  });
  expect(found).toMatchObject([{ rule: "aliased", severity: "information" }]);
});

test.each([
  ["is linked", 0, ["main.js", "other.js"]],
  ["is not linked if it has the size of a bundled library", 100_000, ["main.js"]],
])("a file that has a method of the name %s", async (_, padding, files) => {
  const { linked } = await checked({
    "main.js": "for (const unit of army.units) unit.disband();",
    "other.js": `class Unit { disband() {} }${" ".repeat(padding)}`,
  });
  expect(linked).toEqual(files);
});

test("each loop that leads to one change in another file gets its own diagnostic", async () => {
  const { found } = await checked({
    "main.js": `
      function end(game) { for (const unit of game.units) unit.die(); }
      function reset(game) { for (const unit of game.units) unit.die(); }`,
    "unit.js": `class Unit { die() { this.game.units.splice(this.game.units.indexOf(this), 1); } }`,
  });
  expect(found.map(({ change }) => change.line)).toEqual([2, 3]);
});
