import { type ActionEntry, defaultTypeId, idFrom, type TypeEntry } from './entry.ts';
import type { Action, FileType } from './file-type.ts';
import type { Imported } from './importers/imported.ts';

export const actionId = ({ id, label = '' }: ActionEntry): string => id ?? idFrom(label);
export const typeId = ({ id, name = '' }: TypeEntry): string => id ?? idFrom(name);

function without<Entry extends object>(entry: Entry, unset: readonly string[] = []): Entry {
  if (unset.length === 0) return entry;
  const stays = (name: string): boolean =>
    !unset.includes(name) || /^(id|label|name|shipped)$/.test(name);
  return Object.fromEntries(Object.entries(entry).filter(([name]) => stays(name))) as Entry;
}

/** What an action does is replaced as a whole. */
export function withoutDeed(action: Action): Action {
  return without(action, ['run', 'command', 'ask', 'programs', 'display']);
}

/** An action with a known id changes that one. New ones come first, to be what Enter runs. */
export function mergeActions(former: readonly Action[], entries: readonly ActionEntry[]): Action[] {
  const added: Action[] = [];
  const kept = [...former];
  for (const { unset, ...entry } of entries) {
    let id = actionId(entry);
    const index = kept.findIndex((action) => action.id === id);
    const known = kept[index];
    if (known) {
      kept[index] = {
        ...without(entry.run || entry.command ? withoutDeed(known) : known, unset),
        ...entry,
      };
      continue;
    }
    while (added.some((action) => action.id === id)) id += '+';
    added.push({ ...entry, id, label: entry.label ?? id });
  }
  return [...added, ...kept];
}

function toType(
  { action = [], unset, order, ...fields }: TypeEntry,
  former: FileType | undefined,
  shipped: boolean,
): FileType {
  const id = typeId(fields);
  const actions = mergeActions(former?.actions ?? [], action);
  const rank = ({ id: own }: Action): number =>
    order?.includes(own) ? order.indexOf(own) : (order?.length ?? 0);
  if (order) actions.sort((first, second) => rank(first) - rank(second));
  return { name: id, shipped, ...(former && without(former, unset)), ...fields, id, actions };
}

export function shippedTypes(entries: readonly TypeEntry[]): FileType[] {
  return entries.map((entry) => toType(entry, undefined, true));
}

/** The user's file: an entry with a known id changes, moves or removes that type; others go in front. */
export function withUserTypes(
  types: readonly FileType[],
  entries: readonly TypeEntry[],
  onEntry?: (entry: TypeEntry, former: FileType | undefined, type: FileType) => void,
): FileType[] {
  const list = [...types];
  const ids = new Set<string | undefined>(types.map(({ id }) => id));
  let front = 0;
  for (const entry of entries) {
    const index = ids.has(entry.id) ? list.findIndex(({ id }) => id === entry.id) : -1;
    const type = toType(entry, list[index], false);
    ids.add(type.id);
    onEntry?.(entry, list[index], type);
    const neighbour = entry.before ?? entry.after;
    const removed = entry.remove && type.id !== defaultTypeId;
    if (index >= 0 && !removed && neighbour === undefined) {
      list[index] = type;
      continue;
    }
    if (index >= 0) list.splice(index, 1);
    if (index >= 0 && index < front) front--;
    if (removed) continue;
    const beside = neighbour === undefined ? -1 : list.findIndex(({ id }) => id === neighbour);
    const position = beside < 0 ? front : beside + (entry.before ? 0 : 1);
    if (position <= front) front++;
    list.splice(position, 0, type);
  }
  return list;
}

/**
 * A file given with `--rules`: its types go in front, and its default entry replaces Default's
 * actions. An entry with a known id and no name changes that type, as in the user's file.
 */
export function withRules(types: readonly FileType[], entries: readonly TypeEntry[]): FileType[] {
  const changes = entries.filter(
    ({ id, name }) => !name && id !== defaultTypeId && types.some((type) => type.id === id),
  );
  const own = entries
    .filter((entry) => !changes.includes(entry))
    .map((entry) => toType(entry, undefined, false))
    .filter(({ remove }) => !remove);
  const fallback = own.findLast(({ id }) => id === defaultTypeId);
  const replaced = (type: FileType): FileType =>
    fallback && type.id === defaultTypeId
      ? { ...type, actions: fallback.actions, menu_title: fallback.menu_title }
      : type;
  return [
    ...own.filter(({ id }) => id !== defaultTypeId),
    ...withUserTypes(types, changes).map(replaced),
  ];
}

/** In types.toml an entry only changes a type, so Default's other actions are removed by name. */
function replacing(current: FileType, entry: TypeEntry): TypeEntry {
  const removed = new Set(current.actions.filter(({ remove }) => remove).map(({ id }) => id));
  const own = (entry.action ?? []).map((action) => {
    const id = actionId(action);
    return { ...(removed.has(id) && { remove: false }), ...action, id };
  });
  const others = current.actions.filter(({ id }) => !own.some((action) => action.id === id));
  return { ...entry, action: [...own, ...others.map(({ id }) => ({ id, remove: true }))] };
}

/** Rule files as entries of the user's. As with `--rules`, the first that has a default entry gives Default's actions. */
export function entriesOf(files: readonly Imported[], current: FileType): TypeEntry[] {
  const isDefault = ({ id }: TypeEntry): boolean => id === defaultTypeId;
  const fallback = files.map(({ types }) => types.findLast(isDefault)).find(Boolean);
  const others = files.flatMap(({ types }) => types).filter((entry) => !isDefault(entry));
  return fallback ? [...others, replacing(current, fallback)] : others;
}
