// The catalogs that a worker keeps open, and finding entries in them by their paths.
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { stampOf } from '../../file-systems/local/describe.ts';
import { catalogName } from '../../places/catalog-files.ts';
import { readCatalog, readEach } from './file.ts';
import { freeVolumeName } from './store.ts';
import { Volume } from './volume.ts';

const open = new Map<Path, { stamp: string; volumes: Volume[] }>();
const mostFolders = 64;

function volumesOf(file: Path): Volume[] {
  const stamp = attempt(() => stampOf(file)) ?? '';
  if (open.get(file)?.stamp !== stamp) {
    open.delete(file);
    open.set(file, { stamp, volumes: readCatalog(file).map((stored) => new Volume(stored, true)) });
  }
  return open.get(file)?.volumes ?? [];
}

export interface Labelled {
  readonly file: Path;
  readonly volume: Volume;
}

/** By name, to which that of the catalog is added where two have the same. */
export function labelledVolumes(
  files: readonly Path[],
  onFault: (cause: string) => void = () => {},
): Map<string, Labelled> {
  const labelled = new Map<string, Labelled>();
  for (const [file, volumes] of readEach(files, volumesOf, onFault)) {
    for (const volume of volumes) {
      const { name } = volume.facts;
      const label = labelled.has(name)
        ? freeVolumeName(`${name} (${catalogName(file)})`, [...labelled.keys()])
        : name;
      labelled.set(label, { file, volume });
    }
  }
  return labelled;
}

interface OpenFolder {
  readonly number: number;
  readonly folders: ReadonlyMap<string, number>;
  entries?: Map<string, number>;
}

const folderCaches = new WeakMap<Volume, Map<string, OpenFolder>>();

export function folderAt(volume: Volume, steps: readonly string[]): OpenFolder {
  const cache = folderCaches.get(volume) ?? new Map<string, OpenFolder>();
  folderCaches.set(volume, cache);
  const known = cache.get(steps.join('/'));
  if (known) return known;
  const number =
    steps.length === 0 ? 0 : folderAt(volume, steps.slice(0, -1)).folders.get(steps.at(-1) ?? '');
  if (number === undefined) throw new Refusal(message('The catalog does not have what is in it'));
  if (cache.size > mostFolders) cache.clear();
  const folder = { number, folders: volume.foldersIn(number) };
  cache.set(steps.join('/'), folder);
  return folder;
}

export function entryNamed(volume: Volume, folder: OpenFolder, name: string): number | undefined {
  if (!folder.entries) {
    folder.entries = new Map();
    for (let [entry, end] = volume.entriesOf(folder.number); entry < end; entry++) {
      folder.entries.set(volume.nameAt(entry), entry);
    }
  }
  return folder.entries.get(name);
}
