import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { root } from "../../../scripts/run.mjs";
import type { StartOptions } from "../support/start";
import { sharedWorkbench } from "../support/suite";
import type { Workbench } from "../support/workbench";

const FIXTURES = join(root, "test/fixtures");
const EVERYDAY_LOOPS = ["binary-search.js", "grid-sum.js", "linked-list.js"];
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export async function startPanel(options: Omit<StartOptions, "files"> = {}) {
  const paths = [
    ...readdirSync(join(FIXTURES, "panel")).map((name) => `panel/${name}`),
    ...EVERYDAY_LOOPS.map((name) => `everyday/${name}`),
  ];
  const files = Object.fromEntries(
    paths.map((path) => [basename(path), readFileSync(join(FIXTURES, path))]),
  );
  const vscode = await sharedWorkbench({ files, ...options });
  return new PanelDriver(vscode);
}

/** Reaches the panel's parts as a screen reader would: by role and name. */
export class PanelDriver {
  constructor(readonly vscode: Workbench) {}

  get root() {
    return this.vscode.panel;
  }

  get verdict() {
    return this.root.getByRole("region", { name: "Verdict" });
  }

  get scrubber() {
    return this.root.getByRole("slider", { name: "Step", exact: true });
  }

  get stepList() {
    return this.root.getByRole("listbox", { name: "Steps" });
  }

  button(name: string | RegExp) {
    return this.root.getByRole("button", { name, exact: true });
  }

  row(name: string) {
    return this.root.getByRole("group", { name: `Collection ${name}`, exact: true });
  }

  strategy(id: string) {
    return this.root.getByRole("row").filter({ has: this.root.locator(`#strategy-${id}`) });
  }

  /** What is said of each cell of a row. */
  cells(name: string): Promise<string[]> {
    const cells = this.row(name).locator("[data-slot]");
    return cells.evaluateAll((all) => all.map((cell) => cell.title));
  }

  /** Opens a program and inspects its first loop, or the code at `at`. */
  async start(file: string, at = file.endsWith(".rb") ? "each" : "for"): Promise<void> {
    await this.vscode.open(file);
    await this.vscode.inspect(at);
    await this.root.getByText(file).first().waitFor();
  }

  /** The same, and waits for the steps. */
  async inspect(file: string, at?: string): Promise<void> {
    await this.start(file, at);
    await this.settled();
    await this.openTab("Steps");
    await this.root.locator(".steps[aria-busy=false] .stage").waitFor();
  }

  async settled(): Promise<void> {
    await this.verdict.getByRole("img", { name: /problem|inconclusive|error/i }).waitFor();
  }

  async openInputs(): Promise<void> {
    const inputs = this.root.getByRole("region", { name: "Inputs" });
    const toggle = inputs.locator("[aria-expanded]");
    if ((await toggle.getAttribute("aria-expanded")) === "false") await toggle.click();
    await inputs.getByRole("textbox").first().waitFor();
  }

  async openTab(name: "Steps" | "Compare" | "Output"): Promise<void> {
    await this.root.getByRole("tab", { name }).click();
    if (name === "Compare") await this.root.locator(".compare[aria-busy=false]").waitFor();
  }

  /** Waits until the live region announces this step, counted from 1. */
  async atStep(step: number): Promise<void> {
    const status = this.root.getByRole("status", { name: "Current step" });
    await status.filter({ hasText: `Step ${step.toLocaleString("en-US")} of` }).waitFor();
  }

  async goTo(step: number): Promise<void> {
    await this.scrubber.fill(String(step));
    await this.atStep(step);
  }

  /** Goes through the steps until a cell of the row is described so. */
  async stepUntil(row: string, description: RegExp): Promise<void> {
    for (let step = 1; ; step++) {
      await this.goTo(step);
      if ((await this.cells(row)).some((cell) => description.test(cell))) return;
    }
  }

  /** Drags the sash between the editor and the panel. */
  async resize(width: number): Promise<void> {
    const { mouse } = this.vscode.page;
    const box = (await this.vscode.page.locator(".editor-group-container").last().boundingBox())!;
    await mouse.move(box.x, box.y + 200);
    await mouse.down();
    await mouse.move(box.x + box.width - width, box.y + 200, { steps: 4 });
    await mouse.up();
    const frame = await this.vscode.panelFrame();
    await frame.waitForFunction((width) => Math.abs(window.innerWidth - width) < 3, width);
  }

  /** Which of the verdict, the cells and the step's sentence do not lie wholly in the window. */
  outOfView(): Promise<string[]> {
    return this.root.locator("html").evaluate(() =>
      [".verdict", ".strip, .grid, .variables, .narration", ".narration"].filter((part) => {
        const { top, bottom } = document.querySelector(part)!.getBoundingClientRect();
        return top < 0 || bottom > window.innerHeight;
      }),
    );
  }

  async seriousViolations(): Promise<string[]> {
    const frame = await this.vscode.panelFrame();
    await frame.evaluate(`if (!window.axe) { ${AXE} }`);
    const { violations } = await frame.evaluate(async () => {
      // Colours are judged at rest, not halfway through a fade.
      const fades = document.getAnimations().filter((fade) => fade instanceof CSSTransition);
      await Promise.allSettled(fades.map(({ finished }) => finished));
      return window.axe.run(document, { resultTypes: ["violations"] });
    });
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      );
  }

  async screenshot(name: string): Promise<void> {
    const { page } = this.vscode;
    await page.mouse.move(0, 0);
    await this.vscode.screenshot(`panel/${name}`, page.locator("iframe.webview").last());
  }
}
