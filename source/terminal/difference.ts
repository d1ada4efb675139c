import { asciiFor } from './ascii.ts';
import type { FrameBytes } from './frame-bytes.ts';
import { cellWords, continuation, firstCluster, type Grid, space, textOf, word } from './grid.ts';
import type { Pen } from './pen.ts';
import { pictureRun, upperHalf } from './picture-run.ts';
import { attributes } from './style.ts';

const visibleOnSpace = attributes.underline | attributes.inverse | attributes.strike;
const shortestErase = 8;

function isBlank(words: Uint32Array, at: number): boolean {
  return words[at] === space && ((words[at + word.attributes] ?? 0) & visibleOnSpace) === 0;
}

function looksSame(before: Uint32Array, after: Uint32Array, at: number): boolean {
  if (before[at] !== after[at]) return false;
  if (before[at + word.background] !== after[at + word.background]) return false;
  return (
    (before[at + word.foreground] === after[at + word.foreground] &&
      before[at + word.attributes] === after[at + word.attributes]) ||
    (isBlank(before, at) && isBlank(after, at))
  );
}

/** Most cells are as they were, so this loop makes no calls. */
function nextChange(
  before: Uint32Array,
  after: Uint32Array,
  start: number,
  from: number,
  columns: number,
): number {
  let x = from;
  for (let at = start + x * cellWords; x < columns; x++, at += cellWords) {
    if (before[at] !== after[at] || before[at + 1] !== after[at + 1]) break;
    if (before[at + 2] !== after[at + 2] || before[at + 3] !== after[at + 3]) break;
  }
  return x;
}

/** Terminals disagree about the width of emoji and of clusters. */
function hasUncertainWidth(glyph: number, width: number): boolean {
  return glyph > 0xffff || (width === 2 && glyph < 0x2e80);
}

function rowDifference(
  output: FrameBytes,
  before: Grid,
  after: Grid,
  y: number,
  pen: Pen,
  ascii: boolean,
): void {
  const { words, width: columns } = after;
  const start = after.offset(0, y);
  let spoiledUntil = 0;
  for (let x = 0; x < columns; x++) {
    if (x >= spoiledUntil) x = nextChange(before.words, words, start, x, columns);
    if (x === columns) break;
    const at = start + x * cellWords;
    const glyph = words[at] ?? space;
    if (glyph === continuation || (x >= spoiledUntil && looksSame(before.words, words, at)))
      continue;

    const background = words[at + word.background] ?? 0;
    const blank = isBlank(words, at);
    output.text += pen.moveTo({ x, y });
    if (glyph === upperHalf && pen.depth === '24-bit' && pen.attributes === 0 && !ascii) {
      // The last column is left to the code below, which knows that the cursor stays there.
      const run = pictureRun(before.words, words, at, columns - x - 1, pen);
      if (run) {
        output.addBytes(run);
        x = pen.x - 1;
        continue;
      }
    }
    output.text += blank
      ? pen.restyle(pen.foreground, background, pen.attributes & ~visibleOnSpace)
      : pen.restyle(words[at + word.foreground] ?? 0, background, words[at + word.attributes] ?? 0);

    // Not every terminal erases with the current colour, so only its own background is erased.
    let erased = 0;
    for (let next = at, run = 1; x + run <= columns; next += cellWords, run++) {
      if (!isBlank(words, next) || words[next + word.background] !== 0) break;
      if (!looksSame(before.words, words, next)) erased = run;
    }
    if (erased >= shortestErase) {
      output.text += `\x1b[${erased}X`;
      x += erased - 1;
      continue;
    }

    const width = after.glyphAt(x + 1, y) === continuation ? 2 : 1;
    const text = textOf(glyph);
    pen.x += width;
    if (ascii && glyph > 0x7e) {
      output.text += asciiFor(text).repeat(width);
    } else if (hasUncertainWidth(glyph, width)) {
      // Clear its cells in case it comes out narrower, and redraw the next in case it is wider.
      output.text += (width === 2 && x + 2 < columns ? '  \b\b' : '') + text;
      spoiledUntil = Math.max(spoiledUntil, x + (glyph >= firstCluster ? text.length + 1 : 2));
      pen.x = -1;
    } else {
      output.text += text;
    }
    if (pen.x >= columns) pen.x = -1;
  }
}

/** Adds the output that turns `before` into `after`, which are of one size. */
export function difference(
  output: FrameBytes,
  before: Grid,
  after: Grid,
  pen: Pen,
  ascii: boolean,
): void {
  for (let y = 0; y < after.height; y++) {
    if (!after.sameRun(0, y, after.width, before, y))
      rowDifference(output, before, after, y, pen, ascii);
  }
}
