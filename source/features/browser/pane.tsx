import { Box } from 'ink';
import type { ReactElement } from 'react';
import { type GitStatus, gitMarkOf } from '../../actions/git-status.ts';
import { folderViewOf, hasOwnOrder } from '../../app/state/icons.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { type Column, layoutOf, type PanePlacement, stripOf } from '../../app/state/layout.ts';
import { rowCount } from '../../app/state/rows.ts';
import type { Folder, Pane, State } from '../../app/state/state.ts';
import { topWindow } from '../../app/state/windows.ts';
import { paintEntry } from '../../app/ui/cascade/entry-row.ts';
import { type GridModel, paintGrid } from '../../app/ui/cascade/icon-grid.ts';
import { typeLook } from '../../app/ui/cascade/type-look.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { onWheel, paintList, paintRemark } from '../../app/ui/widgets/list.ts';
import { glyphsOf } from '../../base/glyphs.ts';
import { formatCount, message } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import { isPath, shortTitle, startAddress } from '../../places/address.ts';
import { isFolderKind, kindAt, nameAt, pathAt } from '../../places/listing.ts';
import type { MouseInput } from '../../terminal/input.ts';

export interface PaneProps {
  readonly tabNumber: number;
  readonly depth: number;
  /** The width of Start's title strip. */
  readonly strip: number;
}

const gadgets = ['parent', 'root'] as const;

function placementOf(state: State, { tabNumber, depth }: PaneProps): PanePlacement {
  const tab = state.tabs[tabNumber - 1];
  const placement = layoutOf(state).panes.find((pane) => pane.tab === tab && pane.depth === depth);
  if (!placement) throw new Error('A pane is drawn that the layout does not have');
  return placement;
}

/** Whether the keys go to this pane; they still do while its filter is typed. */
function hasFocus(state: State, { tab, pane }: PanePlacement): boolean {
  const free = state.windows.length === 0 || topWindow(state, 'prompt')?.filters === true;
  return free && tab.id === state.activeTab && pane === tab.pane;
}

function viewNote(state: State, { address }: Pane): string | undefined {
  const { leftOut, viewOfStart } = state.folders.get(address)?.contents ?? {};
  const values = { count: formatCount(leftOut ?? 0) };
  if (state.start.unsaved && address === startAddress) return message('not saved');
  if (leftOut)
    return viewOfStart
      ? message('Start hides {count}', values)
      : message('icon hides {count}', values);
  if (state.ownOrder === address || !hasOwnOrder(folderViewOf(state, address))) return undefined;
  return viewOfStart ? message("Start's order") : message("icon's order");
}

function frameOf(state: State, placement: PanePlacement): FrameModel {
  const { pane, tab, top, shown } = placement;
  const current = pane === tab.pane;
  const length = rowCount(pane);
  return {
    title: shortTitle(pane.address),
    subtitle:
      length > 0 && state.folders.get(pane.address)?.slow
        ? message('Sorting…')
        : pane.filter && `/${pane.filter}`,
    footer: [viewNote(state, pane), current && length > 0 && `${pane.cursor + 1}/${length}`]
      .filter(Boolean)
      .join(', '),
    active: hasFocus(state, placement),
    gadgets: current && isPath(pane.address) && pane.address !== state.root ? gadgets : undefined,
    top,
    shown,
    length,
  };
}

function selectRows(state: State, placement: PanePlacement) {
  const { pane, tab, top } = placement;
  const folder = state.folders.get(pane.address);
  const { repository, realPath = '' } = folder?.contents?.disk ?? {};
  const current = pane === tab.pane;
  return {
    searching: Boolean(state.searches[0]?.running),
    types: state.types,
    examined: state.examined,
    tiles: placement.grid && state.tiles,
    grid: placement.grid,
    settings: state.settings,
    pane,
    folder,
    top,
    current,
    // Joined, since the layout makes a new list each time.
    columns: placement.columns.join(' '),
    flags: tab.marks.get(pane.address)?.flags,
    git: (repository && state.git.get(repository)) as GitStatus | undefined,
    gitPrefix: repository ? `${realPath}/`.slice(repository.length).replace(/^\/+/, '') : '',
    focused: hasFocus(state, placement),
    opened: !current || (tab.id === state.activeTab && topWindow(state, 'menu') !== undefined),
  };
}

