import { codeAt, detectDialect } from "../../languages/detect";
import type { Platform } from "../../platform";
import { createService } from "../../service/create";
import type { Service } from "../../service/service";
import { partsOf } from "../../source/embedded";
import type { Dialect, SourceFile } from "../../source/file";

/** The service for whole documents, each of which may hold several programs. */
export interface EditorService extends Service {
  /** The language in which a text parses, trying its own first; null if there is none. */
  dialectOf(file: SourceFile): Promise<Dialect | null>;
  /** Returns only when the thread is not busy with something else. */
  ping(): void;
}

export function createEditorService(platform: Platform): EditorService {
  const service = createService(platform);
  const { readAsset } = platform;
  return {
    ...service,
    async inspect(id, request, ...rest) {
      const file = await codeAt(request.file, request.selection?.start, readAsset);
      return service.inspect(id, { ...request, file }, ...rest);
    },
    async check(file, ...rest) {
      const results = [];
      for (const part of partsOf(file)) results.push(await service.check(part, ...rest));
      const parsed = results.filter((result) => result !== null);
      return parsed.length === 0 && results.length > 0 ? null : parsed.flat();
    },
    explain: async (file, offset, ...rest) =>
      service.explain(await codeAt(file, offset, readAsset), offset, ...rest),
    fixes: async (file, diagnostic, ...rest) =>
      service.fixes(await codeAt(file, diagnostic.change.start, readAsset), diagnostic, ...rest),
    ping() {},
    async dialectOf(file) {
      const { dialect, parses } = await detectDialect(file, readAsset);
      return parses ? dialect : null;
    },
  };
}
