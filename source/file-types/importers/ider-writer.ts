import { message } from '../../base/messages.ts';
import { parseMask, splitBytesTest } from '../byte-tests.ts';
import { defaultTypeId } from '../entry.ts';
import type { Action, FileType } from '../file-type.ts';
import type { TypeList } from '../type-list.ts';
import { translateCommand } from './amiga-command.ts';
import { iderCommand } from './ider-command.ts';
import { hexMask } from './masks.ts';

export interface Exportable {
  readonly type: FileType;
  /** With those it inherits. */
  readonly actions: readonly Action[];
}

export interface Written {
  readonly text: string;
  /** What IDer cannot express, a line each. */
  readonly losses: readonly string[];
}

type Lose = (what: string) => void;

const foreignTests = ['search', 'content', 'mime', 'interpreter', 'is'] as const;
const foreignOptions = [
  'pause',
  'folder',
  'on',
  'pattern',
  'executable',
  'packed',
  'must_exist',
  'dismissed',
] as const;

const fitsLine = (text: string): boolean => !/[^\t -\xff]/.test(text);
const quoted = (text: string): string => (/^[^\s=;]+$/.test(text) ? text : `"${text}"`);

function offsetOf(written: string): string {
  const { digits, value } = splitBytesTest(written);
  const asText = /^"[^"]+"$/.test(value) && fitsLine(value);
  return `OFFSET=${digits},${asText ? value : hexMask(parseMask(value))}`;
}

/** Several tests that must all hold, as one mask with wildcards between them, unless they disagree. */
function joinedBytes(tests: readonly string[]): string[] | undefined {
  if (tests.length < 2) return undefined;
  const joined: number[] = [];
  for (const written of tests) {
    const { digits, value } = splitBytesTest(written);
    for (const [index, byte] of parseMask(value).entries()) {
      const at = Number(digits) + index;
      const known = joined[at] ?? -1;
      if (byte >= 0 && known >= 0 && byte !== known) return undefined;
      joined[at] = Math.max(byte, known);
    }
  }
  return [`0,${hexMask(Array.from(joined, (byte) => byte ?? -1))}`];
}

/** The tests of each line. A class has one of each kind, so alternatives take a line each. */
function testsOf(type: FileType, lose: Lose): string[][] {
  if (type.id === defaultTypeId) return [[]];
  const { suffix = [], pattern, needs = 'any' } = type;
  const bytes =
    (needs === 'all' && !type.ignore_case && joinedBytes(type.bytes ?? [])) || (type.bytes ?? []);
  const strict = needs !== 'any';
  const foreign = [
    ...foreignTests.filter((field) => type[field]?.length),
    ...(type.subtype ? ['subtype'] : []),
    ...(strict && bytes.length > 1 ? ['bytes'] : []),
  ];
  for (const field of foreign) lose(message('the test "{field}"', { field }));
  // Without a test that must hold, the class would take files that are not its own.
  if (type.subtype || (strict && foreign.length > 0)) return [];
  if ([...suffix, pattern ?? ''].some((text) => text.includes('"'))) return [];
  if (type.hint) lose(message('a name that is only a hint'));
  const count = Math.max(suffix.length, bytes.length, pattern ? 1 : 0);
  return Array.from({ length: count }, (_, index) => {
    const [end, mask] = [suffix[index], bytes[strict ? 0 : index]];
    return [
      ...(end ? [`SUFFIX=${quoted(end)}`] : []),
      ...(pattern && (strict || index === 0) ? [`NAME=${quoted(pattern)}`] : []),
      ...(mask ? [offsetOf(mask)] : []),
    ];
  });
}

function lostOptions(action: Action, command: string): string[] {
  return [
    ...foreignOptions.filter((field) => action[field] !== undefined),
    ...(action.output && action.output !== 'discard' ? ['output'] : []),
    ...(action.ask && action.run ? ['run'] : []),
    // Importing sets it again for a command that runs the file.
    ...(action.confirm && !translateCommand(command.replace(/^(run .*?)?%s/, 'rx')).action.confirm
      ? ['confirm']
      : []),
  ];
}

function settingsOf({ type, actions }: Exportable, lose: Lose): string[] {
  const action = actions.find((one) => fitsLine(iderCommand(one) ?? '\n'));
  const command = action && iderCommand(action);
  for (const { label } of actions.filter((other) => other !== action))
    lose(message('the action "{label}"', { label }));
  for (const field of action && command ? lostOptions(action, command) : [])
    lose(message('the option "{field}"', { field }));
  const priority = action?.priority ?? (action?.nice ? -action.nice : undefined);
  const flags = [
    { any: '', two: 'T', all: 'A' }[type.needs ?? 'any'],
    type.ignore_case ? 'I' : '',
    action?.unquoted ? 'Q' : '',
  ].join('');
  return [
    ...(action?.stack === undefined ? [] : [`STACK=${action.stack}`]),
    ...(priority === undefined ? [] : [`PRI=${priority}`]),
    ...(flags ? [`FLAGS=${flags}`] : []),
    ...(command ? [`ACTION=${command}`] : []),
  ];
}

function linesOf(entry: Exportable, lose: Lose): string[] {
  const { id, name, aliases } = entry.type;
  const title = (id === defaultTypeId ? (aliases?.[0] ?? name) : name).replaceAll('"', "'");
  const tests = testsOf(entry.type, lose);
  if (tests.length === 0) return [];
  const settings = settingsOf(entry, lose);
  if (id === defaultTypeId && !settings.at(-1)?.startsWith('ACTION=')) return [];
  const lines = tests.map((own) => [`CLASS=${quoted(title)}`, ...own, ...settings].join(' '));
  if (!lines.every(fitsLine)) lose(message('text outside Latin-1'));
  return lines.filter(fitsLine);
}

/** The user's own types, and the shipped ones that the user has changed. */
export function exportable(list: TypeList, isChanged: (id: string) => boolean): Exportable[] {
  return [...list.types, list.fallback]
    .filter(({ id, shipped }) => !shipped || isChanged(id))
    .map((type) => ({
      type,
      actions:
        type === list.fallback
          ? type.actions.filter(({ remove }) => !remove)
          : list.actionsOf(type),
    }));
}

export function writeIder(entries: readonly Exportable[]): Written {
  const losses: string[] = [];
  const lines = entries.flatMap((entry) => {
    const lost: string[] = [];
    const own = linesOf(entry, (what) => lost.push(what));
    const values = { name: entry.type.name, lost: lost.join(', ') || message('its tests') };
    if (own.length === 0)
      losses.push(message('{name} is left out: IDer cannot express {lost}', values));
    else if (lost.length > 0) losses.push(message('{name}: IDer cannot express {lost}', values));
    return own;
  });
  return { text: ['# IDer.prefs', ...lines].map((line) => `${line}\n`).join(''), losses };
}
