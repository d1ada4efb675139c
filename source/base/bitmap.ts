import type { Size } from './geometry.ts';

/** Red, green, blue and alpha for each pixel, row by row. */
export interface Bitmap extends Size {
  readonly pixels: Uint8Array;
}

export function blankBitmap({ width, height }: Size): Bitmap {
  return { width, height, pixels: new Uint8Array(width * height * 4) };
}

export function setPixel({ pixels }: Bitmap, index: number, color: number, alpha = 255): void {
  pixels[4 * index] = color >> 16;
  pixels[4 * index + 1] = color >> 8;
  pixels[4 * index + 2] = color;
  pixels[4 * index + 3] = alpha;
}

/** An opaque copy, in which transparency shows as squares of this many pixels. */
export function onChequer({ width, height, pixels }: Bitmap, square: number): Bitmap {
  const mixed = new Uint8Array(pixels);
  for (let at = 3; at < mixed.length; at += 4) {
    const alpha = (mixed[at] ?? 0) / 255;
    if (alpha === 1) continue;
    const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
    const grey = (Math.floor(x / square) + Math.floor(y / square)) % 2 ? 0x6c : 0x9e;
    for (let channel = at - 3; channel < at; channel++)
      mixed[channel] = Math.round((mixed[channel] ?? 0) * alpha + grey * (1 - alpha));
    mixed[at] = 255;
  }
  return { width, height, pixels: mixed };
}
