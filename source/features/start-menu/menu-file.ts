import { Refusal } from '../../base/errors.ts';
import { shippedPath } from '../../base/folders.ts';
import { message } from '../../base/messages.ts';
import { childPath, parentPath } from '../../base/path.ts';
import { parseQuery } from '../../base/patterns/query.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { checkValue, listOf, text } from '../../base/value-kinds.ts';
import { idFrom } from '../../file-types/entry.ts';
import { checkActionField, readFields, tablesOf } from '../../file-types/types-file.ts';
import { ConfigFile } from '../../settings/config-file.ts';
import type { Table } from '../../settings/toml.ts';
import {
  type ItemFields,
  itemFields,
  kindFields,
  kindOfItem,
  mainGroup,
  type StartItem,
  type StartMenu,
} from './menu.ts';

type CheckCommand = (line: string) => unknown;

const mostItems = 2000;
const topKeys = ['title', 'order', 'item'];

export function shippedStart(): { title: string; item: (ItemFields & { id: string })[] } {
  return ConfigFile.prebuilt('start').data as ReturnType<typeof shippedStart>;
}

export function idOf({ id, label, list }: Table | ItemFields): string {
  return String(id ?? (typeof label === 'string' ? idFrom(label) : (list ?? '')));
}

export function checkItemField(field: ItemFields, checkCommand: CheckCommand): void {
  if (Object.values(field).some((value) => String(value).includes('\0')))
    throw new Refusal(message('A zero byte cannot be part of it'));
  checkActionField(field);
  if (field.command) checkCommand(field.command);
  if (field.filter) parseQuery(field.filter);
}

function checkItem(item: StartItem): void {
  const kinds = kindFields.filter((name) => item[name] && !(name === 'run' && item.tool));
  if (kinds.length > 1)
    throw new Refusal(message('An item has only one of {fields}', { fields: kinds.join(', ') }));
  if (!item.label?.trim() && !item.list) throw new Refusal(message('An item needs a label'));
  if (item.tool === 'output' && !item.run)
    throw new Refusal(message('The tool "output" needs a line to run'));
  if (item.id === mainGroup) throw new Refusal(message('"main" is the id of Start itself'));
}

/** Those that `order` does not name stay behind the item that they follow anyway. */
function inOrder(items: readonly StartItem[], order: readonly string[]): StartItem[] {
  const ranks = new Map(order.map((id, rank) => [id, rank]));
  const latest = new Map<string, number>();
  const ranked = items.map((item) => {
    const rank = ranks.get(item.id) ?? latest.get(item.in) ?? -1;
    latest.set(item.in, rank);
    return { item, rank: rank + (ranks.has(item.id) ? 0 : 0.5) };
  });
  return ranked.sort((first, second) => first.rank - second.rank).map(({ item }) => item);
}

class MenuReader {
  readonly items = new Map<string, StartItem>();
  /** Where in the file each of the user's tables is. */
  private readonly keys = new Map<string, string[]>();
  private readonly file: ConfigFile;

  constructor(file: ConfigFile, shipped: readonly (ItemFields & { id: string })[]) {
    this.file = file;
    for (const item of shipped) this.items.set(item.id, { in: mainGroup, ...item });
  }

  add(table: Table, at: string[], checkCommand: CheckCommand): void {
    const check = (field: ItemFields): void => checkItemField(field, checkCommand);
    const fields = readFields<ItemFields>(this.file, at, table, itemFields, check);
    if (!fields) return;
    const id = idOf(fields);
    if (this.keys.has(id))
      throw new Refusal(message('Another item has the id "{id}"; give this one its own', { id }));
    if (this.items.size >= mostItems)
      throw new Refusal(message('Start holds at most {limit} items', { limit: mostItems }));
    // An item that says what it is starts afresh; any other changes some fields of a shipped one.
    const former = this.items.get(id);
    const kept = former && ['group', kindOfItem(former)].includes(kindOfItem(fields)) && former;
    const item = { in: mainGroup, ...kept, ...fields, id };
    if (!item.remove) checkItem(item);
    this.items.set(id, item);
    this.keys.set(id, at);
  }

  /** An item that has lost its group is not lost with it, unless both are shipped. */
  placed(): StartItem[] {
    for (const item of this.items.values()) {
      const at = this.keys.get(item.id);
      const group = this.items.get(item.in);
      if (item.remove || item.in === mainGroup) continue;
      if (group?.remove && !at) this.items.set(item.id, { ...item, remove: true });
      const fault = this.faultOf(item);
      if (!at || !(fault || group?.remove)) continue;
      this.items.set(item.id, { ...item, in: mainGroup });
      if (fault)
        this.file.guard([...at, 'in'], () => {
          throw new Refusal(fault);
        });
    }
    return [...this.items.values()].filter(({ remove }) => !remove);
  }

  private faultOf(item: StartItem): string | undefined {
    let group = this.items.get(item.in);
    if (!group || kindOfItem(group) !== 'group') {
      const groups = [...this.items.values()].filter((own) => kindOfItem(own) === 'group');
      const complaint = message('There is no group with the id "{id}"', { id: item.in });
      return withSuggestion(
        complaint,
        item.in,
        groups.slice(0, 50).map(({ id }) => id),
      );
    }
    for (let depth = 0; group; depth++, group = this.items.get(group.in))
      if (group === item || depth > 32) return message('A group cannot lie in itself, or so deep');
    return undefined;
  }
}

/** The shipped menu with the user's file laid over it. The user's own items come first. */
export function loadStart(
  file: ConfigFile,
  checkCommand: CheckCommand,
  unsaved: boolean,
): StartMenu {
  const shipped = shippedStart();
  const reader = new MenuReader(file, shipped.item);
  let { title } = shipped;
  let order: readonly string[] = [];
  for (const [key, value] of Object.entries(file.data)) {
    file.guard([key], () => {
      if (key === 'title') title = checkValue(text, key, value);
      else if (key === 'order') order = checkValue(listOf(text), key, value);
      else if (key !== 'item') {
        const complaint = message('There is no field "{name}"', { name: key });
        throw new Refusal(withSuggestion(complaint, key, topKeys));
      } else
        for (const [index, table] of tablesOf(key, value).entries()) {
          const at = [key, String(index)];
          file.guard(at, () => reader.add(table, at, checkCommand));
        }
    });
  }
  const isShipped = ({ id }: StartItem): number =>
    Number(shipped.item.some((own) => own.id === id));
  const items = reader.placed().sort((first, second) => isShipped(first) - isShipped(second));
  const moduleFolders = [
    childPath(parentPath(file.path), 'modules'),
    shippedPath('config/modules'),
  ];
  return { title, items: inOrder(items, order), unsaved, moduleFolders };
}
