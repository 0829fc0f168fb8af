import { WASIProcExit } from "@bjorn3/browser_wasi_shim";
import type { ReadAsset } from "../../platform";
import type { Ending, Engine, Job, Sink } from "../engine";
import { LimitReached } from "../limits";
import { bootImage } from "./boot";
import { StackTooDeep } from "./deep-stacks";
import { takeTokens } from "./heap";
import { Image } from "./image";
import { BridgeRefused, type Machine } from "./machine";
import { rubyString } from "./ruby-string";
import { decodeImage } from "./saved-image";

export async function createRubyEngine(readAsset: ReadAsset): Promise<Engine> {
  const readText = async (name: string) => new TextDecoder().decode(await readAsset(name));
  const module = await WebAssembly.compile(await readAsset("ruby.wasm"));

  /** Only a run that is to be compared against goes without the probe, so only that one boots. */
  async function makeImage({ traced, limits }: Job): Promise<Image> {
    if (!traced) return bootImage(module, readAsset, false, limits.megabytes);
    return Image.load(module, decodeImage(await readAsset("ruby.image")), limits.megabytes);
  }

  const images = new Map<boolean, Promise<Image>>();
  function imageFor(job: Job): Promise<Image> {
    if (!images.has(job.traced)) images.set(job.traced, makeImage(job));
    return images.get(job.traced)!;
  }

  return {
    async run(job, sink) {
      const image = await imageFor(job);
      const support = await Promise.all(job.support.map(readText));
      const machine = await image.take(job.limits.megabytes);
      const call = `IterationProbe.run(${[job.code, ...support].map(rubyString).join(", ")})`;
      try {
        return runOn(machine, image, call, sink);
      } catch (error) {
        if (error instanceof LimitReached) return { outcome: "stopped", limit: error.limit };
        throw error;
      }
    },
  };
}

/** An error that the sink throws unwinds through the WebAssembly, where no `rescue` sees it. */
function runOn(machine: Machine, image: Image, call: string, sink: Sink): Ending {
  const sendEvents = () => {
    const batch = takeTokens(machine.memory, image.events);
    if (batch.length > 0) sink.events(batch);
  };
  machine.system.listener = {
    rang: sendEvents,
    wrote(text) {
      sendEvents();
      sink.output(text);
    },
  };
  sink.started();
  let ending: Ending;
  try {
    ending = endingOf(machine, machine.evaluate(call));
    image.giveBack(machine);
  } catch (error) {
    ending = endingAfterTrap(machine, error);
  } finally {
    machine.system.listener = undefined;
  }
  sendEvents();
  return ending;
}

function endingOf(machine: Machine, report: number | undefined): Ending {
  if (report === undefined) return broken(machine, "Ruby could not report how the run ended.");
  const [name, message, line] = takeTokens(machine.memory, report);
  if (name === undefined) return { outcome: "finished" };
  if (name === "NoMemoryError") return { outcome: "stopped", limit: "memory" };
  return threw(String(name), String(message), typeof line === "number" ? line : null);
}

function endingAfterTrap(machine: Machine, error: unknown): Ending {
  if (error instanceof BridgeRefused) {
    return threw("SecurityError", "Ruby code cannot reach JavaScript in the sandbox.");
  }
  const isHostOverflow = error instanceof RangeError && error.message.includes("call stack");
  if (isHostOverflow || error instanceof StackTooDeep) {
    return threw("SystemStackError", "stack level too deep");
  }
  if (error instanceof WASIProcExit && error.code === 0) return { outcome: "finished" };
  if (error instanceof WASIProcExit)
    return broken(machine, `Ruby ended with status ${error.code}.`);
  if (error instanceof WebAssembly.RuntimeError) {
    return broken(machine, `The Ruby engine could not go on: ${error.message}.`);
  }
  throw error;
}

/** Where memory runs out, Ruby often has none left to raise an error with. */
function broken(machine: Machine, message: string): Ending {
  return machine.isNearlyFull ? { outcome: "stopped", limit: "memory" } : threw("fatal", message);
}

function threw(name: string, message: string, line: number | null = null): Ending {
  return { outcome: "threw", error: { name, message, line } };
}
