import { posix } from "node:path";
import type { Uri } from "vscode";

type Address = Pick<Uri, "scheme" | "authority" | "path">;

/** A file's text has changed, or a file or folder has come or gone. A rename is both. */
export interface SourceChange {
  readonly uri: Uri;
  readonly kind: "changed" | "created" | "deleted";
  /** False for typing in an editor. */
  readonly isOnDisk: boolean;
}

/** The files and folders that the core asked for while answering, whether or not they exist. */
export class Dependencies {
  private readonly files = new Set<string>();
  private readonly listed = new Set<string>();
  /** Those that were asked for, and all the folders above them. */
  private readonly ways = new Set<string>();

  addFile(uri: Address): void {
    this.files.add(keyOf(uri));
    this.addWay(uri);
  }

  addFolder(uri: Address): void {
    this.listed.add(keyOf(uri));
    this.addWay(uri);
  }

  dependsOn({ uri, kind }: SourceChange): boolean {
    if (kind === "changed") return this.files.has(keyOf(uri));
    return this.ways.has(keyOf(uri)) || this.listed.has(keyOf(uri, posix.dirname(uri.path)));
  }

  private addWay(uri: Address): void {
    for (let path = uri.path; !this.ways.has(keyOf(uri, path)); path = posix.dirname(path))
      this.ways.add(keyOf(uri, path));
  }
}

/** Whether `uri` is `place`, or lies below it. */
export function isWithin(uri: Address, place: Address): boolean {
  return `${keyOf(uri)}/`.startsWith(`${keyOf(place)}/`);
}

/** Windows gives a drive's letter in either case. */
function keyOf({ scheme, authority, path: own }: Address, path = own): string {
  const plain = path.replace(/\/$/, "").replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase());
  return `${scheme}://${authority}${plain}`;
}
