import { textWidth } from '../base/text-width.ts';
import type { OpenFile } from '../file-systems/open-file.ts';
import type { Line, TextForm } from './excerpt.ts';
import type { Codec } from './text-form.ts';

/** A longer line is shown in pieces, so that no file needs more than a bounded read. */
const longestLine = 4096;
const mostBytesEachWay = 512 << 10;
const tabWidth = 4;
/** How far back to look for a byte that is a character by itself; near first, which mostly does. */
const lookBacks = [64, 32 << 10];
const longestCharacter = 4;

function expandTabs(text: string): string {
  return text
    .split('\t')
    .map((piece, index, { length }) =>
      index === length - 1 ? piece : piece + ' '.repeat(tabWidth - (textWidth(piece) % tabWidth)),
    )
    .join('');
}

/** Finds the lines around any position of a text file, without reading from its start. */
export class LineReader {
  private readonly file: OpenFile;
  private readonly form: TextForm;
  private readonly codec: Codec;
  /** Its length is that of the encoding's unit. */
  private readonly lineEnd: Buffer;

  constructor(file: OpenFile, form: TextForm, codec: Codec) {
    this.file = file;
    this.form = form;
    this.codec = codec;
    this.lineEnd = codec.encode(form.lineEnd);
  }

  /** The start of the line, or of a piece of it, that holds `position`. */
  async lineStart(position: number): Promise<number> {
    const aligned = Math.max(this.form.skip, position - (position % this.lineEnd.length));
    const from = Math.max(this.form.skip, aligned - longestLine + 2 * longestCharacter);
    const bytes = await this.file.read(from, aligned - from);
    let start = 0;
    for (let end = this.nextEnd(bytes, 0); end >= 0; end = this.nextEnd(bytes, end)) start = end;
    return start > 0 ? from + start : this.characterStart(from);
  }

  /** The start of the character that holds `position`. */
  async characterStart(position: number): Promise<number> {
    const { skip, encoding } = this.form;
    const aligned = position - (position % this.lineEnd.length);
    if (aligned <= skip) return skip;
    const from = encoding.startsWith('utf-')
      ? Math.max(skip, aligned - longestCharacter)
      : await this.certainStart(aligned);
    const bytes = await this.file.read(from, aligned - from + longestCharacter);
    return from + this.borderNear(bytes, aligned - from);
  }

  /** Up to `count` lines from `start`, and where the last of them ends. */
  async after(start: number, count: number): Promise<{ lines: Line[]; end: number }> {
    for (let length = count * 64; ; length *= 4) {
      const bytes = await this.file.read(start, Math.min(length, mostBytesEachWay));
      const whole = bytes.length < Math.min(length, mostBytesEachWay);
      const starts = this.split(bytes, count, whole);
      if (whole || starts.length > count || length >= mostBytesEachWay) {
        return { lines: this.decode(bytes, starts, start), end: start + (starts.at(-1) ?? 0) };
      }
    }
  }

  /** Up to `count` lines that end at `end`. */
  async before(end: number, count: number): Promise<Line[]> {
    for (let length = count * 64; ; length *= 4) {
      const from = await this.lineStart(end - Math.min(length, mostBytesEachWay));
      const bytes = await this.file.read(from, Math.max(0, end - from));
      const starts = this.split(bytes, Number.POSITIVE_INFINITY, true);
      if (from === this.form.skip || starts.length > count || length >= mostBytesEachWay) {
        return this.decode(bytes, starts.slice(-count - 1), from);
      }
    }
  }

  /** The position just after the next line end, or -1. */
  nextEnd(bytes: Buffer, from: number): number {
    const unit = this.lineEnd.length;
    let at = bytes.indexOf(unit === 1 ? this.lineEnd.readUInt8() : this.lineEnd, from);
    while (at >= 0 && at % unit !== 0) at = bytes.indexOf(this.lineEnd, at + 1);
    return at < 0 ? -1 : at + unit;
  }

  /** Older encodings cannot be read from just anywhere, but none has a low byte in a character. */
  private async certainStart(position: number): Promise<number> {
    let from = position;
    for (const distance of lookBacks) {
      from = Math.max(this.form.skip, position - distance);
      const low = (await this.file.read(from, position - from)).findLastIndex(
        (byte) => byte < 0x30,
      );
      if (low >= 0) return from + low;
    }
    return from;
  }

  /** The last border between characters up to `position`, in bytes that go on beyond it. */
  private borderNear(bytes: Buffer, position: number): number {
    const textUpTo = (end: number): string => this.codec.decode(bytes.subarray(0, end));
    const isBorder = (at: number): boolean => {
      if (this.form.encoding === 'utf-8') return ((bytes[at] ?? 0) & 0xc0) !== 0x80;
      const text = textUpTo(at);
      return (
        !/[\ud800-\udbff]/.test(text.slice(-1)) &&
        textUpTo(position + longestCharacter).startsWith(text)
      );
    };
    for (
      let at = position;
      at >= 0 && at > position - longestCharacter;
      at -= this.lineEnd.length
    ) {
      if (isBorder(at)) return at;
    }
    return position;
  }

  /** Where each line starts, and then where the last ends. */
  private split(bytes: Buffer, count: number, whole: boolean): number[] {
    const starts = [0];
    // With room for CR LF, so that a line end never becomes a piece of its own.
    const reach = longestLine + 2 * this.lineEnd.length;
    for (let at = 0; at < bytes.length && starts.length <= count; starts.push(at)) {
      const length = this.nextEnd(bytes.subarray(at, at + reach), 0);
      if (length > 0) at += length;
      else if (at + reach < bytes.length) at += this.borderNear(bytes.subarray(at), longestLine);
      else if (whole) at = bytes.length;
      else break;
    }
    return starts;
  }

  private decode(bytes: Buffer, starts: readonly number[], base: number): Line[] {
    return starts.slice(0, -1).map((start, index) => {
      const text = this.codec.decode(bytes.subarray(start, starts[index + 1]));
      const continues = !text.endsWith(this.form.lineEnd);
      return { offset: base + start, text: expandTabs(text.replace(/\r?\n$|\r$/, '')), continues };
    });
  }
}
