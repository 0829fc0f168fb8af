import type { ReadSource } from "../../../../source/file";
import { compilerOptionsOf } from "../../resolve/config";

const OLD_TARGET = /^es(3|5|6|20(1\d|20|21))$/i;
const NODE_MODULE_KIND = /^node(1[68]|20|next)$/i;

/**
 * Whether TypeScript compiles the file's class fields to assignments in the constructor, as it does
 * for a target before ES2022. A file with no compiler options runs as standard JavaScript.
 */
export async function assignsFields(path: string, read: ReadSource): Promise<boolean> {
  const options = await compilerOptionsOf(path, read);
  const { useDefineForClassFields, target, module } = options;
  if (typeof useDefineForClassFields === "boolean") return !useDefineForClassFields;
  if (typeof target === "string") return OLD_TARGET.test(target);
  return Object.keys(options).length > 0 && !NODE_MODULE_KIND.test(String(module));
}
