import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Core } from "../../../src/editor/core/client";
import { JAVASCRIPT } from "../../support/odd-numbers";

const file = { path: "a.js", text: JAVASCRIPT.text, dialect: "js" };
const STARTED = "The inspector's worker started.";
let core: Core;
let log: string[];

function createCore(options = {}): void {
  log = [];
  core = new Core({
    script: resolve("dist/editor-worker.js"),
    idleMilliseconds: 600_000,
    patienceMilliseconds: 600_000,
    log: (message) => log.push(message),
    ...options,
  });
}

const check = () => core.call((service) => service.check(file));

afterEach(() => core.dispose());

test("the thread starts with the first call, ends when idle, and starts again", async () => {
  createCore({ idleMilliseconds: 10 });
  expect(log).toEqual([]);
  expect(await check()).toHaveLength(1);
  await expect
    .poll(() => log, { timeout: 60_000 })
    .toEqual([STARTED, "The inspector's worker was idle."]);
  expect(await check()).toHaveLength(1);
});

test("an open panel keeps the thread", async () => {
  createCore({ idleMilliseconds: 10 });
  const hold = core.hold();
  await core.call((service) => service.release(1));
  await sleep(100);
  expect(log).toEqual([STARTED]);
  hold.dispose();
  await expect.poll(() => log, { timeout: 60_000 }).toHaveLength(2);
});

test("a death fails the calls under way, is announced, and the next call works", async () => {
  createCore();
  const onDeath = vi.fn();
  core.hold(onDeath);
  const unanswered = core.call((service) => service.release(1));
  void core["runner"]["thread"].worker.terminate();
  await expect(unanswered).rejects.toThrow(/worker died/);
  expect(onDeath).toHaveBeenCalledOnce();
  expect(await core.call((service) => service.diagram(1))).toBe(null);
});

describe("a file on which the core is stuck", () => {
  const script = resolve("test/unit/editor/stuck-worker.mjs");
  const ask = (name, path, text, options?) =>
    core.call((service) => service[name]({ path, text }), options);
  const stateOf = (question) => {
    const state = { isSettled: false };
    question.catch(() => {}).finally(() => (state.isSettled = true));
    return state;
  };

  test("holds up no other file, times out by name, and is not tried again until it is edited", async () => {
    createCore({ script, patienceMilliseconds: 6000 });
    const stuck = ["check", "explain", "explain", "explain"].map((name) =>
      ask(name, "/a/bad.js", "stuck"),
    );
    const states = stuck.map(stateOf);
    const running = ask("fixes", "/a/bad.js", "stuck");
    const runState = stateOf(running);
    expect(await ask("check", "/a/good.js", "fine")).toBe("fine");
    expect([...states, runState].some(({ isSettled }) => isSettled)).toBe(false);

    for (const question of stuck)
      await expect(question).rejects.toThrow("Analysing bad.js took more than 6 seconds.");
    expect(log.filter((line) => line.includes("ran out of time"))).toHaveLength(1);
    await expect(running).rejects.toThrow("took more than 6 seconds");
    expect(await ask("check", "/a/bad.js", "mended")).toBe("mended");
    expect(await ask("fixes", "/a/bad.js", "mended")).toBe("mended");
  });

  test("can be cancelled, which frees it for its next text", async () => {
    createCore({ script, patienceMilliseconds: 6000 });
    let cancel;
    const onCancellationRequested = (listener) => ((cancel = listener), { dispose() {} });
    const stuck = ask("check", "/bad.js", "stuck", { token: { onCancellationRequested } });
    cancel();
    await expect(stuck).rejects.toThrow("cancelled");
    expect(await ask("check", "/bad.js", "mended")).toBe("mended");
    expect(log).toContain("The inspector's worker gave up an old question on /bad.js.");
  });
});
