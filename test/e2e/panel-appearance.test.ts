// Each view in each theme and at 320 px. The screenshots go to .cache/screenshots/panel.
import { beforeAll, describe, expect, test } from "vitest";
import { startPanel, type PanelDriver } from "./panel/driver";
import { photographFailures } from "./support/suite";
import { THEMES } from "./support/workbench";

let panel: PanelDriver;
beforeAll(async () => {
  panel = await startPanel({ viewport: { width: 1400, height: 1000 }, reducedMotion: true });
});
photographFailures(() => panel.vscode);

const VIEWS: Record<string, () => Promise<void>> = {
  async steps() {
    await panel.inspect("odd.js");
    await panel.button("Preview").waitFor();
  },
  preview: () => panel.button("Preview").click(),
  output: () => panel.openTab("Output"),
  compare: () => panel.openTab("Compare"),
  async chart() {
    await panel.root.getByRole("figure").scrollIntoViewIfNeeded();
  },
  async "side-by-side"() {
    await panel.strategy("compact").getByRole("button").first().click();
    await panel.root.getByRole("option").last().waitFor();
  },
  objects: () => panel.inspect("objects.js", "forEach"),
  variables: () => panel.inspect("binary-search.js", "while"),
  grid: () => panel.inspect("grid-sum.js"),
  counter: () => panel.inspect("linked-list.js", "while"),
  long: () => panel.inspect("long.js"),
};

describe("in each theme", () => {
  // Switching the workbench's theme is slow. So what it gives the panel for each theme is recorded
  // once, and put back for every view.
  const looks = new Map<string, { style: string; className: string }>();

  beforeAll(async () => {
    await panel.inspect("odd.js");
    // The last is the theme that the other tests expect.
    for (const theme of Object.keys(THEMES).reverse()) {
      await panel.vscode.setTheme(theme);
      const body = panel.root.locator(`body[data-vscode-theme-kind="vscode-${theme}"]`);
      const look = await body.evaluate(({ className }) => ({
        style: document.documentElement.style.cssText,
        className,
      }));
      looks.set(theme, look);
    }
    expect(new Set([...looks.values()].map(({ style }) => style)).size).toBe(4);
  });

  test.each(Object.keys(VIEWS))("%s has no serious violation of accessibility", async (view) => {
    await VIEWS[view]();
    for (const [theme, look] of looks) {
      await panel.root.locator("body").evaluate((body, { style, className }) => {
        document.documentElement.style.cssText = style;
        body.className = className;
      }, look);
      const violations = await panel.seriousViolations();
      await panel.screenshot(`${view}-${theme}`);
      expect.soft(violations, theme).toEqual([]);
    }
  });
});

describe("at 320 px", () => {
  beforeAll(async () => {
    await panel.inspect("odd.js");
    await panel.resize(320);
  });

  test("nothing moves under reduced motion", async () => {
    await panel.goTo(1);
    await panel.goTo(2);
    expect(await panel.root.locator("html").evaluate(() => document.getAnimations().length)).toBe(
      0,
    );
  });

  test.each(Object.keys(VIEWS))("%s needs no sideways scrolling", async (view) => {
    await VIEWS[view]();
    const overflow = () =>
      panel.root.locator("html").evaluate((page) => page.scrollWidth - page.clientWidth);
    await expect.poll(overflow).toBeLessThanOrEqual(0);
    await panel.screenshot(`${view}-narrow`);
  });
});
