import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const files = emptyFiles(['one/a', 'two/b', 'zed/c']);
const stored = '.local/share/topaz/bookmarks.json';

function savedPaths(home) {
  return JSON.parse(readFileSync(`${home}/${stored}`, 'utf8')).bookmarks.map(({ path }) => path);
}

function homeWithBookmarks(...names) {
  const home = scratchHome(files);
  const bookmarks = names.map((name) => ({ path: `${home}/${name}` }));
  makeFiles(home, { [stored]: JSON.stringify({ version: 1, bookmarks }) });
  return home;
}

test('a bookmark survives a restart', async () => {
  const first = startTopaz({ files, folder: 'two' });
  first.press('m');
  await first.shows('Bookmarked ~/two');
  first.press('q');
  await first.exited;

  const topaz = startTopaz({ home: first.home });
  topaz.press("'", key.enter);
  await topaz.isIn('~/two');
});

test('two instances that bookmark at once lose nothing', async () => {
  const home = scratchHome(files);
  const both = [startTopaz({ home, folder: 'one' }), startTopaz({ home, folder: 'two' })];
  await Promise.all(both.map((topaz) => topaz.shows('1/1')));
  for (const topaz of both) topaz.press('m');
  await Promise.all(both.map((topaz) => topaz.shows('Bookmarked')));
  expect(savedPaths(home).sort()).toEqual([`${home}/one`, `${home}/two`]);
  both[0].press("'");
  await both[0].shows('│ ~/one', '│ ~/two');
});

test('Delete removes a bookmark, and the cursor stays in its place', async () => {
  const home = homeWithBookmarks('one', 'two', 'zed');
  const topaz = startTopaz({ home });
  topaz.press("'", key.down, key.delete);
  await topaz.shows('Removed the bookmark ~/two');
  await topaz.hasCursorOn('~/zed');
  expect(savedPaths(home)).toEqual([`${home}/one`, `${home}/zed`]);
});

test('a bookmark whose folder is gone says so', async () => {
  const topaz = startTopaz({ home: homeWithBookmarks('gone') });
  topaz.press("'", key.enter);
  await topaz.shows('~/gone: No such file or folder');
});

test('bookmarks from a newer version are refused and left untouched', async () => {
  const newer = '{"version": 99, "places": []}';
  const topaz = startTopaz({ files: { ...files, [stored]: newer }, columns: 160 });
  await topaz.shows('bookmarks.json: Written by a newer Topaz');
  topaz.press('j');
  await topaz.hides('newer Topaz');
  topaz.press('m');
  await topaz.shows('newer Topaz');
  expect(readFileSync(`${topaz.home}/${stored}`, 'utf8')).toBe(newer);
});

test('damaged bookmarks are reported, and kept in a copy before they are replaced', async () => {
  const damaged = '{"version": 1, "bookm';
  const topaz = startTopaz({ files: { ...files, [stored]: damaged }, folder: 'one', columns: 160 });
  await topaz.shows('bookmarks.json: The file is damaged');
  topaz.press('m');
  await topaz.shows('Bookmarked ~/one');
  const folder = `${topaz.home}/.local/share/topaz`;
  const copy = readdirSync(folder).find((name) => name.includes('damaged'));
  expect(readFileSync(`${folder}/${copy}`, 'utf8')).toBe(damaged);
  expect(savedPaths(topaz.home)).toEqual([`${topaz.home}/one`]);
});
