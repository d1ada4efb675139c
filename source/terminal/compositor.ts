import { contains, overlap, type Point, type Rectangle, type Size } from '../base/geometry.ts';
import { Canvas, type Hotspot } from './canvas.ts';
import { type Finish, placeFinished } from './finish.ts';
import type { PlacedGraphic } from './graphics.ts';
import { type Grid, space } from './grid.ts';
import type { MouseInput } from './input.ts';
import { attributes, type Style } from './style.ts';

export interface Placed extends Point {
  readonly canvas: Canvas;
}

/** One rectangle of the stack. */
export interface Sheet {
  readonly area: Rectangle;
  readonly grid: Grid;
  /** The parts that take the mouse or hold the caret, at positions within the sheet. */
  readonly canvases: readonly Placed[];
  /** It falls no lower than the row above `floor`. */
  readonly shadow?: (Style & { readonly floor?: number }) | undefined;
  readonly finish?: Finish | undefined;
  /** For a backdrop, which should not be taken for a part of what lies on it. */
  readonly dimmed?: boolean;
}

function onScreen(sheet: Sheet | undefined): Placed[] {
  return (
    sheet?.canvases.map(({ canvas, x, y }) => ({
      canvas,
      x: sheet.area.x + x,
      y: sheet.area.y + y,
    })) ?? []
  );
}

/** Stacks sheets into one grid, and sends the mouse to whatever lies on top. */
export class Compositor {
  readonly grid: Canvas;
  caret: Point | undefined;
  graphic: PlacedGraphic | undefined;
  private sheets: readonly Sheet[] = [];
  private held: Hotspot | undefined;

  constructor(size: Size) {
    this.grid = new Canvas(size, {});
  }

  compose(background: Style, sheets: readonly Sheet[]): void {
    this.sheets = sheets;
    this.grid.clear(background);
    for (const { area, grid, shadow, finish, dimmed } of sheets) {
      if (shadow) this.castShadow(area, shadow);
      if (finish) placeFinished(this.grid, grid, area, finish);
      else this.grid.place(grid, area.x, area.y);
      if (dimmed) this.grid.addAttributes(attributes.dim);
    }
    const typing = onScreen(sheets.at(-1)).find(({ canvas }) => canvas.caret);
    const caret = typing?.canvas.caret;
    this.caret = typing && caret && { x: typing.x + caret.x, y: typing.y + caret.y };
  }

  /** Blanks the cells of the topmost picture in the terminal's own pixels, unless something covers a part of them. */
  uncoverGraphic(): void {
    const index = this.sheets.findLastIndex(({ canvases }) =>
      canvases.some(({ canvas }) => canvas.graphic),
    );
    const {
      canvas,
      x = 0,
      y = 0,
    } = onScreen(this.sheets[index]).find((placed) => placed.canvas.graphic) ?? {};
    this.graphic = undefined;
    if (!canvas?.graphic) return;
    const area = { x, y, width: canvas.width, height: canvas.height };
    const covers = ({ area: other, shadow }: Sheet): boolean =>
      overlap(
        area,
        shadow ? { ...other, width: other.width + 1, height: other.height + 1 } : other,
      );
    if (this.sheets.slice(index + 1).some(covers)) return;
    this.grid.fill(area, ' ', canvas.background);
    this.graphic = { ...canvas.graphic, x: x + canvas.graphic.x, y: y + canvas.graphic.y };
  }

  /** Where the user's attention is: the caret or a list's cursor, in the topmost sheet that has one. */
  attention(): Point | undefined {
    const points = this.sheets.flatMap(onScreen).flatMap(({ canvas, x, y }) => {
      const point = canvas.selection ?? canvas.caret;
      return point ? { x: x + point.x, y: y + point.y } : [];
    });
    const point = points.at(-1);
    const indent = [0, 1, 2, 3].find(
      (step) => point && this.grid.glyphAt(point.x + step, point.y) !== space,
    );
    return point && { x: point.x + (indent ?? 0), y: point.y };
  }

  /** What took a press also gets the drag or second click, though the screen may have moved. */
  deliver(mouse: MouseInput): void {
    if (mouse.action === 'wheel-up' || mouse.action === 'wheel-down') {
      const able = onScreen(this.sheetAt(mouse)).filter(({ canvas }) => canvas.onWheel);
      const under = ({ canvas: { width, height }, x, y }: Placed): boolean =>
        contains({ x, y, width, height }, mouse);
      const scrollable = able.find(under) ?? able[0];
      scrollable?.canvas.onWheel?.(mouse.action === 'wheel-up' ? 'up' : 'down');
      return;
    }
    const follows = mouse.action === 'drag' || mouse.action === 'release' || mouse.double;
    const hotspot = follows ? this.held : this.hotspotAt(mouse);
    if (mouse.action === 'press') this.held = hotspot;
    hotspot?.handle({ ...mouse, x: mouse.x - hotspot.x, y: mouse.y - hotspot.y });
  }

  private sheetAt(point: Point): Sheet | undefined {
    return this.sheets.findLast(({ area }) => contains(area, point));
  }

  private hotspotAt(point: Point): Hotspot | undefined {
    return onScreen(this.sheetAt(point))
      .flatMap(({ canvas, x, y }) =>
        canvas.hotspots.map((hotspot) => ({ ...hotspot, x: hotspot.x + x, y: hotspot.y + y })),
      )
      .findLast((hotspot) => contains(hotspot, point));
  }

  private castShadow(
    { x, y, width, height }: Rectangle,
    style: NonNullable<Sheet['shadow']>,
  ): void {
    const room = (style.floor ?? this.grid.height) - y - 1;
    this.grid.fill(
      { x: x + width, y: y + 1, width: 1, height: Math.min(height, room) },
      '▒',
      style,
    );
    if (height <= room) this.grid.fill({ x: x + 1, y: y + height, width, height: 1 }, '▒', style);
  }
}
