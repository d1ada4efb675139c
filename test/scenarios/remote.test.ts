import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import {
  clipboardOf,
  modesOf,
  processIdIn,
  processState,
  shellModes,
  standIns,
  startProgram,
  topazScript,
} from '../support/programs.ts';
import { needPrograms, scratchFolder } from '../support/scratch.ts';
import { startSshServer } from '../support/ssh.ts';
import { key } from '../support/terminal.ts';

const files = { 'alps/': '', 'lisbon/notes.txt': 'The tram climbs to the castle.' };

async function startOverSsh(context) {
  const home = scratchFolder(files);
  const logIn = await startSshServer(context, home);
  const { folder } = standIns({ topaz: `cd '${home}'; ${topazScript}` });
  const ssh = startProgram([...logIn, `${folder}/topaz`], { home });
  await ssh.hasCursorOn('alps');
  return ssh;
}

test('over SSH, one can browse, view, copy a path and quit', async (context) => {
  const ssh = await startOverSsh(context);
  ssh.press(key.down, key.right);
  await ssh.isIn('~/lisbon');
  ssh.press(key.f3);
  await ssh.hides('alps');
  await ssh.shows('The tram climbs');
  ssh.press('qY');
  await ssh.shows('Sent to the clipboard');
  expect(clipboardOf(ssh)).toBe(`${ssh.home}/lisbon/notes.txt`);
  ssh.press('q');
  expect(await ssh.exited).toMatchObject({ exitCode: 0 });
  expect(modesOf(ssh)).toEqual(shellModes);
});

test('Topaz exits when the SSH connection drops', async (context) => {
  const ssh = await startOverSsh(context);
  const id = await processIdIn(`${ssh.home}/.pid`);
  expect(processState(id)).toBeDefined();
  ssh.child.kill('SIGKILL');
  await expect.poll(() => processState(id)).toBeUndefined();
});

test('in tmux, keys, resizing and the clipboard work', async (context) => {
  needPrograms(context, 'tmux');
  const folder = scratchFolder({ config: 'set -g status off\nset -g set-clipboard on\n' });
  const options = ['-S', `${folder}/socket`, '-f', `${folder}/config`];
  onTestFinished(() => void spawnSync('tmux', [...options, 'kill-server']));
  const tmux = startProgram(['tmux', ...options, 'new-session', 'topaz; echo "status $?"; cat'], {
    files,
  });
  await tmux.hasCursorOn('alps');
  tmux.press(key.end);
  await tmux.hasCursorOn('lisbon');
  tmux.press(key.home);
  await tmux.hasCursorOn('alps');
  tmux.resize(120, 40);
  await tmux.until('the buttons in the last row', () => tmux.lines[39].includes('Quit'));
  tmux.press('Y');
  await tmux.shows('Sent to the clipboard');
  expect(String(spawnSync('tmux', [...options, 'show-buffer']).stdout)).toBe(`${tmux.home}/alps`);
  tmux.press(key.f10);
  await tmux.shows(/^status 0/);
});
