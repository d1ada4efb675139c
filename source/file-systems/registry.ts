// Finds the file system that a path lies in.

import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { refuseOffline } from '../base/offline-path.ts';
import { childPath, type Path, rootPath } from '../base/path.ts';
import {
  archiveRoot,
  asMember,
  asServerPath,
  isVirtual,
  serverRoot,
} from '../base/virtual-path.ts';
import { archiveCapabilities } from './archive/capabilities.ts';
import {
  type Capabilities,
  type FileSystem,
  isWritable,
  noCapabilities,
  readOnly,
  type Scheme,
  type WritableFileSystem,
} from './file-system.ts';
import { localFileSystem } from './local/local-file-system.ts';
import { rclone } from './rclone/scheme.ts';
import { sftp } from './sftp/scheme.ts';

const schemes = new Map<string, Scheme>(Object.entries({ sftp, rclone }));

/** Each keeps its connection from one request to the next. */
const servers = new Map<Path, FileSystem>();

const archives = (): Promise<typeof import('./archive/open.ts')> => import('./archive/open.ts');

/** It goes by the path alone, and so never waits. */
export function capabilitiesAt(path: Path): Capabilities {
  if (!isVirtual(path)) return localFileSystem.capabilities;
  const { file } = asMember(path) ?? {};
  if (file) return { ...archiveCapabilities, remote: capabilitiesAt(file).remote };
  return schemes.get(asServerPath(path)?.scheme ?? '')?.capabilities ?? noCapabilities;
}

export function isNative(path: Path): boolean {
  return capabilitiesAt(path).native;
}

export function requireScheme(scheme: string): Scheme {
  const known = schemes.get(scheme);
  if (known) return known;
  const names = Array.from(schemes.keys(), (name) => `${name}://`).join(', ');
  throw new Refusal(message('Only paths and these addresses can be opened: {names}', { names }));
}

export async function fileSystemAt(path: Path): Promise<FileSystem> {
  if (!isVirtual(path)) return localFileSystem;
  refuseOffline(path);
  const { file } = asMember(path) ?? {};
  if (file) return (await archives()).openArchive(await fileSystemAt(file), file);
  const { scheme = '', server = '' } = asServerPath(path) ?? {};
  const root = serverRoot(server, scheme);
  const opened = servers.get(root) ?? (await requireScheme(scheme).open(server));
  // Another request may have been quicker.
  if (!servers.has(root)) servers.set(root, opened);
  return servers.get(root) ?? opened;
}

export async function writableAt(path: Path): Promise<WritableFileSystem> {
  const fileSystem = capabilitiesAt(path).writable && (await fileSystemAt(path));
  if (fileSystem && isWritable(fileSystem)) return fileSystem;
  throw readOnly();
}

export async function configuredServers(): Promise<{ name: string; path: Path }[]> {
  return (
    await Promise.all(Array.from(schemes.values(), (scheme) => scheme.configured?.() ?? []))
  ).flat();
}

export function disconnectAll(onlyIfSilent = false): void {
  for (const server of servers.values()) server.disconnect?.(onlyIfSilent);
}

/** Fails with EPASSWORD until the archive's password is known, if it has one. */
export async function checkPassword(file: Path): Promise<void> {
  await (await archives()).checkPassword(await fileSystemAt(file), file);
}

/** A typed path, with each file on its way taken for an archive. `enters` does that for its last step too. */
export async function throughArchives(path: Path, enters = false): Promise<Path> {
  const steps = path.split('/').filter(Boolean);
  let reached = rootPath;
  for (const [index, step] of steps.entries()) {
    reached = childPath(reached, step);
    if (isVirtual(step) || (index === steps.length - 1 && !enters)) continue;
    const fileSystem = await fileSystemAt(reached);
    const item = await fileSystem.stat(reached, true);
    if (item?.kind === 'file' && (await (await archives()).formatAt(fileSystem, item)))
      reached = archiveRoot(reached);
  }
  return reached;
}
