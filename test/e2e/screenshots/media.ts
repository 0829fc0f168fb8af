// The pictures and the animation in media/screenshots.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/run.mjs";
import { PanelDriver } from "../panel/driver";
import { startWorkbench } from "../support/start";
import type { Workbench } from "../support/workbench";
import { gifOf, type Still } from "./gif";

const TITLE_BAR = 35;
const STATUS_BAR = 22;
const WHOLE = { x: 0, y: TITLE_BAR, width: 1280, height: 700 };
const HOVER = { ...WHOLE, width: 960, height: 420 };
const MENU = { ...WHOLE, width: 640, height: 360 };
const EXAMPLES = ["skip.js", "skip.rb", "binary-search.js"];

type Clip = typeof WHOLE;

export default async function takeScreenshots(): Promise<void> {
  const media = join(root, "media");
  const read = (path: string) => readFileSync(join(media, path), "utf8");
  const save = (name: string, bytes: Uint8Array) => {
    writeFileSync(join(media, "screenshots", name), bytes);
    console.log(`media/screenshots/${name} (${Math.round(bytes.length / 1000)} kB)`);
  };
  const vscode = await startWorkbench({
    files: Object.fromEntries(EXAMPLES.map((name) => [name, read(`examples/${name}`)])),
    settings: { "workbench.activityBar.location": "hidden" },
    viewport: { width: WHOLE.width, height: TITLE_BAR + WHOLE.height + STATUS_BAR },
    reducedMotion: true,
  });
  const panel = new PanelDriver(vscode);

  try {
    await vscode.setTheme("dark");
    await openAlone(vscode, "skip.rb", true);
    await vscode.hover("delete", "7 and 5");
    save("hover.png", await picture(vscode, HOVER));
    await vscode.lightBulb("delete", "(verified)");
    save("fix.png", await picture(vscode, MENU));

    await openAlone(vscode, "binary-search.js");
    await vscode.inspect("while (");
    await panel.goTo(2);
    await panel.scrubber.blur();
    await vscode.page.mouse.move(0, 0);
    save("variables.png", await picture(vscode, WHOLE));

    await openAlone(vscode, "skip.js");
    await vscode.inspect("for (");
    await panel.button(/^Fix: /).waitFor();
    await vscode.page.mouse.move(0, 0);
    save("panel.png", await picture(vscode, WHOLE));
    await panel.openTab("Compare");
    await panel.root.getByRole("table", { name: "Ways of iterating" }).waitFor();
    save("compare.png", await picture(vscode, WHOLE));

    await openAlone(vscode, "skip.js");
    save("inspect.gif", gifOf(await fromSkipToFix(panel)));

    const icon = await vscode.page.context().browser()!.newPage();
    await icon.setContent(read("icon.svg"));
    await icon.locator("svg").screenshot({ path: join(media, "icon.png"), omitBackground: true });
  } finally {
    await vscode.close();
  }
}

/** Right-click, step through the skip, and apply the fix. */
async function fromSkipToFix(panel: PanelDriver): Promise<Still[]> {
  const { vscode } = panel;
  const stills: Still[] = [];
  const hold = async (milliseconds: number) =>
    stills.push({ png: await picture(vscode, WHOLE), milliseconds });

  await vscode.editor.locator(".squiggly-warning").first().waitFor();
  await vscode.click("for (", "right");
  await vscode.page.getByRole("menuitem", { name: "Inspect Iteration" }).hover();
  await hold(1800);
  await vscode.menu("Inspect Iteration");
  await panel.button(/^Fix: /).waitFor();
  await vscode.page.mouse.move(0, 0);
  const steps = Number(await panel.scrubber.getAttribute("max"));
  for (let step = 1; step <= steps; step++) {
    await panel.goTo(step);
    await panel.scrubber.blur();
    await hold(step <= 2 ? 2200 : 1400);
  }
  await panel.button(/^Fix: /).click();
  await panel.verdict.getByRole("img", { name: "No problem" }).waitFor();
  await panel.goTo(Number(await panel.scrubber.getAttribute("max")));
  await vscode.page.mouse.move(0, 0);
  await hold(3500);
  return stills;
}

/** Opens a file with no other editor and no side bar. */
async function openAlone(vscode: Workbench, name: string, hasSideBar = false): Promise<void> {
  const toggleSideBar = () => vscode.command("View: Toggle Primary Side Bar Visibility");
  await vscode.closeEditors();
  if (!hasSideBar) await toggleSideBar();
  await vscode.open(name);
  await toggleSideBar();
}

async function picture({ page }: Workbench, clip: Clip): Promise<Buffer> {
  // Lets the colouring of the code and the menus' fading finish.
  await page.waitForTimeout(1200);
  return page.screenshot({ clip });
}
