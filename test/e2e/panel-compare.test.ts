import { beforeAll, describe, expect, test } from "vitest";
import { startPanel, type PanelDriver } from "./panel/driver";
import { photographFailures } from "./support/suite";

let panel: PanelDriver;
beforeAll(async () => {
  panel = await startPanel();
});
photographFailures(() => panel.vscode);

const figure = (id: string, column: string) =>
  panel.strategy(id).locator(`[data-label=${column}]`).innerText();

describe("comparing", () => {
  beforeAll(async () => {
    await panel.inspect("odd.js");
    await panel.openTab("Compare");
  });

  test("lists the eleven ways with their figures", async () => {
    expect(await panel.root.getByRole("rowheader").count()).toBe(11);
    expect(await figure("as-written", "Leaves")).toContain("[7, 5]");
    expect(await figure("as-written", "Visits")).toMatch(/skips\s+7\s+5/);
    expect(await figure("copy", "Moves")).toBe("6");
    expect(await figure("compact", "Leaves")).toContain("[]");
    await panel.strategy("fail-fast").getByText("model", { exact: true }).waitFor();
  });

  test("charts quadratic against linear growth", async () => {
    const chart = panel.root.getByRole("figure", { name: "Moves as the collection grows" });
    expect(await chart.innerText()).toMatch(/quadratic[^]*linear/);
    expect(await chart.locator("polyline").count()).toBeGreaterThan(1);
  });

  test("a row opens beside the loop as written, where they part", async () => {
    await panel.strategy("copy").getByRole("button").first().press("Enter");
    await panel.button(/They part here/).waitFor();
    await expect.poll(() => panel.row("numbers").count()).toBe(2);
    await panel.vscode.page.keyboard.press("End");
    await panel.root.getByText("ended at step 5").waitFor();

    await panel.vscode.page.keyboard.press("Escape");
    await panel.root.locator("#strategy-copy:focus").waitFor();
  });

  test("a fix shows its lines and its re-run", async () => {
    const fixes = panel.root.getByRole("region", { name: "Fixes" });
    await fixes.getByRole("img", { name: "Verified", exact: true }).waitFor();
    await fixes.getByRole("button", { name: "Preview" }).click();
    expect(await fixes.getByLabel("Changed lines").innerText()).toMatch(/^\+ /m);
  });

  test("a row that is a fix can be applied", async () => {
    await panel
      .strategy("copy")
      .getByRole("button", { name: /^Apply/ })
      .click();
    await panel.verdict.getByRole("img", { name: "No problem" }).waitFor();
    expect(await panel.vscode.text()).not.toContain("of numbers)");
  });
});

test("Break at this step shows what a compaction without clean-up leaves", async () => {
  await panel.inspect("breaks.rb");
  await panel.stepUntil("numbers", /: 9, visited/);
  await panel.button("Break at this step").click();
  await expect.poll(() => figure("compact-no-cleanup", "Leaves")).toContain("[7, 8, 7, 8, 9, 10]");
  expect(await figure("compact", "Leaves")).toContain("[7, 8, 9, 10]");
  await panel.screenshot("break");
});
