import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { typedPath } from '../../source/base/path.ts';
import { selectionOf } from '../../source/jobs/selection.ts';
import { commandLine } from '../support/cli.ts';
import { virtualOptionsFor } from '../support/disks.ts';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';
import { standIns } from '../support/programs.ts';
import { addRemote } from '../support/rclone.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';

const remote = typedPath('/', 'rclone://far');

async function benchFor(context, bench) {
  await addRemote(context, bench.home, 'alias', bench.at('store'));
  const virtual = virtualOptionsFor(bench, 'ssh');
  return (from, destination, answers) =>
    bench.run(
      { kind: 'move', sources: selectionOf([from]), destination, isFolder: true },
      answers,
      { virtual },
    );
}

test('a remote stands in Start, and its files are typed by content, measured and edited', async (context) => {
  const home = scratchHome({ 'store/d/script': '#!/bin/sh\necho far words\n' });
  await addRemote(context, home, 'alias', `${home}/store`);
  const { folder } = standIns({ editor: 'echo edited >"$1"' });
  const topaz = startTopaz({ home, env: { EDITOR: `${folder}/editor` }, columns: 140 });
  topaz.press('`/far:', key.enter, 'l');
  await topaz.isIn('rclone://far/');
  topaz.run('du');
  await topaz.shows(/25 B .*d\/?/);
  topaz.press(key.escape, 'l');
  await topaz.shows('far words', /[Ss]hell script/);
  topaz.press('e');
  await expect.poll(() => treeOf(`${home}/store`)).toEqual({ 'd/script': 'edited\n' });
});

test('says what is wrong with a remote, and what to install', async (context) => {
  const { topaz, home, options } = commandLine({ 'store/': '' });
  await addRemote(context, home, 'alias', `${home}/store`);
  const complaint = (url) => topaz('find', 'x', '--in', url).errors;
  expect(complaint('rclone://other')).toContain("didn't find section");
  expect(complaint('rclone://:local/etc')).toContain('A remote is written');
  expect(complaint('ftp://far')).toContain('sftp://, rclone://');
  options.env.PATH = standIns({}).folder;
  expect(complaint('rclone://far')).toContain('Install it');
});

test('a file is not moved onto itself by way of a remote', async (context) => {
  const bench = new JobBench({ 'store/f': '1' });
  const move = await benchFor(context, bench);
  for (const [from, to] of [
    [`${remote}/f`, bench.at('store')],
    [bench.at('store/f'), remote],
  ]) {
    await move(from, to, ['overwrite']);
    expect(bench.asked).toMatchObject([{ kind: 'same' }]);
  }
  expect(bench.tree).toEqual({ 'store/f': '1' });
});

test('a source stays if the remote has spoilt its copy, or cannot hold it', async (context) => {
  const bench = new JobBench({ 'd/bad': 'axb', 'd/good': 'abc', 'd/link': { link: 'good' } });
  (await mountFuse(context, bench.at('store'))).spoil();
  const move = await benchFor(context, bench);
  const outcome = await move(bench.at('d'), remote, () => 'skip');
  expect(causesOf(outcome)).toContain('cannot hold symbolic links');
  expect(readdirSync(bench.at('d'))).toEqual(['bad', 'link']);
});

test('names that differ only in case both arrive where the remote tells them apart', async (context) => {
  const files = { 'd/README': '1', 'd/readme': '2', 'd/A/f': '3', 'd/a/f': '4' };
  const bench = new JobBench({ 'store/': '' });
  makeFiles(bench.top, files);
  const move = await benchFor(context, bench);
  expect(await move(bench.at('d'), remote)).toMatchObject(done);
  expect([readdirSync(bench.top), treeOf(bench.at('store'))]).toEqual([['store'], files]);
});
