import { goTo, isAllowed, newPane, paneAt, showPanes } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { type Address, isMenu } from '../../places/address.ts';

/** Goes back to the last place that was not Start or a module. */
export function closeMenus(state: State): State {
  const { pane, back } = activeTab(state);
  const address = isMenu(pane.address) ? back.findLast((own) => !isMenu(own)) : undefined;
  return address && isAllowed(state, address) ? goTo(state, address) : state;
}

/** Shows a folder with its item of Start to the left, which gives it that item's view. */
export function openFromStart(state: State, group: Address, name: string, folder: Address): State {
  return showPanes(state, [paneAt(group, name)], newPane(folder, state.cursors.get(folder)));
}
