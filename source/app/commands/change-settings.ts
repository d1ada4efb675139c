import type { Settings } from '../../settings/schema.ts';
import { loadTypes, reconfigure } from '../session/reconfigure.ts';
import { folderViewOf, hasOwnOrder } from '../state/icons.ts';
import { focusedPane } from '../state/tabs.ts';
import type { Context } from './command.ts';

export function changeSettings(context: Context, changes: Partial<Settings>): void {
  if (changes.sort === 'type') loadTypes(context);
  const { state } = context.store;
  const { address } = focusedPane(state);
  const reorders = 'sort' in changes || 'sort_reverse' in changes || 'folders' in changes;
  if (reorders && hasOwnOrder(folderViewOf(state, address)))
    context.store.set({ ownOrder: address });
  reconfigure(context, context.configuration.change(changes));
}
