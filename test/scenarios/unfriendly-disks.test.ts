// Moves by keys, to destinations that are not what they seem.
import { existsSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shippedPath } from '../../source/base/folders.ts';
import { shell } from '../support/archives.ts';
import { mountExfat } from '../support/disks.ts';
import { makeFiles, scratchFolder } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';
import { key, scratchHome, startTopaz } from '../support/terminal.ts';
import { startIn } from '../support/working-folder.ts';

const checksumsIn = (folder) =>
  shell(folder, 'find . -type f -exec sha256sum {} + | cut -c1-64 | sort');

test('a source tree with clashing names goes to exFAT, to a server and back, with equal checksums', async (context) => {
  const home = scratchHome({ 'work/': '', 'served/': '', 'back/': '' });
  mountExfat(context, `${home}/stick`);
  const { ssh } = await startSshd(context, `${home}/served`);
  shell(home, `cp -r '${shippedPath('source')}' work/tree`);
  makeFiles(`${home}/work/tree`, {
    README: '1',
    readme: '2',
    'base/Path.ts': '3',
    'Jobs/a': '4',
    'ui/why?.md': '5',
  });
  const checksums = checksumsIn(`${home}/work`);
  const config = { 'settings.toml': `ssh = "${ssh}"\nverify = true` };
  const topaz = startTopaz({
    home,
    config,
    words: ['work'],
    env: { XDG_RUNTIME_DIR: scratchFolder() },
  });

  const move = async (from, to, answers = {}) => {
    topaz.press('c', from, key.enter);
    await topaz.isIn(from);
    await topaz.hasCursorOn('tree');
    topaz.press(key.f6, to, key.enter);
    const ended = /Move tree to .*: done, [\d,]+ files verified/;
    for (let asked: string | undefined = ''; asked !== undefined; ) {
      const question = () => Object.keys(answers).find((title) => topaz.text.includes(title));
      await topaz.until(
        'a question or the end',
        () => question() || ended.test(topaz.text),
        100_000,
      );
      asked = question();
      if (asked) await topaz.answer(asked, answers[asked]);
    }
  };
  await move('~/work', '~/stick', { 'Name taken': 'B', 'Name not allowed': 'B' });
  expect(checksumsIn(`${home}/stick`)).toBe(checksums);
  await move('~/stick', `sftp://box${home}/served`);
  expect(checksumsIn(`${home}/served`)).toBe(checksums);
  await move(`sftp://box${home}/served`, '~/back');
  expect(checksumsIn(`${home}/back`)).toBe(checksums);
  expect(shell(home, 'find work stick served -mindepth 1')).toBe('');
}, 300_000);

test('a destination that was offered is not made anew, but one that is typed is made', async () => {
  const topaz = startIn({ 'src/f': '1', 'dst/': '' }, { words: ['src', 'dst'] });
  await topaz.hasCursorOn('f');
  topaz.press(key.f6);
  await topaz.shows('~/w/dst/');
  renameSync(`${topaz.home}/w/dst`, `${topaz.home}/w/away`);
  topaz.press(key.enter);
  await topaz.shows('~/w/dst: No such file or folder');
  expect(existsSync(`${topaz.home}/w/dst`)).toBe(false);
  topaz.press(key.f6, '~/w/new/deep/', key.enter);
  await topaz.holds({ 'away/': '', 'src/': '', 'new/deep/f': '1' });
});
