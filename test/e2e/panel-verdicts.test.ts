// The four conclusions in the panel and in the hover, in a small window. The screenshots go to
// .cache/screenshots.
import { expect, test } from "vitest";
import { JAVASCRIPT } from "../support/odd-numbers";
import { PanelDriver } from "./panel/driver";
import { useWorkbench } from "./support/suite";

const EMITTER = `export class Emitter {
  handlers = [];
  on(handler) {
    this.handlers.push(handler);
  }
  off(handler) {
    this.handlers.splice(this.handlers.indexOf(handler), 1);
  }
  emit(event) {
    for (const handler of this.handlers) handler(event);
  }
}
`;
const REMOVES_AHEAD = `const players = ["ann", "bob", "cy", "dee"];
const beats = { ann: "dee" };
for (const player of players) {
  const loser = players.indexOf(beats[player]);
  if (loser >= 0) players.splice(loser, 1);
}
`;
const NEVER_REMOVES = `export function prune(jobs) {
  for (const job of jobs) {
    if (jobs.length > 5000) {
      jobs.splice(jobs.indexOf(job), 1);
    }
  }
}
`;
const WORLD = `import { Bullet } from "./bullet.js";

export class World {
  bullets = [new Bullet(this, "A"), new Bullet(this, "B"), new Bullet(this, "C")];
  update() {
    for (const bullet of this.bullets) {
      bullet.destroy();
    }
  }
  remove(bullet) {
    this.bullets.splice(this.bullets.indexOf(bullet), 1);
  }
}

new World().update();
`;
const BULLET = `export class Bullet {
  constructor(world, name) {
    this.world = world;
    this.name = name;
  }
  destroy() {
    this.world.remove(this);
  }
}
`;

const workbench = useWorkbench({
  files: {
    "fault.js": JAVASCRIPT.text,
    "possible.js": EMITTER,
    "clean.js": REMOVES_AHEAD,
    "inconclusive.js": NEVER_REMOVES,
    "world.js": WORLD,
    "bullet.js": BULLET,
  },
  viewport: { width: 1280, height: 680 },
  reducedMotion: true,
});

test.each([
  { conclusion: "fault", badge: "Problem", label: "⚠ Problem" },
  { conclusion: "possible", badge: "Possible problem", label: "◇ Possible problem" },
  { conclusion: "clean", badge: "No problem", label: "✓ No problem" },
  { conclusion: "inconclusive", badge: "Inconclusive", label: "? Inconclusive" },
])("$conclusion has its own look, with the step in view", async ({ conclusion, badge, label }) => {
  const vscode = workbench();
  const panel = new PanelDriver(vscode);
  await vscode.open(`${conclusion}.js`);
  await vscode.editor.locator(".squiggly-warning, .squiggly-info").first().waitFor();
  const hover = await vscode.hover("splice", / run[ :]/);
  await vscode.screenshot(`verdict-hover-${conclusion}`);
  const hoverText = await hover.innerText();
  expect(hoverText).toContain(label);
  await vscode.page.keyboard.press("Escape");

  await vscode.inspect("for (");
  await panel.settled();
  await panel.root.locator(".steps[aria-busy=false] .stage").waitFor();
  await panel.root.locator(".fixes-due").waitFor({ state: "detached" });
  await vscode.screenshot(`verdict-panel-${conclusion}`);
  expect(await panel.verdict.getAttribute("data-conclusion")).toBe(conclusion);
  expect(await panel.root.locator(".badge.conclusion").innerText()).toBe(badge);
  expect(await panel.outOfView()).toEqual([]);
  expect(await panel.seriousViolations()).toEqual([]);
  const prose = panel.root.locator(".verdict, .fix, [role=option]").filter({ hasText: /calls `/ });
  expect(await prose.allInnerTexts()).toEqual([]);
  if (conclusion !== "fault") {
    const reason = await panel.verdict.locator("p").first().innerText();
    expect(hoverText.replace(/\s/g, "")).toContain(reason.replace(/\s|More$/g, ""));
  }
});

test("the calls that lead to the change open other files, from the hover and the panel", async () => {
  const vscode = workbench();
  const panel = new PanelDriver(vscode);
  const bulletTab = vscode.page.getByRole("tab", { name: "bullet.js", selected: true });
  await vscode.open("world.js");
  const hover = await vscode.hover("splice", /destroy → .*remove → splice/);
  await vscode.screenshot("chain-hover");
  await hover
    .locator("p", { hasText: "→ splice" })
    .last()
    .locator("a", { hasText: "destroy" })
    .click();
  await bulletTab.waitFor();

  await vscode.open("world.js");
  await vscode.inspect("for (");
  const chain = panel.root.getByRole("group", { name: "Calls that lead to the change" });
  await chain.waitFor();
  await panel.root.locator(".fixes-due").waitFor({ state: "detached" });
  await vscode.screenshot("chain-panel");
  expect(await panel.outOfView()).toEqual([]);
  await chain.getByRole("button", { name: /destroy/ }).click();
  await bulletTab.waitFor();
});
