import { chmodSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asOrdinaryUser, treeOf } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';
import { startLine } from '../support/programs.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const files = {
  'w/x/f.txt': 'one',
  'w/y/f.txt': 'second',
  'w/y/.f.txt': '',
  'w/y/g.md': 'needle',
  'w/out/': '',
};
const start = (options) => startTopaz({ files, words: ['w'], ...options });

test('each query has its list and count, and the last results can be shown again', async () => {
  const topaz = start();
  topaz.press('f', 'f.txt', key.tab, '*.md', key.tab, 'none', key.enter);
  await topaz.lists('x/f.txt', 'y/.f.txt', 'y/f.txt');
  await topaz.shows('[f.txt: 3] *.md: 1 none: 0', '│ one');
  topaz.press(']');
  await topaz.lists('y/g.md');
  topaz.press('3');
  await topaz.shows('Nothing found');
  topaz.press('h');
  await topaz.isIn('~/w');
  topaz.press('FGO');
  await topaz.isIn('~/w/y');
  await topaz.hasCursorOn('f.txt');
});

test('a field that is wrong gets the focus and says why; text alone is enough', async () => {
  const topaz = start();
  topaz.press('f', key.up, 'NEEDLE', key.up, key.up, 'soon', key.up, key.enter);
  await topaz.shows('"soon" is not a date');
  topaz.press(key.control('u'), key.enter);
  await topaz.lists('y/g.md');
});

test('results are filtered and sorted like any place', async () => {
  const topaz = start();
  topaz.run('find *.*');
  await topaz.shows('y/g.md');
  topaz.run('sort size');
  topaz.press('/f*', key.enter);
  await topaz.lists('y/f.txt', 'x/f.txt');
});

test('file operations work on results, which follow them', async () => {
  const topaz = start();
  topaz.run('find f*');
  await topaz.lists('x/f.txt', 'y/f.txt');
  topaz.press('r', '2', key.enter);
  await topaz.lists('x/f2.txt', 'y/f.txt');
  topaz.press('u');
  await topaz.lists('x/f.txt', 'y/f.txt');
  topaz.press(key.control('a'), key.f6, 'out/', key.enter);
  await topaz.shows('f.txt exists in ~/w/out');
  topaz.press('b');
  await topaz.shows('Nothing found');
  expect(treeOf(`${topaz.home}/w/out`)).toEqual({ 'f.txt': 'one', 'f (2).txt': 'second' });
});

test('the list is saved, and piped', async () => {
  const topaz = start();
  const { home } = topaz;
  topaz.run('find f*');
  topaz.press('gw', '~/list', key.enter);
  await topaz.shows('Saved 2 paths in ~/list');
  expect(readFileSync(`${home}/list`, 'utf8')).toBe(`${home}/w/x/f.txt\n${home}/w/y/f.txt\n`);
  topaz.run('save-list ~/list');
  await topaz.shows('~/list exists');
  topaz.press('n', 'j ');
  topaz.run('pipe-list-null xargs -0 cat');
  await topaz.shows(/^second$/m, 'Press any key');
});

test('long paths scroll sideways', async () => {
  const topaz = startTopaz({
    files: { [`start-${'a'.repeat(40)}-middle-${'b'.repeat(40)}/end`]: '' },
  });
  topaz.run('find end');
  await topaz.shows(/start-a+…b+\/end/);
  topaz.press('>>>');
  await topaz.until('the middle', () => topaz.cursorRow.includes('-middle-'));
  topaz.press('<<<<');
  await topaz.shows(/start-a+…b+\/end/);
});

test('hits stream in past a dead mount, and Esc stops the search at once', async (context) => {
  const home = scratchHome({ 'a/early': '' });
  const disk = await mountFuse(context, `${home}/b/dead`);
  const topaz = startTopaz({ home, words: ['a'] });
  await topaz.lists('early');
  disk.stall();
  topaz.press('f', 'early', key.down, key.down, key.down, key.down, '~/a | ~/b', key.enter);
  await topaz.lists('a/early');
  await topaz.shows('Searching, Esc stops');
  topaz.press(key.escape);
  await topaz.shows('The search was stopped');
  topaz.press('q');
  expect((await topaz.exited).exitCode).toBe(0);
});

test('unreadable folders are counted and can be listed', async (context) => {
  const home = scratchHome({ 'w/shut/': '', 'w/a': '', '.config/topaz/': '' });
  const user = asOrdinaryUser(context, home);
  chmodSync(`${home}/w/shut`, 0);
  const topaz = startTopaz({ home, words: ['w'], ...user });
  topaz.run('find a');
  await topaz.shows('One was unreadable: ~/w/shut: Permission denied');
  chmodSync(`${home}/w/shut`, 0o755);
  topaz.press('j');
  await topaz.shows('1 unreadable');
});

test.for([
  ["printf 'w/y/g.md\\r\\n./w/x\\nw/y/g.md\\nabsent\\n'", ['w/x', 'w/y/g.md']],
  ["printf 'w/a\\nb\\0/bin/sh'", ['/bin/sh', 'w/a^Jb']],
])('%s | topaz - lists the paths', async ([line, rows]) => {
  const topaz = startLine(`${line} | topaz -`, { files: { ...files, 'w/a\nb': '' } });
  await topaz.lists(...rows);
});

test('a list holds a million paths', async () => {
  const topaz = startLine('seq -f "folder/file-%.0f" 1000000 | topaz -');
  await topaz.shows('/1000000');
  await topaz.hides('Searching');
  topaz.press('G', key.control('a'));
  await topaz.shows('folder/file-1000000', '1,000,000 marked');
});
