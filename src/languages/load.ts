import type { Repairer } from "../fixes/repairer";
import type { Reader } from "../project/reader";
import type { ReadAsset } from "../platform";
import type { LanguageId } from "../source/file";
import type { Language } from "./language";

const LOADERS: Record<LanguageId, (readAsset: ReadAsset) => Promise<Language>> = {
  async javascript() {
    const { planScript } = await import("./javascript/plan");
    const { prepare } = await import("./javascript/prepare");
    const { instrumentScript } = await import("./javascript/instrument");
    const { withHost } = await import("./javascript/support/equip");
    return { plan: withHost(planScript), instrument: instrumentScript, prepare };
  },
  async ruby(readAsset) {
    const { loadRubyParser } = await import("./ruby/syntax/parse");
    const { planRuby } = await import("./ruby/plan");
    const { prepare } = await import("./ruby/prepare");
    const { instrumentRuby } = await import("./ruby/instrument");
    await loadRubyParser(readAsset);
    return { plan: planRuby, instrument: instrumentRuby, prepare };
  },
};

const READERS: Record<LanguageId, (readAsset: ReadAsset) => Promise<Reader>> = {
  javascript: async () => (await import("./javascript/reader")).scriptReader,
  async ruby(readAsset) {
    await (await import("./ruby/syntax/parse")).loadRubyParser(readAsset);
    return (await import("./ruby/reader")).rubyReader;
  },
};

const REPAIRERS: Record<LanguageId, (readAsset: ReadAsset) => Promise<Repairer>> = {
  javascript: async () => (await import("./javascript/fixes")).repairer,
  async ruby(readAsset) {
    await (await import("./ruby/syntax/parse")).loadRubyParser(readAsset);
    return (await import("./ruby/fixes")).repairer;
  },
};

export function loadRepairer(id: LanguageId, readAsset: ReadAsset): Promise<Repairer> {
  return REPAIRERS[id](readAsset);
}

export function loadReader(id: LanguageId, readAsset: ReadAsset): Promise<Reader> {
  return READERS[id](readAsset);
}

/** A language's code is evaluated only once it is needed. */
export function loadLanguage(id: LanguageId, readAsset: ReadAsset): Promise<Language> {
  return LOADERS[id](readAsset);
}
