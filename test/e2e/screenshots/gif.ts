import gifenc from "gifenc";
import { PNG } from "pngjs";

const { GIFEncoder, applyPalette, quantize } = gifenc;
const TRANSPARENT = 255;

export interface Still {
  readonly png: Buffer;
  readonly milliseconds: number;
}

/** A looping GIF. Each frame holds only the pixels that changed, which keeps the file small. */
export function gifOf(stills: readonly Still[]): Uint8Array {
  const images = stills.map(({ png }) => PNG.sync.read(png));
  const { width, height } = images[0]!;
  const palette = quantize(new Uint8Array(Buffer.concat(images.map(({ data }) => data))), 255);
  const frames = images.map(({ data }) => applyPalette(new Uint8Array(data), palette));
  while (palette.length <= TRANSPARENT) palette.push([0, 0, 0]);

  const gif = GIFEncoder();
  frames.forEach((frame, at) => {
    const before = frames[at - 1];
    const changes = frame.map((colour, pixel) =>
      colour === before?.[pixel] ? TRANSPARENT : colour,
    );
    gif.writeFrame(changes, width, height, {
      palette: before ? undefined : palette,
      delay: stills[at]!.milliseconds,
      transparent: before !== undefined,
      transparentIndex: TRANSPARENT,
      // Leaves the frame in place, to show through the next.
      dispose: 1,
    });
  });
  gif.finish();
  return gif.bytes();
}
