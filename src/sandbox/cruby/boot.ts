import type { ReadAsset } from "../../platform";
import { Image, LEAST_MEGABYTES, type RubySource } from "./image";
import { encodeImage } from "./saved-image";

/** The files of each asset, in the order in which they load. */
const RUNTIME = ["native", "preview", "backtraces", "libraries", "scheduler", "threads", "main"];
const PROBE = [
  "events",
  "described",
  "objects",
  "tracked",
  "tracked_list",
  "tracked_table",
  "tracked_text",
  "runs",
  "walks",
  "group_walks",
  "counters",
  "delegates",
  "marks",
  "loops",
  "sharing",
  "rounds",
  "recorder",
  "array_hooks",
  "hash_hooks",
  "enumerator_hooks",
];

export async function bootImage(
  module: WebAssembly.Module,
  readAsset: ReadAsset,
  isTraced: boolean,
  megabytes: number,
): Promise<Image> {
  const readSources = async (asset: string, names: readonly string[]): Promise<RubySource[]> => {
    const json = new TextDecoder().decode(await readAsset(asset));
    const texts = JSON.parse(json) as Record<string, string>;
    return names.map((name) => ({ name, text: texts[name]! }));
  };
  const runtime = await readSources("ruby-runtime.json", RUNTIME);
  const probe = isTraced ? await readSources("ruby-probe.json", PROBE) : [];
  return Image.boot(module, [...runtime, ...probe], megabytes);
}

/** For the build: Ruby with the probe loaded, so that no user waits for it to boot. */
export async function makeSavedImage(readAsset: ReadAsset): Promise<Uint8Array> {
  const module = await WebAssembly.compile(await readAsset("ruby.wasm"));
  const image = await bootImage(module, readAsset, true, LEAST_MEGABYTES);
  return encodeImage(await image.save());
}
