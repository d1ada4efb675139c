import type { ReactElement } from 'react';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { formatSize } from '../../base/format.ts';
import { message } from '../../base/messages.ts';
import { textWidth, truncateName, truncateStart } from '../../base/text-width.ts';
import { longTitle, shortTitle } from '../../places/address.ts';
import { attributes } from '../../terminal/style.ts';

function select(state: State) {
  const tab = activeTab(state);
  const { address } = tab.pane;
  const free = state.folders.get(address)?.contents?.space?.free;
  return {
    address,
    // Joined, so that the slice compares equal while only a cursor moves. No name holds a zero.
    tabs: state.tabs.map(({ pane }) => shortTitle(pane.address)).join('\0'),
    active: state.tabs.indexOf(tab),
    free,
    clock: state.settings.clock ? state.clock : '',
  };
}

/** Draws the tabs leftwards from `end`, as many around the active one as fit. Returns their start. */
function paintTabs(
  { canvas, theme, run }: Brush,
  titles: readonly string[],
  active: number,
  end: number,
): number {
  const room = Math.floor(canvas.width * 0.45);
  const titleWidth = Math.min(14, Math.floor(room / titles.length) - 4);
  const shown = Math.max(1, Math.floor(room / 4));
  const first = Math.max(0, active - shown + 1);
  let x = end;
  for (const [index, title] of [...titles.entries()].slice(first, first + shown).reverse()) {
    const label =
      titleWidth >= 3 ? ` ${index + 1} ${truncateName(title, titleWidth)} ` : ` ${index + 1} `;
    const width = textWidth(label);
    x -= width;
    canvas.text(x, 0, label, index === active ? theme.styles.active_tab : {});
    canvas.onClick(() => run(['tab', String(index + 1)]), { x, width });
  }
  return x;
}

function paint(
  brush: Brush,
  { address, tabs, active, free, clock }: ReturnType<typeof select>,
): void {
  const { canvas, theme, run } = brush;
  const roomy = canvas.width >= 60;
  const space =
    free !== undefined && roomy ? message('{size} free', { size: formatSize(free) }) : '';
  const right = [space, roomy ? clock : ''].filter(Boolean).join('  ');
  let end = canvas.width - 1 - textWidth(right);
  canvas.text(end, 0, right);
  const titles = tabs.split('\0');
  if (titles.length > 1) end = paintTabs(brush, titles, active, end - 2);

  const x = canvas.text(0, 0, ' Topaz ', theme.styles.active_tab) + 1;
  canvas.onClick(() => run(['start']), { width: x - 1 });
  const pathEnd = canvas.text(x, 0, truncateStart(longTitle(address), end - x - 1), {
    attributes: attributes.bold,
  });
  canvas.onClick(() => run(['go-to']), { x, width: pathEnd - x });
}

export function TopBar(): ReactElement {
  return <Surface height={1} select={select} paint={paint} />;
}
