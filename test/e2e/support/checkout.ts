import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";

/**
 * Copies what a clone would have, with the changes that are not committed yet. A production build
 * empties `dist`, so it must not run in the checkout while other tests use that.
 */
export function copyCheckout(to: string): void {
  const list = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const paths = execFileSync("git", list, { encoding: "utf8" }).split("\0");
  for (const path of paths.filter((path) => existsSync(path))) cpSync(path, join(to, path));
}
