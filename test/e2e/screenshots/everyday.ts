// Inspects each everyday loop in the real editor, and joins the screenshots into contact sheets
// under .cache/screenshots. Says which panels hide their step or fail axe.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/run.mjs";
import { PanelDriver } from "../panel/driver";
import { startWorkbench } from "../support/start";

const LOOPS = join(root, "test/fixtures/everyday");
/** The word that starts the first loop of a program. */
const LOOP =
  /\b(for|while|until|loop|forEach|reduce|inject|each\w*|all|map|select|filter|times|upto|downto|find\w*)\b/;
const TILE = { x: 0, y: 35, width: 1000, height: 620 };
const TILES_ON_A_SHEET = 4;

export default async function makeContactSheets([pattern = ""]: string[]): Promise<void> {
  const names = readdirSync(LOOPS).filter((name) => new RegExp(pattern).test(name));
  const files = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(LOOPS, name), "utf8")]),
  );
  const vscode = await startWorkbench({
    files,
    settings: { "workbench.activityBar.location": "hidden" },
    viewport: { width: TILE.width, height: 680 },
    reducedMotion: true,
  });
  const panel = new PanelDriver(vscode);

  async function inspect(name: string): Promise<Buffer> {
    const ahead = files[name].slice(0, files[name].search(LOOP)).split("\n");
    await vscode.page.keyboard.press("ControlOrMeta+1");
    await vscode.page.keyboard.press("F1");
    await vscode.pick(
      new RegExp(`^${name}`),
      `${name}:${ahead.length}:${ahead.at(-1)!.length + 2}`,
    );
    await vscode.editor.and(vscode.page.locator(`[data-uri$="/${name}"]`)).waitFor();
    await vscode.command("Iteration Inspector: Inspect Iteration");
    await panel.root.locator(".subject", { hasText: name }).waitFor();
    await panel.settled();
    await panel.root.locator(".steps[aria-busy=false] .stage, .empty").waitFor();
    const hasSteps = await panel.scrubber.isVisible();
    const steps = hasSteps ? Number(await panel.scrubber.getAttribute("max")) : 0;
    if (hasSteps) await panel.goTo(Math.ceil(steps / 2));
    const hidden = hasSteps ? await panel.outOfView() : ["no steps"];
    const faults = [...hidden, ...(await panel.seriousViolations())];
    console.log(`${name}: ${steps} steps${faults.map((fault) => `\n  ${fault}`).join("")}`);
    if (faults.length > 0) process.exitCode = 1;
    if (hasSteps) await panel.scrubber.blur();
    await vscode.page.mouse.move(0, 0);
    return vscode.page.screenshot({ clip: TILE });
  }

  try {
    await vscode.setTheme("dark");
    await vscode.command("View: Toggle Primary Side Bar Visibility");
    const sheet = await vscode.page.context().browser()!.newPage();
    await sheet.setViewportSize({ width: 2 * TILE.width, height: TILE.height });
    for (let first = 0; first < names.length; first += TILES_ON_A_SHEET) {
      let html = '<body style="margin: 0; font-size: 0">';
      for (const name of names.slice(first, first + TILES_ON_A_SHEET))
        html += `<img src="data:image/png;base64,${(await inspect(name)).toString("base64")}">`;
      await sheet.setContent(html);
      const path = join(root, ".cache/screenshots/everyday", `${names[first]}.png`);
      await sheet.screenshot({ path, fullPage: true });
    }
  } finally {
    await vscode.close();
  }
}
