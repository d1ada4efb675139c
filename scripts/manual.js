// Lays a page of the manual out for a terminal of 80 columns. It stays Markdown, for its colours.
import { marked } from 'marked';

const width = 78;
const narrowestColumn = 14;

function plain(text) {
  const unlinked = text
    .replace(/!\[[^\]]*\]\([^)]*\)/g, '')
    .replace(/\[([^\]]+)\]\([\w./:#-]+\)/g, '$1');
  return unlinked.replace(/\s+/g, ' ').trim();
}

/** A span of code is not broken, since its colour would run on. */
function wrap(text, room) {
  const lines = [''];
  for (const word of plain(text).match(/(?:`` .*? ``|`[^`]*`|\S)+/g) ?? []) {
    const line = lines.pop();
    lines.push(
      ...(line && line.length + 1 + word.length > room ? [line, word] : [`${line} ${word}`.trim()]),
    );
  }
  return lines;
}

function table({ header, rows }) {
  const cells = [header, ...rows].map((row) => row.map(({ text }) => plain(text)));
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  const total = () => widths.reduce((sum, own) => sum + own + 2, -2);
  while (total() > width && Math.max(...widths) > narrowestColumn)
    widths[widths.indexOf(Math.max(...widths))]--;
  const layOut = (row) => {
    const columns = row.map((text, column) => wrap(text, widths[column]));
    const overflows = columns.some((lines, column) =>
      lines.some(({ length }) => length > widths[column]),
    );
    // What cannot stand in columns stands under its first cell.
    if (overflows)
      return [
        ...wrap(row[0], width),
        ...wrap(row.slice(1).filter(Boolean).join(' – '), width - 3).map((line) => `   ${line}`),
      ];
    return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, y) =>
      columns
        .map((lines, column) => (lines[y] ?? '').padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
  };
  const [head, ...body] = cells.map(layOut);
  return [...head, '─'.repeat(Math.min(width, total())), ...body.flat()].filter(Boolean);
}

function linesOf(token) {
  if (token.type === 'table') return table(token);
  if (token.type === 'paragraph') return wrap(token.text, width);
  if (token.type === 'heading' || token.type === 'code') return [token.raw.trim()];
  if (token.type !== 'list') return [];
  return token.items.flatMap(({ text }, index) => {
    const mark = token.ordered ? `${index + 1}. ` : '- ';
    return wrap(text, width - mark.length).map(
      (line, y) => (y > 0 ? ' '.repeat(mark.length) : mark) + line,
    );
  });
}

export function forTerminal(markdown) {
  const blocks = marked.lexer(markdown).map((token) => linesOf(token).join('\n'));
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
