import type { FormRow } from '../../app/state/form.ts';
import { remark } from '../../app/state/form-rows.ts';
import { formatDate, formatSize, formatSizeAs } from '../../base/format.ts';
import { formatCount, message, phrase, plural } from '../../base/messages.ts';
import { widestOf } from '../../base/text-width.ts';
import type { FileInfo } from '../../file-systems/local/file-info.ts';
import { isNative } from '../../file-systems/registry.ts';
import type { Count } from '../../search/usage/operations.ts';
import type { Settings } from '../../settings/schema.ts';
import { fact, textRow } from './rows.ts';
import { type InfoState, infoMode, parseOctal } from './state.ts';

const classes = [
  { label: phrase('Owner'), shift: 6, special: 0o4000, word: phrase('setuid') },
  { label: phrase('Group'), shift: 3, special: 0o2000, word: phrase('setgid') },
  { label: phrase('Others'), shift: 0, special: 0o1000, word: phrase('sticky') },
];

export const bitPrefix = 'bit ';

export function describeContents({ files, folders, unreadable }: Count): string {
  return [
    plural(files, 'one file', '{count} files'),
    plural(folders, 'one folder', '{count} folders'),
    ...(unreadable > 0 ? [message('{count} unreadable', { count: formatCount(unreadable) })] : []),
  ].join(', ');
}

export function describeSize(
  size: number,
  disk: number | undefined,
  format: Settings['size_format'],
): string {
  const isRounded = format === 'auto' ? size >= 1000 : format !== 'bytes';
  const exact = isRounded ? ` (${formatCount(size)})` : '';
  const own = formatSizeAs(size, format) + exact;
  return disk === undefined
    ? own
    : message('{size}, {disk} on disk', { size: own, disk: formatSizeAs(disk, format) });
}

function sizeRows(
  { count, counting, fileInfos, paths }: InfoState,
  { size_format }: Settings,
): FormRow[] {
  const [{ size, disk, names }] = fileInfos;
  const taken = (bytes: number): number | undefined => (!isNative(paths[0]) ? undefined : bytes);
  if (!count) {
    return [
      ...fact(message('Size'), counting ? '…' : describeSize(size, taken(disk), size_format)),
      ...fact(message('Names'), !counting && names > 1 && plural(names, '', '{count} hard links')),
    ];
  }
  const stage =
    counting && { running: message('counting…'), stopped: message('stopped') }[counting];
  const inside = { ...count, folders: Math.max(0, count.folders - Number(paths.length === 1)) };
  return [
    ...fact(message('Size'), describeSize(count.size, taken(count.disk), size_format)),
    ...fact(message('Holds'), [describeContents(inside), stage].filter(Boolean).join('; ')),
  ];
}

function volumeRows({ volume }: FileInfo, { size_format }: Settings): FormRow[] {
  if (!volume) return [];
  const { type, source, used, free, total } = volume;
  const size = (bytes: number): string =>
    total > 1e12 ? formatSize(bytes) : formatSizeAs(bytes, size_format);
  const fraction = used / (used + free) || 0;
  const values = { percent: Math.ceil(100 * fraction), free: size(free), total: size(total) };
  return [
    ...fact(message('Volume'), message('{type} on {source}', { type, source })),
    {
      kind: 'fact',
      name: 'fact',
      label: message('In use'),
      fraction,
      value: message('{percent}%, {free} of {total} free', values),
    },
  ];
}

function entryRows(info: InfoState, settings: Settings): FormRow[] {
  const { fileInfos, shape } = info;
  const [first] = fileInfos;
  const { modified, accessed, created, link, may, volume } = first;
  const help = message('Another name renames it, and its icon');
  return [
    textRow(info, 'name', message('Name'), { disabled: !may.rename, help }),
    ...fact(message('Type'), info.type),
    ...fact(message('Leads to'), link),
    ...fact(message('Picture'), shape && `${shape.width}×${shape.height}`),
    ...volumeRows(first, settings),
    ...(volume && !info.count && !info.counting ? [] : sizeRows(info, settings)),
    ...fact(message('Modified'), formatDate(modified)),
    ...fact(message('Accessed'), accessed !== undefined && formatDate(accessed)),
    ...fact(message('Created'), created !== undefined && formatDate(created)),
  ];
}

