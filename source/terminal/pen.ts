import type { Point } from '../base/geometry.ts';
import { type Color, type ColorDepth, reduceColor } from './color.ts';
import { attributeCodes, colorParameters } from './style.ts';

const reducedColors = new Map<ColorDepth, Map<Color, Color>>();

function step(distance: number, letter: string): string {
  return `\x1b[${distance === 1 ? '' : distance}${letter}`;
}

/** Tracks the terminal's cursor and colours, to change them with the fewest bytes. */
export class Pen {
  /** Negative while unknown. */
  x = -1;
  y = -1;
  foreground: Color = 0;
  background: Color = 0;
  attributes = 0;
  readonly depth: ColorDepth;

  constructor(depth: ColorDepth) {
    this.depth = depth;
  }

  moveTo({ x, y }: Point): string {
    const [across, down] = [x - this.x, y - this.y];
    const known = this.x >= 0 && this.y >= 0;
    this.x = x;
    this.y = y;
    if (known && across === 0 && down === 0) return '';
    const absolute = `\x1b[${y + 1};${x + 1}H`;
    if (!known) return absolute;
    // Index (ESC D) rather than a line feed, which the terminal driver turns into CR LF.
    let relative = down === 1 ? '\x1bD' : '';
    if (down > 1) relative = step(down, 'B');
    if (down < 0) relative = step(-down, 'A');
    if (across > 0) relative += step(across, 'C');
    if (across < 0) relative += across > -4 ? '\b'.repeat(-across) : step(-across, 'D');
    return relative.length < absolute.length ? relative : absolute;
  }

  restyle(foreground: Color, background: Color, attributes: number): string {
    if (
      foreground === this.foreground &&
      background === this.background &&
      attributes === this.attributes
    ) {
      return '';
    }
    const parameters: string[] = [];
    if (this.attributes & ~attributes || (foreground | background | attributes) === 0) {
      parameters.push('');
      this.foreground = this.background = this.attributes = 0;
    }
    for (const { bit, on } of attributeCodes) {
      if (attributes & ~this.attributes & bit) parameters.push(String(on));
    }
    if (this.depth !== 'none') {
      if (foreground !== this.foreground) parameters.push(this.color(foreground, false));
      if (background !== this.background) parameters.push(this.color(background, true));
    }
    this.foreground = foreground;
    this.background = background;
    this.attributes = attributes;
    return parameters.length > 0 ? `\x1b[${parameters.join(';')}m` : '';
  }

  private color(color: Color, background: boolean): string {
    if (this.depth === '24-bit') return colorParameters(color, background);
    const known = reducedColors.get(this.depth) ?? new Map<Color, Color>();
    const reduced = known.get(color) ?? reduceColor(color, this.depth);
    reducedColors.set(this.depth, known.set(color, reduced));
    return colorParameters(reduced, background);
  }
}
