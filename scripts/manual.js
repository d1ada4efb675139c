// Lays a page of the manual out for 80 columns. source/previews/manual-page.ts turns its marks into colours.
import { marked } from 'marked';

const width = 78;
/** A table whose prose would get less than this stands as a list. */
const narrowestProse = 34;

const lengthOf = (text) => text.replace(/[⟦⟧⟪⟫]/g, '').length;
const widest = (texts) => Math.max(...texts.map(lengthOf));

/** Each word has marks of its own, so that a line may end between any two. */
const within = (text, marks) => text.replace(/[^\s⟦⟧]+/g, `${marks[0]}$&${marks[1]}`);

function inline(tokens) {
  const pieces = tokens.map(({ type, text = '', tokens: inner }, index) => {
    // Without their backticks, two keys would read as a sequence.
    if (text === ' ' && [-1, 1].every((step) => tokens[index + step]?.type === 'codespan'))
      return ', ';
    if (type === 'image') return '';
    if (type === 'codespan') return within(text, '⟦⟧');
    if (type === 'link') return within(inline(inner).replace(/[⟦⟧]/g, ''), '⟪⟫');
    return inner ? inline(inner) : text;
  });
  return pieces.join('');
}

function wrap(text, room, indent = '') {
  const lines = [''];
  for (const word of text.match(/\S+/g) ?? []) {
    const line = lines.pop();
    const longer = `${line} ${word}`.trim();
    lines.push(...(line && lengthOf(longer) > room - indent.length ? [line, word] : [longer]));
  }
  return lines.map((line) => indent + line.replace(/⟧ ⟦|⟫ ⟪/g, ' '));
}

/** The widest column gives way, down to its longest word. */
function columnWidths(cells) {
  const columns = cells[0].map((_, column) => cells.map((row) => row[column]));
  const widths = columns.map(widest);
  const least = columns.map((texts) => widest(texts.flatMap((text) => text.split(/\s+/))));
  while (widths.reduce((sum, own) => sum + own + 2, -2) > width) {
    const yielding = widths.map((own, column) => (own > least[column] ? own : 0));
    if (!yielding.some(Boolean)) return undefined;
    widths[yielding.indexOf(Math.max(...yielding))]--;
  }
  const cramped = columns.some(
    (texts, column) => widest(texts) > 100 && widths[column] < narrowestProse,
  );
  return cramped ? undefined : widths;
}

function asList([titles, ...rows]) {
  return rows.flatMap(([first, ...others]) => [
    ...wrap(first, width),
    ...others.flatMap((text, index) => {
      const titled =
        others.length > 1 && titles[index + 1] ? `${titles[index + 1]}: ${text}` : text;
      return text ? wrap(titled, width, '   ') : [];
    }),
  ]);
}

function table({ header, rows }) {
  const cells = [header, ...rows].map((row) => row.map(({ tokens }) => inline(tokens)));
  const widths = columnWidths(cells);
  if (!widths) return asList(cells);
  const padded = (text, column) => text + ' '.repeat(widths[column] + 2 - lengthOf(text));
  const [head, ...body] = cells.map((row) => {
    const columns = row.map((text, column) => wrap(text, widths[column]));
    return Array.from({ length: Math.max(...columns.map(({ length }) => length)) }, (_, y) =>
      columns
        .map((lines, column) => padded(lines[y] ?? '', column))
        .join('')
        .trimEnd(),
    );
  });
  const rule = '─'.repeat(widest([...head, ...body.flat()]));
  return [...head, rule, ...body.flat()].filter(Boolean);
}

function linesOf(token) {
  if (token.type === 'table') return table(token);
  if (token.type === 'paragraph') return wrap(inline(token.tokens), width);
  if (token.type === 'heading') return [`${'#'.repeat(token.depth)} ${inline(token.tokens)}`];
  if (token.type === 'code') return token.text.split('\n').map((line) => line && `  ⟦${line}⟧`);
  if (token.type !== 'list') return [];
  return token.items.flatMap(({ tokens }, index) => {
    const mark = token.ordered ? `${index + 1}. ` : '- ';
    const [first, ...others] = wrap(inline(tokens), width, ' '.repeat(mark.length));
    return [mark + first.trimStart(), ...others];
  });
}

export function forTerminal(markdown) {
  const blocks = marked.lexer(markdown).map((token) => linesOf(token).join('\n'));
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
