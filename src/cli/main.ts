#!/usr/bin/env node
import { version } from "../../package.json";
import { HELP } from "./help";
import { printable, UsageError } from "./terminal";

type Command = (args: string[], dist: string) => Promise<number>;

const COMMANDS = new Map<string, () => Promise<Command>>([
  ["trace", async () => (await import("./trace")).traceCommand],
  ["compare", async () => (await import("./compare")).compareCommand],
  ["check", async () => (await import("./check")).checkCommand],
  ["fix", async () => (await import("./fix")).fixCommand],
]);

async function main(args: string[]): Promise<number> {
  if (Number.parseInt(process.versions.node) < 20) {
    console.error(`iteration-inspector needs Node 20 or later; this is ${process.version}.`);
    return 2;
  }
  const [name, ...rest] = args;
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (name === "help" || flags.includes("--help") || flags.includes("-h")) return print(HELP);
  if (flags.includes("--version")) return print(version);
  if (name === undefined) throw new UsageError("Name a command.");
  const load = COMMANDS.get(name);
  if (!load) throw new UsageError(`There is no command "${name}".`);
  return (await load())(rest, __dirname);
}

function print(text: string): number {
  console.log(text);
  return 0;
}

function complain(error: NodeJS.ErrnoException): number {
  const isUsage = error instanceof UsageError || error.code?.startsWith("ERR_PARSE_ARGS");
  const message = isUsage
    ? `${printable(error.message)}\nSee iteration-inspector --help.`
    : error.stack;
  console.error(`iteration-inspector: ${message}`);
  return 2;
}

// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void main(process.argv.slice(2))
  .catch(complain)
  .then((status) => (process.exitCode = status));
