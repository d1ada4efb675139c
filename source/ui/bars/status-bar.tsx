import type { ReactElement } from 'react';
import { formatDate, formatMode, formatSize } from '../../base/format.ts';
import { formatCount, message } from '../../base/messages.ts';
import { textWidth, truncate } from '../../base/text-width.ts';
import { isLocal } from '../../places/address.ts';
import { nameRoom } from '../../state/layout.ts';
import { markCount } from '../../state/marks.ts';
import { cursorEntry, type Entry } from '../../state/rows.ts';
import type { State } from '../../state/state.ts';
import { activeTab } from '../../state/tabs.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { paintNotice } from './notice.ts';

function describeEntry({ name, details }: Entry, shortened: boolean): string {
  if (!details) return '';
  const { space, link } = details;
  if (space) {
    return message('{free} free of {total}', {
      free: formatSize(space.free),
      total: formatSize(space.total),
    });
  }
  const facts = `${formatMode(details.mode)}  ${details.owner}  ${formatDate(details.modified)}`;
  return [facts, shortened && name, link !== undefined && `→ ${link}`].filter(Boolean).join('  ');
}

function describeMarks(state: State): string {
  const { marks, pane } = activeTab(state);
  const count = markCount(marks);
  const elsewhere = count - ((isLocal(pane.address) && marks.get(pane.address)?.count) || 0);
  const parts = [
    pane.range && message('Range'),
    count > 0 && message('{count} marked', { count: formatCount(count) }),
    elsewhere > 0 && message('{count} elsewhere', { count: formatCount(elsewhere) }),
    count > 0 && state.markedSize && formatSize(state.markedSize),
  ];
  return parts.filter(Boolean).join(', ');
}

/** Settings that change which rows there are and in what order, when they are not the usual ones. */
function describeView({ settings }: State): string {
  const orders = {
    name: message('by name'),
    size: message('by size'),
    date: message('by date'),
    extension: message('by extension'),
    type: message('by type'),
  };
  const parts = [
    settings.show_hidden && message('hidden shown'),
    (settings.sort !== 'name' || settings.sort_reverse) && orders[settings.sort],
    settings.sort_reverse && message('reversed'),
  ];
  return parts.filter(Boolean).join(', ');
}

function select(state: State) {
  const entry = cursorEntry(state);
  return {
    notice: state.notice,
    entry: entry ? describeEntry(entry, textWidth(entry.name) > nameRoom(state)) : '',
    marks: describeMarks(state),
    view: describeView(state),
  };
}

function paint(brush: Brush, { notice, entry, marks, view }: ReturnType<typeof select>): void {
  const { canvas, theme } = brush;
  if (notice) {
    paintNotice(brush, notice);
    return;
  }
  const marksWidth = marks ? textWidth(marks) + 3 : 0;
  let x = canvas.text(1, 0, truncate(entry, canvas.width - 2 - marksWidth));
  if (marks) x = canvas.text(x + 3, 0, marks, theme.styles.mark);
  const viewStart = canvas.width - 1 - textWidth(view);
  if (viewStart > x + 1) canvas.text(viewStart, 0, view, theme.styles.muted);
}

export function StatusBar(): ReactElement {
  return <Surface height={1} select={select} paint={paint} />;
}
