import type { Target } from '../../actions/plan.ts';
import type { Context } from '../../app/commands/command.ts';
import { features } from '../../app/feature.ts';
import { iconOf } from '../../app/state/identity.ts';
import { isCursorMarked, markCount } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import type { Item } from '../../app/state/windows.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { withLetters } from '../../app/windows/menu-letters.ts';
import { message, plural } from '../../base/messages.ts';
import { asMember } from '../../base/virtual-path.ts';
import type { Action } from '../../file-types/file-type.ts';
import { callWorker } from '../../workers/client.ts';
import { actionFinder, identifyToOpen } from './open.ts';

function iconFor({ icon, ask, command, mode }: Action): string {
  if (icon) return icon;
  if (ask) return '?';
  if (command) return '•';
  return mode === 'detach' ? '↗' : '»';
}

function itemFor({ settings }: State, action: Action): Item {
  return {
    label: message(action.label),
    keys: action.key,
    icon: settings.icons === 'none' ? undefined : iconFor(action),
    run: ['action', action.id],
    // The menu would otherwise be left standing over another folder.
    stays: !settings.close_menu && !action.command,
  };
}

/** The marks of an ISO image or an old tar lie where the types do not look. */
async function entersAsArchive(
  context: Context,
  target: Target,
  first: Action | undefined,
): Promise<boolean> {
  const { path, facts } = target;
  if (first?.command === 'enter-archive') return true;
  if (
    facts?.mime !== 'application/octet-stream' ||
    !/^(data|default)$/.test(target.identity.type.id)
  )
    return false;
  const asked = callWorker('locateInArchives', path, { path, enters: true }, context);
  return asMember(await asked.catch(() => path))?.inner === '';
}

/** The menu of the entry under the cursor, or its submenu of Default's actions. */
export async function showActions(context: Context, part: string | undefined): Promise<void> {
  const { store, choosing } = context;
  const entry = cursorEntry(store.state);
  if (!entry) return;
  const target = await identifyToOpen(context, entry.path, true);
  const { own, more } = actionFinder(context).menuFor(target);
  const { state } = store;
  const { show_type, default_menu, default_menu_title } = state.settings;
  const moreTitle =
    default_menu_title || message(state.types?.fallback.menu_title ?? 'More actions');
  if (part === 'or-enter' && (await entersAsArchive(context, target, own[0])))
    return context.next(['enter-archive']);
  if (part === 'more') {
    openMenu(context, moreTitle, withLetters(more.map((action) => itemFor(state, action))));
    return;
  }

  const items = own.map((action) => itemFor(state, action));
  if (choosing) items.unshift({ label: message('Choose'), keys: 'c', run: ['choose'] });
  if (default_menu && more.length > 0)
    items.push({ label: moreTitle, keys: 'm', run: ['actions', 'more'], submenu: true });
  items.push(...features.flatMap(({ actionItem }) => actionItem?.(state) ?? []));
  const { type } = target.identity;
  const marked = isCursorMarked(state) ? markCount(activeTab(state).marks) : 0;
  const title = show_type
    ? [iconOf(state, type), message(type.name)].filter(Boolean).join(' ')
    : entry.name;
  openMenu(
    context,
    marked > 0 ? `${title}, ${plural(marked, '{count} marked', '{count} marked')}` : title,
    withLetters(items),
  );
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** An item for the end of every action menu. */
    actionItem?(state: State): Item;
  }
}
