import { unlinkSync } from 'node:fs';
import { causeOf, Refusal } from '../base/errors.ts';
import { formatDate } from '../base/format.ts';
import { sanitize } from '../base/glyphs.ts';
import { withLock } from '../base/lock.ts';
import { message } from '../base/messages.ts';
import { native, type Path } from '../base/path.ts';
import { withSuggestion } from '../base/suggest.ts';
import { plainPath } from '../base/virtual-path.ts';
import { catalogArgument, catalogName, storedCatalogs } from '../places/catalog-files.ts';
import { exportCatalog, exportFormats, isoDate } from '../search/catalog/export.ts';
import { readCatalog, type StoredVolume } from '../search/catalog/file.ts';
import { changeCatalog } from '../search/catalog/store.ts';
import { Volume } from '../search/catalog/volume.ts';
import { describeScan } from '../search/scan.ts';
import { parseOptions } from './arguments.ts';
import { complain, print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  format: { type: 'string' },
  volume: { type: 'string' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

function linesFor(file: Path, json: boolean): string[] {
  const [catalog, volumes] = [catalogName(file), readCatalog(file).map(({ facts }) => facts)];
  if (!json) {
    const lines = volumes.map(
      (stored) =>
        `  ${describeScan({ stored })}; ${formatDate(stored.scanned)}, ${plainPath(stored.root)}`,
    );
    return [catalog, ...lines].map(sanitize);
  }
  return volumes.map(({ name, root, files, folders, bytes, scanned }) =>
    JSON.stringify({
      catalog,
      volume: name,
      path: plainPath(root),
      files,
      folders,
      size: bytes,
      scanned: isoDate(scanned),
    }),
  );
}

function list(files: readonly Path[], json: boolean): void {
  for (const file of files) {
    try {
      print(
        linesFor(file, json)
          .map((line) => `${line}\n`)
          .join(''),
      );
    } catch (error) {
      complain(causeOf(error));
      process.exitCode = files.length > 1 ? 1 : 2;
    }
  }
}

function volumeNamed(volumes: readonly StoredVolume[], name: string): StoredVolume {
  const found = volumes.find(({ facts }) => facts.name === name);
  if (found) return found;
  const complaint = message('The catalog has no volume "{name}"', { name });
  throw new Refusal(
    withSuggestion(
      complaint,
      name,
      volumes.map(({ facts }) => facts.name),
    ),
  );
}

function exportTo(file: Path, wanted: string, name: string | undefined): void {
  const format = exportFormats.find((known) => known === wanted);
  if (!format)
    throw new Refusal(
      message('--format must be one of {choices}', { choices: exportFormats.join(', ') }),
    );
  const stored = readCatalog(file);
  const volumes = (name === undefined ? stored : [volumeNamed(stored, name)]).map(
    (own) => new Volume(own),
  );
  for (const chunk of exportCatalog(catalogName(file), volumes, format)) if (!print(chunk)) return;
}

/** Reading it first makes sure that only a catalog is ever removed. */
async function remove(file: Path, name: string | undefined): Promise<void> {
  readCatalog(file);
  if (name === undefined) return withLock(file, async () => unlinkSync(native(file)));
  await changeCatalog(file, (volumes) =>
    volumes.toSpliced(volumes.indexOf(volumeNamed(volumes, name)), 1),
  );
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('catalog'));
  const [verb, ...names] = positionals;
  const files = names.map((name) => catalogArgument(workingFolder(), name));
  const only = files.length === 1 ? files[0] : undefined;
  if (verb === 'list')
    return list(files.length > 0 ? files : storedCatalogs(), values.json ?? false);
  if (verb === 'export' && only) return exportTo(only, values.format ?? 'text', values.volume);
  if (verb === 'remove' && only) return remove(only, values.volume);
  const forms =
    'topaz catalog list | export NAME|FILE [--format FORMAT] | remove NAME [--volume NAME]';
  throw new Refusal(message('Usage: {usage}', { usage: forms }));
}
