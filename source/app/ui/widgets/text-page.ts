import { textWidth } from '../../../base/text-width.ts';
import type { Line } from '../../../previews/excerpt.ts';
import { searchPattern } from '../../../previews/search-pattern.ts';
import { type Page, type PageRow, type Reader, visibleRows } from '../../state/reader.ts';
import type { Brush } from '../ink/surface.tsx';

function paintSpans(
  { canvas, theme }: Brush,
  line: Line,
  { from, to }: PageRow,
  start: number,
  y: number,
): void {
  const last = to ?? line.text.length;
  let [x, at] = [start, from];
  for (const { end, role } of [...(line.spans ?? []), { end: last, role: undefined }]) {
    if (end <= at || x >= canvas.width) continue;
    const stop = Math.min(end, last);
    x = canvas.text(x, y, line.text.slice(at, stop), role && theme.styles[role]);
    at = stop;
  }
}

function paintMatches(
  { canvas, theme }: Brush,
  text: string,
  row: PageRow,
  pattern: RegExp,
  start: number,
  y: number,
): void {
  for (const { index, 0: found } of text.matchAll(pattern)) {
    const [from, to] = [
      Math.max(index, row.from),
      Math.min(index + found.length, row.to ?? text.length),
    ];
    if (from >= to) continue;
    const x = start + textWidth(text.slice(row.from, from));
    if (x >= canvas.width) break;
    canvas.tint(x, y, textWidth(text.slice(from, to)), theme.styles.match);
  }
}

/** Draws a page of a file, with syntax colours and the matches of a search. */
export function paintPage(
  brush: Brush,
  reader: Reader,
  page: Page,
  { query = '', indent = 0 } = {},
): void {
  const pattern = query ? searchPattern(query) : undefined;
  const start = indent - (page.wrap ? 0 : reader.left);
  for (const [y, row] of visibleRows(reader, page).entries()) {
    const line = reader.excerpt.lines[row.line];
    if (line) paintSpans(brush, line, row, start, y);
    if (line && pattern) paintMatches(brush, line.text, row, pattern, start, y);
  }
}