function remarkFor({ rows, filter }: Pane, folder: Folder | undefined, searching: boolean): string {
  if (folder?.error !== undefined) return folder.error;
  if (!rows && folder?.loading)
    return message('Reading… {count}', { count: formatCount(folder.loading) });
  if (!rows) return message('Reading…');
  if (rows.listing.length === 0 && rows.listing.paths)
    return searching ? message('Searching…') : message('Nothing found');
  if (rows.listing.length === 0)
    return folder?.contents?.leftOut ? message('All is hidden; g v shows it') : message('Empty');
  return filter ? message('Nothing matches') : message('Only hidden files');
}

function pressCommands(
  row: number,
  { button, double }: MouseInput,
  opensAtOnce: boolean,
): Invocation[] {
  const select: Invocation = ['row', String(row + 1)];
  if (button === 'right') return [select, ['actions']];
  if (button === 'middle') return [select, ['mark', 'stay']];
  if (opensAtOnce) return double ? [] : [select, ['enter']];
  return double ? [select, ['open']] : [select];
}

function paintRows(
  brush: Brush,
  slice: ReturnType<typeof selectRows>,
  focus: readonly Invocation[],
): void {
  const { pane, folder, flags, git } = slice;
  const { rows, cursor } = pane;
  brush.canvas.onClick(() => brush.run(...focus));
  onWheel(brush, 'move', focus.slice(0, 1));
  if (!rows || rows.indexes.length === 0) {
    paintRemark(
      brush,
      remarkFor(pane, folder, slice.searching),
      folder?.error === undefined ? 'muted' : 'error',
    );
    return;
  }
  const columns = slice.columns.split(' ').filter(Boolean) as Column[];
  const entryAt = (row: number): ReturnType<GridModel['entryAt']> => {
    const index = rows.indexes[row] ?? 0;
    const name = nameAt(rows.listing, index);
    const details = folder?.details.get(name);
    const path = pathAt(pane.address, rows.listing, index);
    return {
      name,
      details,
      kind: details?.kind ?? kindAt(rows.listing, index),
      look: path && !rows.listing.targets ? typeLook(slice, path, baseName(path)) : undefined,
      menuEntry: rows.listing.menuEntries?.[index],
      shift: pane.shift,
      marked: Boolean(flags?.[index]),
      git: git && gitMarkOf(git, slice.gitPrefix + name),
      opened: slice.opened && row === cursor,
      tile: path && slice.tiles?.get(path)?.tile,
    };
  };
  const list = {
    top: slice.top,
    length: rows.indexes.length,
    cursor,
    focused: slice.focused,
    onPress: (row: number, mouse: MouseInput) =>
      brush.run(
        ...focus,
        ...pressCommands(
          row,
          mouse,
          slice.settings.single_click && isFolderKind(entryAt(row).kind),
        ),
      ),
  };
  if (slice.grid) {
    brush.canvas.onWheel = (direction) => brush.run(...focus.slice(0, 1), ['move', direction]);
    paintGrid(brush, { ...list, grid: slice.grid, entryAt });
  } else
    paintList(brush, {
      ...list,
      paintRow: (row, y) => paintEntry(brush, y, entryAt(row), columns),
    });
}

/** The title runs down the strip, and ends at its foot. */
function paintStrip({ canvas, theme }: Brush, title: string): void {
  canvas.fill({ x: 0, y: 0, width: canvas.width, height: canvas.height }, ' ', theme.styles.strip);
  const letters = glyphsOf(title).slice(0, canvas.height);
  for (const [index, { text }] of letters.entries())
    canvas.text(1, canvas.height - letters.length + index, text);
}

export function PaneView(props: PaneProps): ReactElement {
  const focus: Invocation[] = [
    ['tab', String(props.tabNumber)],
    ['pane', String(props.depth + 1)],
  ];
  return (
    <Frame
      select={(state) => frameOf(state, placementOf(state, props))}
      focus={focus}
      scrollCommand="row"
    >
      <Box flexGrow={1}>
        {props.strip > 0 && (
          <Surface
            width={props.strip}
            select={(state) => stripOf(state, placementOf(state, props).pane)}
            paint={paintStrip}
          />
        )}
        <Surface
          flexGrow={1}
          select={(state) => selectRows(state, placementOf(state, props))}
          paint={(brush, slice) => paintRows(brush, slice, focus)}
        />
      </Box>
    </Frame>
  );
}
