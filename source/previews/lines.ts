import type { Line, TextForm } from './excerpt.ts';
import type { OpenFile } from './open-file.ts';
import type { Codec } from './text-form.ts';

/** A longer line is shown in pieces, so that no file needs more than a bounded read. */
const longestLine = 4096;
const mostBytesEachWay = 512 << 10;
const tabWidth = 4;

function expandTabs(text: string): string {
  let added = 0;
  return text.replace(/\t/g, (_, index: number) => {
    const spaces = tabWidth - ((index + added) % tabWidth);
    added += spaces - 1;
    return ' '.repeat(spaces);
  });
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
  lineStart(position: number): number {
    const aligned = Math.max(this.form.skip, position - (position % this.lineEnd.length));
    const from = Math.max(this.form.skip, aligned - longestLine / 2);
    const bytes = this.file.read(from, aligned - from);
    let start = from === this.form.skip ? 0 : this.characterStart(bytes, 4);
    for (let end = this.nextEnd(bytes, 0); end >= 0; end = this.nextEnd(bytes, end)) start = end;
    return from + start;
  }

  /** Up to `count` lines from `start`, and where the last of them ends. */
  after(start: number, count: number): { lines: Line[]; end: number } {
    for (let length = count * 64; ; length *= 4) {
      const bytes = this.file.read(start, Math.min(length, mostBytesEachWay));
      const whole = bytes.length < Math.min(length, mostBytesEachWay);
      const starts = this.split(bytes, count, whole);
      if (whole || starts.length > count || length >= mostBytesEachWay) {
        return { lines: this.decode(bytes, starts, start), end: start + (starts.at(-1) ?? 0) };
      }
    }
  }

  /** Up to `count` lines that end at `end`. */
  before(end: number, count: number): Line[] {
    for (let length = count * 64; ; length *= 4) {
      const from = this.lineStart(end - Math.min(length, mostBytesEachWay));
      const bytes = this.file.read(from, Math.max(0, end - from));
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

  private characterStart(bytes: Buffer, position: number): number {
    let at = position;
    while (
      this.form.encoding === 'utf-8' &&
      at > position - 3 &&
      ((bytes[at] ?? 0) & 0xc0) === 0x80
    )
      at--;
    return at;
  }

  /** Where each line starts, and then where the last ends. */
  private split(bytes: Buffer, count: number, whole: boolean): number[] {
    const starts = [0];
    for (let at = 0; at < bytes.length && starts.length <= count; starts.push(at)) {
      const length = this.nextEnd(bytes.subarray(at, at + longestLine), 0);
      if (length > 0) at += length;
      else if (at + longestLine < bytes.length) at = this.characterStart(bytes, at + longestLine);
      else if (whole) at = bytes.length;
      else break;
    }
    return starts;
  }

  private decode(bytes: Buffer, starts: readonly number[], base: number): Line[] {
    return starts.slice(0, -1).map((start, index) => {
      const text = this.codec.decode(bytes.subarray(start, starts[index + 1]));
      return { offset: base + start, text: expandTabs(text.replace(/\r?\n$|\r$/, '')) };
    });
  }
}
