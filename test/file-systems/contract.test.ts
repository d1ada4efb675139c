// The same cases on every file system. What differs must follow from a declared capability.
import { chmodSync, linkSync, lstatSync, lutimesSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { typedPath } from '../../source/base/path.ts';
import { archiveRoot } from '../../source/base/virtual-path.ts';
import { capabilitiesAt } from '../../source/file-systems/registry.ts';
import { selectionOf } from '../../source/jobs/selection.ts';
import { shell } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { curtServer, virtualOptionsFor } from '../support/disks.ts';
import { iconFile } from '../support/icons.ts';
import { causesOf, done, JobBench, treeOf } from '../support/jobs.ts';
import { flatPng } from '../support/pictures.ts';
import { addRemote } from '../support/rclone.ts';
import { makeFiles, needPrograms } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

const [old, recent] = [1_000_000_000, 1_600_000_000];
const large = 'filler line\n'.repeat(8_000);
const files = {
  'src/notes.txt': 'a needle in here\n',
  'src/notes.txt.info': iconFile().toString('latin1'),
  'src/manual.info': 'This is a manual, and no icon.\n',
  'src/script': '#!/bin/sh\necho hi\n',
  'src/deep/er/large.txt': `${large}needle at the end\n`,
  'src/empty/': '',
};

/** Each lays `made/src` out, and gives how a user writes its top and the path that Topaz makes of that. */
const grounds = {
  'a folder': async ({ made }) => ({ word: made, root: made }),
  'a tar': (setting) => packed(setting, 'tar', 'tar czf ../packed src'),
  'a zip': async (setting) => ({
    ...(await packed(setting, 'zip', 'zip -qry - src >../packed')),
    // The format has no way to say that two names are one file.
    lacks: ['hardLinks'],
  }),
  SFTP: async ({ made }) => served(`sftp://box${made}`),
  'an rclone alias': (setting) => remote(setting, 'alias'),
  'an rclone crypt remote': (setting) => remote(setting, 'crypt'),
  // Plain WebDAV has no way to set a file's time.
  'WebDAV through rclone': async (setting) => ({
    ...(await remote(setting, 'webdav')),
    lacks: ['times'],
  }),
};

const served = (word) => ({ word, root: typedPath('/', word) });

async function packed({ context, bench, made }, program, line) {
  needPrograms(context, program);
  shell(made, line);
  return { word: bench.at('packed'), root: archiveRoot(bench.at('packed')) };
}

async function remote({ context, bench, made }, type) {
  const rclone = await addRemote(context, bench.home, type, bench.at('store'));
  rclone('copy', '--create-empty-src-dirs', '--skip-links', made, 'far:');
  return { ...served('rclone://far'), rclone };
}

async function prepare(context, make) {
  const bench = new JobBench({ 'out/': '', 'store/': '' });
  const made = bench.at('made');
  makeFiles(made, { 'src/picture': await flatPng([255, 0, 0]), 'src/link': { link: 'notes.txt' } });
  for (const [name, content] of Object.entries(files))
    makeFiles(made, { [name]: Buffer.from(content, 'latin1') });
  linkSync(`${made}/src/deep/er/large.txt`, `${made}/src/deep/twin.txt`);
  chmodSync(`${made}/src/script`, 0o750);
  for (const name of readdirSync(made, { recursive: true }))
    lutimesSync(`${made}/${name}`, old, name === 'src/script' ? recent : old);
  const ssh = curtServer(context, '--extensions');
  makeFiles(bench.home, { '.config/topaz/settings.toml': `ssh = "${ssh}"` });
  const ground = await make({ context, bench, made });
  const can = { times: true, ...capabilitiesAt(ground.root) };
  for (const name of ground.lacks ?? []) can[name] = false;
  const virtual = virtualOptionsFor(bench, ssh);
  const transfer = (kind, from, destination, answers) =>
    bench.run({ kind, sources: selectionOf(from), destination, isFolder: true }, answers, {
      virtual,
    });
  const original = treeOf(`${made}/src`);
  if (!can.links) delete original.link;
  const run = (task, answers) => bench.run(task, answers, { virtual });
  return { ...ground, ...commandLine({}, bench.home), bench, can, run, transfer, original };
}

describe.for(Object.entries(grounds))('%s', ([, make]) => {
  test('finds by every criterion', async (context) => {
    const { topaz, word, can } = await prepare(context, make);
    const find = (...words) =>
      topaz('find', ...words, '--in', `${word}/src`).sorted.map((line) =>
        line.slice(`${word}/src/`.length),
      );
    const [big, twin] = ['deep/er/large.txt', 'deep/twin.txt'];
    expect(find('*', '--type', 'd')).toEqual(['deep', 'deep/er', 'empty']);
    expect(find('*.info', '--no-icons')).toEqual(['manual.info']);
    expect(find('NOTES', 'li', '--case')).toEqual(can.links ? ['link'] : []);
    expect(find('#?.txt', '--pattern', '--min-size', '1k')).toEqual([big, twin]);
    expect(find('txt', '--content', 'NEEDLE', '--max-size', '1k')).toEqual(['notes.txt']);
    expect(find('*', '--content', 'at the end')).toEqual([big, twin]);
    if (can.times)
      expect(find('*', '--type', 'f', '--newer', '2010', '--older', '2021')).toEqual(['script']);
  });

  test('gives sizes, types, icons and pictures, and can be catalogued', async (context) => {
    const { topaz, word, can, original, home } = await prepare(context, make);
    const json = (...words) => topaz(...words, '--json').lines.map((line) => JSON.parse(line));
    const [deep, notes, script] = json(
      'info',
      ...['deep', 'notes.txt', 'script'].map((name) => `${word}/src/${name}`),
    );
    expect(deep).toMatchObject({
      files: 2,
      folders: 1,
      unreadable: 0,
      size: original['deep/twin.txt'].length * (can.hardLinks ? 1 : 2),
    });
    expect(notes).toMatchObject({ size: 17, mime: 'text/plain', icon: { kind: 'project' } });
    if (can.modes) expect(script.mode).toBe('0750');
    expect(json('identify', `${word}/src/picture`, `${word}/src/deep`)).toMatchObject([
      { mime: 'image/png' },
      { mime: 'inode/directory' },
    ]);
    expect(topaz('identify', `${word}/src/none`)).toMatchObject({
      status: 2,
      errors: expect.stringContaining('No such file'),
    });
    expect(topaz('view', `${word}/src/picture`, '--export', 'out.png').status).toBe(0);
    expect(json('info', `${home}/out.png`)).toMatchObject([{ picture: { width: 8, height: 8 } }]);
    makeFiles(home, {
      'cat.toml':
        '[[type]]\nid = "any"\nname = "Any"\nsuffix = [".txt"]\naction = [{ label = "Cat", run = "cat {f}" }]',
    });
    expect(
      topaz('open', `${word}/src/notes.txt`, '--rules', 'cat.toml', '--action', 'Cat'),
    ).toMatchObject({ output: files['src/notes.txt'] });
    expect(topaz('scan', `${word}/src`, '--catalog', 'c').status).toBe(0);
    expect(json('find', '*.info', '--no-icons', '--catalog', 'c')).toMatchObject([{ size: 31 }]);
  });

  test('is listed, previewed and viewed on the screen', async (context) => {
    const { word, home, can } = await prepare(context, make);
    const topaz = startTopaz({ home, words: [`${word}/src`], columns: 140 });
    await topaz.lists(
      'deep',
      'empty',
      ...(can.links ? ['link'] : []),
      'manual.info',
      'notes.txt',
      'notes.txt.info',
      'picture',
      'script',
    );
    topaz.press('G');
    await topaz.shows('echo hi');
    topaz.press('gg', 'l', 'G', key.f3, 'G');
    await topaz.shows('needle at the end');
  });

  test('copies out with all that a copy carries', async (context) => {
    const { bench, root, can, transfer, original } = await prepare(context, make);
    expect(await transfer('copy', [`${root}/src`], bench.at('out'))).toMatchObject(done);
    expect(treeOf(bench.at('out/src'))).toEqual(original);
    const status = (name) => lstatSync(bench.at(`out/src/${name}`));
    if (can.modes) expect(status('script').mode & 0o777).toBe(0o750);
    if (can.times) expect(status('script').mtimeMs).toBe(recent * 1000);
    if (can.links) expect(status('link').mtimeMs).toBe(old * 1000);
    expect(status('deep/twin.txt').nlink).toBe(can.hardLinks ? 2 : 1);
    rmSync(bench.at('out/src'), { recursive: true });
    expect(await transfer('copy', [`${root}/src/notes.txt`], bench.at('out'))).toMatchObject(done);
    expect(
      await transfer(
        'copy',
        [`${root}/src/notes.txt`, `${root}/src/notes.txt.info`],
        bench.at('out'),
        ['keep-both'],
      ),
    ).toMatchObject(done);
    expect(readdirSync(bench.at('out'))).toEqual([
      'notes (2).txt',
      'notes (2).txt.info',
      'notes.txt',
      'notes.txt.info',
    ]);
  });

  test('moves out and in, merges, renames and deletes, or says that it cannot be changed', async (context) => {
    const { bench, root, can, run, transfer, original, topaz, word, rclone } = await prepare(
      context,
      make,
    );
    const outcome = await transfer('move', [`${root}/src`], bench.at('out'));
    if (!can.writable) return expect(causesOf(outcome)).toContain('cannot be changed');
    const listed = () =>
      topaz('find', '*', '--in', word).sorted.map((line) => line.slice(word.length + 1));
    expect([outcome.problems, listed(), treeOf(bench.at('out/src'))]).toEqual([[], [], original]);

    expect(await transfer('move', [bench.at('out/src')], root)).toMatchObject(done);
    makeFiles(bench.at('out'), { 'src/manual.info': 'new', 'src/deep/added': 'added' });
    expect(await transfer('move', [bench.at('out/src')], root, ['overwrite'])).toMatchObject(done);
    expect(readdirSync(bench.at('out'))).toEqual([]);
    if (rclone) expect(rclone('cat', 'far:src/deep/added')).toBe('added');
    expect(
      await run({ kind: 'rename', renames: [[`${root}/src`, `${root}/renamed`]] }),
    ).toMatchObject(done);
    expect(await transfer('move', [`${root}/renamed/notes.txt`], root)).toMatchObject(done);
    expect(await transfer('copy', [`${root}/renamed`], bench.at('out'))).toMatchObject(done);
    const { 'notes.txt': _, 'notes.txt.info': __, ...rest } = original;
    expect(treeOf(bench.at('out/renamed'))).toEqual({
      ...rest,
      'manual.info': 'new',
      'deep/added': 'added',
    });
    const status = (name) => lstatSync(bench.at(`out/renamed/${name}`));
    if (can.modes) expect(status('script').mode & 0o777).toBe(0o750);
    if (can.times) expect(status('script').mtimeMs).toBe(recent * 1000);
    if (can.links) expect(status('link').mtimeMs).toBe(old * 1000);
    expect(await run({ kind: 'delete', sources: selectionOf([`${root}/renamed`]) })).toMatchObject(
      done,
    );
    expect(listed()).toEqual(['notes.txt', 'notes.txt.info']);
  });
});
