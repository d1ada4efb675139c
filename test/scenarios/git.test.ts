import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync, utimesSync } from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { readBytes, standIns } from '../support/programs.ts';
import { makeFiles, needPrograms, scratchFolder } from '../support/scratch.ts';
import { environment, key, startTopaz } from '../support/terminal.ts';

beforeEach((context) => needPrograms(context, 'git'));

const gitSettings = `[user]\nname = Ana\nemail = ana@example.invalid\n[init]\ndefaultBranch = main`;

/** Commits the files to a new repository, and returns a way to run Git in it. */
function repository(home, name, files) {
  const cwd = `${home}/${name}`;
  makeFiles(home, { '.gitconfig': gitSettings });
  makeFiles(cwd, files);
  const git = (...words) => spawnSync('git', words, { cwd, env: environment(home) }).status;
  expect([git('init'), git('add', '.'), git('commit', '-m', 'First')]).toEqual([0, 0, 0]);
  return git;
}

const startIn = (home, options) =>
  startTopaz({ home, folder: 'work', words: ['--set', 'preview=false'], ...options });

test('files and folders carry marks, which a commit clears', async () => {
  const home = scratchFolder();
  const git = repository(home, 'work', { clean: '', edited: '', 'deep/er/a\udcff': '' });
  makeFiles(`${home}/work`, { edited: '1', 'deep/er/a\udcff': '1', added: '', 'fresh/inner': '' });
  git('add', 'added');
  const topaz = startIn(home);
  await topaz.shows(/edited +M/, /added +\+/, /fresh +\?/, /deep +M/, /clean +0 B/);
  topaz.press(key.down, key.right);
  await topaz.shows(/inner +\?/);
  topaz.press(key.left);
  git('add', '.');
  await topaz.shows(/edited +\+/, /deep +\+/);
  git('commit', '-m', 'Second');
  await topaz.shows(/edited +1 B/, /added +0 B/);
  makeFiles(`${home}/work`, { clean: '1' });
  await topaz.shows(/clean +M/);
});

test('a conflict outranks the other marks in its folder', async () => {
  const home = scratchFolder();
  const git = repository(home, 'work', { 'part/both': 'base', 'part/other': '' });
  for (const branch of ['left', 'right']) {
    git('checkout', '-b', branch, 'main');
    makeFiles(`${home}/work`, { 'part/both': branch });
    git('commit', '-am', branch);
  }
  git('merge', 'left');
  makeFiles(`${home}/work`, { 'part/other': '1' });
  const topaz = startIn(home);
  await topaz.shows(/part +!/);
  topaz.press(key.right);
  await topaz.shows(/both +!/, /other +M/);
});

describe('browsing runs no program that a repository names', () => {
  /** `arrange` sets the trap. Plain Git must spring it, and Topaz must not. */
  async function browseTrapped(arrange, { marks = true } = {}) {
    const home = scratchFolder();
    const marker = `${home}/marker`;
    const realGit = String(execFileSync('/bin/sh', ['-c', 'command -v git'])).trim();
    const { folder, PATH } = standIns({
      'post-index-change': `echo ran >>'${marker}'; exit 1`,
      git: `'${realGit}' "$@"; status=$?; echo "$*" >>"$HOME/.calls"; exit $status`,
    });
    const git = repository(home, 'work', { tracked: 'same', '.gitattributes': '' });
    const program = `${folder}/post-index-change`;
    const tracked = arrange({ home, git, program, hooks: folder }) ?? 'tracked';
    makeFiles(`${home}/work`, { fresh: '' });
    // A changed date makes Git read the file through its filters, and write the index again.
    const touch = (time) => utimesSync(`${home}/work/${tracked}`, time, time);
    touch(1000);
    git('status');
    expect(existsSync(marker), 'plain git status runs the program').toBe(true);
    rmSync(marker);
    touch(2000);

    const topaz = startIn(home, { env: { PATH } });
    if (marks) await topaz.shows(/fresh +\?/);
    else {
      // A second round of calls begins only when the first is over.
      const rounds = () =>
        existsSync(`${home}/.calls`) ? readBytes(`${home}/.calls`).split(' config ').length - 1 : 0;
      await expect.poll(rounds).toBeGreaterThan(0);
      topaz.press(key.control('l'));
      await expect.poll(rounds).toBeGreaterThan(1);
    }
    expect(existsSync(marker), 'Topaz runs the program').toBe(false);
  }

  const useFilter = (folder, name) => makeFiles(folder, { '.gitattributes': `* filter=${name}` });

  test('as its file monitor', () =>
    browseTrapped(({ git, program }) => void git('config', 'core.fsmonitor', program)));

  test('as a hook', () =>
    browseTrapped(({ git, hooks }) => void git('config', 'core.hooksPath', hooks)));

  test.for(['clean', 'process'])('as a %s filter', (kind) =>
    browseTrapped(({ home, git, program }) => {
      useFilter(`${home}/work`, 'Odd.name');
      git('config', `filter.Odd.name.${kind}`, program);
      git('config', 'filter.Odd.name.required', 'true');
    }),
  );

  test('as a filter in an included file', () =>
    browseTrapped(({ home, git, program }) => {
      makeFiles(home, {
        'work/.git/more': Buffer.from(`[filter "a\xff"]\nclean = ${program}\n`, 'latin1'),
      });
      makeFiles(home, { 'work/.gitattributes': Buffer.from('* filter=a\xff', 'latin1') });
      git('config', 'include.path', 'more');
    }));

  test('as a filter with an equals sign in its name', () =>
    browseTrapped(
      ({ home, git, program }) => {
        useFilter(`${home}/work`, 'a=b');
        git('config', 'filter.a=b.clean', program);
      },
      { marks: false },
    ));

  test('in a submodule', () =>
    browseTrapped(({ home, git, program }) => {
      const inner = repository(home, 'work/part', { tracked: 'same' });
      git('add', 'part');
      git('commit', '-m', 'Second');
      useFilter(`${home}/work/part`, 'inner');
      inner('config', 'filter.inner.clean', program);
      inner('config', 'core.fsmonitor', program);
      return 'part/tracked';
    }));
});

test('with . on PATH, a git in the browsed folder is not run', async () => {
  const { folder: home } = standIns({ git: 'echo ran >"$HOME/marker"' });
  repository(home, '.', {});
  makeFiles(home, { fresh: '' });
  const topaz = startIn(home, { folder: '.', env: { PATH: `.::${process.env.PATH}` } });
  await topaz.shows(/fresh +\?/);
  expect(existsSync(`${home}/marker`)).toBe(false);
});
