// What can be done to the list of types in the editor. Default is last in it, and stays there.
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { foldName } from '../../base/patterns/query.ts';
import { type ActionEntry, defaultTypeId, idFrom, type TypeEntry } from '../entry.ts';
import type { Action, FileType } from '../file-type.ts';
import { mergeActions } from '../merge.ts';
import { freeId, type Origin } from './origin.ts';

type Types = readonly FileType[];

const isChildBy = (word: string, { parent, shipped }: FileType): boolean =>
  !shipped && parent !== undefined && foldName(parent) === foldName(word);

/** Children that know it by its old name are given its id. */
export function withType(types: Types, type: FileType): Types {
  const former = types.find(({ id }) => id === type.id);
  const renamed = former && former.name !== type.name ? former.name : undefined;
  return types.map((other) => {
    if (other === former) return type;
    return renamed && isChildBy(renamed, other) ? { ...other, parent: type.id } : other;
  });
}

/** The user's types below it pass to its parent. */
export function withoutType(types: Types, type: FileType): Types {
  if (type.id === defaultTypeId) throw new Refusal(message('Default cannot be deleted'));
  const isChild = (other: FileType): boolean =>
    [type.id, type.name, ...(type.aliases ?? [])].some((word) => isChildBy(word, other));
  return types
    .filter(({ id }) => id !== type.id)
    .map((other) => (isChild(other) ? ({ ...other, parent: type.parent } as FileType) : other));
}

/** Moves an item to where another is. */
export function movedTo<Item>(list: readonly Item[], item: Item, other: Item): Item[] {
  return list.filter((own) => own !== item).toSpliced(list.indexOf(other), 0, item);
}

export function withMovedType(types: Types, type: FileType, past: FileType | undefined): Types {
  if (type.id === defaultTypeId || past?.id === defaultTypeId)
    throw new Refusal(message('Default stays last'));
  return past ? movedTo(types, type, past) : types;
}

/** A type of the user's own, with an id that no other has or had. */
export function newType(
  origin: Origin,
  types: Types,
  { action = [], ...fields }: TypeEntry,
): FileType {
  const name = fields.name ?? message('New type');
  const taken = new Set(
    [...origin.shipped, ...origin.tables, ...origin.types, ...types].map(({ id }) => id),
  );
  const id = freeId(idFrom(name), (own) => taken.has(own));
  const { before, after, remove, ...own } = fields;
  return { ...own, id, name, shipped: false, actions: mergeActions([], action) };
}

export function copyOf({ actions, shipped, aliases, ...fields }: FileType): TypeEntry {
  return { ...fields, name: message('{name} (copy)', { name: fields.name }), action: actions };
}

/** Those that the editor shows. A removed one stays in the type, to hide that of its id. */
export function liveActions({ actions }: FileType): Action[] {
  return actions.filter(({ remove }) => !remove);
}

export function shippedActions({ shipped }: Origin, type: FileType): readonly Action[] {
  return (type.shipped && shipped.find(({ id }) => id === type.id)?.actions) || [];
}

export function newAction({ actions }: FileType, entry: ActionEntry & { label: string }): Action {
  const id = freeId(entry.id ?? idFrom(entry.label), (own) =>
    actions.some((other) => other.id === own),
  );
  return { ...entry, id };
}

export function withAction(type: FileType, action: Action): FileType {
  return { ...type, actions: type.actions.map((own) => (own.id === action.id ? action : own)) };
}

export function withoutAction(origin: Origin, type: FileType, action: Action): FileType {
  return shippedActions(origin, type).some(({ id }) => id === action.id)
    ? withAction(type, { ...action, remove: true })
    : { ...type, actions: type.actions.filter(({ id }) => id !== action.id) };
}
