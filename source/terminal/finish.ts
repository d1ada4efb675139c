// A sheet's background as a theme may want it: tinted, see-through or patterned.
import type { Rectangle } from '../base/geometry.ts';
import { type Color, mixColors } from './color.ts';
import { cellWords, continuation, type Grid, space, word } from './grid.ts';
import { attributes } from './style.ts';

export interface Finish {
  /** The sheet's own background. Cells with any other, such as the cursor row, stay as they are. */
  readonly plain: Color;
  /** What takes its place; nothing where the terminal has too few colours to mix. */
  readonly color: Color | undefined;
  /** How much of what lies beneath shows, from 0 to 1. */
  readonly share: number;
  readonly pattern: readonly number[];
  /** What the terminal's own colours are taken to be. */
  readonly behind: Color;
  readonly ink: Color;
}

const patternShare = 0.2;

/** Nothing shows right beside the sheet's own text, which would be hard to read then. */
function isClear(sheet: Grid, x: number, y: number): boolean {
  return [x - 1, x, x + 1].every((column) => sheet.glyphAt(column, y) === space);
}

/** Lays `sheet` on `screen`, in place of a plain copy. */
export function placeFinished(screen: Grid, sheet: Grid, area: Rectangle, finish: Finish): void {
  const { plain, color, share, pattern, behind, ink } = finish;
  const width = Math.min(sheet.width, screen.width - area.x);
  const height = Math.min(sheet.height, screen.height - area.y);
  const start = screen.offset(0, area.y);
  const beneath = screen.words.slice(start, screen.offset(0, area.y + height));
  screen.place(sheet, area.x, area.y);
  const { words } = screen;
  for (let y = 0; y < height; y++) {
    for (let x = 0, at = screen.offset(area.x, area.y + y); x < width; x++, at += cellWords) {
      if (
        words[at + word.background] !== plain ||
        words[at + word.attributes] === attributes.inverse
      )
        continue;
      const under = at - start;
      const background =
        color && mixColors(color, beneath[under + word.background] || behind, share);
      if (background) words[at + word.background] = background;
      if (!isClear(sheet, x, y)) continue;
      const glyph = beneath[under] ?? space;
      const isNarrow = glyph !== continuation && beneath[under + cellWords] !== continuation;
      const shows = share > 0 && glyph !== space && isNarrow;
      const drawn = shows ? glyph : (pattern[(x + y) % pattern.length] ?? space);
      const [tone, strength] = shows
        ? [beneath[under + word.foreground] || ink, share]
        : [ink, patternShare];
      words[at] = drawn;
      words[at + word.foreground] = background ? mixColors(background, tone, strength) : 0;
      words[at + word.attributes] = background ? 0 : attributes.dim;
    }
  }
}
