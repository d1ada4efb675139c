import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { key, startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['a.txt', 'b.txt', 'c.txt']);

test('help lists the keys, can be searched, and runs what is picked', async () => {
  const topaz = startTopaz({ files });
  topaz.press('?');
  await topaz.shows('─ Keys ─', /To the bottom .* G {2}End/);
  topaz.press('bottom', key.enter);
  await topaz.hasCursorOn('c.txt');
});

test('help in the viewer is about the viewer, and F1 closes it again', async () => {
  const topaz = startTopaz({ files });
  topaz.press(key.f3);
  await topaz.shows('7Search');
  topaz.press(key.f1);
  await topaz.shows('─ Keys ─', 'Search backwards');
  expect(topaz.text).not.toContain('parent');
  topaz.press(key.f1);
  await topaz.hides('─ Keys ─');
  await topaz.shows('7Search');
});

test('the palette finds a command by a few of its letters', async () => {
  const topaz = startTopaz({ files });
  topaz.press(':invmar');
  await topaz.hasCursorOn('Invert the marks');
  topaz.press(key.enter);
  await topaz.shows('3 marked');
});

test('the palette takes arguments, and asks for those that are missing', async () => {
  const topaz = startTopaz({ files });
  topaz.run('row 2');
  await topaz.hasCursorOn('b.txt');
  topaz.run('cursor on a row');
  await topaz.shows('› row  ');
  topaz.press('3', key.enter);
  await topaz.hasCursorOn('c.txt');
});

test('the palette says what is wrong with a line', async () => {
  const topaz = startTopaz({ files });
  for (const [line, complaint] of [
    ['qiut', 'There is no command "qiut". Did you mean "quit"?'],
    ['move sideways', 'where must be one of down, up'],
    ['set show_hiden true', 'Did you mean "show_hidden"?'],
    ['set max_rows many', 'max_rows must be a whole number'],
    ['tab 7', 'There is no tab 7'],
    ['hex', 'This works only in the viewer'],
  ]) {
    topaz.run(line);
    await topaz.shows(complaint);
  }
});

test('a prefix key shows what may follow, and a wrong key only ends it', async () => {
  const topaz = startTopaz({ files });
  topaz.press('jg');
  await topaz.shows('─ g … ─', /g +To the top/, /h +Go home/);
  topaz.press('q');
  await topaz.hides('─ g … ─');
  topaz.press('j');
  await topaz.hasCursorOn('c.txt');
});

test('text fields have the readline keys', async () => {
  const { control, alt } = key;
  const topaz = startTopaz({ files });
  topaz.press('+');
  for (const [keys, before, after] of [
    ['one two three', 'one two three', ''],
    [control('w'), 'one two ', ''],
    [control('a') + control('y'), 'three', 'one two'],
    [` ${alt('f')}`, 'three one', ' two'],
    [control('k'), 'three one', ''],
    [control('t'), 'three oen', ''],
    [alt('b') + key.delete, 'three ', 'en'],
    [key.left + key.backspace, 'thre', ' en'],
    [alt('d'), 'thre', ''],
    [key.home + control('f') + control('d'), 't', 're'],
    [control('e') + control('b') + control('u'), '', 'e'],
  ]) {
    topaz.press(keys);
    await topaz.until(`${before}|${after}`, () => {
      const { cursorX, cursorY } = topaz.screen.buffer.active;
      const line = topaz.lines[cursorY];
      return (
        line.slice(0, cursorX).endsWith(`› ${before}`) &&
        line.slice(cursorX).startsWith(`${after}  `)
      );
    });
  }
});

test('a prompt recalls its earlier lines', async () => {
  const topaz = startTopaz({ files });
  topaz.press('+a.t', key.enter);
  await topaz.shows('One name matches a.t');
  topaz.press('+new', key.up);
  await topaz.shows('› a.t');
  topaz.press(key.down);
  await topaz.shows('› new');
});

test.for([
  ['a menu', 's', 'Sort by'],
  ['help', '?', '─ Keys ─'],
  ['a prompt', 'c', '─ Go to ─'],
  ['the bookmarks', "'", 'No bookmarks yet'],
  ['the viewer', key.f3, '7Search'],
])('keys that %s does not bind never reach the list', async ([, opener, sign]) => {
  const topaz = startTopaz({ files });
  topaz.press(opener);
  await topaz.shows(sign);
  topaz.press('*|Q', key.insert, key.altDown, key.control('o'), key.control('c'));
  await topaz.hides(sign);
  topaz.press('j');
  await topaz.hasCursorOn('b.txt');
  await topaz.lists('a.txt', 'b.txt', 'c.txt');
  expect(topaz.lines[0]).not.toMatch(/ 2 ana/);
});

test('three windows come through a tiny screen as they were', async () => {
  const topaz = startTopaz({
    files: { 'a.txt': numbered('line ', 99).join('\n') },
    columns: 80,
    rows: 24,
  });
  topaz.press(key.f3);
  await topaz.shows('7Search');
  topaz.press('/needle', key.f1, 'caret');
  await topaz.shows('› caret');
  for (const [columns, rows] of [
    [10, 2],
    [2, 1],
    [14, 6],
    [200, 60],
  ]) {
    const written = topaz.output.length;
    topaz.resize(columns, rows);
    await topaz.until('a new frame', () => topaz.output.includes('\x1b[2J', written));
  }
  await topaz.shows('› caret', 'line 058');
  topaz.press(key.escape);
  await topaz.until('the search prompt', () => topaz.lines[59].includes('Search  needle'));
  topaz.press(key.escape, 'qq');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});

test('a menu keeps its choice on a screen too short for it', async () => {
  const topaz = startTopaz({ files });
  topaz.press('sjjjjj');
  await topaz.hasCursorOn('Reversed');
  topaz.resize(60, 6);
  await topaz.until('a short menu', () => topaz.lines[0].includes('Sort by'));
  await topaz.hasCursorOn('Reversed');
  topaz.press(key.enter);
  await topaz.shows('by name, reversed');
});

test('the list keeps its place through a screen too small to show it', async () => {
  const topaz = startTopaz({ files });
  await topaz.hasCursorOn('a.txt');
  topaz.resize(10, 2);
  await topaz.shows('Too small');
  topaz.press('j');
  topaz.resize(200, 60);
  await topaz.hasCursorOn('b.txt');
  await topaz.until('the keys at the bottom', () => topaz.lines[59].includes('1Help'));
});

test(':cd and :q do what they do in other file managers', async () => {
  const topaz = startTopaz({ files: { 'work/': '' }, words: ['--cwd-file', 'last'] });
  topaz.press(':cd work', key.enter);
  await topaz.isIn('~/work');
  topaz.press(':q', key.enter);
  await topaz.exited;
  expect(readFileSync(`${topaz.home}/last`, 'utf8')).toBe(`${topaz.home}/work`);
});

test('a shadow does not fall on the status bar', async () => {
  const files = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`f${index}`, '']));
  const topaz = startTopaz({ files, columns: 80, rows: 24 });
  topaz.press('G', 'o');
  await topaz.shows('More actions');
  expect(topaz.lines[22]).not.toContain('▒');
});
