import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { preloading } from './preload.ts';
import { needPrograms, scratchFolder } from './scratch.ts';

const mirror = fileURLToPath(new URL('fuse-disk.py', import.meta.url));

const defaultSize = '3m';
const isRoot = process.getuid() === 0;

const isMounted = (path) => readFileSync('/proc/self/mounts', 'utf8').includes(` ${path} `);

let mountsWork: boolean | undefined;

/** Whether tests may mount, as root can and as a user can in the namespace of `npm test`. */
export function canMount() {
  if (mountsWork === undefined) {
    const folder = scratchFolder();
    mountsWork = spawnSync('mount', ['-t', 'tmpfs', 'tmpfs', folder]).status === 0;
    if (mountsWork) spawnSync('umount', ['-l', folder]);
  }
  return mountsWork;
}

/** Skips a test for which a faked disk will not do, unless it may mount. */
export function needMounts(context) {
  needPrograms(context, 'mount', 'umount');
  if (!canMount()) context.skip('Mounting needs root, or `npm test` with user namespaces allowed');
}

/** Skips the test unless this user can serve a FUSE mount. */
export function needFuse(context) {
  needPrograms(context, 'fusermount3');
  try {
    accessSync('/dev/fuse', constants.R_OK | constants.W_OK);
  } catch ({ code }) {
    context.skip(code === 'EACCES' ? 'Only root can open /dev/fuse here' : 'There is no /dev/fuse');
  }
}

/** Mounts `files` through FUSE until the test ends, or skips the test. */
export async function mountFuse(context, path, files = {}) {
  needPrograms(context, '/usr/bin/python3');
  needFuse(context);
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
  if (complaint.includes("No module named 'fusepy'")) context.skip('fusepy not installed');
  if (!running) context.skip(`FUSE is not available: ${complaint.trim().split('\n').at(-1)}`);
  return {
    source,
    stall: () => writeFileSync(stallSwitch, ''),
    slowDown: () => writeFileSync(`${stallSwitch}-slow`, ''),
    speedUp: () => rmSync(`${stallSwitch}-slow`),
    /** From now on every "x" is stored as a "y". */
    spoil: () => writeFileSync(`${stallSwitch}-spoil`, ''),
    recover: () => rmSync(stallSwitch),
    /** How many calls have got no answer. */
    stuckCalls: () => readFileSync(stallSwitch, 'utf8').split('\n').length - 1,
  };
}

/** Mounts a disk, or skips the test. Returns a function that unmounts it early. */
export function mountDisk(context, path, ...words) {
  needMounts(context);
  mkdirSync(path, { recursive: true });
  const { status, stderr } = spawnSync('mount', [...words, path]);
  if (status !== 0) {
    // A user namespace allows tmpfs and bind mounts, but neither disk images nor /proc.
    const needsRoot = !isRoot && words.some((word) => /\bloop\b|^proc$/.test(word));
    if (needsRoot) context.skip('Only root can mount a disk image or /proc');
    context.skip(`Mounting failed: ${String(stderr).split('\n')[0].replace(`${path}: `, '')}`);
  }
  const unmount = () => {
    if (isMounted(path)) spawnSync('umount', ['-l', path]);
  };
  onTestFinished(unmount);
  return unmount;
}

export function mountMemoryDisk(context, path, size = defaultSize) {
  return mountDisk(context, path, '-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs');
}

/** The environment in which a job's process takes a folder for a memory disk of this size. */
export function fakeDiskEnvironment(path, size = defaultSize) {
  const [, count, unit] = /^(\d+)([kmg]?)$/i.exec(size);
  const bytes = count * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit.toLowerCase());
  return { ...preloading('fake-disk.cjs'), FAKE_DISK: JSON.stringify({ path, size: bytes }) };
}
