import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import { type Address, groupOf } from '../../places/address.ts';
import type { Listing, MenuEntry } from '../../places/listing.ts';
import type { Place } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';
import { type Listed, lists, type Material } from './lists.ts';
import { itemsIn, itemWith, mainGroup, type StartItem } from './menu.ts';
import { describeRows, listingOf, type Row, rowOfItem } from './rows.ts';

/** A path on a server that is slower than this is looked at when it is entered. */
const kindTimeoutMs = 150;

async function listed(
  of: NonNullable<MenuEntry['of']>,
  from: Listed,
  item?: string,
): Promise<Row[]> {
  return (await lists[of](from)).map((row) => ({ ...row, of, item }));
}

async function withKind(row: Row, signal: AbortSignal | undefined): Promise<Row> {
  if (row.kind !== 'link' || !row.path) return row;
  if (capabilitiesAt(row.path).remote) return { ...row, kind: 'folder' };
  const looking = callWorker('describe', row.path, undefined, { signal }).then(
    (details) => details?.kind ?? 'broken-link',
    () => 'broken-link' as const,
  );
  return { ...row, kind: await Promise.race([looking, sleep(kindTimeoutMs, row.kind)]) };
}

/** A list without a label stands among the other items; one with a label is a group. */
async function rowsOfItem(item: StartItem, from: Listed): Promise<Row[]> {
  if (item.list && !item.label) return listed(item.list, from, item.id);
  return [await withKind(rowOfItem(item), from.signal)];
}

async function rowsOfGroup(id: string, from: Listed): Promise<Row[]> {
  const group = itemWith(from.start, id);
  // A command can open a list that the user has taken out of Start.
  const list = group
    ? group.list
    : (Object.keys(lists).find((name) => name === id) as MenuEntry['of']);
  if (list) return listed(list, from);
  if (!group && id !== mainGroup) throw new Refusal(message('This group is no longer in Start'));
  return (await Promise.all(itemsIn(from.start, id).map((item) => rowsOfItem(item, from)))).flat();
}

/** The place left of `/`, or one of its groups. */
export function startPlace(address: Address, material: Material, known?: Listing): Place {
  return {
    async list(_, { signal }) {
      const sources: Listed['sources'] = new Map();
      const id = groupOf(address) ?? mainGroup;
      const rows = await rowsOfGroup(id, { ...material, signal, sources });
      return { listing: listingOf(address, rows), partial: false, sources };
    },
    describe: describeRows(known),
  };
}
