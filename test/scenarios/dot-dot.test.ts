// `home/proj` is a link to `disk/proj`, so `..` there is `disk` to the kernel and `home` by its text.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { zipOf } from '../support/archives.ts';
import { commandLine } from '../support/cli.ts';
import { treeOf } from '../support/jobs.ts';
import { mountFuse } from '../support/mounts.ts';
import { standIns } from '../support/programs.ts';
import { makeFiles } from '../support/scratch.ts';
import { key, scratchHome, startTopaz, TestTerminal, topazPath } from '../support/terminal.ts';

const rule = (name) => `[[type]]\nname = "${name}"\npattern = "own"\n`;
const files = {
  'disk/n.txt': 'precious',
  'disk/proj/own': 'own',
  'disk/rules/types.toml': rule('Right'),
  'disk/x.zip': zipOf([['in/member', 'right']]),
  'home/n.txt': '',
  'home/proj': { link: '../disk/proj' },
  'home/rules/types.toml': rule('Wrong'),
  'home/x.zip': zipOf([['in/other', 'wrong']]),
};

function setUp(more = {}) {
  const { home, topaz, options } = commandLine({ ...files, ...more });
  const folder = `${home}/home/proj`;
  Object.assign(options, { cwd: folder, env: { ...options.env, PWD: folder } });
  const start = (words = [], env = {}) =>
    startTopaz({ home, folder: 'home/proj', words, env: { PWD: folder, ...env } });
  const has = (name) => existsSync(`${home}/${name}`);
  return { home, topaz, options, start, has };
}

describe('on the command line', () => {
  test('what find prints is the same file to cat', () => {
    const { topaz, options } = setUp();
    expect(topaz('find', 'n.txt', '--in', '..', '--max-size', '0').lines).toEqual([]);
    const { lines } = topaz('find', 'n.txt', '--in', '..', '--content', 'precious');
    expect(String(execFileSync('cat', lines, { ...options, input: '' }))).toBe('precious');
  });

  test('every path is the one that realpath gives, or fails as it does', () => {
    const { home, topaz, options } = setUp({
      'disk/proj/deep': { link: '../rules' },
      'disk/proj/gone': { link: 'nowhere' },
      'disk/proj/loop': { link: 'loop' },
    });
    const words = [
      '../n.txt',
      './../proj/.././n.txt',
      'deep/../n.txt',
      '../../home/n.txt',
      '../../home/proj/..//n.txt',
      `${home}/home/proj/../n.txt`,
      `/../..${home}/home/n.txt`,
      ...['missing', 'gone', 'loop', 'own', 'own/below/..'].map((name) => `${name}/../own`),
    ];
    const sizes = topaz('info', '--json', ...words).lines.map((line) => JSON.parse(line));
    const expected = words.flatMap((path) => {
      const real = spawnSync('realpath', ['-e', path], options);
      return real.status === 0 ? [[path, readFileSync(String(real.stdout).trim()).length]] : [];
    });
    expect(expected).toHaveLength(7);
    expect(sizes.map(({ path, size }) => [path, size])).toEqual(expected);
  });

  test('identify, open, icon and their options', () => {
    const { home, topaz, has } = setUp({ 'disk/only.txt': 'text' });
    expect(topaz('identify', '../only.txt').status).toBe(0);
    expect(topaz('identify', 'own', '--rules', '../rules/types.toml').output).toContain('Right');
    expect(topaz('identify', 'own', '--config-dir', '../rules').output).toContain('Right');
    expect(topaz('import', '../rules/types.toml', '--dry-run').output).toContain('Right');
    expect(topaz('open', '../n.txt', '--dry-run').output).toContain(`${home}/disk/n.txt`);
    topaz('icon', 'write', '../n.txt');
    expect([has('disk/n.txt.info'), has('home/n.txt.info')]).toEqual([true, false]);
  });

  test('view and its export', () => {
    const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>';
    const { topaz, has } = setUp({ 'disk/p.svg': picture });
    expect(topaz('view', '../p.svg', '--export', '../p.png').errors).toBe('');
    expect(has('disk/p.png')).toBe(true);
  });

  test('scan, catalog and --catalog', () => {
    const { home, topaz, has } = setUp();
    topaz('scan', '..', '--catalog', '../c.tzcat');
    expect(has('disk/c.tzcat')).toBe(true);
    expect(topaz('find', 'n.txt', '--catalog', '../c.tzcat').lines).toEqual([`${home}/disk/n.txt`]);
    topaz('catalog', 'remove', '../c.tzcat');
    expect(has('disk/c.tzcat')).toBe(false);
  });

  test('extract, and paths into an archive', () => {
    const { home, topaz } = setUp();
    expect(topaz('extract', '../x.zip', '--to', '../out').status).toBe(0);
    expect(treeOf(`${home}/disk/out`)).toEqual({ 'in/member': 'right' });
    expect(topaz('find', 'member', '--in', '../x.zip/in/..').lines).toEqual([
      '../x.zip/in/../in/member',
    ]);
    expect(topaz('extract', '../x.zip', '--to', 'missing/../out')).toMatchObject({
      status: 2,
      errors: 'topaz: missing/../out: No such file or folder\n',
    });
  });

  test('the place to start in, and the files to write', async () => {
    const { home, start } = setUp();
    const topaz = start(['../n.txt', '--cwd-file', '../cwd', '--set', 'root=..']);
    await topaz.shows('precious');
    topaz.press('q');
    await topaz.exited;
    expect(readFileSync(`${home}/disk/cwd`, 'utf8')).toBe(`${home}/disk`);
  });

  test('a path keeps its spelling where no link is left', async () => {
    const { start } = setUp({ 'disk/proj/sub/': '' });
    await start(['sub/..']).isIn('~/home/proj');
  });

  test('piped paths', async () => {
    const { home, options, has } = setUp();
    const line = 'printf "%s\\n" missing/../own ../n.txt | "$0" "$1" -';
    const topaz = new TestTerminal('/bin/sh', ['-c', line, process.execPath, topazPath], options);
    await topaz.shows('precious');
    topaz.press('D');
    await topaz.shows('for good');
    topaz.press('y');
    await topaz.shows(': done');
    await expect.poll(() => has('disk/n.txt')).toBe(false);
    expect([has('home/n.txt'), treeOf(`${home}/disk/proj`)]).toEqual([true, { own: 'own' }]);
  });

  test('paths that are sent', async () => {
    const { topaz, start, has } = setUp();
    const screen = start();
    await expect.poll(() => topaz('send', 'state', 'popup').status).toBe(0);
    topaz('send', 'copy-to', '../sent');
    await expect.poll(() => has('disk/sent')).toBe(true);
    topaz('send', 'go-to', '..');
    await screen.isIn('~/disk');
    expect(topaz('send', 'FILE', '../sent').errors).toBe('');
  });
});

