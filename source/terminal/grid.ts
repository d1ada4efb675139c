import type { Size } from '../base/geometry.ts';
import type { Style } from './style.ts';

/** A cell is four words, at these offsets. */
export const word = { glyph: 0, foreground: 1, background: 2, attributes: 3 };
export const cellWords = 4;

export const space = 0x20;
/** The glyph of the right half of a wide character. */
export const continuation = 0;

// A glyph is a code point, or beyond those the number of a cluster of several.
export const firstCluster = 0x110000;
const mostClusters = 50_000;
const clusters: string[] = [];
const clusterGlyphs = new Map<string, number>();

export function glyphOf(text: string): number {
  const code = text.codePointAt(0) ?? space;
  if (text.length <= (code > 0xffff ? 2 : 1)) return code;
  if (!clusterGlyphs.has(text) && clusters.length < mostClusters) {
    clusterGlyphs.set(text, firstCluster + clusters.push(text) - 1);
  }
  return clusterGlyphs.get(text) ?? code;
}

export function textOf(glyph: number): string {
  return glyph < firstCluster
    ? String.fromCodePoint(glyph)
    : (clusters[glyph - firstCluster] ?? '');
}

/** A rectangle of cells. A wide character is always whole: covering one half blanks the other. */
export class Grid implements Size {
  readonly width: number;
  readonly height: number;
  readonly words: Uint32Array;
  private readonly bytes: Buffer;

  constructor({ width, height }: Size) {
    this.width = Math.max(0, width);
    this.height = Math.max(0, height);
    this.words = new Uint32Array(this.width * this.height * cellWords);
    this.bytes = Buffer.from(this.words.buffer);
    this.clear({});
  }

  offset(x: number, y: number): number {
    return (y * this.width + x) * cellWords;
  }

  glyphAt(x: number, y: number): number {
    return x >= 0 && x < this.width ? (this.words[this.offset(x, y)] ?? space) : space;
  }

  /** Whether a run of cells equals that at the same columns of a row of a grid of this size. */
  sameRun(x: number, y: number, width: number, other: Grid, otherY: number): boolean {
    if (otherY < 0 || otherY >= other.height) return false;
    const unit = Uint32Array.BYTES_PER_ELEMENT;
    const [own, theirs] = [this.offset(x, y) * unit, other.offset(x, otherY) * unit];
    const length = width * cellWords * unit;
    return this.bytes.compare(other.bytes, theirs, theirs + length, own, own + length) === 0;
  }

  clear(
    { foreground = 0, background = 0, attributes = 0 }: Style,
    top = 0,
    rows = this.height,
  ): void {
    const words = this.words.subarray(this.offset(0, top), this.offset(0, top + rows));
    if (words.length === 0) return;
    words.set([space, foreground, background, attributes]);
    for (let done = cellWords; done < words.length; done *= 2) words.copyWithin(done, 0, done);
  }

  /** Blanks the wide characters that straddle either end of a run about to be overwritten. */
  cut(from: number, to: number, y: number): void {
    if (this.glyphAt(from, y) === continuation) this.words[this.offset(from - 1, y)] = space;
    if (this.glyphAt(to, y) === continuation) this.words[this.offset(to, y)] = space;
  }

  restyle(offset: number, style: Style): void {
    const { words } = this;
    if (style.foreground !== undefined) words[offset + word.foreground] = style.foreground;
    if (style.background !== undefined) words[offset + word.background] = style.background;
    if (style.attributes !== undefined) words[offset + word.attributes] = style.attributes;
  }

  addAttributes(bits: number): void {
    const { words } = this;
    for (let at = word.attributes; at < words.length; at += cellWords)
      words[at] = (words[at] ?? 0) | bits;
  }

  /** Copies `source` with its top left corner at x, y, which may lie beyond the right or bottom. */
  place(source: Grid, x: number, y: number): void {
    const width = Math.min(source.width, this.width - x);
    const height = Math.min(source.height, this.height - y);
    if (width <= 0 || x < 0 || y < 0) return;
    for (let row = 0; row < height; row++) {
      const from = source.offset(0, row);
      this.cut(x, x + width, y + row);
      this.words.set(
        source.words.subarray(from, from + width * cellWords),
        this.offset(x, y + row),
      );
      if (source.glyphAt(width, row) === continuation) {
        this.words[this.offset(x + width - 1, y + row)] = space;
      }
    }
  }
}
