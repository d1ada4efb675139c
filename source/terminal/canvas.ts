import type { Point, Rectangle, Size } from '../base/geometry.ts';
import { glyphsOf, isPlainAscii } from '../base/glyphs.ts';
import type { PlacedGraphic } from './graphics.ts';
import { cellWords, continuation, Grid, glyphOf, space } from './grid.ts';
import type { MouseInput } from './input.ts';
import { applyRendition, attributes, type Style } from './style.ts';

/** Gets positions relative to the area that it was registered for. */
export type MouseHandler = (mouse: MouseInput) => void;

export interface Hotspot extends Rectangle {
  readonly handle: MouseHandler;
}

const rightToLeft = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const leftToRightMark = '\u200e';

/** A grid to paint on. All text is made harmless here, so no caller can forget to. */
export class Canvas extends Grid {
  hotspots: Hotspot[] = [];
  onWheel: ((direction: 'up' | 'down') => void) | undefined;
  caret: Point | undefined;
  /** Where the cursor of a list is. */
  selection: Point | undefined;
  /** Takes the place of all the cells, while nothing lies over them. */
  graphic: PlacedGraphic | undefined;

  readonly background: Style;

  constructor(size: Size, background: Style) {
    super(size);
    this.background = { foreground: 0, background: 0, attributes: 0, ...background };
    this.clear(background);
  }

  override clear(style: Style): void {
    super.clear(style);
    this.hotspots = [];
    this.onWheel = undefined;
    this.caret = undefined;
    this.selection = undefined;
    this.graphic = undefined;
  }

  /** Draws one line, clipped to the canvas, and returns the column after it. */
  text(x: number, y: number, text: string, style: Style = {}): number {
    if (y < 0 || y >= this.height) return x;
    if (!isPlainAscii(text)) return this.unicodeText(x, y, text, style);
    const from = Math.max(0, x);
    const to = Math.min(this.width, x + text.length);
    if (from < to) this.cut(from, to, y);
    for (let column = from, at = this.offset(from, y); column < to; column++, at += cellWords) {
      this.words[at] = text.charCodeAt(column - x);
      this.restyle(at, style);
    }
    return x + text.length;
  }

  /** Draws text that carries its own colour sequences, as Ink writes it. */
  renderedText(rendered: string): void {
    for (const [y, line] of rendered.split('\n').entries()) {
      let x = 0;
      let style: Style = {};
      for (const [index, piece] of line.split(/\x1b\[([\d;]*)m/).entries()) {
        if (index % 2 === 1) style = applyRendition(style, piece);
        else x = this.text(x, y, piece, style);
      }
    }
  }

  /** Repeats one narrow character of Topaz's own, such as a piece of a frame. */
  fill(area: Rectangle, character: string, style: Style): void {
    const glyph = glyphOf(character);
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x; x < area.x + area.width; x++) this.put(x, y, glyph, 1, style);
    }
  }

  /** Changes the look of a run of cells and keeps their text. */
  tint(x: number, y: number, width: number, style: Style): void {
    if (y < 0 || y >= this.height) return;
    for (let column = Math.max(0, x); column < Math.min(this.width, x + width); column++) {
      this.restyle(this.offset(column, y), style);
    }
  }

  onMouse(handle: MouseHandler, area: Partial<Rectangle> = {}): void {
    this.hotspots.push({ x: 0, y: 0, width: this.width, height: this.height, ...area, handle });
  }

  onClick(act: () => void, area: Partial<Rectangle> = {}): void {
    this.onMouse((mouse) => mouse.action === 'press' && mouse.button === 'left' && act(), area);
  }

  private unicodeText(start: number, y: number, text: string, style: Style): number {
    const glyphs = glyphsOf(text);
    const marked = { ...style, attributes: (style.attributes ?? 0) | attributes.underline };
    // Terminals that reorder right-to-left text would pull the next column into it.
    const closing = rightToLeft.test(text) ? glyphs.at(-1) : undefined;
    let x = start;
    for (const glyph of glyphs) {
      const shown = glyphOf(glyph === closing ? glyph.text + leftToRightMark : glyph.text);
      this.put(x, y, shown, glyph.width, glyph.placeholder ? marked : style);
      x += glyph.width;
    }
    return x;
  }

  private put(x: number, y: number, glyph: number, width: number, style: Style): void {
    const from = Math.max(0, x);
    const to = Math.min(this.width, x + width);
    if (from >= to || y < 0 || y >= this.height) return;
    this.cut(from, to, y);
    const at = this.offset(from, y);
    this.words[at] = to - from === width ? glyph : space;
    this.restyle(at, style);
    if (to - from === 2) {
      this.words[at + cellWords] = continuation;
      this.restyle(at + cellWords, style);
    }
  }
}
