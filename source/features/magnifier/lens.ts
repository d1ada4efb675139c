// The screen as a picture.

import { readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import type { State } from '../../app/state/state.ts';
import { type Bitmap, blankBitmap, setPixel } from '../../base/bitmap.ts';
import { shippedPath } from '../../base/folders.ts';
import type { Rectangle } from '../../base/geometry.ts';
import { shallowEqual } from '../../base/memo.ts';
import { type Rendering, regionNeeded, render } from '../../previews/pictures/render.ts';
import { place } from '../../previews/pictures/view.ts';
import type { Theme } from '../../settings/theme.ts';
import { type Color, channelsOf, mixColors, rgbColor } from '../../terminal/color.ts';
import { continuation, type Grid, space, textOf, word } from '../../terminal/grid.ts';
import { attributes } from '../../terminal/style.ts';
import { glyphSize, magnifierView, screenShape } from './geometry.ts';
import type { Magnifier } from './state.ts';

const [dark, pale] = [rgbColor(16, 16, 16), rgbColor(224, 224, 224)];

/** Sixteen rows of sixteen bits for each code point, as `scripts/font.js` makes them. A narrow glyph is the high half. */
let font: Buffer | undefined;

function glyphRow(code: number, row: number): number {
  font ??= inflateSync(readFileSync(shippedPath('dist/font.z')), { chunkSize: 1 << 21 });
  return font.readUInt16LE(2 * ((code > 0xffff ? 0xfffd : code) * glyphSize.height + row));
}

function packed(color: Color): number {
  const [red, green, blue] = channelsOf(color);
  return (red << 16) | (green << 8) | blue;
}

function drawCell(
  bitmap: Bitmap,
  start: number,
  grid: Grid,
  x: number,
  y: number,
  { light }: Theme,
): void {
  const at = grid.offset(x, y);
  const look = grid.words[at + word.attributes] ?? 0;
  const background = grid.words[at + word.background] || (light ? pale : dark);
  const own = grid.words[at + word.foreground] || (light ? dark : pale);
  const colors = [background, look & attributes.dim ? mixColors(own, background, 0.4) : own].map(
    packed,
  );
  if (look & attributes.inverse) colors.reverse();
  const isRightHalf = grid.glyphAt(x, y) === continuation;
  const code = textOf(grid.glyphAt(isRightHalf ? x - 1 : x, y)).codePointAt(0) ?? space;
  for (let row = 0; row < glyphSize.height; row++) {
    let bits = glyphRow(code, row) >> (isRightHalf ? 0 : 8);
    if (look & attributes.bold && code < 0x2500) bits |= bits >> 1;
    if (look & attributes.underline && row === glyphSize.height - 1) bits = 0xff;
    for (let column = 0; column < glyphSize.width; column++)
      setPixel(
        bitmap,
        start + row * bitmap.width + column,
        colors[(bits >> (7 - column)) & 1] ?? 0,
      );
  }
}

/** The cells that a region of pixels touches, drawn. */
function drawCells(
  grid: Grid,
  needed: Rectangle,
  theme: Theme,
): { region: Rectangle; bitmap: Bitmap } {
  const { width, height } = glyphSize;
  const [left, top] = [Math.floor(needed.x / width), Math.floor(needed.y / height)];
  const columns = Math.ceil((needed.x + needed.width) / width) - left;
  const rows = Math.ceil((needed.y + needed.height) / height) - top;
  const bitmap = blankBitmap({ width: columns * width, height: rows * height });
  for (let y = 0; y < rows; y++)
    for (let x = 0; x < columns; x++)
      drawCell(bitmap, y * height * bitmap.width + x * width, grid, left + x, top + y, theme);
  return {
    region: { x: left * width, y: top * height, width: bitmap.width, height: bitmap.height },
    bitmap,
  };
}

/** Holds the magnified screen, which is made from cells and so cannot be in the store. */
export class Lens {
  rendering: Rendering | undefined;
  private inputs: unknown;

  /** `grid` is the screen without the magnifier. It is looked at only after a movement or a wake-up. */
  look(grid: Grid, state: State, magnifier: Magnifier): void {
    const inputs = { magnifier, size: state.size, theme: state.theme, settings: state.settings };
    if (!magnifier.active || shallowEqual(inputs, this.inputs)) return;
    this.inputs = inputs;
    const shape = screenShape(grid);
    const placement = place(shape, magnifierView(state, magnifier));
    const cells = drawCells(grid, regionNeeded(shape, shape, placement), state.theme);
    this.rendering = render(shape, placement, { whole: shape, ...cells });
  }
}
