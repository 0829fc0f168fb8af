// From the user's click to the first change in the panel, by the browser's clock.
import { PanelDriver } from "../e2e/panel/driver";
import { startWorkbench } from "../e2e/support/start";
import { BOTH_LANGUAGES, JAVASCRIPT } from "../support/odd-numbers";

const ROUNDS = 5;

/** Runs in a page: notes when the mouse was last released there, and when `#root` first changed. */
function watch() {
  const times = (window.times = { click: 0, change: 0 });
  addEventListener("mouseup", () => (times.click = Date.now()), true);
  const root = document.getElementById("root");
  const observer = new MutationObserver(() => (times.change ||= Date.now()));
  if (root) observer.observe(root, { childList: true, subtree: true });
}
const timesOf = () => window.times as { click: number; change: number };

export default async function measureProgress(): Promise<void> {
  const files = BOTH_LANGUAGES.map(({ extension, text }) => [`numbers.${extension}`, text]);
  const vscode = await startWorkbench({ files: Object.fromEntries(files) });
  const panel = new PanelDriver(vscode);
  const samples = new Map<string, number[]>();
  const note = (name: string, time: number) =>
    samples.set(name, [...(samples.get(name) ?? []), time]);
  const finished = () => panel.button(/^Fix: /).waitFor();

  try {
    await vscode.page.evaluate(watch);
    for (let round = 0; round < ROUNDS; round++) {
      await vscode.open("numbers.js");
      await vscode.editor.locator(".squiggly-warning").waitFor();
      await vscode.inspect(JAVASCRIPT.loop);
      await finished();
      const frame = await vscode.panelFrame();
      const loaded = await frame.evaluate(() => {
        const script = performance.getEntriesByType("navigation")[0] as PerformanceNavigationTiming;
        return performance.timeOrigin + script.domContentLoadedEventEnd;
      });
      note(
        "a new panel, until its page has loaded",
        loaded - (await vscode.page.evaluate(timesOf)).click,
      );

      await frame.evaluate(watch);
      await panel.button("Run again").click();
      await frame.waitForFunction(() => window.times.change);
      const { click, change } = await frame.evaluate(timesOf);
      note("Run again", change - click);

      await finished();
      await vscode.open("numbers.rb");
      await vscode.click("numbers.each", "right");
      await vscode.page.waitForTimeout(1000);
      await frame.evaluate(watch);
      await vscode.menu("Inspect Iteration");
      await panel.root.getByText("numbers.rb").waitFor();
      const asked = (await vscode.page.evaluate(timesOf)).click;
      note("an open panel, turned to a Ruby loop", (await frame.evaluate(timesOf)).change - asked);
      await finished();
      await vscode.closeEditors();
    }
  } finally {
    await vscode.close();
  }
  for (const [name, times] of samples) {
    const sorted = times.map(Math.round).sort((a, b) => a - b);
    console.log(`${name}: median ${sorted[ROUNDS >> 1]} ms (${sorted[0]} to ${sorted.at(-1)})`);
  }
}
