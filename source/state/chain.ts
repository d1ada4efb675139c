import { byPriority, type Commodity } from '../keymap/chain.ts';
import type { State } from './state.ts';
import type { Window } from './windows.ts';

function commoditiesOf(window: Window): string[] {
  if (window.kind === 'terminal') return window.ending ? ['layer-ended', 'window'] : ['layer'];
  if (window.kind === 'viewer' || window.kind === 'menu') return [window.kind, 'window'];
  const special = window.purpose === 'filter' ? ['filtering'] : [];
  const bookmarks = window.purpose === 'bookmarks' ? ['bookmark-list'] : [];
  return [...special, ...bookmarks, window.kind, 'field', 'window'];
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
