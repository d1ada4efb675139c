import { type ActionEntry, defaultTypeId, idFrom, type TypeEntry } from './entry.ts';
import type { Action, FileType } from './file-type.ts';

export const actionId = ({ id, label = '' }: ActionEntry): string => id ?? idFrom(label);
export const typeId = ({ id, name = '' }: TypeEntry): string => id ?? idFrom(name);

/** An action with a known id changes that one. New ones come first, to be what Enter runs. */
function mergeActions(former: readonly Action[], entries: readonly ActionEntry[]): Action[] {
  const added: Action[] = [];
  const kept = [...former];
  for (const entry of entries) {
    let id = actionId(entry);
    const index = kept.findIndex((action) => action.id === id);
    const known = kept[index];
    if (known) {
      // What an action does is replaced as a whole.
      const { run, command, ask, programs, display, ...rest } = known;
      kept[index] = { ...(entry.run || entry.command ? rest : known), ...entry };
      continue;
    }
    while (added.some((action) => action.id === id)) id += '+';
    added.push({ ...entry, id, label: entry.label ?? id });
  }
  return [...added, ...kept];
}

function toType(
  { action = [], ...fields }: TypeEntry,
  former: FileType | undefined,
  shipped: boolean,
): FileType {
  const id = typeId(fields);
  return {
    name: id,
    shipped,
    ...former,
    ...fields,
    id,
    actions: mergeActions(former?.actions ?? [], action),
  };
}

export function shippedTypes(entries: readonly TypeEntry[]): FileType[] {
  return entries.map((entry) => toType(entry, undefined, true));
}

/** The user's file: an entry with a known id changes, moves or removes that type; others go in front. */
export function withUserTypes(
  types: readonly FileType[],
  entries: readonly TypeEntry[],
): FileType[] {
  const list = [...types];
  let front = 0;
  for (const entry of entries) {
    const index = list.findIndex(({ id }) => id === entry.id);
    const type = toType(entry, list[index], false);
    const neighbour = entry.before ?? entry.after;
    const removed = entry.remove && type.id !== defaultTypeId;
    if (index >= 0 && !removed && neighbour === undefined) {
      list[index] = type;
      continue;
    }
    if (index >= 0) list.splice(index, 1);
    if (index >= 0 && index < front) front--;
    if (removed) continue;
    const beside = list.findIndex(({ id }) => id === neighbour);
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
