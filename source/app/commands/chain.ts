import { byPriority, type Commodity } from '../../settings/keymap/chain.ts';
import { keyTables, windowType } from '../feature.ts';
import type { State } from '../state/state.ts';
import type { KeyTable } from './command.ts';

/**
 * The commodities that input passes down, first to last. A window with the focus is the highest
 * and takes whatever reaches it, so the chain ends there; only tables for `everywhere` count anyway.
 */
export function activeChain(state: State | Pick<State, 'keymap' | 'windows'>): Commodity[] {
  const window = state.windows.at(-1);
  const names = window && windowType(window).keyTables?.(window);
  return chainOf(state, ({ name, inWindow, everywhere, joins }) =>
    names ? everywhere || names.includes(name) : !inWindow || ('tabs' in state && joins?.(state)),
  );
}

/** The commodities that would get a key if a prompt opened. */
export function fieldChain(state: State): Commodity[] {
  return chainOf(state, ({ inPrompt }) => inPrompt);
}

/** The keymap has one commodity for each table, in the same order. */
function chainOf(
  { keymap }: Pick<State, 'keymap'>,
  counts: (table: KeyTable) => unknown,
): Commodity[] {
  return byPriority(keymap.filter((_, index) => keyTables[index] && counts(keyTables[index])));
}
