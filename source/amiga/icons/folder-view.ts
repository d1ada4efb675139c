// How a folder is to be shown, by the tooltypes of its icon and of those above it.
import { attempt } from '../../base/errors.ts';
import { type Path, parentPath, rootPath } from '../../base/path.ts';
import { parseQuery } from '../../base/patterns/query.ts';
import { type Settings, settingsSchema } from '../../settings/schema.ts';
import { fieldsBeside } from './files.ts';
import { findToolType } from './tool-types.ts';

const switches = {
  filesOnly: 'AMISTART_FILESONLY',
  foldersOnly: 'AMISTART_DIRSONLY',
  iconsOnly: 'AMISTART_ICONSONLY',
  hidesIcons: 'AMISTART_NOICONS',
  ownIcons: 'AMISTART_ORGICONS',
  small: 'AMISTART_SMALLCONTENT',
  sorted: 'AMISTART_SORT',
  reversed: 'TOPAZ_REVERSE',
  grid: 'TOPAZ_ICONVIEW',
} as const;

const names = { folders: 'AMISTART_SORTTYPE', pattern: 'AMISTART_DOSPATTERN', sort: 'TOPAZ_SORT' };
const sortTypes = { first: 'DIRSFIRST', last: 'FILESFIRST', mixed: 'MIXED' } as const;

type Switch = keyof typeof switches;

/** What is left out is left to the settings. */
export type FolderView = { readonly [Name in Switch]?: boolean } & {
  readonly folders?: Settings['folders'];
  readonly sort?: Settings['sort'];
  /** An AmigaDOS pattern for the files; empty for all. */
  readonly pattern?: string;
  /** The folder's own window shows only files with icons. This one is not inherited. */
  readonly withoutDefaults?: boolean;
};

export function switchIn(lines: readonly string[], name: string): boolean | undefined {
  const value = findToolType(lines, name);
  if (value === undefined || !/^(|on|true|yes|1|off|false|no|0)$/i.test(value)) return undefined;
  return !/^(off|false|no|0)$/i.test(value);
}

function viewIn(lines: readonly string[]): FolderView {
  const word = (name: string): string | undefined => findToolType(lines, name)?.toUpperCase();
  const pattern = findToolType(lines, names.pattern)?.replace(/^"(.*)"$/, '$1');
  const values = [
    ...Object.entries(switches).map(([key, name]) => [key, switchIn(lines, name)]),
    ['folders', Object.entries(sortTypes).find(([, own]) => own === word(names.folders))?.[0]],
    ['sort', settingsSchema.sort.kind.choices?.find((by) => by.toUpperCase() === word(names.sort))],
    ['pattern', pattern && attempt(() => parseQuery(pattern, { pattern: true }) && pattern)],
  ];
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

export function viewOf(folder: Path): FolderView {
  if (folder === rootPath) return {};
  const { withoutDefaults: _, ...inherited } = viewOf(parentPath(folder));
  // Where no icons are loaded, their tooltypes are not either.
  const fields = inherited.ownIcons === false ? undefined : fieldsBeside(folder);
  const withoutDefaults = fields?.window?.shows === 1;
  return {
    ...inherited,
    ...viewIn(fields?.toolTypes ?? []),
    ...(withoutDefaults && { withoutDefaults }),
  };
}

/** The tooltypes that say what the view does. */
export function toolTypesOf(view: FolderView): Record<string, string> {
  const values = [
    ...Object.entries(switches).map(([key, name]) => {
      const on = view[key as Switch];
      return [name, on === undefined ? on : on ? 'ON' : 'OFF'];
    }),
    [names.folders, view.folders && sortTypes[view.folders]],
    [names.sort, view.sort?.toUpperCase()],
    [names.pattern, view.pattern],
  ];
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

/** The same names as a filter picks, as an AmigaDOS pattern. */
export function patternFor(filter: string): string {
  if (/#\?|^~\(/.test(filter)) return filter;
  const literal = (text: string): string => text.replace(/['#?*()|~%[\]]/g, "'$&");
  if (!/[*?]/.test(filter)) return `#?${literal(filter)}#?`;
  let depth = 0;
  return filter.replace(/\\(.)|\[[!^]?\]?[^\]]*\]|./gsu, (piece, escaped: string | undefined) => {
    if (escaped) return literal(escaped);
    if (/^\[.+\]$/s.test(piece)) return piece.replace(/^\[[!^]/, '[~');
    if (piece === '{' && ++depth) return '(';
    if (piece === '}' && depth > 0 && depth--) return ')';
    if (piece === ',' && depth > 0) return '|';
    return { '*': '#?', '?': '?' }[piece] ?? literal(piece);
  });
}
