import { clamp, keepWithin, type Rectangle, scrollTop } from '../../base/geometry.ts';
import { shallowEqual } from '../../base/memo.ts';
import { textWidth } from '../../base/text-width.ts';
import { asCatalog, asResults, isMenu, shortTitle, trashAddress } from '../../places/address.ts';
import type { Settings } from '../../settings/schema.ts';
import { features, firstAnswer } from '../feature.ts';
import { folderViewOf, gridIn, gridTop, type IconGrid, showsGrid } from './icons.ts';
import { rowCount } from './rows.ts';
import type { Pane, State, Tab } from './state.ts';
import { panesOf, visibleTabs } from './tabs.ts';

export type Column = Settings['columns'][number] | 'space';

export const columnWidths: Readonly<Record<Column, number>> = {
  size: 6,
  date: 16,
  mode: 10,
  owner: 8,
  space: 13,
};

export interface PanePlacement {
  readonly tab: Tab;
  readonly pane: Pane;
  readonly depth: number;
  /** With the frame. */
  readonly area: Rectangle;
  /** The first entry in view, and how many fit. */
  readonly top: number;
  readonly shown: number;
  readonly grid: IconGrid | undefined;
  readonly columns: readonly Column[];
}

export interface Layout {
  /** From the bottom of the stack to the top. */
  readonly panes: readonly PanePlacement[];
  readonly preview: Rectangle | undefined;
}

/** The frame, a marker column with its padding, a Git mark and the arrow. */
const rowOverhead = 8;
/** What stays in sight of a pane that has slid under the next. */
const edgeWidth = 3;
const narrowest = { name: 12, current: 30, parent: 14, preview: 30, screenWithPreview: 72 };
/** Names may take this share of the screen, but no less than a width that most names fit in. */
const nameLimits = {
  current: { share: 0.3, least: 20 },
  results: { share: 0.46, least: 20 },
  parent: { share: 0.17, least: 22 },
};

/** On a very low screen, the rows matter more. */
export function showsButtons({ size, settings }: Pick<State, 'size' | 'settings'>): boolean {
  return settings.buttons && size.height >= 8;
}

/** The status line and the buttons.  */
export function barsArea(state: State): Rectangle {
  const { size } = state;
  const height = showsButtons(state) ? 2 : 1;
  const below = features.reduce((rows, { bottomRows }) => rows + (bottomRows?.(state) ?? 0), 0);
  return { x: 0, y: Math.max(1, size.height - height - below), width: size.width, height };
}

/** The screen between the top bar and the bars at the bottom. */
export function desktopArea(state: State): Rectangle {
  return { x: 0, y: 1, width: state.size.width, height: barsArea(state).y - 1 };
}

/** The title that runs down the left of a pane. */
export function stripOf(state: State, { address }: Pane): string {
  return firstAnswer(({ strip }) => strip?.(state, address)) ?? '';
}

export function stripWidth(state: State, pane: Pane): number {
  return stripOf(state, pane) ? 3 : 0;
}

/** The most rows that a pane can show. */
export function pageHeight(state: State): number {
  const fitting = Math.max(1, desktopArea(state).height - 2);
  const { layout, max_rows } = state.settings;
  return layout === 'cascade' && max_rows > 0 ? Math.min(max_rows, fitting) : fitting;
}

function columnsWidth(columns: readonly Column[]): number {
  return columns.reduce((sum, column) => sum + columnWidths[column] + 2, 0);
}

/** The preview gives way on a narrow screen, and to the columns that the user has asked for. */
function showsPreview({ settings, size, split }: State): boolean {
  const pane = edgeWidth + rowOverhead + narrowest.name + columnsWidth(settings.columns);
  return (
    settings.preview &&
    !split &&
    size.width >= Math.max(narrowest.screenWithPreview, pane + 1 + narrowest.preview)
  );
}

/** Depends on the listing alone, so that neither the cursor nor a filter makes a pane jump. */
function naturalWidth(
  state: State,
  pane: Pane,
  role: 'current' | 'parent',
  columns: readonly Column[],
): number {
  // A pane without rows has a message to show instead.
  const names = Math.max(
    asResults(pane.address) ? state.size.width : 0,
    pane.rows?.listing.width ?? (role === 'current' ? 26 : 0),
    textWidth(shortTitle(pane.address)),
  );
  const { share, least } =
    nameLimits[
      role === 'current' && (asResults(pane.address) || isMenu(pane.address)) ? 'results' : role
    ];
  const widest = Math.max(
    least,
    Math.floor(state.size.width * (role === 'current' && !showsPreview(state) ? 2 * share : share)),
  );
  return Math.max(
    narrowest[role],
    Math.min(names, widest) + rowOverhead + columnsWidth(columns) + stripWidth(state, pane),
  );
}

function columnsOf({ settings }: State, { address }: Pane): Column[] {
  if (isMenu(address)) return ['space'];
  if (address === trashAddress) return ['date'];
  return settings.columns.filter(
    (column) => !asCatalog(address) || column === 'size' || column === 'date',
  );
}

function columnsFor(state: State, pane: Pane, room: number): Column[] {
  const columns = columnsOf(state, pane);
  while (columns.length > 0 && columnsWidth(columns) + rowOverhead + narrowest.name > room)
    columns.pop();
  return columns;
}