function gridRows(info: InfoState, disabled: boolean): FormRow[] {
  const { all, some } = infoMode(info);
  const onlyFolders = info.fileInfos.every(({ kind }) => kind === 'folder');
  const help = message('Space switches it; a ~ stays as each entry has it');
  // A box, with a space on either side of its label.
  const spanOf = (labels: readonly string[]): number => widestOf(labels) + 6;
  const box = (bit: number, label: string, span = spanOf([label])): FormRow => ({
    kind: 'switch',
    name: bitPrefix + bit,
    on: (all & bit) !== 0,
    mixed: (some & bit) !== 0,
    help: some ? help : message('Space switches it; Enter saves'),
    label,
    span,
    disabled,
  });
  return classes.flatMap(({ label, shift, special, word }): FormRow[] => [
    { kind: 'fact', name: 'fact', label: message(label), value: '', span: 1, leads: true },
    box(4 << shift, message('read')),
    box(2 << shift, message('write')),
    box(1 << shift, onlyFolders ? message('enter') : message('run')),
    box(special, message(word), spanOf(classes.map((own) => message(own.word)))),
  ]);
}

export function octalFault(text: string | boolean | undefined): string | undefined {
  return String(text ?? '').trim() === '' || parseOctal(text) !== undefined
    ? undefined
    : message('A mode is three or four digits from 0 to 7');
}

function accessRows(info: InfoState): FormRow[] {
  const { fileInfos, values } = info;
  const denies = (what: keyof FileInfo['may']): boolean => !fileInfos.some(({ may }) => may[what]);
  const mode = (name: string, label: string, help: string, placeholder: string): FormRow =>
    textRow(info, name, label, {
      help,
      placeholder,
      half: name !== 'octal',
      disabled: denies('mode'),
      fault: octalFault(values[name]),
    });
  const party = (name: 'owner' | 'group', label: string): FormRow =>
    textRow(info, name, label, {
      half: true,
      leads: name === 'owner',
      disabled: denies(name),
      placeholder: fileInfos.length > 1 ? message('various') : '',
      help: message('A name or a number'),
    });
  const unchanged = message('unchanged');
  const inside: FormRow[] = [
    {
      kind: 'switch',
      name: 'inside',
      label: message('Also change all that is inside'),
      on: values.inside === true,
      disabled: denies('mode'),
      help: message('Owner and group as above; folders and files each get a mode of their own'),
    },
    ...(values.inside
      ? [
          mode('folders', message('Folders'), message('The mode of each folder inside'), unchanged),
          mode('files', message('Files'), message('The mode of each file inside'), unchanged),
        ]
      : []),
  ];
  return [
    ...gridRows(info, denies('mode')),
    mode(
      'octal',
      message('Octal'),
      message('The same permissions, as chmod takes them'),
      message('various'),
    ),
    party('owner', message('User')),
    party('group', message('Group')),
    ...(fileInfos.some(({ kind }) => kind === 'folder') ? inside : []),
  ];
}

function commentRows(info: InfoState): FormRow[] {
  const [{ comment, may }] = info.fileInfos;
  if (info.paths.length > 1 || comment === undefined || !(comment || may.comment)) return [];
  const help = message('Kept with the file, where desktops look for it too');
  return [textRow(info, 'comment', message('Comment'), { disabled: !may.comment, help })];
}

export function generalRows(info: InfoState, settings: Settings): FormRow[] {
  const about =
    info.paths.length === 1
      ? entryRows(info, settings)
      : [...fact(message('Marked'), info.type), ...sizeRows(info, settings)];
  const rows = [...about, remark(''), ...accessRows(info), ...commentRows(info)];
  // The boxes of the grid start where the values of the other rows do.
  const labels = rows.flatMap((row) =>
    row.kind === 'fact' || row.kind === 'text' ? row.label : [],
  );
  const span = widestOf(labels) + 2;
  return rows.map((row) => (row.kind === 'fact' && row.span ? { ...row, span } : row));
}