describe('in the program', () => {
  test.for([
    ['copy-to ..', 'disk/own'],
    ['move-to ../new/', 'disk/new/own'],
    ['rename ../renamed', 'disk/renamed'],
    ['create ../made', 'disk/made'],
    ['pack ../packed.zip', 'disk/packed.zip'],
  ])('"%s" makes %s', async ([line, made]) => {
    const { start, has } = setUp();
    const topaz = start();
    topaz.run(line);
    await topaz.shows(': done');
    expect(has(made)).toBe(true);
  });

  test('names from the editor', async () => {
    const { start, has } = setUp();
    const { PATH } = standIns({ change: 'echo ../edited >"$1"' });
    const topaz = start([], { PATH, EDITOR: 'change' });
    topaz.press('R');
    await topaz.shows('One name changes');
    topaz.press('y');
    await topaz.shows(': done');
    expect(has('disk/edited')).toBe(true);
  });

  test('a destination is completed from where it leads', async () => {
    const { start, has } = setUp({ 'disk/target-right/': '', 'home/target-wrong/': '' });
    const topaz = start();
    topaz.press(key.f5, '../tar', key.tab, key.enter);
    await topaz.shows(': done');
    expect(has('disk/target-right/own')).toBe(true);
  });

  test('going to a path goes up the panes, as cd does', async () => {
    const { start } = setUp({ 'home/beside/': '' });
    const topaz = start();
    topaz.press('c../bes', key.tab, key.enter);
    await topaz.isIn('~/home/beside');
  });
});

describe('on a mount that may hang', () => {
  async function mounted(context) {
    const home = scratchHome({ own: '', 'far/away/': '' });
    const disk = await mountFuse(context, `${home}/slow`, { 'inner/': '' });
    makeFiles(disk.source, { link: { link: `${home}/far/away` } });
    return { home, disk };
  }

  test('links are followed', async (context) => {
    const { home } = await mounted(context);
    await startTopaz({ home, words: ['slow/link/..'] }).isIn('~/far');
  });

  test('a destination holds up no key', async (context) => {
    const { home, disk } = await mounted(context);
    const topaz = startTopaz({ home, words: ['own'] });
    await topaz.hasCursorOn('own');
    disk.stall();
    topaz.run('copy-to slow/inner/../../far');
    await expect.poll(disk.stuckCalls).toBeGreaterThan(0);
    topaz.press(key.escape, 'q');
    expect(await topaz.exited).toMatchObject({ exitCode: 0 });
  });

  test('a place to start in is given up', async (context) => {
    const { home, disk } = await mounted(context);
    disk.stall();
    const topaz = startTopaz({ home, words: ['slow/inner/../..'] });
    await topaz.shows('No answer within');
    expect(await topaz.exited).toMatchObject({ exitCode: 2 });
  });
});
