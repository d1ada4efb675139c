import { clamp, type Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import { rowStarts } from '../../base/text-width.ts';
import type { Excerpt } from '../../previews/excerpt.ts';

/** A position in a file that the preview or the viewer shows. */
export interface Reader {
  readonly path: Path;
  readonly excerpt: Excerpt;
  /** The line of the excerpt at the top, and which of its rows when it is wrapped. */
  readonly line: number;
  readonly row: number;
  /** Cells scrolled sideways. */
  readonly left: number;
}

export interface Page extends Size {
  readonly wrap: boolean;
}

/** Where each row of a line starts on this page. */
export function rowsOfLine({ excerpt }: Reader, line: number, page: Page): number[] {
  const text = excerpt.lines[line]?.text ?? '';
  return page.wrap && !excerpt.hex ? rowStarts(text, page.width) : [0];
}

/** Moves by rows within the excerpt, as far as it goes. */
function walk(reader: Reader, distance: number, page: Page): Reader {
  const lastLine = reader.excerpt.lines.length - 1;
  const height = (line: number): number => rowsOfLine(reader, line, page).length;
  let line = clamp(reader.line, 0, lastLine);
  let row = Math.min(reader.row, height(line) - 1) + distance;
  while (row < 0 && line > 0) row += height(--line);
  while (line < lastLine && row >= height(line)) row -= height(line++);
  return { ...reader, line, row: clamp(row, 0, height(line) - 1) };
}

/** Scrolls, but never so far that the last page is short. */
export function scrollReader(reader: Reader, distance: number, page: Page): Reader {
  const bottom = walk(walk(reader, distance, page), page.height - 1, page);
  return walk(bottom, 1 - page.height, page);
}

/** Whether scrolling this far would need lines that the excerpt does not hold. */
export function outrunsExcerpt({ excerpt, line }: Reader, distance: number, page: Page): boolean {
  if (line + distance < 0) return !excerpt.atStart;
  return line + distance + page.height > excerpt.lines.length && !excerpt.atEnd;
}

export interface PageRow {
  readonly line: number;
  /** Indexes into the line's text. */
  readonly from: number;
  readonly to: number | undefined;
}

export function visibleRows(reader: Reader, page: Page): PageRow[] {
  const rows: PageRow[] = [];
  const { lines } = reader.excerpt;
  for (let line = reader.line; line < lines.length && rows.length < page.height; line++) {
    const starts = rowsOfLine(reader, line, page);
    const all = starts.map((from, row) => ({ line, from, to: starts[row + 1] }));
    rows.push(...all.slice(line === reader.line ? Math.min(reader.row, all.length - 1) : 0));
  }
  return rows.slice(0, page.height);
}

/** The bytes of the file that the page shows. */
export function visibleBytes(reader: Reader, page: Page): { from: number; to: number } {
  const { lines, end } = reader.excerpt;
  const last = visibleRows(reader, page).at(-1)?.line ?? 0;
  return { from: lines[reader.line]?.offset ?? 0, to: lines[last + 1]?.offset ?? end };
}
