import { editorCommand } from '../../actions/programs.ts';
import { message } from '../../base/messages.ts';
import { isFolderKind } from '../../places/listing.ts';
import { markCount } from '../../state/marks.ts';
import { cursorEntry } from '../../state/rows.ts';
import { activeTab } from '../../state/tabs.ts';
import type { Item } from '../../state/windows.ts';
import type { Context } from '../command.ts';
import { openMenu } from '../windows/menu.ts';

function menuItems({ store: { state }, choosing }: Context, isFolder: boolean): Item[] {
  const item = (keys: string, label: string, ...run: [string, ...string[]]): Item => ({
    keys,
    label,
    run,
  });
  const marked = markCount(activeTab(state).marks) > 0;
  return [
    ...(choosing ? [item('c', message('Choose'), 'choose')] : []),
    ...(isFolder || !choosing
      ? [item('o', isFolder ? message('Enter') : message('Open'), 'open')]
      : []),
    ...(isFolder ? [item('t', message('Open in a new tab'), 'tab-open')] : []),
    ...(isFolder ? [] : [item('v', message('View'), 'view')]),
    ...(isFolder || !editorCommand()
      ? []
      : [item('e', marked ? message('Edit marked') : message('Edit'), 'edit')]),
    item('y', marked ? message('Copy marked paths') : message('Copy path'), 'copy-path'),
  ];
}

export function showActions(context: Context): void {
  const entry = cursorEntry(context.store.state);
  if (entry) openMenu(context, entry.name, menuItems(context, isFolderKind(entry.kind)));
}
