import { compileQuery } from '../../base/patterns/query.ts';
import type { State } from './state.ts';
import { updateFocusedPane } from './tabs.ts';

/** Refuses a query that is not a valid pattern, so that a pane never holds one. */
export function withFilter(state: State, filter: string): State {
  compileQuery(filter);
  return updateFocusedPane(state, (pane) => ({ ...pane, filter }));
}
