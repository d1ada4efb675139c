// A page as scripts/manual.js has laid it out: `#` before a heading, and brackets around code and links.
import type { Role } from '../settings/theme-file.ts';
import type { Line, Span } from './excerpt.ts';

const roles: Readonly<Record<string, Role>> = { '⟦': 'string', '⟪': 'function' };

/** How a heading, or a word in backticks, stands in such a page. */
export const asInPage = (markdown: string): string => markdown.replace(/`(.*)`/, '⟦$1⟧');

/** With colours in place of the marks. */
export function styledLine(line: Line): Line {
  const usual = line.text.startsWith('#')
    ? 'keyword'
    : line.text.startsWith('─')
      ? 'muted'
      : undefined;
  const spans: Span[] = [];
  let text = '';
  for (const piece of line.text.replace(/^#+ /, '').split(/(⟦.*?⟧|⟪.*?⟫)/)) {
    const role = roles[piece.charAt(0)];
    text += role ? piece.slice(1, -1) : piece;
    spans.push({ end: text.length, role: role ?? usual });
  }
  return { ...line, text, spans };
}
