// What users have stored must open in every later release. The fixtures are never edited.

import { cpSync, readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { tarOf } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { curtServer } from '../support/disks.ts';
import { iconFile } from '../support/icons.ts';
import { done, JobBench } from '../support/jobs.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { key, startTopaz } from '../support/terminal.ts';

test('files of format 1 open whole', async () => {
  const home = scratchFolder({ 'work/a-small': '1', 'work/b-large': '123' });
  cpSync(new URL('../fixtures/version-1', import.meta.url), home, { recursive: true });
  const topaz = startTopaz({ home });
  topaz.press('gu');
  await topaz.shows('╔═ work', /b-large +3 B +-rw.*\n.*a-small/);
  for (const [keys, ...wanted] of [
    ["'", '/srv/photos', '/srv/caf<E9>'],
    ['gr', '/srv/visited'],
    [`!${key.up}`, 'make -j2'],
    ['\x1bh', 'Go to the parent folder'],
    [`:problems${key.enter}`, 'No problems found'],
  ]) {
    topaz.press(keys);
    await topaz.shows(...wanted);
    topaz.press(key.escape);
  }
});

test('files of format 1 that name a server and an archive open whole', async (context) => {
  const home = scratchFolder({
    'x.tar': tarOf([['in/member', 'text']]),
    'served/far.txt': 'far',
    'tool/a': 'text',
    'tool/a.info': iconFile({ defaultTool: 'cp {f} made' }),
    'a.html': '',
    'out/': '',
  });
  const fixtures = fileURLToPath(new URL('../fixtures/virtual-paths-1', import.meta.url));
  for (const name of readdirSync(fixtures, { recursive: true })) {
    if (!statSync(`${fixtures}/${name}`).isFile()) continue;
    makeFiles(home, {
      [name]: Buffer.from(
        readFileSync(`${fixtures}/${name}`, 'latin1').replaceAll('/SCRATCH', home),
        'latin1',
      ),
    });
  }
  makeFiles(home, { '.config/topaz/settings.toml': `ssh = "${curtServer(context)}"` });
  const { topaz: run } = commandLine({}, home);
  expect(run('find', 'far', '--catalog', 'far').lines).toEqual(['sftp://box/~/far.txt']);
  expect(run('identify', 'a.html').output).toContain('Web pages');
  expect([run('open', 'tool/a').status, readFileSync(`${home}/tool/made`, 'utf8')]).toEqual([
    0,
    'text',
  ]);

  const topaz = startTopaz({ home, words: ['out'], columns: 160 });
  topaz.press('p');
  await topaz.shows('Copy member to ~/out: done', '9Count');
  topaz.press('W');
  await topaz.shows(/Copy a to .*done/);
  topaz.press(key.escape, "'");
  await topaz.shows('~/x.tar/in', `sftp://box${home}/served`);
  topaz.press('served', key.enter);
  await topaz.isIn(`sftp://box${home}/served`);
  topaz.press('`');
  await topaz.shows('Dir Menu', 'far.txt');
});

test('a journal of format 1 is undone', async () => {
  const files = { 's/f': 'new\n', 's/tree/in/g': '1\n' };
  const bench = new JobBench({ ...files, 's/new/n': 'm\n', 'd/f': 'new\n', 'd/tree/in/g': '1\n' });
  const trash = `${bench.home}/.local/share/Trash`;
  makeFiles(trash, { 'files/f': 'old\n' });
  for (const path of [...Object.keys(bench.tree).map(bench.at), `${trash}/files/f`])
    utimesSync(path, 1e9, 1e9);
  const fixtures = new URL('../fixtures/journal-1/', import.meta.url);
  for (const name of readdirSync(fixtures)) {
    const text = readFileSync(new URL(name, fixtures), 'utf8').replaceAll(
      '/SCRATCH',
      bench.scratch,
    );
    makeFiles(
      name.endsWith('.jsonl') ? `${bench.home}/.local/state/topaz/journal` : `${trash}/info`,
      { [name]: text },
    );
  }
  expect([await bench.undo(), await bench.undo()]).toMatchObject([done, done]);
  expect(bench.tree).toEqual({ ...files, 's/m': 'm\n', 'd/f': 'old\n' });
});

test('a catalog of format 1 is searched and exported whole', () => {
  const file = fileURLToPath(new URL('../fixtures/catalog-1.tzcat', import.meta.url));
  const { topaz } = commandLine();
  const entries = topaz('catalog', 'export', file, '--format', 'json').lines.map((line) =>
    JSON.parse(line),
  );
  expect(
    entries
      .map(({ inner, kind, size }) => (kind === 'folder' ? inner : `${inner} ${kind} ${size}`))
      .sort(),
  ).toEqual([
    'docs',
    'docs/old',
    'docs/old/caf\udce9.bin file 70000',
    'docs/readme.txt file 5',
    'link link 4',
  ]);
  expect(new Set(entries.map(({ mtime }) => mtime))).toEqual(new Set(['2001-09-09T01:46:40.000Z']));
  expect(topaz('find', 'README', '--catalog', file, '--count').output).toBe('1\n');
  expect(topaz('catalog', 'export', file, '--format', 'guide').output).toMatch(
    /70 kB +@\{" docs "/,
  );
});
