import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shell, zipOf } from '../support/archives.ts';
import { treeOf } from '../support/jobs.ts';
import { standIns } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';
import { key, startTopaz } from '../support/terminal.ts';

const asking = { client: 'BatchMode no\nStrictHostKeyChecking ask', passphrase: 'open sesame' };

async function start(
  context,
  { served = { 'a.txt': 'far words\n' }, words = ['sftp://box'], env, ssh, ...options } = {},
) {
  const there = scratchFolder(served);
  const server = await startSshd(context, there, ssh);
  const topaz = startTopaz({
    config: { 'settings.toml': `ssh = "${server.ssh}"` },
    env: { XDG_RUNTIME_DIR: scratchFolder(), ...env },
    words,
    ...options,
  });
  return { topaz, there, server };
}

test("the hosts of ssh's file are in Start, and ssh's questions are asked on the screen, once", async (context) => {
  const files = { '.ssh/config': 'Host *.example\nInclude more\n', '.ssh/more': 'Host crate\n' };
  const { topaz, there, server } = await start(context, { files, words: [], ssh: asking });
  topaz.press('`/crate', key.enter);
  await topaz.shows('On a server;');
  expect(server.logins()).toBe(0);
  topaz.press('l');
  await topaz.answer('key fingerprint is', 'y');
  await topaz.shows('Enter passphrase');
  topaz.press('open sesame', key.enter);
  await topaz.isIn(`sftp://crate${there}`);
  await topaz.shows('far words');
  topaz.press('y~p');
  await topaz.shows('Copy a.txt to ~: done');
  expect([readFileSync(`${topaz.home}/a.txt`, 'utf8'), server.logins()]).toEqual([
    'far words\n',
    1,
  ]);
  topaz.press('q');
  await topaz.exited;
  expect(topaz.output + JSON.stringify(treeOf(topaz.home))).not.toContain('sesame');
});

test('a host key that is refused, or has changed, ends the login', async (context) => {
  const { topaz, server } = await start(context, { words: [], ssh: asking });
  topaz.press('csftp://box/', key.enter);
  await topaz.answer('key fingerprint is', 'n');
  await topaz.shows('The login was called off');
  const known = `${server.folder}/known`;
  expect(existsSync(known)).toBe(false);
  writeFileSync(known, `[127.0.0.1]:${server.port} ${readFileSync(`${server.folder}/client.pub`)}`);
  topaz.press('csftp://box/', key.enter);
  await topaz.shows('Its host key has changed');
  expect(server.logins()).toBe(0);
});

test('a huge file is viewed at its end without being fetched, and an archive there is entered', async (context) => {
  const { topaz, there } = await start(context, {
    served: { huge: 'first line\n'.repeat(9000), 'x.zip': zipOf([['m', 'a member']]) },
  });
  shell(there, 'truncate -s 200G huge; seq -f "last line %g" 50000 >>huge');
  await topaz.shows('first line');
  topaz.press('VG');
  await topaz.shows('last line 50000');
  topaz.press('qjl');
  await topaz.shows('a member');
});

test('deleting says that there is no trash, and a bookmark leads back', async (context) => {
  const { topaz, there } = await start(context, { served: { a: '', b: '' } });
  await topaz.isIn(`sftp://box${there}`);
  await topaz.hasCursorOn('a');
  topaz.press('md');
  await topaz.answer('There is no trash on a server', 'y');
  await topaz.hasCursorOn('b');
  topaz.press('~');
  await topaz.isIn('~');
  topaz.press("'", key.enter);
  await topaz.isIn(`sftp://box${there}`);
  expect(treeOf(there)).toEqual({ b: '' });
});

test('an edit is written back, and asks if the file has changed there meanwhile', async (context) => {
  const { PATH } = standIns({
    change: 'echo mine >>"$1"; [ ! -e "$HOME/also" ] || echo theirs >"$(cat "$HOME/also")"',
  });
  const { topaz, there } = await start(context, { env: { PATH, EDITOR: 'change' } });
  await topaz.shows('far words');
  topaz.press('e');
  await topaz.shows('Save a.txt on its server: done');
  expect(treeOf(there)).toEqual({ 'a.txt': 'far words\nmine\n' });
  writeFileSync(`${topaz.home}/also`, `${there}/a.txt`);
  topaz.press('e');
  await topaz.answer('a.txt has changed on the server since you opened it', 's');
  await topaz.shows('Not saved there. Kept as');
  expect(treeOf(there)).toEqual({ 'a.txt': 'theirs\n' });
  expect(Object.values(treeOf(`${topaz.home}/.local/state/topaz/edited`))).toEqual([
    'far words\nmine\nmine\n',
  ]);
});

test('a server that stops holds up no key, and Ctrl-L connects again', async (context) => {
  const { topaz, server } = await start(context, {
    served: { 'd/e/inner': '' },
    words: [
      'sftp://box',
      '--set',
      'server_timeout=1',
      '--set',
      'preview=false',
      '--set',
      'ancestors=0',
    ],
  });
  await topaz.hasCursorOn('d');
  await topaz.shows('drwx');
  server.signalSessions('SIGSTOP');
  topaz.press('l');
  await topaz.shows('has not answered');
  topaz.press(key.control('l'));
  await topaz.hasCursorOn('e');
  server.signalSessions('SIGSTOP');
  topaz.press('l', 'q');
  expect(await topaz.exited).toMatchObject({ exitCode: 0 });
});
