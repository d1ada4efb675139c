// Draws a bitmap into cells, two pixels in each.

import { type Bitmap, onChequer } from '../base/bitmap.ts';
import type { Point } from '../base/geometry.ts';
import { type Color, channelsOf, paletteColor, reduceColor, rgbColor } from './color.ts';
import type { Display } from './frame-encoder.ts';
import { type Grid, space, word } from './grid.ts';
import { upperHalf } from './picture-run.ts';

const lowerHalf = 0x2584;
const shades = { unicode: ' ░▒▓█', ascii: ' .:-=+*#%@' };
const paletteChannels = Array.from({ length: 256 }, (_, index) => channelsOf(paletteColor(index)));
/** Nearest colours by five bits of each channel, filled as they are needed. */
const nearest = { '16': new Uint32Array(1 << 15), '256': new Uint32Array(1 << 15) };
/** Passing on all of the error makes streaks where the palette has nothing near. */
const errorShare = 0.85;

/** Floyd and Steinberg's dithering. `choose` gives a number for a colour, and puts what that stands for into `actual`. */
function dithered(
  { width, height, pixels }: Bitmap,
  choose: (wanted: Float32Array, actual: Float32Array) => number,
): Uint32Array {
  const chosen = new Uint32Array(width * height);
  const [wanted, actual] = [new Float32Array(3), new Float32Array(3)];
  let [errors, below] = [new Float32Array(3 * width + 6), new Float32Array(3 * width + 6)];
  for (let y = 0, index = 0; y < height; y++, [errors, below] = [below, errors.fill(0)]) {
    for (let x = 0; x < width; x++, index++) {
      for (let channel = 0; channel < 3; channel++)
        wanted[channel] = Math.min(
          255,
          Math.max(0, (pixels[4 * index + channel] ?? 0) + (errors[3 * x + 3 + channel] ?? 0)),
        );
      chosen[index] = choose(wanted, actual);
      for (let channel = 0, at = 3 * x + 3; channel < 3; channel++, at++) {
        const error = (((wanted[channel] ?? 0) - (actual[channel] ?? 0)) * errorShare) / 16;
        errors[at + 3] = (errors[at + 3] ?? 0) + 7 * error;
        below[at - 3] = (below[at - 3] ?? 0) + 3 * error;
        below[at] = (below[at] ?? 0) + 5 * error;
        below[at + 3] = (below[at + 3] ?? 0) + error;
      }
    }
  }
  return chosen;
}

function colorsOf(bitmap: Bitmap, depth: '16' | '256' | '24-bit'): Uint32Array {
  const { pixels } = bitmap;
  if (depth === '24-bit') {
    const colors = new Uint32Array(pixels.length >> 2);
    for (let at = 0; at < pixels.length; at += 4)
      colors[at >> 2] = rgbColor(pixels[at] ?? 0, pixels[at + 1] ?? 0, pixels[at + 2] ?? 0);
    return colors;
  }
  const known = nearest[depth];
  return dithered(bitmap, (wanted, actual) => {
    const [red, green, blue] = [
      (wanted[0] ?? 0) >> 3,
      (wanted[1] ?? 0) >> 3,
      (wanted[2] ?? 0) >> 3,
    ];
    const key = (red << 10) | (green << 5) | blue;
    const color = known[key] || reduceColor(rgbColor(red * 8.25, green * 8.25, blue * 8.25), depth);
    known[key] = color;
    actual.set(paletteChannels[color & 255] ?? wanted);
    return color;
  });
}

/** From 0 to `steps`. */
function brightnessOf(bitmap: Bitmap, steps: number): Uint32Array {
  return dithered(bitmap, ([red = 0, green = 0, blue = 0], actual) => {
    const level = Math.round(((0.299 * red + 0.587 * green + 0.114 * blue) * steps) / 255);
    actual.fill((level * 255) / steps);
    return level;
  });
}

function drawColored(
  words: Uint32Array,
  at: number,
  top: Color | undefined,
  bottom: Color | undefined,
  ascii: boolean,
): void {
  const isFlat = top === bottom || ascii;
  const isWhole = top !== undefined && bottom !== undefined;
  words[at] = isFlat ? space : top === undefined ? lowerHalf : upperHalf;
  if (!isFlat) words[at + word.foreground] = top ?? bottom ?? 0;
  if (isFlat || isWhole) words[at + word.background] = bottom ?? top ?? 0;
}

/** `offset` is in pixels. Without colours, `light` says that more ink is darker. */
export function drawBitmap(
  grid: Grid,
  source: Bitmap,
  offset: Point,
  { depth, ascii }: Display,
  light = false,
  transparency: 'chequer' | 'cut-out' = 'chequer',
): void {
  const cutsOut = transparency === 'cut-out';
  const bitmap = cutsOut ? source : onChequer(source, 4);
  const ramp = ascii ? shades.ascii : shades.unicode;
  const values =
    depth === 'none' ? brightnessOf(bitmap, 2 * ramp.length - 2) : colorsOf(bitmap, depth);
  const valueAt = (pixel: number): number | undefined =>
    cutsOut && (source.pixels[4 * pixel + 3] ?? 0) < 128 ? undefined : values[pixel];
  const columns = Math.min(bitmap.width, grid.width - offset.x);
  for (let y = offset.y >> 1; y < grid.height && 2 * y < offset.y + bitmap.height; y++) {
    const row = 2 * y - offset.y;
    for (let x = 0; x < columns; x++) {
      const upper = row * bitmap.width + x;
      const top = row < 0 ? undefined : valueAt(upper);
      const bottom = row + 1 < bitmap.height ? valueAt(upper + bitmap.width) : undefined;
      if (top === undefined && bottom === undefined) continue;
      const at = grid.offset(offset.x + x, y);
      grid.words[at + word.attributes] = 0;
      if (depth !== 'none') drawColored(grid.words, at, top, bottom, ascii);
      else {
        const level = ((top ?? bottom ?? 0) + (bottom ?? top ?? 0) + 1 + (x & 1)) >> 2;
        grid.words[at] = ramp.charCodeAt(light ? ramp.length - 1 - level : level);
      }
    }
  }
}
