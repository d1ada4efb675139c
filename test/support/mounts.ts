import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { needPrograms, scratchFolder } from './scratch.ts';

const mirror = fileURLToPath(new URL('fuse-disk.py', import.meta.url));

const isMounted = (path) => readFileSync('/proc/self/mounts', 'utf8').includes(` ${path} `);

/** Mounts `files` through FUSE until the test ends, or skips the test. */
export async function mountFuse(context, path, files = {}) {
  needPrograms(context, '/usr/bin/python3', 'fusermount3');
  const source = scratchFolder(files);
  const stallSwitch = `${scratchFolder()}/stall`;
  mkdirSync(path, { recursive: true });
  const server = spawn('/usr/bin/python3', [mirror, source, path, stallSwitch], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let complaint = '';
  let running = true;
  server.stderr.on('data', (data) => {
    complaint += data;
  });
  const ended = once(server, 'close').then(() => {
    running = false;
  });
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await ended;
    spawnSync('fusermount3', ['-u', '-z', path]);
  });
  await expect.poll(() => !running || isMounted(path)).toBe(true);
  if (!running) context.skip(`FUSE is not available: ${complaint.trim().split('\n').at(-1)}`);
  return {
    source,
    stall: () => writeFileSync(stallSwitch, ''),
    slowDown: () => writeFileSync(`${stallSwitch}-slow`, ''),
    speedUp: () => rmSync(`${stallSwitch}-slow`),
    recover: () => rmSync(stallSwitch),
    /** How many calls have got no answer. */
    stuckCalls: () => readFileSync(stallSwitch, 'utf8').split('\n').length - 1,
  };
}

/** Mounts a disk, or skips the test. Returns a function that unmounts it early. */
export function mountDisk(context, path, ...words) {
  needPrograms(context, 'mount', 'umount');
  mkdirSync(path, { recursive: true });
  const { status, stderr } = spawnSync('mount', [...words, path]);
  if (status !== 0) context.skip(`Mounting is not allowed: ${String(stderr).split('\n')[0]}`);
  const unmount = () => {
    if (isMounted(path)) spawnSync('umount', ['-l', path]);
  };
  onTestFinished(unmount);
  return unmount;
}

export function mountMemoryDisk(context, path, size = '3m') {
  return mountDisk(context, path, '-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs');
}
