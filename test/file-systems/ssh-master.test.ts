// The user's own shared ssh connections, beside those of Topaz.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { startSshd } from '../support/ssh.ts';
import { key, startTopaz } from '../support/terminal.ts';

async function setUp(context, sharing, { inSetting = false, passphrase = '' } = {}) {
  const there = scratchFolder({ 'd/e/inner': '', 'far.txt': 'far words\n' });
  const socket = `${scratchFolder()}/master`;
  const lines = [...sharing, `ControlPath=${socket}`];
  const client = ['BatchMode no', ...(inSetting ? [] : lines)].join('\n');
  const server = await startSshd(context, there, { client, passphrase });
  const ssh = [server.ssh, ...(inSetting ? lines.map((line) => `-o${line}`) : [])].join(' ');
  const [, ...options] = ssh.split(' ');

  /** A login of the user's. Returns a function that tells whether it still answers. */
  async function logIn() {
    const child = spawn('ssh', [...options, 'box', 'cat']);
    onTestFinished(() => child.kill('SIGKILL'));
    child.stdin.on('error', () => {});
    const [replies, ended] = [createInterface(child.stdout), once(child, 'exit')];
    const answers = () => {
      child.stdin.write('hello\n');
      return Promise.race([once(replies, 'line').then(() => true), ended.then(() => false)]);
    };
    expect(await answers()).toBe(true);
    return answers;
  }

  const start = (...words) =>
    startTopaz({
      config: { 'settings.toml': `ssh = "${ssh}"` },
      env: { XDG_RUNTIME_DIR: scratchFolder() },
      words: ['sftp://box', ...words],
    });
  const hasMaster = () =>
    spawnSync('ssh', ['-oControlMaster=no', ...options, '-O', 'check', 'box']).status === 0;
  return { server, socket, logIn, start, hasMaster };
}

async function copyAndQuit(topaz) {
  await topaz.shows('far.txt');
  topaz.press('Gy~p');
  await topaz.shows('Copy far.txt to ~: done');
  topaz.press('q');
  await topaz.exited;
}

describe.for([
  ['ControlMaster=auto'],
  ['ControlMaster=yes'],
  ['ControlMaster=auto', 'ControlPersist=60'],
  ['ControlMaster=yes', 'ControlPersist=60'],
])('with %s', (sharing) => {
  test('Topaz is not the master, and a later login outlives it', async (context) => {
    const { server, socket, logIn, start } = await setUp(context, sharing);
    const topaz = start();
    await topaz.shows('far.txt');
    expect(existsSync(socket)).toBe(false);
    const answers = await logIn();
    await copyAndQuit(topaz);
    expect([await answers(), server.logins()]).toEqual([true, 2]);
  });

  test("the user's master serves panes and jobs, and stays", async (context) => {
    const { server, logIn, start, hasMaster } = await setUp(context, sharing);
    const answers = await logIn();
    await copyAndQuit(start());
    expect([await answers(), hasMaster(), server.logins()]).toEqual([true, true, 1]);
  });
});

test.for(['auto', 'yes'])(
  'nor is Topaz the master when the setting "ssh" says %s',
  async (value, context) => {
    const { socket, start } = await setUp(
      context,
      [`ControlMaster=${value}`, 'ControlPersist=60'],
      { inSetting: true },
    );
    await start().shows('far.txt');
    expect(existsSync(socket)).toBe(false);
  },
);

test('without a master of the user, a passphrase is asked for once', async (context) => {
  const { server, start } = await setUp(context, ['ControlMaster=no'], { passphrase: 'sesame' });
  const topaz = start();
  await topaz.shows('Enter passphrase');
  topaz.press('sesame', key.enter);
  await copyAndQuit(topaz);
  expect(server.logins()).toBe(1);
});

test.for([
  ["ssh's file", false],
  ['the setting', true],
])(
  'a server that stalls does not stop the master that %s names',
  async ([, inSetting], context) => {
    const { server, logIn, start, hasMaster } = await setUp(context, ['ControlMaster=auto'], {
      inSetting,
    });
    const answers = await logIn();
    const settings = ['server_timeout=1', 'preview=false', 'ancestors=0'];
    const topaz = start(...settings.flatMap((setting) => ['--set', setting]));
    await topaz.hasCursorOn('d');
    await topaz.shows('drwx');
    server.signalSessions('SIGSTOP');
    topaz.press('l');
    await topaz.shows('has not answered');
    server.signalSessions('SIGCONT');
    topaz.press(key.control('l'));
    await topaz.hasCursorOn('e');
    expect([await answers(), hasMaster(), server.logins()]).toEqual([true, true, 1]);
  },
);