/** How much of each parent stays in sight: the nearest in full, the oldest only an edge or nothing. */
function visibleWidths(widths: readonly number[], room: number): number[] {
  const shown = Math.min(
    widths.length,
    Math.ceil(room / (3 * edgeWidth)),
    Math.floor(room / edgeWidth),
  );
  let spare = room - shown * edgeWidth;
  return widths
    .toReversed()
    .map((width, distance) => {
      if (distance >= shown) return 0;
      const extra = Math.min(spare, width - edgeWidth);
      spare -= extra;
      return edgeWidth + extra;
    })
    .reverse();
}

function placeTab(state: State, tab: Tab, region: Rectangle): PanePlacement[] {
  const fullHeight = state.settings.layout === 'columns';
  const room = region.width - (tab.parents.length > 0 && region.width > 24 ? edgeWidth : 0);
  const columns = columnsFor(state, tab.pane, room);
  const inside = { width: room - 2, height: region.height - 2 };
  const icons = showsGrid(state, tab.pane) ? gridIn(state, tab.pane, inside) : undefined;
  const currentWidth = icons
    ? room
    : Math.min(room, naturalWidth(state, tab.pane, 'current', columns));
  const widths = tab.parents.map((pane) => naturalWidth(state, pane, 'parent', []));
  const visible = visibleWidths(widths, region.width - currentWidth);

  const placements: PanePlacement[] = [];
  let { x, y } = region;
  for (const [depth, pane] of panesOf(tab).entries()) {
    if (visible[depth] === 0) continue;
    const length = rowCount(pane);
    if (icons && pane === tab.pane) {
      const [top, shown] = [gridTop({ ...pane, length }, icons), icons.columns * icons.lines];
      const area = keepWithin({ ...region, x, width: currentWidth }, region);
      placements.push({ tab, pane, depth, area, top, shown, grid: icons, columns: [] });
      break;
    }
    const rows = fullHeight ? pageHeight(state) : clamp(length, 1, pageHeight(state));
    // A filter shortens the pane from below; its top stays where the whole list would put it.
    const reserved = pane.filter
      ? clamp(pane.rows?.listing.length ?? 0, rows, pageHeight(state))
      : rows;
    const stretched = fullHeight && state.split ? region.x + region.width - x : currentWidth;
    // A parent ends within the next pane, rather than show scraps of names beyond it.
    const next = widths[depth + 1] ?? currentWidth;
    const own = widths[depth];
    const width = own === undefined ? stretched : Math.min(own, (visible[depth] ?? 0) + next);
    const placed = keepWithin({ x, y, width, height: reserved + 2 }, region);
    const area = { ...placed, height: Math.min(placed.height, rows + 2) };
    const top = scrollTop({ ...pane, length }, rows, state.settings.scroll_margin);
    const list = { top, shown: area.height - 2, grid: undefined };
    placements.push({ tab, pane, depth, area, ...list, columns: pane === tab.pane ? columns : [] });
    x += visible[depth] ?? 0;
    y = area.y + pane.cursor - top;
  }
  return placements;
}

function computeLayout(state: State): Layout {
  const desktop = desktopArea(state);
  const [first, second] = visibleTabs(state);
  if (!first || desktop.height < 3 || desktop.width < 10) return { panes: [], preview: undefined };
  if (second) {
    const half = desktop.width >> 1;
    const left = placeTab(state, first, { ...desktop, width: half - 1 });
    const right = placeTab(state, second, { ...desktop, x: half, width: desktop.width - half - 1 });
    return { panes: [...left, ...right], preview: undefined };
  }
  if (!showsPreview(state) || showsGrid(state, first.pane)) {
    return {
      panes: placeTab(state, first, { ...desktop, width: desktop.width - 1 }),
      preview: undefined,
    };
  }
  // Parents give way to the preview, but the preview gives way to the current pane.
  const wanted = Math.min(
    naturalWidth(state, first.pane, 'current', columnsFor(state, first.pane, desktop.width)) +
      edgeWidth,
    desktop.width - narrowest.preview - 1,
  );
  const width = Math.max(wanted, Math.floor(desktop.width * 0.6));
  const panes = placeTab(state, first, { ...desktop, width });
  const x = Math.max(...panes.map(({ area }) => area.x + area.width)) + 1;
  return { panes, preview: { ...desktop, x, width: desktop.width - x } };
}

let last: { state: State; layout: Layout } | undefined;

function hasSameViews(first: State, second: State): boolean {
  return (
    first.folders === second.folders ||
    visibleTabs(first).every(({ pane: { address } }) =>
      shallowEqual(folderViewOf(first, address), folderViewOf(second, address)),
    )
  );
}

export function layoutOf(state: State): Layout {
  const inputs = ['tabs', 'activeTab', 'split', 'size', 'settings', 'ownLook'] as const;
  const same =
    last &&
    inputs.every((input) => last?.state[input] === state[input]) &&
    hasSameViews(last.state, state);
  if (last?.state !== state)
    last = { state, layout: same && last ? last.layout : computeLayout(state) };
  return last.layout;
}

export function focusedPlacement(state: State): PanePlacement | undefined {
  return layoutOf(state).panes.findLast(({ tab }) => tab.id === state.activeTab);
}

/** Cells that a name is sure to get in the focused pane. */
export function nameRoom(state: State): number {
  const placement = focusedPlacement(state);
  return placement ? placement.area.width - rowOverhead - columnsWidth(placement.columns) : 0;
}

export function wholeScreen({ size }: State): Rectangle {
  return { x: 0, y: 0, ...size };
}
