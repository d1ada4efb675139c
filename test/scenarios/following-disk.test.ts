import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { test } from 'vitest';
import { emptyFiles } from '../support/samples.ts';
import { makeFiles } from '../support/scratch.ts';
import {
  environment,
  scratchHome,
  startTopaz,
  TestTerminal,
  topazPath,
} from '../support/terminal.ts';

test('entries come and go while the cursor stays on its own', async () => {
  const topaz = startTopaz({ files: emptyFiles(['b', 'c', 'd']) });
  topaz.press('j');
  await topaz.hasCursorOn('c');
  makeFiles(topaz.home, emptyFiles(['a1', 'a2']));
  rmSync(`${topaz.home}/b`);
  await topaz.lists('a1', 'a2', 'c', 'd');
  await topaz.hasCursorOn('c');
  rmSync(`${topaz.home}/c`);
  await topaz.hasCursorOn('d');
});

test('the size and the preview follow a file that is written', async () => {
  const topaz = startTopaz({ files: { 'log.txt': 'one\n' } });
  await topaz.shows('4 B', 'one');
  appendFileSync(`${topaz.home}/log.txt`, 'second\n');
  await topaz.shows('11 B', 'second');
});

test('older panes and a previewed folder follow as well', async () => {
  const topaz = startTopaz({ files: { 'outer/inner/': '' }, folder: 'outer' });
  await topaz.shows('Empty');
  makeFiles(topaz.home, emptyFiles(['beside', 'outer/inner/within']));
  await topaz.shows('beside', 'within');
});

test('when open folders are removed, the nearest one left takes over', async () => {
  const topaz = startTopaz({ files: emptyFiles(['a/b/c/file', 'other/']) });
  topaz.press('lll');
  await topaz.lists('file');
  rmSync(`${topaz.home}/a`, { recursive: true });
  await topaz.isIn('~');
  await topaz.shows('no longer exists');
  await topaz.lists('other');
});

test('a folder that is renamed from above is noticed', async () => {
  const topaz = startTopaz({ files: { 'a/b/c/d/file': '' }, folder: 'a/b/c/d' });
  await topaz.lists('file');
  renameSync(`${topaz.home}/a`, `${topaz.home}/z`);
  await topaz.isIn('~');
  await topaz.lists('z');
});

test('starting in a folder that is gone ends up in its nearest ancestor', async () => {
  const home = scratchHome(emptyFiles(['a/b/c/', 'other/']));
  const script = 'rm -r "$HOME/a" && exec "$@"';
  const topaz = new TestTerminal('/bin/sh', ['-c', script, 'sh', process.execPath, topazPath], {
    cwd: `${home}/a/b/c`,
    env: environment(home),
  });
  await topaz.isIn('~');
  await topaz.shows('no longer exists');
});

test('the menu of an entry that has gone does not act on its neighbour', async () => {
  const topaz = startTopaz({ files: emptyFiles(['a.txt', 'b.txt']) });
  topaz.press('o');
  await topaz.shows('More actions');
  rmSync(`${topaz.home}/a.txt`);
  await topaz.shows('1/1');
  topaz.press('v');
  await topaz.shows('a.txt no longer exists');
});

test('the cursor and a mark follow an entry that is renamed', async () => {
  const topaz = startTopaz({ files: { a: '', b: '1', c: '', d: '' } });
  topaz.press('j', ' ', 'k');
  await topaz.shows('✓ b', '1 marked, 1 B');
  renameSync(`${topaz.home}/b`, `${topaz.home}/zz`);
  await topaz.hasCursorOn('zz');
  await topaz.shows('✓ zz', '1 marked');
});
