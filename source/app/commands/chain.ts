import { isMenu } from '../../places/address.ts';
import { byPriority, type Commodity } from '../../settings/keymap/chain.ts';
import type { Form } from '../state/form.ts';
import { showsGrid } from '../state/icons.ts';
import type { State } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import { hasNoField, type Picker, type Prompt, type Window } from '../state/windows.ts';

const ownCommodities: Partial<Record<(Prompt | Picker | Form)['purpose'], string>> = {
  filter: 'filtering',
  bookmarks: 'bookmark-list',
  jobs: 'job-list',
  preferences: 'preferences-window',
  info: 'info-window',
  usage: 'usage-list',
  finder: 'finding',
  name: 'naming',
  destination: 'destination',
};

function commoditiesOf(window: Window): string[] {
  if (window.kind === 'terminal') return window.ending ? ['layer-ended', 'window'] : ['layer'];
  if (window.kind === 'taskbar') return ['in-taskbar', 'window'];
  if (window.kind === 'magnifier') return ['magnifying', 'window'];
  if (window.kind === 'viewer' || window.kind === 'menu') return [window.kind, 'window'];
  const own = ownCommodities[window.purpose] ?? [];
  if (window.kind !== 'form')
    return [own, window.kind, hasNoField(window) ? [] : 'field', 'window'].flat();
  const kind = window.rows[window.focus]?.kind;
  // A list is searched for names, in which a question mark has no use.
  const manual = window.purpose === 'preferences' && kind !== 'text' ? 'preferences-choice' : [];
  return [
    own,
    manual,
    'form',
    kind === 'text' || kind === 'list' ? 'field' : 'form-choice',
    'window',
  ].flat();
}

/**
 * The commodities that input passes down, first to last. A window with the focus is the highest
 * and takes whatever reaches it, so the chain ends there; only the keys for the shell count anyway.
 */
export function activeChain(state: State | Pick<State, 'keymap' | 'windows'>): Commodity[] {
  const window = state.windows.at(-1);
  const names = window && commoditiesOf(window);
  const pane = 'tabs' in state && focusedPane(state);
  const joining =
    pane && (isMenu(pane.address) ? 'in-start' : showsGrid(state, pane) && 'icon-grid');
  return byPriority(
    state.keymap.filter(({ name, inWindow }) =>
      names ? names.includes(name) || name === 'resident' : !inWindow || name === joining,
    ),
  );
}

/** The commodities that would get a key if a prompt opened. */
export function fieldChain({ keymap }: State): Commodity[] {
  return byPriority(keymap.filter(({ name }) => /^(field|prompt|destination)$/.test(name)));
}
