// What the taskbar holds, and where.

import { features } from '../../app/feature.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { barsArea } from '../../app/state/layout.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { formatSize } from '../../base/format.ts';
import type { Rectangle } from '../../base/geometry.ts';
import { message } from '../../base/messages.ts';
import { textWidth, truncate, truncateName } from '../../base/text-width.ts';
import { shortTitle } from '../../places/address.ts';
import { unfinishedJobs } from '../jobs/index.ts';
import { itemsIn, type StartItem, taskbarGroup } from './menu.ts';
import { rowOfItem } from './rows.ts';

export interface Task {
  readonly label: string;
  readonly run: Invocation;
  readonly lit?: boolean;
  /** Of a pinned item. */
  readonly item?: StartItem;
}

export interface PlacedTask extends Task {
  readonly index: number;
  readonly x: number;
  readonly width: number;
}

const labelWidths = { most: 18, least: 5 };
/** A space on either side, and a border or a gap. */
const taskOverhead = 3;
export const jobWidth = 26;

export function taskbarArea(state: State): Rectangle | undefined {
  const { y, height, width } = barsArea(state);
  return showsTaskbar(state) ? { x: 0, y: y + height, width, height: 1 } : undefined;
}

export function tasksOf(state: State): Task[] {
  const pinned = itemsIn(state.start, taskbarGroup)
    .filter(({ tool, label }) => label && !tool)
    .map((item): Task => {
      const { icon = '▸', name } = rowOfItem(item);
      return { label: `${icon} ${name}`, run: ['start-item', item.id], item };
    });
  const tabs = state.tabs.map(
    (tab, index): Task => ({
      label: `${index + 1} ${shortTitle(tab.pane.address)}`,
      run: ['tab', String(index + 1)],
      lit: tab === activeTab(state),
    }),
  );
  return [
    { label: message('Start'), run: ['start'] },
    ...pinned,
    ...tabs,
    ...features.flatMap(({ tasks }) => tasks?.(state) ?? []),
  ];
}

/** In the room that the tasks leave, or else in half the bar. Free disk and memory give way first. */
export function toolTexts(state: State): string[] {
  const free = state.folders.get(activeTab(state).pane.address)?.contents?.space?.free;
  const textOf = ({ id, tool }: StartItem): string => {
    if (tool === 'clock') return state.clock;
    if (tool !== 'disk') return truncate((tool && state.tools.get(id)) || '', 30);
    return free === undefined ? '' : message('{size} disk', { size: formatSize(free) });
  };
  const tools = itemsIn(state.start, taskbarGroup).filter(textOf);
  const labels = tasksOf(state).map(({ label }) => truncateName(label, labelWidths.most));
  const { width } = state.size;
  const room = Math.max(width * 0.45, width - widthOf(labels) - jobRoom(state));
  while (widthOf(tools.map(textOf)) > room) {
    const spare = tools.findIndex(({ tool }) => tool === 'memory' || tool === 'disk');
    tools.splice(Math.max(0, spare), 1);
  }
  return tools.map(textOf);
}

function jobRoom(state: State): number {
  return unfinishedJobs(state).length > 0 ? jobWidth : 0;
}

export function widthOf(labels: readonly string[]): number {
  return labels.reduce((sum, label) => sum + textWidth(label) + taskOverhead, 0);
}

/** Labels shrink to fit. If that is not enough, the tasks scroll to keep the chosen one, or the tab, in view. */
export function placeTasks(state: State): PlacedTask[] {
  const room = state.size.width - widthOf(toolTexts(state)) - jobRoom(state);
  const tasks = tasksOf(state);
  let longest = labelWidths.most;
  const labels = (): string[] => tasks.map(({ label }) => truncateName(label, longest));
  while (longest > labelWidths.least && widthOf(labels()) > room) longest--;
  const shown = labels();
  const focus = state.windows.find((window) => window.kind === 'taskbar');
  const cursor = focus?.kind === 'taskbar' ? focus.cursor : tasks.findIndex(({ lit }) => lit);
  let first = 0;
  while (first < cursor && widthOf(shown.slice(first, cursor + 1)) > room) first++;
  return tasks
    .map((task, index) => {
      const label = shown[index] ?? '';
      return {
        ...task,
        label,
        index,
        x: widthOf(shown.slice(first, index)),
        width: widthOf([label]) - 1,
      };
    })
    .filter(({ index, x, width }) => index >= first && x + width <= room);
}

export function showsTaskbar({ size, settings }: State): boolean {
  return settings.taskbar && size.height >= 10;
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** Its buttons in the taskbar. */
    tasks?(state: State): Task[];
  }
}

declare module '../../app/state/windows.ts' {
  interface WindowKinds {
    taskbar: { readonly kind: 'taskbar'; readonly cursor: number };
  }
}
