import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { run } from "../run.mjs";
import { installServer } from "./install.mjs";

// No marketplace: the editor has no reason to reach the network.
const environment = () => ({ ...process.env, EXTENSIONS_GALLERY: "{}" });

function profileArguments(profile) {
  return [
    ...["--extensions-dir", join(profile, "extensions")],
    ...["--server-data-dir", join(profile, "server")],
    ...["--user-data-dir", join(profile, "user")],
  ];
}

export function writeUserSettings(profile, settings, keybindings = []) {
  mkdirSync(join(profile, "user/User"), { recursive: true });
  writeFileSync(join(profile, "user/User/settings.json"), JSON.stringify(settings, null, 2));
  writeFileSync(join(profile, "user/User/keybindings.json"), JSON.stringify(keybindings));
}

export function installExtension(profile, vsix) {
  const args = [installServer(), ...profileArguments(profile), "--install-extension", vsix];
  run(process.execPath, args, { env: environment() });
}

/**
 * Serves VS Code on loopback, behind a token since the editor has a terminal. All its state goes
 * into the folder `profile`.
 */
export async function serve({ profile, port = 0, asksForTrust = false }) {
  const token = randomUUID();
  const args = [
    installServer(),
    ...["--host", "127.0.0.1", "--port", String(port), "--connection-token", token],
    ...["--accept-server-license-terms", "--telemetry-level", "off"],
    ...profileArguments(profile),
    ...(asksForTrust ? [] : ["--disable-workspace-trust"]),
  ];
  // A process group of its own, so that its extension hosts end with it.
  const child = spawn(process.execPath, args, {
    env: environment(),
    detached: true,
    stdio: "pipe",
  });
  const exited = once(child, "exit");
  const kill = () => killGroup(child);
  process.once("exit", kill);
  const authority = `127.0.0.1:${await listeningPort(child)}`;
  const remote = (path) => `vscode-remote://${authority}${pathToFileURL(path).pathname}`;

  return {
    exited,
    /** `payload` maps the workbench's options, such as `extensionDevelopmentPath`, to paths. */
    address(folder, payload = {}) {
      const options = Object.entries(payload).map(([name, path]) => [name, remote(path)]);
      const kind = folder.endsWith(".code-workspace") ? "workspace" : "folder";
      const query = new URLSearchParams({ tkn: token, [kind]: pathToFileURL(folder).pathname });
      if (options.length > 0) query.set("payload", JSON.stringify(options));
      return `http://${authority}/?${query}`;
    },
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}

function killGroup(child) {
  try {
    process.kill(-child.pid, "SIGKILL");
  } catch {
    // The group is gone already, or the system has no process groups.
    child.kill("SIGKILL");
  }
}

function listeningPort(child) {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (chunk) => {
      log = (log + chunk).slice(-4000);
      const port = /Extension host agent listening on (\d+)/.exec(log)?.[1];
      if (port) resolve(port);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("exit", () =>
      reject(new Error(`VS Code's server ended before it listened:\n${log}`)),
    );
  });
}
