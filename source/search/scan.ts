// Scanning folders into a catalog.

import { readFileSync, statSync } from 'node:fs';
import { writeAtomically } from '../base/atomic-write.ts';
import { errorCode, failureAt, Refusal } from '../base/errors.ts';
import { formatSize } from '../base/format.ts';
import { realPath } from '../base/fs.ts';
import { formatCount, message, plural } from '../base/messages.ts';
import { currentMounts } from '../base/mounts.ts';
import { abbreviateHome, baseName, native, type Path, rootPath } from '../base/path.ts';
import { asServerPath } from '../base/virtual-path.ts';
import { isNative } from '../file-systems/registry.ts';
import { isVolumeName, readCatalog, type StoredVolume, type VolumeFacts } from './catalog/file.ts';
import { changeCatalog, type IfExists, volumeExists, withVolume } from './catalog/store.ts';
import { labelOf, locateOn } from './catalog/traits.ts';
import { type ScanListener, type ScanOptions, scanVolume } from './recording.ts';

export interface ScanRequest extends ScanOptions {
  /** A volume's name is by default its disk's label, or else its folder's name. */
  readonly folders: readonly { readonly folder: Path; readonly name?: string | undefined }[];
  readonly catalog: Path;
  readonly append: boolean;
  readonly ifExists?: IfExists | undefined;
  /** Pass over a medium that the catalog has, under whatever name. */
  readonly onlyNew?: boolean | undefined;
}

export type ScanResult =
  | { readonly stored: VolumeFacts }
  | { readonly skipped: string }
  | { readonly dropped: readonly string[]; readonly copy: Path };

export function usualVolumeName(root: Path): string {
  const { server, inner } = asServerPath(root) ?? {};
  if (server && (inner === '/~' || inner === '/')) return server;
  const mount = currentMounts().find(({ path }) => path === root);
  return (mount && labelOf(mount)) ?? (root === rootPath ? 'root' : baseName(root));
}

function realFolder(folder: Path): Path {
  const real = realPath(folder);
  if (statSync(native(real)).isDirectory()) return real;
  throw new Refusal(message('Not a folder'));
}

function sourceOf({ folder, name }: ScanRequest['folders'][number]): { root: Path; name: string } {
  try {
    const root = isNative(folder) ? realFolder(folder) : folder;
    if (name !== undefined && !isVolumeName(name))
      throw new Refusal(message('"{name}" cannot name a volume', { name }));
    return { root, name: name ?? usualVolumeName(root) };
  } catch (error) {
    throw failureAt(abbreviateHome(folder), error);
  }
}

const stampOf = ({ facts }: StoredVolume): string => `${facts.name}/${facts.scanned}`;

/** What can be refused is refused before the scan, and the file changes only once all is scanned. */
export async function scan(request: ScanRequest, listener: ScanListener): Promise<ScanResult[]> {
  const { catalog, append, ifExists } = request;
  const former = readCatalog(catalog, true).map((volume) => ({
    facts: volume.facts,
    stamp: stampOf(volume),
  }));
  const taken = append ? former.map(({ facts }) => facts.name) : [];
  const named: string[] = [];
  const results: ScanResult[] = [];
  const wanted = request.folders.map(sourceOf).filter(({ root, name }) => {
    const mount = request.onlyNew ? currentMounts().find(({ path }) => path === root) : undefined;
    const known = mount && former.find(({ facts }) => locateOn(mount, facts, true) === root);
    if (named.includes(name) && ifExists !== 'rename' && ifExists !== 'skip')
      throw new Refusal(message('Two of the folders would both be the volume "{name}"', { name }));
    named.push(name);
    const exists = taken.includes(name);
    if (!known && exists && !ifExists) throw volumeExists(name);
    taken.push(name);
    return (
      !(known || (exists && ifExists === 'skip')) ||
      !results.push({ skipped: known?.facts.name ?? name })
    );
  });

  const scanned: StoredVolume[] = [];
  for (const { root, name } of wanted) {
    scanned.push(
      await scanVolume(root, name, request, listener).catch((error: unknown) =>
        Promise.reject(
          error instanceof Refusal || errorCode(error)
            ? failureAt(abbreviateHome(root), error)
            : error,
        ),
      ),
    );
  }
  if (scanned.length === 0) return results;
  const dropped = append
    ? []
    : former.map(({ facts }) => facts.name).filter((name) => !named.includes(name));
  // The disks that are dropped may be hard to come by again.
  const copy = `${catalog}.old` as Path;
  if (dropped.length > 0) await writeAtomically(copy, readFileSync(native(catalog)), 0o666);
  await changeCatalog(catalog, (present) => {
    // Rewriting drops only what was there at the start; what another scan has added since stays.
    const known = new Set(former.map(({ stamp }) => stamp));
    let volumes = append ? present : present.filter((volume) => !known.has(stampOf(volume)));
    for (const volume of scanned) {
      volumes = withVolume(volumes, volume, ifExists === 'replace');
      results.push({
        stored: volumes.find(({ body }) => body === volume.body)?.facts ?? volume.facts,
      });
    }
    return volumes;
  });
  return dropped.length > 0 ? [...results, { dropped, copy }] : results;
}

export function describeScan(result: ScanResult): string {
  if ('dropped' in result)
    return message('Dropped {names}; the catalog as it was is {file}', {
      names: result.dropped.join(', '),
      file: abbreviateHome(result.copy),
    });
  if ('skipped' in result)
    return message('{name} is in the catalog already', { name: result.skipped });
  const { name, files, folders, bytes, unreadable } = result.stored;
  const counts = [
    plural(files, 'one file', '{count} files'),
    plural(folders, 'one folder', '{count} folders'),
    formatSize(bytes),
    ...(unreadable > 0 ? [message('{count} unreadable', { count: formatCount(unreadable) })] : []),
  ];
  return message('{subject}: {cause}', { subject: name, cause: counts.join(', ') });
}
