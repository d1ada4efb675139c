import type { Point, Rectangle } from '../base/geometry.ts';
import { shallowEqual } from '../base/memo.ts';
import type { ColorDepth } from './color.ts';
import { difference } from './difference.ts';
import { FrameBytes } from './frame-bytes.ts';
import { type PlacedGraphic, removal } from './graphics.ts';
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
  readonly graphic?: PlacedGraphic | undefined;
  /** Where the content may have scrolled since the last frame. */
  readonly scrolling?: Rectangle | undefined;
}

/** Output shorter than this arrives in one piece, and needs no bracketing. */
const smallOutput = 400;
const [beginUpdate, endUpdate] = [Buffer.from('\x1b[?2026h'), Buffer.from('\x1b[?2026l')];

/** Turns each frame into the bytes that change the last one into it. */
export class FrameEncoder {
  private readonly display: Display;
  private readonly pen: Pen;
  private shown: Grid | undefined;
  private caretShown = false;
  private graphic: PlacedGraphic | undefined;

  constructor(display: Display) {
    this.display = display;
    this.pen = new Pen(display.depth);
  }

  /** All frames given to one encoder are of one size. The first clears the screen. */
  encode({ grid, caret, scrolling, graphic }: Frame): Buffer {
    const output = new FrameBytes();
    if (!this.shown) output.text = '\x1b[m\x1b[?25l\x1b[2J';
    this.shown ??= new Grid(grid);
    const swapped = !shallowEqual(graphic, this.graphic);
    if (swapped) output.text += this.removeGraphic(this.shown);
    // A picture would scroll along with the rows beside it.
    const scroll = scrolling && !graphic && !swapped && bestScroll(this.shown, grid, scrolling);
    if (scroll) {
      output.text += this.pen.restyle(0, 0, 0) + applyScroll(this.shown, scroll);
      this.pen.x = -1;
    }
    difference(output, this.shown, grid, this.pen, this.display.ascii);
    this.shown.words.set(grid.words);
    if (swapped && graphic) {
      output.text += this.pen.moveTo(graphic) + graphic.graphic.sequence;
      this.pen.x = -1;
    }
    this.graphic = graphic;

    if (caret) output.text += this.pen.moveTo(caret);
    if (this.caretShown !== Boolean(caret)) output.text += caret ? '\x1b[?25h' : '\x1b[?25l';
    this.caretShown = Boolean(caret);
    return output.finish(smallOutput, beginUpdate, endUpdate);
  }

  /** Its cells then count as unknown, and are written again. */
  private removeGraphic(shown: Grid): string {
    if (!this.graphic) return '';
    const { x, y, graphic } = this.graphic;
    for (let row = y; row < y + graphic.height; row++)
      shown.words.fill(0xffffffff, shown.offset(x, row), shown.offset(x + graphic.width, row));
    return removal(graphic);
  }
}
