import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const words = ['--set', 'ancestors=0'];

/** The columns at which the rows of the first pane end. */
function rightEdges(topaz, count) {
  const edgeOf = (y) => topaz.cells(y).findIndex((cell, x) => x > 0 && cell.getChars() === '│');
  return new Set(Array.from({ length: count }, (_, row) => edgeOf(row + 2)));
}

test('names that differ only in bytes that are not UTF-8 stay apart', async () => {
  const topaz = startTopaz({
    files: { 'a\udcfe': 'first text', 'a\udcff': 'second text' },
    words: ['--chooser-file', '.chosen'],
  });
  await topaz.lists('a<FE>', 'a<FF>');
  await topaz.shows('first text');
  topaz.press('j');
  await topaz.shows('second text');
  topaz.press(key.enter);
  await topaz.exited;
  expect(readFileSync(`${topaz.home}/.chosen`, 'latin1')).toBe(`${topaz.home}/a\xff\n`);
});

test.for([
  ['a\nb', 'a^Jb'],
  ['a\udcff', 'a<FF>'],
  ['~', '~'],
  ['-rf ', '-rf '],
  ['$&x %d {folder}', '$&x %d {folder}'],
])('a folder named %j is completed, bookmarked and found again', async ([name, shown]) => {
  const topaz = startTopaz({ files: { [`in/${name}/inside.txt`]: '' }, folder: 'in' });
  topaz.press('c', key.tab);
  await topaz.shows(`${shown}/ `, /› \S/);
  topaz.press(key.enter);
  await topaz.lists('inside.txt');
  topaz.press('m');
  await topaz.shows(`Bookmarked ~/in/${shown.trim()}`);
  topaz.press('~');
  await topaz.isIn('~');
  topaz.press("'", key.enter);
  await topaz.lists('inside.txt');
});

test('control characters are visible and harmless wherever they appear', async () => {
  const topaz = startTopaz({
    files: {
      'x\x1b[31my/r\rs': 'a\x02b\x1b]0;title\x07c\u009b2J',
      'x\x1b[31my/z\x1b[5m': { link: '\x1b[2J' },
    },
  });
  await topaz.lists('x^[[31my');
  topaz.press('l');
  await topaz.isIn('~/x^[[31my');
  await topaz.shows('─ r^Ms ─', 'a^Bb^[]0;title^Gc<009B>2J', 'z^[[5m → ^[[2J');
  topaz.press('jo');
  await topaz.shows('Copy path');
  topaz.press('v');
  await topaz.shows('z^[[5m: No such file');
  for (const sequence of ['\x1b[31my', '\x1b]0;title', '\x02', '\u009b', 'z\x1b[5m'])
    expect(topaz.output).not.toContain(sequence);
});

const wideNames = [
  '日本語'.repeat(12),
  '😀'.repeat(30),
  '👨‍💻'.repeat(9),
  'e\u0301'.repeat(60),
  'ฮั่'.repeat(25),
  'plain',
];

test.for([40, 41])(
  'wide and combining names keep the border straight at %i columns',
  async (columns) => {
    const topaz = startTopaz({ files: emptyFiles(wideNames), words, columns });
    await topaz.shows('1/6');
    expect([...rightEdges(topaz, 6)]).toEqual([columns - 2]);
    expect(topaz.text).not.toMatch(/◌|e…/);
  },
);

test.for([60, 62])(
  'a window whose edge cuts wide characters is whole at %i columns',
  async (columns) => {
    const topaz = startTopaz({
      files: emptyFiles(numbered('語'.repeat(22), 12).flatMap((name) => [name, `a${name}`])),
      words,
      columns,
    });
    await topaz.shows('1/24');
    const before = topaz.lines.slice(1, -2);
    topaz.press('s');
    await topaz.hasCursorOn('✓ Name');
    const { x, y } = topaz.find('╭─ Sort by');
    for (let row = 1; row <= 8; row++) expect(topaz.cells(y + row)[x].getChars()).toBe('│');
    topaz.press(key.escape);
    await topaz.hides('Sort by');
    expect(topaz.lines.slice(1, -2).map((line) => line.trimEnd())).toEqual(
      before.map((line) => line.trimEnd()),
    );
  },
);

test('Backspace takes a whole character, however many parts it has', async () => {
  const topaz = startTopaz();
  await topaz.isIn('~');
  topaz.press('+ae\u0301👨‍💻ฮั่', key.backspace.repeat(3), 'z');
  await topaz.shows('› az ');
});

test('right-to-left names leave the columns in place', async () => {
  const topaz = startTopaz({
    files: { 'a.txt': 'x'.repeat(456), 'שלום.txt': 'x'.repeat(123) },
    words,
  });
  await topaz.shows('123 B', '456 B');
  expect(topaz.find('123 B').x).toBe(topaz.find('456 B').x);
  // Terminals that reorder such text are told to leave the order to the program.
  expect(topaz.output).toContain('\x1b[8l');
});

test('a question shows odd names as the list does', async () => {
  const names = ['a\x1b[31mb', 'c\udcff', 'e\u0301x', '日本語', '😀z'];
  const topaz = startTopaz({ files: emptyFiles(names), words });
  await topaz.shows('日本語');
  topaz.press(':mark-all', key.enter, ':trash', key.enter);
  await topaz.shows('Move these 5 to the trash?');
  for (const name of ['a^[[31mb', 'c<FF>', 'e\u0301x', '日本語', '😀z'])
    await topaz.shows(`│   ${name} `);
});
