import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { expect, onTestFinished } from 'vitest';
import { makeFiles, needPrograms, scratchFolder } from './scratch.ts';

const sshd = '/usr/sbin/sshd';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts an sshd on loopback whose sessions have this home. Returns the command that logs in. */
export async function startSshServer(context, home) {
  needPrograms(context, sshd, 'ssh', 'ssh-keygen');
  const { uid, username, shell } = userInfo();
  if (uid === 0 && !existsSync('/run/sshd')) context.skip('As root, sshd needs /run/sshd');
  if (/nologin|false/.test(shell)) context.skip(`${username} has no login shell`);
  const folder = scratchFolder();
  for (const name of ['host', 'client'])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', `${folder}/${name}`]);
  const port = await freePort();
  makeFiles(folder, {
    'server.conf': `ListenAddress 127.0.0.1:${port}
      HostKey ${folder}/host
      AuthorizedKeysFile ${folder}/client.pub
      AuthenticationMethods publickey
      PidFile none
      StrictModes no
      PermitUserRC no
      DisableForwarding yes
      SetEnv HOME=${home} LANG=C.UTF-8\n`,
    'client.conf': `Port ${port}
      IdentityFile ${folder}/client
      IdentitiesOnly yes
      UserKnownHostsFile ${folder}/known
      StrictHostKeyChecking accept-new
      BatchMode yes\n`,
  });
  const server = spawn(sshd, ['-D', '-e', '-f', `${folder}/server.conf`]);
  const ended = once(server, 'exit');
  let log = '';
  server.stderr.on('data', (data) => {
    log += data;
  });
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  await expect.poll(() => log).toContain('Server listening');
  return ['ssh', '-t', '-F', `${folder}/client.conf`, `${username}@127.0.0.1`];
}
