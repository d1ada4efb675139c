import { glyphsOf, isPlainAscii } from './glyphs.ts';

export function textWidth(text: string): number {
  if (isPlainAscii(text)) return text.length;
  return glyphsOf(text).reduce((sum, glyph) => sum + glyph.width, 0);
}

export function widestOf(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, textWidth(text)), 0);
}

function head(text: string, width: number): string {
  if (isPlainAscii(text)) return text.slice(0, width);
  let used = 0;
  for (const glyph of glyphsOf(text)) {
    used += glyph.width;
    if (used > width) return text.slice(0, glyph.index);
  }
  return text;
}

function tail(text: string, width: number): string {
  const glyphs = glyphsOf(text);
  let left = glyphs.reduce((sum, glyph) => sum + glyph.width, 0);
  let previous = -1;
  for (const glyph of glyphs) {
    if (left <= width && glyph.index !== previous) return text.slice(glyph.index);
    left -= glyph.width;
    previous = glyph.index;
  }
  return '';
}

/** Without its first `cells` cells. */
export function shifted(text: string, cells: number): string {
  return text.slice(head(text, cells).length);
}

/** Shortens text to `width` cells, with an ellipsis before its last `keptTail` cells. */
export function truncate(text: string, width: number, keptTail = 0): string {
  if (textWidth(text) <= width) return text;
  if (width < 1) return '';
  const end = keptTail > 0 ? tail(text, Math.min(keptTail, width - 1)) : '';
  return `${head(text, width - 1 - textWidth(end))}…${end}`;
}

/** Names tend to differ at the end, in a number or an extension, so that part is kept. */
export function truncateName(name: string, width: number): string {
  return truncate(name, width, Math.min(10, Math.floor(width / 3)));
}

export function truncateStart(text: string, width: number): string {
  return truncate(text, width, width);
}

/** The index at which each row starts when text is broken every `width` cells. */
export function rowStarts(text: string, width: number): number[] {
  const step = Math.max(1, width);
  if (isPlainAscii(text)) {
    return Array.from({ length: Math.ceil(text.length / step) || 1 }, (_, row) => row * step);
  }
  const starts = [0];
  let used = 0;
  let usedBeforeCluster = 0;
  let cluster = 0;
  for (const glyph of glyphsOf(text)) {
    if (glyph.index !== cluster) [cluster, usedBeforeCluster] = [glyph.index, used];
    used += glyph.width;
    if (used > step && usedBeforeCluster > 0) {
      starts.push(cluster);
      [used, usedBeforeCluster] = [used - usedBeforeCluster, 0];
    }
  }
  return starts;
}

/** Breaks a paragraph into rows, at spaces where it can. */
export function wrapWords(paragraph: string, width: number): string[] {
  const rows: string[] = [];
  for (let rest = paragraph; ; ) {
    // No row can hold more than this, however its characters combine.
    const [, end] = rowStarts(rest.slice(0, Math.max(1, width) * 24), width);
    if (end === undefined) return [...rows, rest];
    const space = rest.lastIndexOf(' ', end);
    const atSpace = space > end / 2;
    rows.push(rest.slice(0, atSpace ? space : end));
    rest = rest.slice(atSpace ? space + 1 : end);
  }
}
