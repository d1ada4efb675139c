import type { Point, Rectangle } from '../base/geometry.ts';
import type { ColorDepth } from './color.ts';
import { difference } from './difference.ts';
import { Grid } from './grid.ts';
import { Pen } from './pen.ts';
import { applyScroll, bestScroll } from './scrolling.ts';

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

/** Output shorter than this arrives in one piece, and needs no bracketing. */
const smallOutput = 400;

/** Turns each frame into the bytes that change the last one into it. */
export class FrameEncoder {
  private readonly display: Display;
  private readonly pen: Pen;
  private shown: Grid | undefined;
  private caretShown = false;

  constructor(display: Display) {
    this.display = display;
    this.pen = new Pen(display.depth);
  }

  /** All frames given to one encoder are of one size. The first clears the screen. */
  encode({ grid, caret, scrolling }: Frame): string {
    let output = this.shown ? '' : '\x1b[m\x1b[?25l\x1b[2J';
    this.shown ??= new Grid(grid);
    const scroll = scrolling && bestScroll(this.shown, grid, scrolling);
    if (scroll) {
      output += this.pen.restyle(0, 0, 0) + applyScroll(this.shown, scroll);
      this.pen.x = -1;
    }
    output += difference(this.shown, grid, this.pen, this.display.ascii);
    this.shown.words.set(grid.words);

    if (caret) output += this.pen.moveTo(caret);
    if (this.caretShown !== Boolean(caret)) output += caret ? '\x1b[?25h' : '\x1b[?25l';
    this.caretShown = Boolean(caret);
    return output.length > smallOutput ? `\x1b[?2026h${output}\x1b[?2026l` : output;
  }
}
