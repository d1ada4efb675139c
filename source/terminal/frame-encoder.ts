import type { Point, Rectangle } from '../base/geometry.ts';
import type { ColorDepth } from './color.ts';
import { difference } from './difference.ts';
import { Grid } from './grid.ts';
import { Pen } from './pen.ts';

export interface Display {
  readonly depth: ColorDepth;
  readonly ascii: boolean;
}

export interface Frame {
  readonly grid: Grid;
  readonly caret?: Point | undefined;
  /** Where the content may have scrolled since the last frame. */
  readonly scrolling?: Rectangle | undefined;
}

/** Output shorter than this arrives in one piece, and needs neither bracketing nor scrolling. */
const smallOutput = 400;

/** By how many rows most of `area` has moved up (down if negative), or zero. */
function scrolledDistance(before: Grid, after: Grid, area: Rectangle): number {
  const rows = Array.from({ length: area.height }, (_, row) => area.y + row);
  const kept = (distance: number): number =>
    rows.filter((y) => after.sameRun(area.x, y, area.width, before, y + distance)).length;
  const distances = [1, -1, 2, -2, 3, -3, 10, -10].filter(
    (distance) => Math.abs(distance) < area.height,
  );
  return distances.find((distance) => kept(distance) > area.height / 2) ?? 0;
}

/** Turns each frame into the bytes that change the last one into it. */
export class FrameEncoder {
  private readonly display: Display;
  private pen: Pen;
  private shown: Grid | undefined;
  private spare: Grid | undefined;
  private caretShown = false;

  constructor(display: Display) {
    this.display = display;
    this.pen = new Pen(display.depth);
  }

  /** All frames given to one encoder are of one size. The first clears the screen. */
  encode({ grid, caret, scrolling }: Frame): string {
    let output = this.shown ? '' : '\x1b[m\x1b[?25l\x1b[2J';
    this.shown ??= new Grid(grid);
    output += this.shortestChange(this.shown, grid, scrolling);
    this.shown.words.set(grid.words);

    if (caret) output += this.pen.moveTo(caret);
    if (this.caretShown !== Boolean(caret)) output += caret ? '\x1b[?25h' : '\x1b[?25l';
    this.caretShown = Boolean(caret);
    return output.length > smallOutput ? `\x1b[?2026h${output}\x1b[?2026l` : output;
  }

  private shortestChange(shown: Grid, grid: Grid, area: Rectangle | undefined): string {
    const scrollingPen = this.pen.copy();
    const plain = difference(shown, grid, this.pen, this.display.ascii);
    const distance = area && plain.length > smallOutput && scrolledDistance(shown, grid, area);
    if (!distance) return plain;
    const scrolled = this.scrolledChange(shown, grid, area, distance, scrollingPen);
    if (scrolled.length >= plain.length) return plain;
    this.pen = scrollingPen;
    return scrolled;
  }

  /** Lets the terminal move whole rows, then mends what should have stayed where it was. */
  private scrolledChange(
    shown: Grid,
    grid: Grid,
    area: Rectangle,
    distance: number,
    pen: Pen,
  ): string {
    const [top, bottom] = [area.y, area.y + area.height];
    this.spare ??= new Grid(grid);
    const moved = this.spare;
    moved.clear({});
    for (let y = 0; y < grid.height; y++) {
      const inside = y >= top && y < bottom;
      const from = inside ? y + distance : y;
      if (inside && (from < top || from >= bottom)) continue;
      const row = shown.words.subarray(shown.offset(0, from), shown.offset(0, from + 1));
      moved.words.set(row, moved.offset(0, y));
    }
    // Deleting and inserting lines works on the Linux console too, which lacks "scroll up".
    const move = `\x1b[${top + 1}H\x1b[${Math.abs(distance)}${distance > 0 ? 'M' : 'L'}`;
    const output = `${pen.restyle(0, 0, 0)}\x1b[${top + 1};${bottom}r${move}\x1b[r`;
    pen.x = -1;
    return output + difference(moved, grid, pen, this.display.ascii);
  }
}
