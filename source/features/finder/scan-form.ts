// The scan window, and what its fields stand for.

import type { FormRow, FormValues } from '../../app/state/form.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, homePath, type Path, typedPath } from '../../base/path.ts';
import { truncateStart } from '../../base/text-width.ts';
import { type Drive, describeDrive } from '../../search/multiscan.ts';
import type { Settings } from '../../settings/schema.ts';
import { switchRow, textRow } from './find-form.ts';

const drivePrefix = 'drive ';
const mostQuickButtons = 12;

function quickButton(folder: Path): FormRow {
  const help = message('Scan {folder} now, under its own name', { folder });
  return {
    kind: 'button',
    name: `scan ${folder}`,
    label: truncateStart(abbreviateHome(folder), 24),
    help,
    run: ['scan-now', folder],
  };
}

function driveRow(path: Path, label = abbreviateHome(path)): FormRow {
  const help = message('Multiscan watches the chosen ones. The setting scan_drives lists them');
  return {
    ...switchRow(drivePrefix + path, label, help),
    half: false,
    note: describeDrive({ stage: 'inactive' }),
  };
}

export function scanRows(
  { scan_folders, scan_drives }: Settings,
  volumes: readonly Path[],
): FormRow[] {
  const configured = (words: readonly string[]): Path[] =>
    words.map((word) => typedPath(homePath(), word));
  const quick = [...new Set([...configured(scan_folders), ...volumes])].slice(
    0,
    scan_folders.length + mostQuickButtons,
  );
  return [
    textRow(
      'catalog',
      message('Catalog'),
      message('A name, or the path of a file. Enter scans the folder'),
    ),
    textRow('folder', message('Folder'), message('Tab completes'), { completes: 'path' }),
    textRow(
      'volume',
      message('Volume'),
      message("Its name in the catalog; empty for the disk's label or the folder's name"),
    ),
    switchRow(
      'append',
      message('Append'),
      message("Keep the catalog's other volumes; else it is written anew"),
    ),
    switchRow(
      'withoutIcons',
      message('Leave out Amiga icons'),
      message('Files ending in .info that are icons'),
    ),
    switchRow('archives', message('Look into archives'), message('Their members are recorded too')),
    { kind: 'heading', name: 'quick', label: message('Or scan at once') },
    ...quick.map(quickButton),
    { kind: 'heading', name: 'drives', label: message('Or scan each disk that appears in') },
    ...configured(scan_drives).map((path) => driveRow(path)),
    {
      ...switchRow(
        'watchFolder',
        message('What the Folder field names'),
        message('Multiscan watches it for disks that are mounted on it or below'),
      ),
      half: false,
      note: describeDrive({ stage: 'inactive' }),
    },
    {
      kind: 'button',
      name: 'multiscan',
      label: message('Multiscan'),
      help: message('Scan each disk that appears in the chosen drives, until this window closes'),
      run: ['multiscan'],
    },
  ];
}

export function chosenDrives(values: FormValues, folder: Path): Map<string, Path> {
  const drives = Object.keys(values)
    .filter((name) => name.startsWith(drivePrefix) && values[name])
    .map((name) => [name, name.slice(drivePrefix.length) as Path] as const);
  return new Map([...drives, ...(values.watchFolder ? [['watchFolder', folder] as const] : [])]);
}

export function withDrives(
  rows: readonly FormRow[],
  chosen: ReadonlyMap<string, Path>,
  drives: readonly Drive[],
): FormRow[] {
  return rows.map((row) => {
    if (row.name === 'multiscan')
      return { ...row, label: drives.length > 0 ? message('Stop') : message('Multiscan') };
    const stage = drives.find(({ path }) => path === chosen.get(row.name))?.stage ?? 'inactive';
    return row.note === undefined ? row : { ...row, note: describeDrive({ stage }) };
  });
}
