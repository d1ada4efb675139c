// Changes to the data of a user's keys.toml.
import { attempt } from '../../base/errors.ts';
import { hasCase } from '../../terminal/input.ts';
import { withKey } from '../merge-data.ts';
import { isTable, type Table } from '../toml.ts';
import { parseSequence, type Stroke } from './description.ts';
import { identityOf, type Keymap, type LoadedBinding } from './keymap.ts';
import { qualifierWords } from './vocabulary.ts';

/** Builds the keymap that such a keys.toml gives. */
export type KeymapOf = (data: Table) => Keymap;

/** A key as it is written in a key file. */
export function writtenStroke({ key, qualifiers }: Pick<Stroke, 'key' | 'qualifiers'>): string {
  const words = ['ctrl', 'alt', 'shift', 'lcommand', 'rcommand'].filter(
    (word) => qualifiers & (qualifierWords.get(word) ?? 0),
  );
  const capital = key.toUpperCase();
  const isCapital =
    words.join() === 'shift' &&
    hasCase(key) &&
    capital.length === 1 &&
    capital.toLowerCase() === key;
  return isCapital ? capital : [...words, key].join(' ');
}

/** The bindings that these keys would take the place of, were they bound in that commodity. */
export function clashesWith(keymap: Keymap, commodity: string, written: string): LoadedBinding[] {
  const identity = identityOf(parseSequence(written));
  const ownWindow = keymap.find(({ name }) => name === commodity)?.inWindow;
  return keymap
    .filter(({ name, inWindow }) => (ownWindow ? name === commodity : !inWindow))
    .flatMap(({ bindings }) => bindings)
    .filter((other) => other.identity.startsWith(identity) || identity.startsWith(other.identity));
}

function withEntry(data: Table, [table = '', key]: readonly string[], value: unknown): Table {
  if (key === undefined) return withKey(data, table, value);
  const own = withKey(isTable(data[table]) ? data[table] : {}, key, value);
  return withKey(data, table, Object.keys(own).length > 0 ? own : undefined);
}

function withoutOwn(data: Table, { path, written, file }: LoadedBinding): Table {
  if (file.shipped) return data;
  const [table = '', key] = path;
  const popups = key === 'popup' ? [(data[table] as Table).popup].flat() : undefined;
  return withEntry(
    data,
    path,
    popups?.filter((own) => own !== written),
  );
}

/** A key of the user's gets its default meaning back, unless that is the same. */
export function withoutBinding(
  keymapOf: KeymapOf,
  data: Table,
  commodity: string,
  binding: LoadedBinding,
): Table {
  const { written, identity, command } = binding;
  const rest = withoutOwn(data, binding);
  const stays = clashesWith(keymapOf(rest), commodity, written).some(
    (other) => other.identity === identity && other.command === command,
  );
  return stays ? withEntry(rest, [commodity, written], '') : rest;
}

/** Writes nothing where the defaults say the same. */
export function withBinding(
  keymapOf: KeymapOf,
  data: Table,
  commodity: string,
  written: string,
  command: string,
): Table {
  const identity = identityOf(parseSequence(written));
  const cleared = clashesWith(keymapOf(data), commodity, written).reduce(withoutOwn, data);
  const takenAway = Object.entries(isTable(cleared[commodity]) ? cleared[commodity] : {}).filter(
    ([key, value]) => value === '' && attempt(() => identityOf(parseSequence(key))) === identity,
  );
  const rest = takenAway.reduce(
    (own, [key]) => withEntry(own, [commodity, key], undefined),
    cleared,
  );
  const isThere = clashesWith(keymapOf(rest), commodity, written).some(
    (other) => other.identity === identity && other.command === command,
  );
  return isThere ? rest : withEntry(rest, [commodity, written], command);
}
