import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell, tarOf, zipOf } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { treeOf } from '../support/jobs.ts';
import { standIns } from '../support/programs.ts';
import { needPrograms } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const [f5, f11] = ['\x1b[15~', '\x1b[23~'];
const nested = zipOf([
  ['docs/inner.tar', tarOf([['deep.txt', 'from the depths\n']])],
  ['readme.txt', 'read me first\n'],
]);

test('Right walks into an archive and into one inside it, with previews, and Left back out', async () => {
  const topaz = startTopaz({ files: { 'x.zip': nested } });
  await topaz.shows('docs', 'readme.txt');
  topaz.press('l');
  await topaz.isIn('~/x.zip');
  topaz.press('j');
  await topaz.shows('read me first');
  topaz.press('kll');
  await topaz.isIn('~/x.zip/docs/inner.tar');
  await topaz.shows('from the depths');
  topaz.press(f5, '.', key.enter);
  await topaz.shows('Copy deep.txt to ~: done');
  expect(readFileSync(`${topaz.home}/deep.txt`, 'utf8')).toBe('from the depths\n');
  topaz.press('d');
  await topaz.shows('An archive cannot be changed');
  topaz.press('hhh');
  await topaz.hasCursorOn('x.zip');
});

test('a typed path may lead into one, and the finder searches it', async () => {
  const topaz = startTopaz({ files: { 'x.zip': nested }, words: ['x.zip/docs'] });
  await topaz.hasCursorOn('inner.tar');
  topaz.press('h');
  await topaz.isIn('~/x.zip');
  topaz.press('freadme', key.enter);
  await topaz.shows('Results', 'read me first');
  topaz.press('c~/x.zip/docs/inner.tar/deep.txt', key.enter);
  await topaz.shows('from the depths');
});

test('a member opens as a private copy, which is cleared afterwards', async () => {
  const { PATH } = standIns({
    look: 'stat -c %a "${1%/*}" >"$HOME/seen"; cat "$1" >>"$HOME/seen"; echo "$1" >"$HOME/path"',
  });
  const topaz = startTopaz({
    files: { 'x.zip': nested },
    words: ['x.zip/readme.txt'],
    env: { PATH, EDITOR: 'look' },
  });
  await topaz.hasCursorOn('readme.txt');
  topaz.press('e');
  const read = (name) =>
    existsSync(`${topaz.home}/${name}`) && readFileSync(`${topaz.home}/${name}`, 'utf8');
  await expect.poll(() => read('path')).toMatch(/readme.txt\n$/);
  expect(read('seen')).toBe('700\nread me first\n');
  await expect.poll(() => existsSync(read('path').trim())).toBe(false);
  topaz.press('q');
  await topaz.exited;
  expect(readdirSync(`${topaz.home}/.cache/topaz/copies`)).toEqual([]);
});

test('marked files are packed, F11 unpacks, and u takes that back', async () => {
  const topaz = startTopaz({ files: { 'w/a': 'A', 'w/b': 'B' }, folder: 'w' });
  await topaz.hasCursorOn('a');
  topaz.press(key.control('a'), 'gz');
  await topaz.shows('Pack into', 'w.zip');
  topaz.press(key.enter);
  await topaz.hasCursorOn('w.zip');
  topaz.press(f11);
  await topaz.shows('Unpack w.zip: done');
  expect(treeOf(`${topaz.home}/w/w`)).toEqual({ a: 'A', b: 'B' });
  topaz.press('u');
  await expect.poll(() => readdirSync(`${topaz.home}/w`)).toEqual(['a', 'b', 'w.zip']);
});

test('a password is asked for until it is right, and is neither shown nor stored', async (context) => {
  needPrograms(context, 'zip');
  const home = scratchHome({ 'a.txt': 'hidden words' });
  shell(home, 'zip -qm -P sesame x.zip a.txt');
  const topaz = startTopaz({ home });
  topaz.press('l');
  await topaz.shows('Password for x.zip');
  topaz.press('nope', key.enter);
  await topaz.shows('The password is wrong');
  topaz.press('sesame');
  await topaz.shows('••••••');
  topaz.press(key.enter);
  await topaz.shows('hidden words');
  topaz.press('q');
  await topaz.exited;
  expect(topaz.output + JSON.stringify(treeOf(home))).not.toContain('sesame');
});

test('a catalog shows the members of an archive whose disk is gone', async () => {
  const { home, topaz: run } = commandLine({ 'disk/x.zip': nested });
  run('scan', 'disk', '--catalog', 'shelf', '--archives');
  const topaz = startTopaz({ home });
  topaz.press(':catalog shelf', key.enter);
  await topaz.hasCursorOn('disk');
  topaz.press('llj');
  await topaz.shows('read me first');
  renameSync(`${home}/disk`, `${home}/gone`);
  topaz.press(key.control('l'));
  await topaz.shows('Insert the volume "disk"', 'readme.txt');
});
