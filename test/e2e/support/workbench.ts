import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Frame, FrameLocator, Locator, Page } from "playwright-core";
import { root } from "../../../scripts/run.mjs";

/** Only ends a wait that is hopeless: a slow machine must pass too. */
export const PATIENCE_MS = Number(process.env.ITERATION_INSPECTOR_PATIENCE_MS ?? 120_000);

/** Every test ends with this command, and the palette takes far longer than a key. */
export const DISCARD = { key: "F6", command: "workbench.action.revertAndCloseActiveEditor" };

export const THEMES = {
  dark: { name: "Dark Modern", className: "vs-dark" },
  light: { name: "Light Modern", className: "vs" },
  "high-contrast": { name: "Dark High Contrast", className: "hc-black" },
  "high-contrast-light": { name: "Light High Contrast", className: "hc-light" },
};

/** Does in the real VS Code what a user does, with the mouse and the keyboard. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    readonly close: () => Promise<void>,
  ) {}

  /** The text editor in the first column. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container .editor-instance > .monaco-editor").first();
  }

  /** The inspector's own document. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").last().frameLocator("#active-frame");
  }

  /** The same as a frame, to evaluate scripts in. */
  async panelFrame(): Promise<Frame> {
    const element = await this.panel.locator("#root").elementHandle();
    return (await element!.ownerFrame())!;
  }

  async ready(): Promise<void> {
    await this.page.locator(".monaco-workbench .statusbar-item").first().waitFor();
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
    await this.ready();
  }

  /** Opens a file at the top of the workspace in the first column. */
  async open(name: string): Promise<void> {
    const firstColumn = this.page.locator(".editor-group-container .tab.active").first();
    if (await firstColumn.isVisible()) await firstColumn.click();
    await this.page.locator(`[role=treeitem][aria-label="${name}"]`).dblclick();
    const encoded = encodeURIComponent(name).replaceAll("(", "%28").replaceAll(")", "%29");
    await this.editor.and(this.page.locator(`[data-uri$="${encoded}"]`)).waitFor();
    await this.editor.locator(".view-line").first().waitFor();
  }

  /** Closes them all, and throws their edits away. */
  async closeEditors(): Promise<void> {
    const tabs = this.page.locator(".editor-group-container .tab");
    await this.page.keyboard.press("Escape");
    for (let count = await tabs.count(); count > 0; count--) {
      await this.retry(async (timeout) => {
        await this.page.keyboard.press(DISCARD.key);
        await tabs.nth(count - 1).waitFor({ state: "detached", timeout });
      });
    }
  }

  /** Runs a command from the palette. */
  async command(title: string): Promise<void> {
    await this.retry(async (timeout) => {
      await this.page.keyboard.press("F1");
      await this.pick(title, `>${title}`, timeout);
    });
  }

  /** Chooses from the quick pick that is open. */
  async pick(label: string | RegExp, typed = String(label), timeout?: number): Promise<void> {
    const widget = this.page.locator(".quick-input-widget");
    await widget.locator(".quick-input-box input").fill(typed, { timeout });
    await widget.locator(".monaco-list-row", { hasText: label }).first().click({ timeout });
  }

  /** The editor's visible text. */
  text(): Promise<string> {
    return this.editor.locator(".view-line").evaluateAll((lines) =>
      (lines as HTMLElement[])
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent!.replaceAll("\u00a0", " "))
        .join("\n"),
    );
  }

  /** The notes at the ends of the editor's lines, which are generated content and not in its text. */
  lineNotes(): Promise<string> {
    return this.editor.locator(".view-line span").evaluateAll((all) =>
      all
        .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
        .map((span) => getComputedStyle(span, "::after").content)
        .filter((content) => content !== "none")
        .join("\n"),
    );
  }

  /** Where on the page the editor first shows `text`, which lies within one line. */
  async boxOf(text: string): Promise<{ left: number; right: number; middle: number }> {
    const line = this.editor.locator(".view-line", { hasText: text }).first();
    return line.evaluate((element, text) => {
      const start = element.textContent!.replaceAll("\u00a0", " ").indexOf(text);
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      const range = document.createRange();
      let passed = 0;
      for (let node = walker.nextNode(); node; node = walker.nextNode()) {
        if (passed <= start) range.setStart(node, Math.min(start - passed, node.nodeValue!.length));
        const end = start + text.length - passed;
        if (end > 0) range.setEnd(node, Math.min(end, node.nodeValue!.length));
        passed += node.nodeValue!.length;
      }
      const { left, right, top, bottom } = range.getBoundingClientRect();
      return { left, right, middle: (top + bottom) / 2 };
    }, text);
  }

  /** Puts the caret ahead of `text`. */
  async click(text: string, button: "left" | "right" = "left"): Promise<void> {
    const { left, middle } = await this.boxOf(text);
    await this.page.mouse.click(left + 1, middle, { button });
  }

  /** Right-clicks on `text` and picks Inspect Iteration. */
  async inspect(text: string): Promise<void> {
    await this.retry(async (timeout) => {
      await this.click(text, "right");
      await this.menu("Inspect Iteration", timeout);
    });
    await this.panel.locator("#root").waitFor({ state: "attached" });
  }

  /** Chooses from the context menu that is open. */
  async menu(name: string, timeout?: number): Promise<void> {
    const item = this.page.getByRole("menuitem", { name });
    await item.hover({ timeout });
    // A menu ignores the release of the button for a moment after it opens.
    await item.click({ delay: 200, timeout });
    await item.waitFor({ state: "hidden", timeout });
  }

  /** Selects `text` and types over it. */
  async replace(text: string, replacement: string): Promise<void> {
    const { length } = [...text];
    // A panel that was clicked a moment ago can take the focus back.
    await this.retry(async (timeout) => {
      await this.click(text);
      for (let left = length; left > 0; left--) await this.page.keyboard.press("Shift+ArrowRight");
      await this.page
        .locator(".statusbar", { hasText: `(${length} selected)` })
        .waitFor({ timeout });
    });
    await this.page.keyboard.type(replacement);
  }

  /** Rests the mouse on `text` until the hover says `expected`. */
  async hover(text: string, expected: string | RegExp): Promise<Locator> {
    const hover = this.editor.locator(".monaco-hover:visible", { hasText: expected });
    await this.retry(async (timeout) => {
      const { left, right, middle } = await this.boxOf(text);
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move((left + right) / 2, middle, { steps: 3 });
      await hover.waitFor({ timeout });
    });
    return hover;
  }

  /** Opens the light bulb on `text` until it offers `title`, and gives that row. */
  async lightBulb(text: string, title: string | RegExp): Promise<Locator> {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await this.retry(async (timeout) => {
      await this.click(text);
      // A bulb that was dismissed comes back only when the caret moves.
      await this.page.keyboard.press("ArrowRight");
      const bulbs = this.editor.locator(".lightBulbWidget, [class*=gutter-lightbulb]");
      await bulbs.filter({ visible: true }).first().click({ timeout });
      await row.waitFor({ timeout });
    });
    // The menu takes no click until the mouse has moved over it.
    const box = (await row.boundingBox())!;
    await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 3 });
    return row;
  }

  /** Changes a setting of the workspace for as long as `body` takes. */
  async withSetting(name: string, value: unknown, body: () => Promise<void>): Promise<void> {
    const path = join(this.folder, ".vscode/settings.json");
    const before = readFileSync(path, "utf8");
    writeFileSync(path, JSON.stringify({ ...JSON.parse(before), [name]: value }));
    await body().finally(() => writeFileSync(path, before));
  }

  async setTheme(theme: keyof typeof THEMES): Promise<void> {
    const { name, className } = THEMES[theme];
    // The list is filled as it opens, which may be before the themes have been registered.
    await this.retry(async (timeout) => {
      await this.command("Preferences: Color Theme");
      await this.page.getByPlaceholder("Select Color Theme").waitFor({ timeout });
      await this.pick(name, name, timeout);
    });
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Saves the window, or a part of it, under .cache/screenshots. */
  async screenshot(name: string, part: Page | Locator = this.page): Promise<void> {
    await part.screenshot({ path: join(root, ".cache/screenshots", `${name}.png`) });
  }

  /** Menus and hovers are filled once, as they open: one that opened too early is opened again. */
  private async retry(attempt: (timeout: number) => Promise<void>): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let timeout = 4000; ; timeout *= 1.25) {
      try {
        return await attempt(timeout);
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.page.keyboard.press("Escape");
      }
    }
  }
}
