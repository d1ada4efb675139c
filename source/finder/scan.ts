// Scanning folders into a catalog.
import { closeSync, constants, openSync, realpathSync, statSync } from 'node:fs';
import { decodeBytes } from '../base/bytes.ts';
import { attempt, errorCode, failureAt, isMissing, Refusal } from '../base/errors.ts';
import { formatSize } from '../base/format.ts';
import { formatCount, message, plural } from '../base/messages.ts';
import { abbreviateHome, baseName, childPath, native, type Path, rootPath } from '../base/path.ts';
import { system } from '../places/local/system.ts';
import { namesOf, walk } from '../places/local/walk.ts';
import { currentMounts, mountsToPass } from '../places/mounts.ts';
import { kindCode } from './catalog/block.ts';
import { isVolumeName, readCatalog, type StoredVolume, type VolumeFacts } from './catalog/file.ts';
import { changeCatalog, type IfExists, volumeExists, withVolume } from './catalog/store.ts';
import { labelOf, locateOn, type Sample, traitsOf } from './catalog/traits.ts';
import { VolumeWriter } from './catalog/volume-writer.ts';
import { isAmigaIcon } from './contents.ts';
import type { Measures } from './criteria.ts';
import { measure } from './direct.ts';

export interface ScanRequest {
  /** A volume's name is by default its disk's label, or else its folder's name. */
  readonly folders: readonly { readonly folder: Path; readonly name?: string | undefined }[];
  readonly catalog: Path;
  readonly append: boolean;
  readonly ifExists?: IfExists | undefined;
  readonly withoutIcons?: boolean | undefined;
  readonly oneFileSystem?: boolean | undefined;
  /** Pass over a medium that the catalog has, under whatever name. */
  readonly onlyNew?: boolean | undefined;
}

export interface ScanListener {
  /** Called often, with the entries so far. The scan waits for it, and ends if it throws. */
  breathe(entries: number): unknown;
  onUnreadable(path: Path, error: unknown): void;
}

export type ScanResult = { readonly stored: VolumeFacts } | { readonly skipped: string };

const mostSamples = 32;

/** Asking by the open folder spares the kernel the path, and Node an object with four dates. */
function withMeasurer<Result>(
  folder: Path,
  use: (measureChild: (name: string) => Measures | undefined) => Result,
): Result {
  const calls = system();
  const open =
    calls && attempt(() => openSync(native(folder), constants.O_RDONLY | constants.O_DIRECTORY));
  try {
    return use(
      (name) =>
        (open === undefined ? undefined : calls?.measureIn(open, name)) ??
        measure(childPath(folder, name)),
    );
  } finally {
    if (open !== undefined) closeSync(open);
  }
}

/** Keeps every so-manieth file, and every second of those whenever they become too many. */
class Sampler {
  samples: Sample[] = [];
  private seen = 0;
  private stride = 1;

  wantsNext(): boolean {
    return this.seen++ % this.stride === 0;
  }

  add(sample: Sample): void {
    if (this.samples.push(sample) < mostSamples) return;
    this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}

async function scanVolume(
  root: Path,
  name: string,
  request: ScanRequest,
  listener: ScanListener,
): Promise<StoredVolume> {
  const [writer, sampler, traits] = [new VolumeWriter(), new Sampler(), traitsOf(root)];
  const counts = { files: 0, folders: 0, bytes: 0, unreadable: 0 };
  const passed = mountsToPass(request.oneFileSystem ?? false);
  const before = statSync(native(root));
  const onUnreadable = (path: Path, error: unknown): void => {
    if (path === root) throw error;
    if (isMissing(error)) return;
    counts.unreadable++;
    listener.onUnreadable(path, error);
  };
  for (const { path, parent, children } of walk(root, namesOf, {
    enters: (own) => !passed.has(own),
    onUnreadable,
  })) {
    writer.beginFolder(path === root ? '' : baseName(path), parent);
    withMeasurer(path, (measureChild) => {
      for (const { name: own, kind } of children) {
        const isFile = kind === 'file';
        const isIcon = isFile && /\.info$/i.test(own) && isAmigaIcon(childPath(path, own));
        if (isIcon && request.withoutIcons) continue;
        const { size = 0, modified = 0 } = measureChild(own) ?? {};
        const seconds = Math.floor(modified / 1000);
        writer.add(own, kindCode(kind, isIcon), size, seconds, isFile ? size : 0);
        counts[kind === 'folder' ? 'folders' : 'files']++;
        if (isFile) counts.bytes += size;
        if (isFile && sampler.wantsNext())
          sampler.add([childPath(path, own).slice(childPath(root, '').length), size, seconds]);
      }
    });
    const rest = listener.breathe(counts.files + counts.folders);
    if (rest) await rest;
  }
  const after = attempt(() => statSync(native(root)));
  if (after?.dev !== before.dev || after.ino !== before.ino)
    throw new Refusal(message('It was removed during the scan'));
  return {
    facts: { name, scanned: Date.now(), ...counts, ...traits, samples: sampler.samples },
    body: await writer.finish(),
  };
}

export function usualVolumeName(root: Path): string {
  const mount = currentMounts().find(({ path }) => path === root);
  return (mount && labelOf(mount)) ?? (root === rootPath ? 'root' : baseName(root));
}

function sourceOf({ folder, name }: ScanRequest['folders'][number]): { root: Path; name: string } {
  try {
    const root = decodeBytes(realpathSync.native(native(folder), 'buffer')) as Path;
    if (!statSync(native(root)).isDirectory()) throw new Refusal(message('Not a folder'));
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
  const results: ScanResult[] = [];
  const wanted = request.folders.map(sourceOf).filter(({ root, name }) => {
    const mount = request.onlyNew ? currentMounts().find(({ path }) => path === root) : undefined;
    const known = mount && former.find(({ facts }) => locateOn(mount, facts, true) === root);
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
  return results;
}

export function describeScan(result: ScanResult): string {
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
