/** Zero is the terminal's own colour; otherwise a palette index or 24 bits under a tag. */
export type Color = number;

export type ColorDepth = 'none' | '16' | '256' | '24-bit';

export const defaultColor: Color = 0;
const paletteTag = 1 << 24;
const rgbTag = 2 << 24;

type Channels = readonly [red: number, green: number, blue: number];

export function paletteColor(index: number): Color {
  return paletteTag | (index & 255);
}

export function rgbColor(red: number, green: number, blue: number): Color {
  return rgbTag | ((red & 255) << 16) | ((green & 255) << 8) | (blue & 255);
}

export function isRgb(color: Color): boolean {
  return (color & rgbTag) !== 0;
}

export function paletteIndex(color: Color): number | undefined {
  return color & paletteTag ? color & 255 : undefined;
}

// xterm's values. Users change the first sixteen, so these only guide the nearest match.
const basicColors = [
  0x000000, 0xcd0000, 0x00cd00, 0xcdcd00, 0x0000ee, 0xcd00cd, 0x00cdcd, 0xc0c0c0, 0x7f7f7f,
  0xff0000, 0x00ff00, 0xffff00, 0x5c5cff, 0xff00ff, 0x00ffff, 0xffffff,
];

export function channelsOf(color: Color): Channels {
  const index = paletteIndex(color);
  if (index === undefined || index < 16) {
    const value = index === undefined ? color : (basicColors[index] ?? 0);
    return [(value >> 16) & 255, (value >> 8) & 255, value & 255];
  }
  const grey = 8 + (index - 232) * 10;
  if (index >= 232) return [grey, grey, grey];
  const level = (divisor: number): number => {
    const step = Math.floor((index - 16) / divisor) % 6;
    return step === 0 ? 0 : 55 + step * 40;
  };
  return [level(36), level(6), level(1)];
}

export function mixColors(base: Color, tint: Color, share: number): Color {
  const [from, to] = [channelsOf(base), channelsOf(tint)];
  const mix = (channel: 0 | 1 | 2): number =>
    Math.round(from[channel] + (to[channel] - from[channel]) * share);
  return rgbColor(mix(0), mix(1), mix(2));
}

export function isLight(color: Color): boolean {
  const [red, green, blue] = channelsOf(color);
  return 0.299 * red + 0.587 * green + 0.114 * blue > 128;
}

function nearest(color: Color, first: number, last: number): Color {
  const [red, green, blue] = channelsOf(color);
  let best = { index: first, distance: Number.POSITIVE_INFINITY };
  for (let index = first; index <= last; index++) {
    const other = channelsOf(paletteColor(index));
    const distance =
      3 * (red - other[0]) ** 2 + 4 * (green - other[1]) ** 2 + 2 * (blue - other[2]) ** 2;
    if (distance < best.distance) best = { index, distance };
  }
  return paletteColor(best.index);
}

/** The closest colour that a terminal of this depth can show. */
export function reduceColor(color: Color, depth: ColorDepth): Color {
  if (color === defaultColor || depth === 'none') return defaultColor;
  const index = paletteIndex(color);
  if (depth === '16') return index !== undefined && index < 16 ? color : nearest(color, 0, 15);
  return depth === '256' && index === undefined ? nearest(color, 16, 255) : color;
}
