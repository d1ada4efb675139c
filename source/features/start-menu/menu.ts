// What start.toml holds, as docs/start.md explains it.
import { decodeLatin1Bytes, encodeBytes } from '../../base/bytes.ts';
import { abbreviateHome, homePath, type Path, typedPath } from '../../base/path.ts';
import { choice, flag, integer, text, type ValueOf } from '../../base/value-kinds.ts';
import { actionFields } from '../../file-types/entry.ts';
import { settingsSchema } from '../../settings/schema.ts';

const { mode, pause, confirm, folder, output, nice } = actionFields;

export const itemFields = {
  id: text,
  label: text,
  icon: text,
  in: text,
  remove: flag,
  // Kept from ADDITEM.
  image: text,

  path: text,
  filter: text,
  only: choice('files', 'folders'),
  sort: settingsSchema.sort.kind,
  reverse: flag,
  folders: settingsSchema.folders.kind,
  icon_view: flag,

  run: text,
  mode,
  pause,
  confirm,
  folder,
  output,
  nice,

  command: text,
  list: choice(
    'bookmarks',
    'catalogs',
    'volumes',
    'servers',
    'assigns',
    'recent',
    'modules',
    'commodities',
  ),
  module: text,
  eject: text,
  only_eject: flag,
  tool: choice('clock', 'memory', 'disk', 'output'),
  every: integer(1, 86_400),
};

export type FieldName = keyof typeof itemFields;
export type ItemFields = {
  readonly [Name in FieldName]?: ValueOf<(typeof itemFields)[Name]>;
};
export type StartItem = ItemFields & { readonly id: string; readonly in: string };

/** The field that makes an item what it is. A tool's `run` belongs to the tool. */
export const kindFields = ['tool', 'path', 'run', 'command', 'list', 'module', 'eject'] as const;
export type ItemKind = (typeof kindFields)[number] | 'group';

export const mainGroup = 'main';
export const taskbarGroup = 'taskbar';

export interface StartMenu {
  readonly title: string;
  readonly items: readonly StartItem[];
  readonly unsaved: boolean;
  /** The user's first, since a module there replaces a shipped one of its name. */
  readonly moduleFolders: readonly Path[];
}

export function kindOfItem(item: ItemFields): ItemKind {
  return kindFields.find((name) => item[name]) ?? 'group';
}

export function itemsIn({ items }: StartMenu, group: string): StartItem[] {
  return items.filter((item) => item.in === group);
}

export function itemWith({ items }: StartMenu, id: string | undefined): StartItem | undefined {
  return items.find((item) => item.id === id);
}

/** The item and all that lies in it, however deep. */
export function familyOf(menu: StartMenu, id: string): string[] {
  return [id, ...itemsIn(menu, id).flatMap((child) => familyOf(menu, child.id))];
}

/** TOML holds only Unicode, so a name with other bytes is written as a URL. */
export function writtenPath(path: Path): string {
  if (path.isWellFormed()) return abbreviateHome(path);
  return `file://${encodeBytes(path)
    .toString('latin1')
    .replace(/[^\w/.-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}`;
}

export function pathOfItem(written: string): Path {
  if (!written.startsWith('file:///')) return typedPath(homePath(), written);
  const bytes = Buffer.from(written.slice('file://'.length))
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, code: string) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
  return typedPath(homePath(), decodeLatin1Bytes(bytes));
}
