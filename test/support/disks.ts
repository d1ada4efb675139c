// Real file systems that are less friendly than the one that the scratch folder is on.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { mountDisk, needFuse } from './mounts.ts';
import { needPrograms, scratchFolder } from './scratch.ts';

/** Formats an image and gives its loop device, which needs root. */
function formattedDevice(context, megabytes, program, ...words) {
  needPrograms(context, program, 'mount');
  const image = `${scratchFolder()}/disk.img`;
  writeFileSync(image, '');
  truncateSync(image, megabytes << 20);
  execFileSync(program, [...words, image], { stdio: 'ignore' });
  const { status, stdout } = spawnSync('losetup', ['--find', '--show', image], {
    encoding: 'utf8',
  });
  if (status !== 0) context.skip('Only root can attach a disk image');
  onTestFinished(() => void spawnSync('losetup', ['--detach', stdout.trim()]));
  return stdout.trim();
}

export function mountExfat(context, path, megabytes = 64) {
  needPrograms(context, 'mount.exfat-fuse');
  const device = formattedDevice(context, megabytes, 'mkfs.exfat');
  return mountDisk(context, path, '-t', 'exfat-fuse', device);
}

/** Its inodes have no room for a time of birth or for fractions of a second. */
export function mountOldExt4(context, path) {
  return mountDisk(context, path, formattedDevice(context, 8, 'mkfs.ext4', '-q', '-I', '128'));
}

/** `server` is what `startSshd` gives. */
export function mountSshfs(context, server, folder, path) {
  needPrograms(context, 'sshfs');
  needFuse(context);
  mkdirSync(path, { recursive: true });
  const words = ['-F', `${server.folder}/client.conf`, `box:${folder}`, path];
  const { status } = spawnSync('sshfs', words, { stdio: 'ignore' });
  if (status !== 0) context.skip('FUSE is not available');
  onTestFinished(() => void spawnSync('fusermount3', ['-u', '-z', path]));
}

/** The `ssh` setting for a server that needs no login, with the flags of `curt-sftp.cjs`. */
export function curtServer(context, ...flags) {
  if (!existsSync('/usr/lib/openssh/sftp-server')) context.skip('sftp-server not installed');
  return [process.execPath, `${import.meta.dirname}/curt-sftp.cjs`, ...flags].join(' ');
}

/** What a job is told of servers. */
export function virtualOptionsFor(bench, ssh) {
  bench.env = { ...bench.env, XDG_RUNTIME_DIR: scratchFolder(), PATH: process.env.PATH };
  const copies = `${bench.home}/copies`;
  return { ssh, server_timeout: 30, archive_names: 'auto', passwords: {}, copies };
}

/** From now on the bench reaches what is below this name by way of a server. */
export function serve(bench, name, ssh) {
  const virtual = virtualOptionsFor(bench, ssh);
  const { at, run } = bench;
  const address = (own) => (own === name || own.startsWith(`${name}/`) ? '/\0box' : '') + at(own);
  bench.address = address;
  bench.run = (task, answers, extra) => run.call(bench, task, answers, { virtual, ...extra });
}
