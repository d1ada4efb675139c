import { clamp } from '../base/geometry.ts';
import type { OpenFile } from '../file-systems/open-file.ts';
import type { Excerpt, ExcerptRequest, Line } from './excerpt.ts';

type Rows = Pick<Excerpt, 'lines' | 'anchor' | 'end' | 'atStart'>;

function hexLine(bytes: Buffer, offset: number, perRow: number, digits: number): Line {
  const address = offset.toString(16).padStart(digits, '0');
  const pairs = bytes
    .toString('hex')
    .replace(/../g, ' $&')
    .padEnd(perRow * 3);
  const letters = bytes.toString('latin1').replace(/[^ -~]/g, '.');
  const text = `${address} ${pairs}  ${letters}`;
  const spans = [
    { end: digits, role: 'muted' },
    { end: text.length - letters.length, role: undefined },
    { end: text.length, role: 'string' },
  ] as const;
  return { offset, text, spans };
}

export async function hexRows(
  file: OpenFile,
  { position, reach, width }: ExcerptRequest,
): Promise<Rows> {
  const digits = Math.max(width < 80 ? 4 : 8, file.size.toString(16).length);
  const perRow = [32, 16, 8].find((count) => digits + 3 + count * 4 <= width) ?? 4;
  const row = Math.floor(clamp(position, 0, file.size - 1) / perRow);
  const first = Math.max(0, row - reach);
  const start = first * perRow;
  const bytes = await file.read(start, (row - first + reach) * perRow);
  const lines = Array.from({ length: Math.ceil(bytes.length / perRow) }, (_, index) =>
    hexLine(
      bytes.subarray(index * perRow, (index + 1) * perRow),
      start + index * perRow,
      perRow,
      digits,
    ),
  );
  return { lines, anchor: row - first, end: start + bytes.length, atStart: start === 0 };
}
