import type { Pane, State, Tab } from './state.ts';

export function activeTab(state: State): Tab {
  const tab = state.tabs.find(({ id }) => id === state.activeTab);
  if (!tab) throw new Error('The active tab is missing');
  return tab;
}

export function focusedPane(state: State): Pane {
  return activeTab(state).pane;
}

export function panesOf(tab: Tab): Pane[] {
  return [...tab.parents, tab.pane];
}

export function visibleTabs(state: State): Tab[] {
  const ids = state.split ?? [state.activeTab];
  return ids.flatMap((id) => state.tabs.filter((tab) => tab.id === id));
}

export function updateTab(state: State, change: (tab: Tab) => Tab, id = state.activeTab): State {
  return { ...state, tabs: state.tabs.map((tab) => (tab.id === id ? change(tab) : tab)) };
}

export function updateFocusedPane(state: State, change: (pane: Pane) => Pane): State {
  return updateTab(state, (tab) => ({ ...tab, pane: change(tab.pane) }));
}

/** In a split, a tab that is not on the screen takes the active side. */
export function selectTab(state: State, id: number): State {
  const { split, activeTab: former } = state;
  if (!split || split.includes(id)) return { ...state, activeTab: id };
  return { ...state, activeTab: id, split: split[0] === former ? [id, split[1]] : [split[0], id] };
}

/** A new tab opens on the same panes as the active one. */
export function addTab(state: State): State {
  const source = activeTab(state);
  const id = Math.max(...state.tabs.map((tab) => tab.id)) + 1;
  const pane = { ...source.pane, range: undefined };
  const tab: Tab = { ...source, id, pane, back: [], forward: [], marks: new Map() };
  return selectTab({ ...state, tabs: [...state.tabs, tab] }, id);
}

function neighbourId(state: State, step: number): number {
  const { tabs } = state;
  return tabs.at((tabs.indexOf(activeTab(state)) + step) % tabs.length)?.id ?? state.activeTab;
}

function otherSide(state: State): number | undefined {
  return state.split?.find((id) => id !== state.activeTab);
}

export function stepTab(state: State, step: number): State {
  return selectTab(state, otherSide(state) ?? neighbourId(state, step));
}

export function closeTab(state: State): State {
  const last = state.tabs.at(-1)?.id === state.activeTab;
  return {
    ...state,
    tabs: state.tabs.filter(({ id }) => id !== state.activeTab),
    activeTab: otherSide(state) ?? neighbourId(state, last ? -1 : 1),
    split: undefined,
  };
}

export function toggleSplit(state: State): State {
  if (state.split) return { ...state, split: undefined };
  const paired = state.tabs.length > 1 ? state : selectTab(addTab(state), state.activeTab);
  const [own, other] = [state.activeTab, neighbourId(paired, 1)];
  return { ...paired, split: [Math.min(own, other), Math.max(own, other)] };
}
