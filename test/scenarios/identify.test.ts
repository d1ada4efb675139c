import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { standIns } from '../support/programs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { environment, topazPath } from '../support/terminal.ts';

const jpeg = Buffer.from('ffd8ffe000104a46494600010100000100010000', 'hex');
const samples = fileURLToPath(new URL('../../../shared/samples', import.meta.url));

const optionsIn = (home, env = {}) => ({
  cwd: home,
  env: environment(home, env),
  encoding: 'utf8',
});

const identify = (home, words, env) =>
  spawnSync(process.execPath, [topazPath, 'identify', ...words], optionsIn(home, env));

/** `"$@"` in the line is `topaz identify`. */
const inShell = (home, line) =>
  spawnSync(
    '/bin/sh',
    ['-c', line, 'sh', process.execPath, topazPath, 'identify'],
    optionsIn(home),
  );

function described(home, words, env) {
  const { stdout, stderr } = identify(home, ['--json', ...words], env);
  expect(stderr).toBe('');
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

const only = (...programs) => ({
  PATH: standIns(Object.fromEntries(programs.map((name) => [name, ':']))).folder,
  EDITOR: '',
  VISUAL: '',
});

test('a JPEG named .gif is a JPEG, except to the light scan', () => {
  const home = scratchFolder({ 'x.gif': jpeg });
  expect(described(home, ['x.gif'], only())).toEqual([
    {
      path: 'x.gif',
      type: 'JPEG picture',
      parents: ['Picture', 'Data'],
      mime: 'image/jpeg',
      packed: null,
      actions: ['Magnify', 'View'],
    },
  ]);
  expect(identify(home, ['--light', 'x.gif']).stdout).toBe('x.gif: GIF picture (image/gif)\n');
});

test('with --no-crunched, a packed file is known by its packer', () => {
  const home = scratchFolder({ 'x.md.gz': gzipSync('# Title\n') });
  expect(described(home, ['--no-crunched', 'x.md.gz'])).toMatchObject([
    { mime: 'application/gzip', packed: null },
  ]);
});

test('actions that lack a program or a display are left out', () => {
  const home = scratchFolder({ 'x.html': '<p>', 'x.json': '{}' });
  const actions = (name, env) => described(home, [name], env)[0].actions;
  const desktop = only('vi', 'xdg-open');
  expect(actions('x.html', { ...desktop, DISPLAY: ':77' })).toEqual(['Open', 'Edit', 'View']);
  if (process.platform !== 'darwin') expect(actions('x.html', desktop)).toEqual(['Edit', 'View']);
  expect(actions('x.json', only('jq'))).toEqual(['View']);
  expect(actions('x.json', only('jq', 'less', 'vi'))).toEqual(['Edit', 'Read formatted', 'View']);
});

test('Run is first for a program, and follows Edit for a script', () => {
  const files = { program: '\x7fELF'.padEnd(64, '\0'), script: '#!/bin/sh\n' };
  const home = scratchFolder(files);
  for (const name of Object.keys(files)) chmodSync(`${home}/${name}`, 0o755);
  expect(described(home, Object.keys(files), only('vi')).map(({ actions }) => actions)).toEqual([
    ['Run', 'View'],
    ['Edit', 'Run', 'View'],
  ]);
});

test('odd names are found, and shown without control characters', () => {
  const home = scratchFolder({ 'odd/-n\x1b[2J\n': 'a', 'odd/b\udcff': 'a', 'odd/日本': 'a' });
  const { stdout, status } = inShell(home, 'cd odd && "$@" -- *');
  expect(stdout.match(/^[^\x1b\n]+: Text \(text\/plain\)$/gm)).toHaveLength(3);
  expect(status).toBe(0);
});

test('the status tells whether some or all files are missing', () => {
  const home = scratchFolder({ here: 'a' });
  expect(identify(home, ['gone', 'here'])).toMatchObject({
    status: 1,
    stdout: 'here: Text (text/plain)\n',
    stderr: expect.stringContaining('gone'),
  });
  expect(identify(home, ['gone']).status).toBe(2);
  expect(identify(home, [])).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage') });
});

test('a closed pipe ends it quietly', () => {
  const name = 'n'.repeat(100);
  const line = `"$@" ${`${name} `.repeat(1000)} --json | head -n 1`;
  expect(inShell(scratchFolder({ [name]: 'a' }), line)).toMatchObject({ stderr: '', status: 0 });
});

test('a pipe is not opened, and a folder is a folder whatever its name', (context) => {
  needPrograms(context, 'mkfifo');
  const home = scratchFolder({ 'photos.jpg/': '' });
  execFileSync('mkfifo', [`${home}/x.py`]);
  expect(described(home, ['x.py', 'photos.jpg'], only('ls', 'vi'))).toMatchObject([
    { type: 'Named pipe', mime: 'inode/fifo', actions: ['Show details', 'Copy path'] },
    { type: 'Folder' },
  ]);
});

test('with names hidden, 97% of the samples get their MIME type', ({ skip }) => {
  const table = `${samples}/file-type-mime.tsv`;
  if (!existsSync(table)) skip('../shared/samples is absent');
  const rows = readFileSync(table, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));
  const files = Object.fromEntries(
    rows.map(([name], index) => [`sample-${index}`, readFileSync(`${samples}/file-type/${name}`)]),
  );
  const found = described(scratchFolder(files), ['--no-crunched', ...Object.keys(files)]);
  const wrong = rows.filter(([, mime], index) => found[index].mime !== mime);
  expect(wrong.length / rows.length, wrong.join('\n')).toBeLessThanOrEqual(0.03);
});
