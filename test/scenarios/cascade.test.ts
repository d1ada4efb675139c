import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFiles, numbered } from '../support/samples.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

test('a folder pops up beside the row that it was opened from', async () => {
  const topaz = startTopaz({
    files: { 'alps/': '', 'lisbon/castle.txt': '', 'lisbon/tram.txt': '' },
  });
  await topaz.hasCursorOn('alps');
  topaz.press(key.down, key.right);
  await topaz.isIn('~/lisbon');
  await topaz.hasCursorOn('castle.txt');
  expect(topaz.find('  castle.txt').y).toBe(topaz.find('▸ lisbon').y);
  topaz.press('q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});

const hundredFiles = emptyFiles(numbered('file-', 100));

test('every movement key takes the cursor its distance', async () => {
  const topaz = startTopaz({ files: hundredFiles, words: ['--set', 'max_rows=20'] });
  for (const [keys, name] of [
    ['jj', 'file-003'],
    ['k', 'file-002'],
    [key.down, 'file-003'],
    [key.up.repeat(5), 'file-001'],
    [key.pageDown, 'file-020'],
    [key.control('d'), 'file-030'],
    [key.altDown, 'file-040'],
    ['G', 'file-100'],
    [`j${key.pageUp}`, 'file-081'],
    [key.control('u'), 'file-071'],
    [key.altUp, 'file-061'],
    ['gg', 'file-001'],
    [key.end, 'file-100'],
    [key.home, 'file-001'],
  ]) {
    topaz.press(keys);
    await topaz.hasCursorOn(name);
  }
});

test('forty folders deep, the newest pane is whole and the way back is open', async () => {
  const levels = numbered('level-', 40, 2);
  const topaz = startTopaz({
    files: { [`${levels.join('/')}/bottom.txt`]: '' },
    columns: 80,
    rows: 24,
  });
  for (const level of levels) {
    await topaz.hasCursorOn(level);
    topaz.press('l');
  }
  await topaz.lists('bottom.txt');
  expect(topaz.lines[0]).toContain('level-39/level-40');
  topaz.press('h'.repeat(20), key.left.repeat(10), key.backspace.repeat(9));
  await topaz.isIn('~/level-01');
  await topaz.hasCursorOn('level-02');
});

test('a long list has a scroll bar whose knob goes from end to end', async () => {
  const topaz = startTopaz({ files: hundredFiles });
  await topaz.hasCursorOn('file-001');
  const besideKnob = () => topaz.lines.filter((line) => /file-\d+ +0 B ┃/.test(line)).join();
  await topaz.until('the knob at the top', () => besideKnob().includes('file-001'));
  topaz.press('G');
  await topaz.until('the knob at the bottom', () => besideKnob().includes('file-100'));
});

test('a short pane has no scroll bar, and casts a shadow', async () => {
  const topaz = startTopaz({ files: { 'a.txt': '' }, words: ['--set', 'ancestors=0'] });
  await topaz.hasCursorOn('a.txt');
  expect(topaz.text).not.toContain('┃');
  expect(topaz.lines[2]).toMatch(/a\.txt.*│▒/);
  expect(topaz.lines[4]).toMatch(/^ ▒{30}/);
});

test('each folder remembers its cursor', async () => {
  const topaz = startTopaz({ files: emptyFiles(['a/1', 'a/2', 'a/3', 'b/4', 'b/5']) });
  topaz.press('lG');
  await topaz.hasCursorOn('3');
  topaz.press('hjl');
  await topaz.hasCursorOn('4');
  topaz.press('hkl');
  await topaz.isIn('~/a');
  await topaz.hasCursorOn('3');
});

test('no frame moves while the cursor does', async () => {
  const names = ['a/', 'b-has-a-much-longer-name-than-the-rest/', 'c.txt', 'd.txt'];
  const topaz = startTopaz({
    files: emptyFiles(names.map((name) => `mixed/${name}`)),
    folder: 'mixed',
    words: ['--set', 'ancestors=1'],
  });
  const corners = () => topaz.lines.map((line) => line.replace(/[^╭╮╰╯]/g, ' ').trimEnd());
  await topaz.hasCursorOn('a');
  const before = corners();
  for (const position of ['2/4', '3/4', '4/4']) {
    topaz.press('j');
    await topaz.shows(position);
    expect(corners()).toEqual(before);
  }
});

test('the columns layout stands every pane at full height', async () => {
  const topaz = startTopaz({
    files: emptyFiles(['a/', 'b/inner.txt']),
    config: { 'settings.toml': 'layout = "columns"\nancestors = 0' },
  });
  topaz.press('jl');
  await topaz.hasCursorOn('inner.txt');
  expect(topaz.find('  inner.txt').y).toBe(2);
  expect(topaz.lines.at(-3).match(/╰/g)).toHaveLength(3);
  expect(topaz.text).not.toContain('▒');
});

test('max_rows limits a pane, which then scrolls', async () => {
  const topaz = startTopaz({ files: hundredFiles, words: ['--set', 'max_rows=3'] });
  await topaz.lists('file-001', 'file-002', 'file-003');
  topaz.press('G');
  await topaz.lists('file-098', 'file-099', 'file-100');
});

test('the chosen columns stand beside the names', async () => {
  const home = scratchHome({ 'notes.txt': 'x'.repeat(1200) });
  utimesSync(`${home}/notes.txt`, 0, new Date('2001-02-03T04:05Z'));
  const topaz = startTopaz({
    home,
    columns: 140,
    env: { TZ: 'UTC' },
    config: { 'settings.toml': 'columns = ["mode", "date", "size"]' },
  });
  await topaz.shows(/notes\.txt +-rw\S+ +2001-02-03 04:05 +1\.2 kB/);
  topaz.run('set columns []');
  await topaz.until('a bare name', () => topaz.cursorRow === 'notes.txt');
});

test('hidden files come and go under a cursor that stays', async () => {
  const topaz = startTopaz({ files: emptyFiles(['in/.secret', 'in/a', 'in/b']), folder: 'in' });
  await topaz.lists('a', 'b');
  topaz.press('j.');
  await topaz.lists('.secret', 'a', 'b');
  await topaz.hasCursorOn('b');
  topaz.press('.');
  await topaz.lists('a', 'b');
});

function startConfined() {
  return startTopaz({
    files: {
      'jail/inner/': '',
      'jail/out': { link: '../private' },
      'jail/peek.txt': { link: '../private/diary.txt' },
      'private/diary.txt': 'my secret',
    },
    words: ['--set', 'root=jail'],
  });
}

test('no key leaves the root', async () => {
  const topaz = startConfined();
  await topaz.isIn('~/jail');
  topaz.press('h');
  await topaz.shows('This is the root folder');
  topaz.press('`');
  await topaz.shows('outside the root folder');
  for (const keys of ['~', 'g/']) {
    topaz.press('l');
    await topaz.isIn('~/jail/inner');
    topaz.press(keys);
    await topaz.isIn('~/jail');
  }
});

test.for(['..', '~/private', '/', 'out', 'out/diary.txt'])(
  'going to %s does not leave the root',
  async (path) => {
    const topaz = startConfined();
    await topaz.hasCursorOn('inner');
    topaz.press('c', path, key.enter);
    await topaz.until('a refusal', () => topaz.lines.at(-2).includes('outside the root folder'));
    await topaz.isIn('~/jail');
  },
);

test('links show nothing of what lies outside the root', async () => {
  const topaz = startConfined();
  topaz.press('G');
  await topaz.shows('─ peek.txt ─', 'It leads outside the root folder');
  topaz.press(key.f3);
  await topaz.shows('peek.txt: It leads outside the root folder');
  topaz.press('k');
  await topaz.shows('─ out ─', 'It leads outside the root folder');
  topaz.press('l');
  await topaz.shows('out: It leads outside the root folder');
  await topaz.isIn('~/jail');
  expect(topaz.output).not.toContain('my secret');
});

test('left of / is Start, with home, the bookmarks and the volumes', async () => {
  const topaz = startTopaz({ files: { 'music/song.txt': '' }, folder: 'music' });
  topaz.press('m');
  await topaz.shows('Bookmarked ~/music');
  topaz.press('g/');
  await topaz.isIn('/');
  topaz.press('h');
  await topaz.isIn('Start');
  await topaz.until('free space', () => /^▸ \/ +[\d.]+ \w+ free$/.test(topaz.cursorRow));
  expect(topaz.text).toMatch(/▸ Home.*\n.*▸ ★ ~\/music/);
  expect(topaz.text).not.toMatch(/▸ \/(proc|sys|dev)\b/);
  topaz.press('ggjl');
  await topaz.lists('song.txt');
  topaz.press('h');
  await topaz.isIn('Start');
});

test.for(['b.txt', '.hidden'])(
  'the path of %s opens its folder with the cursor on it',
  async (name) => {
    const topaz = startTopaz({
      files: emptyFiles(['in/a.txt', 'in/b.txt', 'in/.hidden']),
      words: [`in/${name}`],
    });
    await topaz.isIn('~/in');
    await topaz.hasCursorOn(name);
  },
);

test('several paths open as tabs', async () => {
  const topaz = startTopaz({
    files: emptyFiles(['one/a', 'two/b', 'two/c']),
    words: ['one', 'two/c'],
  });
  await topaz.lists('a');
  expect(topaz.lines[0]).toMatch(/1 one +2 two/);
  topaz.press(key.tab);
  await topaz.isIn('~/two');
  await topaz.hasCursorOn('c');
});
