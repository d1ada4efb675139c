// Unmounting, ejecting and loading, through the system's own tools.
import { readFileSync, realpathSync } from 'node:fs';
import { collectOutput } from '../../actions/collect.ts';
import { findProgram } from '../../actions/programs.ts';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { currentMounts, type Mount } from '../../base/mounts.ts';
import { baseName, type Path, rootPath } from '../../base/path.ts';

/** Unmounting first writes all that is still in memory. */
const bounds = { seconds: 600, mebibytes: 1 };

async function runTool(names: readonly string[], ...words: string[]): Promise<void> {
  const program = findProgram(...names);
  if (!program) throw new Refusal(message('{program} was not found', { program: names[0] ?? '' }));
  await collectOutput({ code: 'exec "$@"', values: [program, ...words], folder: rootPath }, bounds);
}

function realDevice(path: string): string {
  return (path.startsWith('/dev/') && attempt(() => realpathSync(path))) || path;
}

/** A partition is as removable as its drive. */
function isRemovable(device: string): boolean {
  const folder = `/sys/class/block/${baseName(realDevice(device) as Path)}`;
  return [folder, `${folder}/..`].some(
    (own) => attempt(() => readFileSync(`${own}/removable`, 'latin1').trim()) === '1',
  );
}

/** Only root may use `umount` on a disk that is not in fstab; the desktop's service does it for others. */
function unmount({ path, source, type }: Mount): Promise<void> {
  if (process.platform === 'darwin') return runTool(['diskutil'], 'eject', path);
  if (process.getuid?.() === 0) return runTool(['umount'], path);
  if (/^fuse(\.|$)/.test(type)) return runTool(['fusermount3', 'fusermount'], '-u', path);
  if (source.startsWith('/dev/') && findProgram('udisksctl'))
    return runTool(['udisksctl'], 'unmount', '--no-user-interaction', '--block-device', source);
  return runTool(['umount'], path);
}

/**
 * `target` is a device or a mount point. With `toggle`, a drive that has nothing mounted closes
 * its tray if that is open, and else opens it.
 */
export async function eject(target: Path, how: 'toggle' | 'only' | 'load'): Promise<string> {
  const values = { target };
  const mount = currentMounts().find(
    ({ path, source }) => path === target || realDevice(source) === realDevice(target),
  );
  if (how === 'load' || !mount) {
    await runTool(['eject'], ...{ toggle: ['-T'], only: [], load: ['-t'] }[how], target);
    if (how === 'toggle') return message('Opened or closed {target}', values);
    return how === 'load'
      ? message('Loaded {target}', values)
      : message('Ejected {target}', values);
  }
  if (mount.path === rootPath) throw new Refusal(message('The system runs from this volume'));
  await unmount(mount);
  const named = mount.path !== target;
  if (!named && !(isRemovable(mount.source) && findProgram('eject')))
    return message('Unmounted {target}', values);
  await runTool(['eject'], mount.source);
  return message('Ejected {target}', values);
}
