// The finder's window, and what its fields stand for.

import { fieldOf } from '../../app/state/field.ts';
import type { FormRow, FormValues } from '../../app/state/form.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { parseQuery } from '../../base/patterns/query.ts';
import { resolveCatalog } from '../../file-systems/local/resolve.ts';
import { storedCatalogs } from '../../places/catalog-files.ts';
import { type Criteria, hasBounds, parseDate, parseSize } from '../../search/criteria.ts';
import type { Work } from '../../workers/protocol.ts';

export const queryNames = ['query1', 'query2', 'query3'] as const;

export function textRow(
  name: string,
  label: string,
  help: string,
  more: { half?: boolean; completes?: 'path' } = {},
): FormRow {
  return { kind: 'text', name, label, help, field: fieldOf(), ...more };
}

export function switchRow(name: string, label: string, help: string): FormRow {
  return { kind: 'switch', name, label, help, half: true, on: false };
}

export function finderRows(): FormRow[] {
  const half = { half: true };
  const another = message('Another query, with a list of its own, in the same pass');
  const [size, date] = [
    message('Such as 500, 20k or 1.5GB'),
    message('Such as 2026-05-02, or an age: 12h, 3d, 2w, 6mo, 1y'),
  ];
  return [
    textRow(
      'query1',
      message('Name'),
      message('Part of a name, *.{jpg,png} or #?.(c|h). Enter searches'),
    ),
    textRow('query2', message('Name 2'), another),
    textRow('query3', message('Name 3'), another),
    {
      kind: 'choice',
      name: 'source',
      label: message('Search'),
      help: message('Folders as they are now, or catalogs of disks. Ctrl-O switches too'),
      labels: { folders: message('folders'), catalogs: message('catalogs') },
      chosen: 'folders',
      ...half,
    },
    {
      kind: 'choice',
      name: 'only',
      label: message('For'),
      help: message('Space changes it'),
      labels: {
        both: message('files and folders'),
        files: message('files'),
        folders: message('folders'),
      },
      chosen: 'both',
      ...half,
    },
    textRow('folders', message('Folders'), message('Tab completes. Several: ~/a | ~/b'), {
      completes: 'path',
    }),
    textRow('catalogs', message('Catalogs'), message('Empty for all. Several: one | two')),
    textRow('minSize', message('Size from'), size, half),
    textRow('maxSize', message('Size to'), size, half),
    textRow('newer', message('Newer than'), date, half),
    textRow('older', message('Older than'), date, half),
    switchRow('matchCase', message('Match case'), message('For names and text')),
    switchRow(
      'withoutIcons',
      message('Leave out Amiga icons'),
      message('Files ending in .info that are icons'),
    ),
    textRow('content', message('Text'), message('Only files that hold this text')),
  ];
}

/** Hides the fields that the chosen source has no use for. */
export function fittingRows(rows: readonly FormRow[], { source }: FormValues): FormRow[] {
  const unused = source === 'catalogs' ? ['folders', 'content'] : ['catalogs'];
  return rows.map((row) => ({ ...row, hidden: unused.includes(row.name) }));
}

/** Reads one field, and can lay a refusal at its door. */
export type Reader = <Value>(name: string, read: () => Value) => Value;

export function criteriaIn(values: FormValues, at: Reader): Criteria {
  const text = (name: string): string => String(values[name] ?? '');
  const bound = (name: string, parse: (typed: string) => number): number | undefined =>
    text(name).trim() === '' ? undefined : at(name, () => parse(text(name)));
  const matchCase = Boolean(values.matchCase);
  for (const name of queryNames) at(name, () => parseQuery(text(name), { matchCase }));
  const criteria: Criteria = {
    queries: queryNames.map(text).filter(Boolean),
    only: values.only === 'both' ? undefined : (values.only as Criteria['only']),
    matchCase,
    withoutIcons: Boolean(values.withoutIcons),
    minSize: bound('minSize', parseSize),
    maxSize: bound('maxSize', parseSize),
    newer: bound('newer', parseDate),
    older: bound('older', parseDate),
    content: values.source === 'folders' ? text('content') : undefined,
  };
  const narrows = criteria.content || criteria.only || hasBounds(criteria);
  return criteria.queries.length === 0 && narrows ? { ...criteria, queries: [''] } : criteria;
}

const wordsIn = (text: string | boolean | undefined, separator: RegExp): string[] =>
  String(text ?? '')
    .split(separator)
    .filter((word) => word.trim() !== '');

/** As they were typed. */
export function foldersIn({ folders }: FormValues): [string, ...string[]] {
  const [first = '.', ...others] = wordsIn(folders, / \| /);
  return [first, ...others];
}

export async function catalogsIn(
  { catalogs }: FormValues,
  here: Path,
  work: Pick<Work, 'signal'>,
): Promise<Path[]> {
  const named = await Promise.all(
    wordsIn(catalogs, /\s*\|\s*/).map((word) => resolveCatalog(here, word.trim(), work)),
  );
  const files = named.length > 0 ? [...new Set(named)] : storedCatalogs();
  if (files.length === 0)
    throw new Refusal(message('There are no catalogs yet; S scans a disk into one'));
  return files;
}
