import { appendFileSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { numbered } from '../support/samples.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const height = 10;

async function view(content, { home, ...options } = {}) {
  const files = content === undefined ? {} : { 'file.txt': content };
  const topaz = startTopaz({ files, home, columns: 80, rows: height + 2, ...options });
  topaz.press(key.f3);
  await topaz.shows('7Search');
  return topaz;
}

const pageOf = (topaz) => topaz.lines.slice(1, -1).map((line) => line.trimEnd());

function showsPage(topaz, rows, top) {
  const wanted = rows
    .slice(top, top + height)
    .join('\n')
    .trimEnd();
  return topaz.until(`the page\n${wanted}\n`, () => pageOf(topaz).join('\n').trimEnd() === wanted);
}

async function pageThrough(topaz, rows, start, step) {
  const last = rows.length - height;
  for (let top = start; step > 0 ? top < last : top > 0; ) {
    top = Math.max(0, Math.min(last, top + step * (height - 1)));
    topaz.press(step > 0 ? key.pageDown : key.pageUp);
    await showsPage(topaz, rows, top);
  }
}

const unevenLines = numbered('', 400).map(
  (number) => `${number}é${'-'.repeat((number * 37) % 190)}`,
);
const wrapped = (lines) => lines.flatMap((line) => line.match(/.{1,80}/g));

test.for([
  ['UTF-8', (text) => text],
  ['UTF-16 with CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('paging down and up through wrapped %s skips and repeats nothing', async ([, encode]) => {
  const rows = wrapped(unevenLines);
  const topaz = await view(encode(`${unevenLines.join('\n')}\n`));
  await pageThrough(topaz, rows, 0, 1);
  expect(topaz.lines[0]).toContain('100%');
  await pageThrough(topaz, rows, rows.length - height, -1);
});

test('single steps back from the end cross from one read to the next', async () => {
  const rows = numbered('line ', 5000, 4);
  const topaz = await view(rows.join('\n'));
  topaz.press('G');
  for (let top = 4990; top > 4850; top--) {
    await showsPage(topaz, rows, top);
    topaz.press('k');
  }
  topaz.press('g');
  await showsPage(topaz, rows, 0);
});

test('long lines wrap, or else scroll sideways', async () => {
  const line = `start${'.'.repeat(90)}finish`;
  const topaz = await view(line);
  await showsPage(topaz, wrapped([line]), 0);
  topaz.press('w');
  await showsPage(topaz, [line.slice(0, 80)], 0);
  topaz.press('lll');
  await showsPage(topaz, [line.slice(-80)], 0);
  topaz.press('hh');
  await topaz.shows('start');
});

test('hex and text show the same place', async () => {
  const rows = numbered('sixteen by ', 900, 4);
  const topaz = await view(rows.join('\n'));
  topaz.press('c257', key.enter);
  await showsPage(topaz, rows, 256);
  topaz.press('x');
  await topaz.until('hex', () =>
    /^00001000 {2}73 69 78 .* sixteen by 0257\.$/.test(topaz.lines[1]),
  );
  topaz.press('x');
  await showsPage(topaz, rows, 256);
});

const haystack = numbered('hay ', 3000, 4)
  .map((line, index) => (index % 1000 === 500 ? `${line} Nëedle` : line))
  .join('\n');

test.for([
  ['UTF-8', haystack],
  ['UTF-16', Buffer.from(`\ufeff${haystack}`, 'utf16le')],
])('a search of %s goes on, goes back and wraps round', async ([, content]) => {
  const topaz = await view(content);
  for (const [keys, ...shown] of [
    [`/nëedle${key.enter}`, '0501 Nëedle'],
    ['n', '1501 Nëedle'],
    ['n', '2501 Nëedle'],
    ['n', '0501 Nëedle', 'Continued from the start'],
    ['N', '2501 Nëedle', 'Continued from the end'],
    [`\\Nëedle${key.enter}`, '1501 Nëedle'],
    ['n', '0501 Nëedle'],
  ]) {
    topaz.press(keys);
    await topaz.shows(...shown);
    expect(topaz.cellOf('Nëedle').isBgDefault()).toBe(false);
  }
  topaz.press('/NËEDLE', key.enter);
  await topaz.shows('Not found: NËEDLE');
});

test('a match far along a line is brought into view, wrapped or not', async () => {
  const topaz = await view(`${'.'.repeat(9000)}first${'.'.repeat(9000)}second${'.'.repeat(900)}\n`);
  topaz.press('/first', key.enter);
  await topaz.until('the match', () => pageOf(topaz).join('').includes('.first.'));
  topaz.press('w/second', key.enter);
  await topaz.shows('.second.');
});

test('a jump takes a line, a share or an offset', async () => {
  const rows = numbered('line ', 1000, 4);
  const topaz = await view(`${rows.join('\n')}\n`);
  for (const [target, top] of [
    ['700', 699],
    ['50%', 500],
    ['0x64', 10],
    ['99999', 990],
    ['0', 0],
  ]) {
    topaz.press('c', target, key.enter);
    await showsPage(topaz, rows, top);
  }
  topaz.press('cthere', key.enter);
  await topaz.shows('Type a line number');
});

test('G finds what has been added to a log since it was opened', async () => {
  const topaz = await view('early\n');
  appendFileSync(`${topaz.home}/file.txt`, 'late\n');
  topaz.press('G');
  await showsPage(topaz, ['early', 'late'], 0);
});

test('a file of five gigabytes opens, ends and can be searched until Esc', async () => {
  const home = scratchHome({ 'file.txt': 'the first words\n'.repeat(1000) });
  truncateSync(`${home}/file.txt`, 5e9);
  appendFileSync(`${home}/file.txt`, '\nthe last words\n');
  const topaz = await view(undefined, { home });
  await topaz.shows('the first words', '5.0 GB');
  topaz.press('/absent', key.enter);
  await topaz.shows('Searching…');
  topaz.press(key.escape);
  await topaz.hides('Searching…');
  topaz.press('G');
  await topaz.shows('the last words', '100%');
  expect(topaz.output).not.toContain('Not found');
  topaz.press('q');
  await topaz.hasCursorOn('file.txt');
});

test('a window that grows is filled with text', async () => {
  const rows = numbered('line ', 500);
  const topaz = await view(rows.join('\n'), { rows: 5 });
  topaz.resize(80, 60);
  await topaz.shows('line 001', 'line 058');
});

test('rows of hex are laid out anew for a narrower window', async () => {
  const topaz = await view(Buffer.from('\0abcdefghijklmnopqrstuvwxyz'));
  await topaz.shows('.abcdefghijklmno');
  topaz.resize(44, 12);
  await topaz.shows(' .abcdefg', ' hijklmno');
});

test.for([3000, 9000])('a line of %i characters counts as one line', async (length) => {
  const numbers = Array.from({ length: 200 }, (_, index) => `row ${index + 3}`);
  const text = ['one', `${'y'.repeat(length)} needle`, ...numbers].join('\n');
  const topaz = startTopaz({ files: { long: text } });
  topaz.press(key.f3, '/needle', key.enter, '/row 10', key.enter);
  await topaz.until('row 7 at the top', () => topaz.lines[1] === 'row 7');
  expect(topaz.lines[0]).toContain('line 7 ');
});
