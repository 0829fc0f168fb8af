import { beforeAll, describe, expect, test } from "vitest";
import { startPanel, type PanelDriver } from "./panel/driver";
import { photographFailures } from "./support/suite";
import { verdict } from "./support/journeys";

let panel: PanelDriver;
beforeAll(async () => {
  // No run may end by itself before a slow machine gets to its Cancel button.
  panel = await startPanel({ settings: { "iterationInspector.limits.seconds": 300 } });
});
photographFailures(() => panel.vscode);

const press = (key: string) => panel.vscode.page.keyboard.press(key);
const nodeCount = () => panel.root.locator("#root *").count();
const caretLine = () => panel.vscode.editor.locator(".active-line-number").innerText();

describe("a loop that skips", () => {
  beforeAll(() => panel.inspect("odd.js"));

  test("opens on the step that causes the skip", async () => {
    expect(await panel.verdict.getByRole("heading").innerText()).toMatch(/7 and 5/);
    await panel.verdict.getByRole("img", { name: "Problem" }).waitFor();
    await panel.atStep(2);
    expect(await panel.cells("numbers")).toEqual([
      "index 0: 7, skipped, moved 1 left",
      "index 1: 3, not visited yet, moved 1 left",
      "index 2: 5, not visited yet, moved 1 left",
    ]);
    expect(await panel.root.getByLabel("Removed in this step").innerText()).toMatch(/\b1$/);
    expect(await panel.row("numbers").innerText()).toContain("vacated");
    expect(await panel.root.getByLabel("Legend").innerText()).toContain("skipped");
  });

  test("an element keeps its box and slides to its new slot", async () => {
    await panel.goTo(1);
    const seven = await panel.row("numbers").getByLabel("index 1: 7").elementHandle();
    await seven.evaluate((box) => {
      const animate = box.animate.bind(box);
      box.animate = (frames, timing) => {
        box.dataset.cameFrom = frames[0].transform;
        return animate(frames, timing);
      };
    });
    await panel.goTo(2);
    expect(await seven.getAttribute("aria-label")).toContain("index 0: 7");
    expect(await seven.getAttribute("data-came-from")).toMatch(/^translateX\(\d+px\)$/);
  });

  test("the keyboard steps, jumps between problems and plays", async () => {
    await panel.button("First step").click();
    const keys = { ArrowRight: 2, End: 5, ArrowLeft: 4, Home: 1, n: 2 };
    for (const [key, step] of Object.entries(keys)) {
      await press(key);
      await panel.atStep(step);
    }
    await panel.stepList.focus();
    await press("ArrowDown");
    await panel.atStep(3);
    await press("p");
    await panel.atStep(2);
    await press("Space");
    await panel.atStep(5);
    await panel.button("Play").waitFor();
  });

  test("a click in the step list reveals the line", async () => {
    await panel.stepList.getByRole("option").nth(3).click();
    await panel.atStep(4);
    await expect.poll(caretLine).toBe("3");
  });

  test("the verdict, the step and the tab outlast hiding and a reload", async () => {
    await panel.goTo(3);
    await panel.vscode.command("File: New Untitled Text File");
    await panel.vscode.page.locator("iframe.webview").waitFor({ state: "hidden" });
    await panel.vscode.command("View: Close Editor");
    await panel.atStep(3);

    await panel.openTab("Output");
    await panel.vscode.reload();
    await panel.root.getByLabel("Printed text").getByText("left: 7 5").waitFor();
    await verdict(panel.vscode).toMatch(/never visited: 7 and 5/);
    await panel.openTab("Steps");
    await panel.atStep(3);
  });

  test("Copy as Markdown gives the code and the verdict", async () => {
    await panel.button("Copy as Markdown").click();
    const clipboard = () => panel.vscode.page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(clipboard).toContain("for (const n of numbers)");
    expect(await clipboard()).toContain("never visited");
  });

  test("typing in an input outlasts the reports that it causes", async () => {
    await panel.openInputs();
    const field = panel.root.getByRole("textbox", { name: "numbers" });
    await field.fill("[2, 4,");
    await panel.root.getByRole("alert").filter({ hasText: /\w/ }).waitFor();
    await panel.screenshot("input-error");
    await panel.vscode.page.keyboard.type("  6]");
    await panel.verdict.getByRole("img", { name: "Inconclusive" }).waitFor();
    expect(await field.inputValue()).toBe("[2, 4,  6]");
    await panel.root.getByText("yours", { exact: true }).waitFor();

    await panel.button("Reset numbers").click();
    await expect.poll(() => field.inputValue()).toBe("[1, 7, 3, 5]");
    await panel.verdict.getByRole("img", { name: "Problem" }).waitFor();
  });

  test("half-typed code dims the last run, and gives the error's place", async () => {
    await panel.vscode.replace("=== 1", "=== ");
    await panel.vscode.page.keyboard.press("ArrowUp");
    const error = panel.root.getByRole("status").getByRole("button", { name: /error on line 3/ });
    await error.click();
    await expect.poll(caretLine).toBe("3");
    await panel.screenshot("syntax-error");
    expect(await panel.verdict.getByRole("heading").innerText()).toMatch(/7 and 5/);
    await expect
      .poll(() => panel.verdict.evaluate((box) => getComputedStyle(box).opacity))
      .toBe("0.5");
    await panel.goTo(3);
    await panel.vscode.editor.click();
    await panel.vscode.command("File: Revert File");
    await panel.atStep(2);
    expect(await error.count()).toBe(0);
  });
});

