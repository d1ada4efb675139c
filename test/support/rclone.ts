import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { makeFiles, needPrograms } from './scratch.ts';

async function serveWebdav(folder, env) {
  const words = ['serve', 'webdav', '--addr=127.0.0.1:0', '--dir-cache-time=0', folder];
  const server = spawn('rclone', words, { env });
  const ended = once(server, 'exit');
  onTestFinished(() => server.kill('SIGKILL') && ended.then(() => {}));
  let log = '';
  server.stderr.on('data', (data) => {
    log += data;
  });
  await expect.poll(() => log).toMatch(/http:\/\/127\.0\.0\.1:\d+/);
  return /http:\/\/127\.0\.0\.1:\d+/.exec(log)[0];
}

/** Sets up the remote `far` in a home, kept in `folder`. Returns a function that runs rclone there. */
export async function addRemote(context, home, type, folder) {
  needPrograms(context, 'rclone');
  const env = { HOME: home, PATH: process.env.PATH };
  const rclone = (...words) => execFileSync('rclone', ['-q', ...words], { env, encoding: 'utf8' });
  const fields = {
    alias: async () => `remote = ${folder}`,
    crypt: async () => `remote = ${folder}\npassword = ${rclone('obscure', 'secret')}`,
    webdav: async () => `url = ${await serveWebdav(folder, env)}`,
  };
  makeFiles(home, {
    '.config/rclone/rclone.conf': `[far]\ntype = ${type}\n${await fields[type]()}\n`,
  });
  return rclone;
}
