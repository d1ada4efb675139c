import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { expect, onTestFinished } from 'vitest';
import { attempt } from '../../source/base/errors.ts';
import { makeFiles, needPrograms, scratchFolder } from './scratch.ts';

const sshd = '/usr/sbin/sshd';

function descendantsOf(id) {
  const children = attempt(() => readFileSync(`/proc/${id}/task/${id}/children`, 'latin1')) ?? '';
  return (children.match(/\d+/g) ?? []).flatMap((own) => [...descendantsOf(own), Number(own)]);
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts an sshd on loopback whose sessions have this home. `client` are lines for ssh's own file. */
export async function startSshd(context, home, { client = '', passphrase = '' } = {}) {
  needPrograms(context, sshd, 'ssh', 'ssh-keygen');
  const { uid, username, shell } = userInfo();
  if (uid === 0 && !existsSync('/run/sshd')) context.skip('As root, sshd needs /run/sshd');
  if (/nologin|false/.test(shell)) context.skip(`${username} has no login shell`);
  const folder = scratchFolder();
  for (const [name, secret] of Object.entries({ host: '', client: passphrase }))
    execFileSync('ssh-keygen', [
      '-q',
      '-t',
      'ed25519',
      '-a',
      '1',
      '-N',
      secret,
      '-f',
      `${folder}/${name}`,
    ]);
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
      Subsystem sftp internal-sftp -d ${home}
      SetEnv HOME=${home} LANG=C.UTF-8\n`,
    'client.conf': `${client}
      HostName 127.0.0.1
      Port ${port}
      IdentityFile ${folder}/client
      IdentitiesOnly yes
      UserKnownHostsFile ${folder}/known
      StrictHostKeyChecking accept-new
      BatchMode yes\n`,
  });
  const server = spawn(sshd, ['-D', '-e', '-f', `${folder}/server.conf`]);
  const ended = once(server, 'exit');
  /** Every process that serves a connection. */
  const signalSessions = (signal) => {
    for (const id of descendantsOf(server.pid)) attempt(() => process.kill(id, signal));
  };
  let log = '';
  server.stderr.on('data', (data) => {
    log += data;
  });
  onTestFinished(async () => {
    signalSessions('SIGKILL');
    server.kill();
    await ended;
  });
  await expect.poll(() => log).toContain('Server listening');
  const logins = () => log.split('Accepted publickey').length - 1;
  return { folder, port, signalSessions, logins, ssh: `ssh -F ${folder}/client.conf` };
}

/** Returns the command that logs in. */
export async function startSshServer(context, home) {
  const { ssh } = await startSshd(context, home);
  return [...ssh.split(' '), '-t', `${userInfo().username}@127.0.0.1`];
}
