// How a volume is known again, wherever it is mounted.
import { existsSync, lstatSync, readdirSync, realpathSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { currentMounts, type Mount, mountOf } from '../../base/mounts.ts';
import { childPath, native, type Path, resolvePath, rootPath } from '../../base/path.ts';

export type Sample = readonly [inner: string, size: number, seconds: number];

export interface Traits {
  /** The folder that was scanned, and its path below the top of its file system. */
  readonly root: Path;
  readonly inner: string;
  readonly uuid?: string | undefined;
  /** The folder's inode and time of birth, where that time is fine enough to be its own. */
  readonly identity?: string | undefined;
  /** Files from all over the tree. */
  readonly samples: readonly Sample[];
}

/** The name of the link to a mount's device in one of udev's folders. */
function deviceName({ source }: Mount, kind: 'uuid' | 'label'): string | undefined {
  const folder = `/dev/disk/by-${kind}`;
  if (!source.startsWith('/dev/') || !existsSync(folder)) return undefined;
  const real = (path: string): string | undefined => attempt(() => realpathSync.native(path));
  const device = real(source);
  return attempt(() => readdirSync(folder))?.find(
    (name) => device && real(`${folder}/${name}`) === device,
  );
}

export function labelOf(mount: Mount): string | undefined {
  const unescaped = (_: string, code: string): string =>
    String.fromCharCode(Number.parseInt(code, 16));
  return deviceName(mount, 'label')
    ?.replace(/\\x([\da-f]{2})/g, unescaped)
    .replaceAll('/', '-');
}

function identityOf(folder: Path): string | undefined {
  const status = attempt(() => lstatSync(native(folder), { bigint: true }));
  return status && status.birthtimeNs % 10_000_000n !== 0n
    ? `${status.ino}:${status.birthtimeNs}`
    : undefined;
}

export function traitsOf(root: Path): Omit<Traits, 'samples'> {
  const mount = mountOf(root, currentMounts());
  const inner =
    root === mount?.path ? '' : root.slice(childPath(mount?.path ?? rootPath, '').length);
  return { root, inner, uuid: mount && deviceName(mount, 'uuid'), identity: identityOf(root) };
}

/** Whether this share of the samples lie under a folder as they were. FAT keeps times to two seconds. */
function hasSamples({ samples }: Traits, folder: Path, share: number): boolean {
  let missesLeft = Math.floor(samples.length * (1 - share));
  const isThere = ([inner, size, seconds]: Sample): boolean => {
    const status = attempt(() =>
      lstatSync(native(childPath(folder, inner)), { throwIfNoEntry: false }),
    );
    return status?.size === size && Math.abs(Math.floor(status.mtimeMs / 1000) - seconds) <= 2;
  };
  return samples.length > 0 && samples.every((sample) => isThere(sample) || missesLeft-- > 0);
}

/**
 * Where a volume is on this mount, if it is. A copy has the same files, so these decide only where
 * the file system cannot. Disks of one series share some, so most samples must be found; to be
 * sure that a scan can be spared, `exactly` all.
 */
export function locateOn(mount: Mount, traits: Traits, exactly = false): Path | undefined {
  const uuid = traits.uuid && deviceName(mount, 'uuid');
  if (uuid && uuid !== traits.uuid) return undefined;
  const asBefore = mountOf(traits.root, currentMounts())?.path === mount.path ? [traits.root] : [];
  const usual = [...asBefore, resolvePath(mount.path, `./${traits.inner}`)];
  // A folder of a disk may also be mounted by itself.
  return [...usual, mount.path].find((folder) => {
    if (!attempt(() => lstatSync(native(folder), { throwIfNoEntry: false })?.isDirectory()))
      return false;
    if (uuid && usual.includes(folder)) return true;
    const identity = traits.identity && identityOf(folder);
    return identity ? identity === traits.identity : hasSamples(traits, folder, exactly ? 1 : 0.75);
  });
}
