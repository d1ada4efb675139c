// A picture changes both colours in every cell. Thousands of short strings would keep the
// collector busy for most of a frame, so such cells are written as bytes.
import { isRgb } from './color.ts';
import { cellWords, word } from './grid.ts';
import type { Pen } from './pen.ts';

export const upperHalf = 0x2580;

const mostCells = 256;
const bytes = Buffer.allocUnsafeSlow(mostCells * 40);
const [semicolon, zero] = [0x3b, 0x30];
const [opening, between, closing] = ['\x1b[38;2', ';48;2', 'm▀'].map((text) =>
  Buffer.from(text),
) as [Buffer, Buffer, Buffer];

function putBytes(start: number, own: Buffer): number {
  for (let index = 0; index < own.length; index++) bytes[start + index] = own[index] ?? 0;
  return start + own.length;
}

function putColor(start: number, color: number): number {
  let at = start;
  for (let shift = 16; shift >= 0; shift -= 8) {
    const value = (color >> shift) & 255;
    bytes[at++] = semicolon;
    if (value > 99) bytes[at++] = zero + Math.floor(value / 100);
    if (value > 9) bytes[at++] = zero + (Math.floor(value / 10) % 10);
    bytes[at++] = zero + (value % 10);
  }
  return at;
}

/** The output for up to `room` such cells from `start` on, which moves the pen. Nothing if none is there. */
export function pictureRun(
  before: Uint32Array,
  after: Uint32Array,
  start: number,
  room: number,
  pen: Pen,
): Buffer | undefined {
  let length = 0;
  for (
    let at = start, end = start + Math.min(room, mostCells) * cellWords;
    at < end;
    at += cellWords, pen.x++
  ) {
    const foreground = after[at + word.foreground] ?? 0;
    const background = after[at + word.background] ?? 0;
    if (
      after[at] !== upperHalf ||
      after[at + word.attributes] !== 0 ||
      !isRgb(foreground & background)
    )
      break;
    if (foreground === pen.foreground || background === pen.background) break;
    if (before[at + word.foreground] === foreground && before[at + word.background] === background)
      break;
    length = putBytes(
      putColor(putBytes(putColor(putBytes(length, opening), foreground), between), background),
      closing,
    );
    pen.foreground = foreground;
    pen.background = background;
  }
  return length > 0 ? Buffer.from(bytes.subarray(0, length)) : undefined;
}
