// UTF-8, by way of `Buffer`.
import { reportGap } from "../gaps";
import { moduleNamed } from "./modules";

const buffers = () => moduleNamed("buffer").Buffer as typeof Buffer;

export class TextEncoder {
  readonly encoding = "utf-8";

  encode(text: unknown = ""): Uint8Array {
    return new Uint8Array(buffers().from(String(text)));
  }
}

export class TextDecoder {
  readonly encoding = "utf-8";

  constructor(label = "utf-8", options?: unknown) {
    if (!/^utf-?8$/i.test(label) || options) reportGap("TextDecoder other than plain UTF-8");
  }

  decode(bytes: ArrayBuffer | ArrayBufferView = new ArrayBuffer(0), options?: unknown): string {
    if (options) reportGap("The options of TextDecoder.decode");
    const buffer = ArrayBuffer.isView(bytes)
      ? buffers().from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
      : buffers().from(bytes);
    return buffer.toString().replace(/^\ufeff/, "");
  }
}
