// The registry of languages. Shared code reaches a language only through here, and each part of
// one is evaluated only once it is needed.
import type { Repairer } from "../fixes/repairer";
import type { ReadAsset } from "../platform";
import type { Reader } from "../project/reader";
import type { LanguageId } from "../source/file";
import type { Language } from "./language";

interface Registered {
  /** Readies the parser, which every part needs. */
  start?(readAsset: ReadAsset): Promise<unknown>;
  reader(): Promise<Reader>;
  language(): Promise<Language>;
  repairer(): Promise<Repairer>;
}

const LANGUAGES: Record<LanguageId, Registered> = {
  javascript: {
    reader: async () => (await import("./javascript/reader")).scriptReader,
    async language() {
      const { planScript } = await import("./javascript/plan");
      const { prepare } = await import("./javascript/prepare");
      const { instrumentScript } = await import("./javascript/instrument");
      const { withHost } = await import("./javascript/support/equip");
      return { plan: withHost(planScript), instrument: instrumentScript, prepare };
    },
    repairer: async () => (await import("./javascript/fixes")).repairer,
  },
  ruby: {
    start: async (readAsset) => (await import("./ruby/syntax/parse")).loadRubyParser(readAsset),
    reader: async () => (await import("./ruby/reader")).rubyReader,
    async language() {
      const { planRuby } = await import("./ruby/plan");
      const { prepare } = await import("./ruby/prepare");
      const { instrumentRuby } = await import("./ruby/instrument");
      return { plan: planRuby, instrument: instrumentRuby, prepare };
    },
    repairer: async () => (await import("./ruby/fixes")).repairer,
  },
};

async function started(id: LanguageId, readAsset: ReadAsset): Promise<Registered> {
  await LANGUAGES[id].start?.(readAsset);
  return LANGUAGES[id];
}

export async function loadReader(id: LanguageId, readAsset: ReadAsset): Promise<Reader> {
  return (await started(id, readAsset)).reader();
}

export async function loadLanguage(id: LanguageId, readAsset: ReadAsset): Promise<Language> {
  return (await started(id, readAsset)).language();
}

export async function loadRepairer(id: LanguageId, readAsset: ReadAsset): Promise<Repairer> {
  return (await started(id, readAsset)).repairer();
}
