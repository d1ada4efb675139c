import { byPriority, type Commodity } from '../keymap/chain.ts';
import type { State } from './state.ts';
import type { Picker, Prompt, Window } from './windows.ts';

const ownCommodities: Partial<Record<(Prompt | Picker)['purpose'], string>> = {
  filter: 'filtering',
  bookmarks: 'bookmark-list',
  name: 'naming',
  destination: 'destination',
};

function commoditiesOf(window: Window): string[] {
  if (window.kind === 'terminal') return window.ending ? ['layer-ended', 'window'] : ['layer'];
  if (window.kind === 'viewer' || window.kind === 'menu') return [window.kind, 'window'];
  if (window.purpose === 'jobs') return ['job-list', 'picker', 'window'];
  return [ownCommodities[window.purpose] ?? [], window.kind, 'field', 'window'].flat();
}

/**
 * The commodities that input passes down, first to last. A window with the focus is the highest
 * and takes whatever reaches it, so the chain ends there.
 */
export function activeChain({ keymap, windows }: Pick<State, 'keymap' | 'windows'>): Commodity[] {
  const window = windows.at(-1);
  const names = window && commoditiesOf(window);
  return byPriority(
    keymap.filter(({ name, inWindow }) => (names ? names.includes(name) : !inWindow)),
  );
}
