// What the system knows of a shell's process: from /proc, and else from `ps` and `lsof`.
import { spawnSync } from 'node:child_process';
import { readFileSync, readlinkSync } from 'node:fs';
import { decodeBytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import type { Path } from '../../base/path.ts';

const onLinux = process.platform === 'linux';

function outputOf(program: string, ...words: string[]): string {
  return spawnSync(program, words, { encoding: 'utf8', timeout: 1000 }).stdout ?? '';
}

/** The fields after the name: state, parent, group, session, terminal and its foreground group. */
function statusOf(id: number | string): string[] {
  const line = attempt(() => readFileSync(`/proc/${id}/stat`, 'latin1')) ?? '';
  return line.slice(line.lastIndexOf(')') + 2).split(' ', 6);
}

export function isInForeground(id: number): boolean {
  const group = onLinux ? statusOf(id)[5] : outputOf('/bin/ps', '-o', 'tpgid=', '-p', String(id));
  return Number(group) === id;
}

export function hasStoppedChild(id: number): boolean {
  const children = attempt(() => readFileSync(`/proc/${id}/task/${id}/children`, 'latin1'));
  return children?.split(' ').some((child) => child && statusOf(child)[0] === 'T') ?? false;
}

/** Whether this process runs in the terminal of that shell. Without /proc, any living one counts. */
export function sharesTerminalWith(id: number): boolean {
  return onLinux ? Number(statusOf('self')[3]) === id : Boolean(attempt(() => process.kill(id, 0)));
}

export function workingFolderOf(id: number): Path | undefined {
  const folder = onLinux
    ? attempt(() => decodeBytes(readlinkSync(`/proc/${id}/cwd`, 'buffer')))
    : /^n(.*)$/m.exec(outputOf('/usr/sbin/lsof', '-a', '-d', 'cwd', '-Fn', '-p', String(id)))?.[1];
  return folder?.startsWith('/') && !folder.endsWith(' (deleted)') ? (folder as Path) : undefined;
}
