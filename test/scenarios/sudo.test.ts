// Root with another user's environment, as `sudo -E topaz` has it.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { zipOf } from '../support/archives.ts';
import { exactTreeOf, treeOf } from '../support/jobs.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { environment, key, scratchHome, startTopaz, topazPath } from '../support/terminal.ts';

const giveAway = (folder) => execFileSync('chown', ['-R', '-h', '65534:65534', folder]);

function setUp(context, files = {}, variables = () => ({})) {
  if (process.getuid() !== 0) context.skip('Only root can act in the home of another user');
  const [home, rootHome] = [scratchHome(files), scratchFolder()];
  const work = scratchFolder({ a: '1', b: '2', 'x.zip': zipOf([['m', 'a member']]) });
  giveAway(home);
  const env = {
    NODE_OPTIONS: `--require ${import.meta.dirname}/../support/root-home.cjs`,
    ROOT_HOME: rootHome,
    TMPDIR: scratchFolder(),
    ...variables({ home, rootHome }),
  };
  const start = () => startTopaz({ home, env, words: [work] });
  const run = (...words) =>
    spawnSync(process.execPath, [topazPath, ...words], {
      cwd: work,
      env: environment(home, env),
      encoding: 'utf8',
    });
  return { home, rootHome, work, start, run };
}

const namedFolders = (home) => ({
  XDG_DATA_HOME: `${home}/data`,
  XDG_STATE_HOME: `${home}/state`,
  XDG_CACHE_HOME: `${home}/cache`,
});

test.for([
  ["a user's new home", {}, () => ({})],
  [
    "a user's old home",
    { '.local/share/topaz/bookmarks.json': '{}', '.local/state/topaz/': '', '.cache/run/': '' },
    () => ({}),
  ],
  ["a user's XDG folders", {}, ({ home }) => namedFolders(home)],
  ["those, with root's own HOME", {}, (at) => ({ ...namedFolders(at.home), HOME: at.rootHome })],
])('root leaves nothing in %s', async ([, files, variables], context) => {
  const { home, rootHome, work, start, run } = setUp(context, files, variables);
  const before = exactTreeOf(home);
  const topaz = start();
  topaz.press('mydy');
  await topaz.shows(/Trash .*: done/);
  topaz.press('Gl');
  await topaz.shows('a member');
  // As a module or an editor would.
  const line = `mkdir -p "$(printenv XDG_DATA_HOME || echo ~/.local/share)/other"; >${work}/ran`;
  topaz.press('!', line, key.enter);
  await expect.poll(() => existsSync(`${work}/ran`)).toBe(true);
  expect(run('send', 'state', 'popup').status).toBe(0);
  topaz.child.kill('SIGTERM');
  await topaz.exited;
  expect(run('scan', work, '--catalog', 'disks').status).toBe(0);
  expect(exactTreeOf(home)).toEqual(before);
  expect(Object.keys(treeOf(`${rootHome}/.local`))).toEqual(
    expect.arrayContaining([
      'share/Trash/files/a',
      'share/other/',
      'share/topaz/bookmarks.json',
      'share/topaz/catalogs/disks.tzcat',
      'state/topaz/clipboard.json',
      'state/topaz/history.json',
    ]),
  );
});

test("root follows no link in the user's home, and reads neither journal nor code there", async (context) => {
  const { home, rootHome, work, start } = setUp(context);
  // What the user's own Topaz has left: compiled code, and a change that could be undone.
  const former = startTopaz({ words: [work] });
  former.press('dy');
  await former.shows(/Trash .*: done/);
  former.press('q');
  await former.exited;
  makeFiles(home, {
    '.cache': { link: `${former.home}/.cache` },
    '.local': { link: `${former.home}/.local` },
  });
  giveAway(home);
  const before = exactTreeOf(former.home);
  const topaz = start();
  topaz.press('u');
  await topaz.shows('nothing to undo');
  topaz.press('mq');
  await topaz.exited;
  expect(exactTreeOf(former.home)).toEqual(before);
  expect(readdirSync(`${rootHome}/.cache/topaz`).join()).toContain('code-');
});

test("root reads the user's configuration, and refuses to save it", (context) => {
  const { home, work, run } = setUp(context, {
    '.config/topaz/types.toml': '[[type]]\nname = "Hers"\npattern = "a"\n',
  });
  makeFiles(work, { 'more.toml': '[[type]]\nname = "More"\npattern = "b"\n' });
  const before = exactTreeOf(home);
  expect(run('identify', 'a').stdout).toContain('Hers');
  for (const words of [[], ['--config-dir', home]]) {
    const { status, stderr } = run('import', 'more.toml', ...words);
    expect([status, stderr]).toEqual([2, expect.stringContaining('belongs to another user')]);
  }
  expect(exactTreeOf(home)).toEqual(before);
});

test('the preferences are not saved in a new home either', async (context) => {
  const { home, start } = setUp(context);
  const topaz = start();
  topaz.run('start-add-item ROOT Shell x sh');
  topaz.run('start-save');
  await topaz.shows('belongs to another user');
  expect(readdirSync(home)).toEqual([]);
});

test("a file of the user's that root is told to replace stays the user's", (context) => {
  const { home, work, run } = setUp(context);
  const file = `${home}/disks.tzcat`;
  run('scan', work, '--catalog', file);
  giveAway(file);
  const before = readFileSync(file);
  expect(run('scan', work, '--catalog', file, '--append', '--volume', 'two').status).toBe(0);
  expect(readFileSync(file)).not.toEqual(before);
  expect(statSync(file)).toMatchObject({ uid: 65534, gid: 65534 });
});
