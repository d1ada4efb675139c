import { type Color, defaultColor, paletteColor, paletteIndex, rgbColor } from './color.ts';

export const attributes = { bold: 1, dim: 2, italic: 4, underline: 8, inverse: 16, strike: 32 };

/** A colour that is left out stays as the cell had it. */
export interface Style {
  readonly foreground?: Color | undefined;
  readonly background?: Color | undefined;
  readonly attributes?: number | undefined;
}

export const attributeCodes = [
  { bit: attributes.bold, on: 1, off: 22 },
  { bit: attributes.dim, on: 2, off: 22 },
  { bit: attributes.italic, on: 3, off: 23 },
  { bit: attributes.underline, on: 4, off: 24 },
  { bit: attributes.inverse, on: 7, off: 27 },
  { bit: attributes.strike, on: 9, off: 29 },
];

export function colorParameters(color: Color, background: boolean): string {
  const base = background ? 40 : 30;
  if (color === defaultColor) return String(base + 9);
  const index = paletteIndex(color);
  if (index === undefined)
    return `${base + 8};2;${(color >> 16) & 255};${(color >> 8) & 255};${color & 255}`;
  if (index < 8) return String(base + index);
  return index < 16 ? String(base + 52 + index) : `${base + 8};5;${index}`;
}

/** Applies the parameters of a "select graphic rendition" sequence, such as `01;38;5;208`. */
export function applyRendition(style: Style, parameters: string): Style {
  const codes = parameters.split(/[;:]/).map(Number);
  const next = (): number => codes.shift() ?? 0;
  const colorOf = (digit: number): Color | undefined => {
    if (digit < 8) return paletteColor(digit);
    if (digit === 9) return undefined;
    return next() === 5 ? paletteColor(next()) : rgbColor(next(), next(), next());
  };
  let { foreground, background, attributes: bits = 0 } = style;
  while (codes.length > 0) {
    const code = next();
    if (code === 0) [foreground, background, bits] = [undefined, undefined, 0];
    else if (code >= 30 && code <= 39) foreground = colorOf(code - 30);
    else if (code >= 40 && code <= 49) background = colorOf(code - 40);
    else if (code >= 90 && code <= 97) foreground = paletteColor(code - 82);
    else if (code >= 100 && code <= 107) background = paletteColor(code - 92);
    for (const { bit, on, off } of attributeCodes) {
      if (code === on) bits |= bit;
      if (code === off) bits &= ~bit;
    }
  }
  return { foreground, background, attributes: bits };
}
