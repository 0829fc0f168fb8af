// An image as the build saves it: the length of a header, the header as JSON, and then its pages.
import { PAGE_BYTES, type PageRange } from "./snapshot";

const LENGTH_BYTES = 4;

export interface SavedImage {
  readonly pageCount: number;
  readonly unused: readonly PageRange[];
  readonly workspace: number;
  readonly events: number;
  /** Only those that booting has changed. */
  readonly pages: ReadonlyMap<number, Uint8Array>;
}

export function encodeImage({ pages, ...rest }: SavedImage): Uint8Array {
  const header = new TextEncoder().encode(JSON.stringify({ ...rest, pages: [...pages.keys()] }));
  const start = LENGTH_BYTES + header.length;
  const bytes = new Uint8Array(start + pages.size * PAGE_BYTES);
  new DataView(bytes.buffer).setUint32(0, header.length);
  bytes.set(header, LENGTH_BYTES);
  [...pages.values()].forEach((page, k) => bytes.set(page, start + k * PAGE_BYTES));
  return bytes;
}

export function decodeImage(bytes: Uint8Array): SavedImage {
  const start = LENGTH_BYTES + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  const json = new TextDecoder().decode(bytes.subarray(LENGTH_BYTES, start));
  const header = JSON.parse(json) as Omit<SavedImage, "pages"> & { pages: number[] };
  const pageAt = (k: number) =>
    bytes.subarray(start + k * PAGE_BYTES, start + (k + 1) * PAGE_BYTES);
  return { ...header, pages: new Map(header.pages.map((page, k) => [page, pageAt(k)])) };
}