describe("other collections and cursors", () => {
  test("markup stays text", async () => {
    await panel.inspect("markup.js");
    await panel.goTo(1);
    expect(await panel.row("notes").innerText()).toContain("<b>bold</b>");
    expect(await panel.root.locator("#root :is(img, b, a)").count()).toBe(0);
    await panel.openTab("Output");
    await panel.root.getByText("<h1><img src=x></h1>").waitFor();
  });

  test("objects open on demand, and a built collection gets a second row", async () => {
    await panel.inspect("objects.js", "forEach");
    await panel.row("refunds").waitFor();
    await panel
      .row("orders")
      .getByRole("button", { name: /Fourth Coffee/ })
      .click();
    expect(await panel.root.getByLabel("Whole value").innerText()).toContain("beans");
    await panel.screenshot("opened-object");
  });

  test("a Map shows its keys", async () => {
    await panel.inspect("map.js");
    await panel.goTo(1);
    expect((await panel.cells("cache"))[0]).toBe('key "home": 3, visited');
  });

  test("nested loops show both cursors, and the picker changes the run", async () => {
    await panel.inspect("nested.js");
    expect(await panel.row("tags").locator(".cursor").count()).toBe(2);
    const picker = panel.root.getByRole("combobox", { name: "Loop" });
    await picker.selectOption({ index: 0 });
    await panel.row("tags").getByRole("button", { name: "line 2" }).waitFor();
  });

  test("an overwrite moves nothing; neighbours and holes are marked", async () => {
    await panel.inspect("neighbours.js");
    await panel.goTo(1);
    const [left, hole, right] = await panel.cells("levels");
    expect([left, right].join()).toMatch(/also read.*also read/);
    expect(hole).toContain("hole");
    await panel.stepUntil("levels", /6\.5.*overwritten/);
    expect((await panel.cells("levels")).join()).not.toContain("moved");
  });

  test("slots that share an object are linked", async () => {
    await panel.inspect("shared.js", "for (");
    expect(await panel.root.getByTitle(/shared object A$/).count()).toBe(3);
  });

  test("reject! shows its write cursor and what an observer would read", async () => {
    await panel.inspect("reject.rb", "reject!");
    await panel.stepUntil("numbers", /stale/);
    await panel.row("numbers").locator(".cursor.is-write").waitFor();
    await panel.root.getByText("Other code now sees").waitFor();
  });

  test.each([
    { file: "lodash.js", at: "forEach", missed: /7 and 5/, host: /no lodash installed/ },
    { file: "dom.js", at: "for (", missed: /eggs and .*jam/, host: /model of the DOM/ },
  ])("$file skips, and the verdict names its host", async ({ file, at, missed, host }) => {
    await panel.inspect(file, at);
    await verdict(panel.vscode).toMatch(missed);
    await panel.screenshot(`host-${file}`);
    const more = panel.verdict.getByRole("button", { name: "More" });
    if (await more.isVisible()) await more.click();
    await panel.verdict.getByText(host).waitFor();
  });

  test("a method without data gets a generated input", async () => {
    await panel.inspect("method.js");
    const inputs = panel.root.getByRole("region", { name: "Inputs" });
    await inputs.getByRole("button", { name: "1 generated input", expanded: false }).waitFor();
    await panel.openInputs();
    await inputs.getByText("generated", { exact: true }).waitFor();
    await panel.screenshot("generated");
    const field = inputs.getByRole("textbox").first();
    expect(await field.inputValue()).toContain("retired");
    const hidden = await field.evaluate((box) => [
      box.scrollHeight - box.clientHeight,
      box.scrollWidth - box.clientWidth,
    ]);
    expect(hidden).toEqual([0, 0]);
  });
});

describe("runs that do not finish", () => {
  test("a thrown error keeps the steps", async () => {
    await panel.inspect("throws.js");
    expect(await panel.verdict.innerText()).toContain("TypeError");
    await expect.poll(() => panel.stepList.getByRole("option").count()).toBeGreaterThan(2);
  });

  test("Cancel ends a run, which then does not read as clean", async () => {
    await panel.start("spins.js");
    await panel.verdict.and(panel.root.locator("[data-outcome=running]")).waitFor();
    await panel.screenshot("running");
    await panel.button("Cancel").click();
    await panel.settled();
    await panel.screenshot("cancelled");
    expect(await panel.verdict.getAttribute("data-outcome")).toBe("stopped");
    expect(await panel.verdict.getAttribute("data-conclusion")).not.toBe("clean");
  });
});

describe("long runs", () => {
  test("10,000 elements make a small DOM, and the row can be paged", async () => {
    await panel.inspect("long.js");
    expect(await nodeCount()).toBeLessThan(1000);
    await panel.root.getByRole("slider", { name: "First slot shown" }).fill("9000");
    await expect.poll(async () => (await panel.cells("readings"))[0]).toMatch(/^index 9000:/);
    await panel.button("Back to the cursor").click();
    await panel.row("readings").getByLabel("skipped").waitFor();
  });

  test("the list of a million steps scrolls to its end", async () => {
    await panel.inspect("million.js", "for (");
    await panel.stepList.evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await panel.stepList.getByRole("option", { name: /^1,000,000 visit/ }).click();
    await panel.atStep(1_000_000);
    await panel.goTo(654_321);
    await panel.stepList.getByRole("option", { name: /654320/, selected: true }).waitFor();
    expect(await nodeCount()).toBeLessThan(1000);
  });
});
