import type { ReactElement } from 'react';
import { keysFor } from '../../app/commands/catalog.ts';
import { nameRoom } from '../../app/state/layout.ts';
import { markCount } from '../../app/state/marks.ts';
import { cursorEntry, type Entry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import { paintNotice } from '../../app/ui/widgets/notice.ts';
import { formatDate, formatMode, formatSize } from '../../base/format.ts';
import { memoizeLast } from '../../base/memo.ts';
import { formatCount, message, plural } from '../../base/messages.ts';
import { offlineVolumeOf } from '../../base/offline-path.ts';
import { abbreviateHome } from '../../base/path.ts';
import { textWidth, truncate } from '../../base/text-width.ts';
import { countOf } from '../../jobs/selection.ts';
import { describeSelection } from '../../jobs/words.ts';
import { trashAddress } from '../../places/address.ts';
import { shownSearch } from '../finder/index.ts';
import { jobLine, unfinishedJobs } from '../jobs/index.ts';
import { groupHere } from '../start-menu/index.ts';

function describeEntry({ name, path, details }: Entry, shortened: boolean): string {
  if (!details) return '';
  const { space, link, origin } = details;
  if (origin === null) return message('Where it came from is not known');
  if (origin) return message('From {origin}', { origin: abbreviateHome(origin) });
  if (details.recorded) {
    const volume = offlineVolumeOf(path);
    const where =
      volume === undefined
        ? abbreviateHome(path)
        : message('on {volume}, which is not inserted', { volume });
    return `${formatDate(details.modified)}  ${where}`;
  }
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
  const elsewhere = count - (marks.get(pane.address)?.count ?? 0);
  const parts = [
    pane.range && message('Range'),
    count > 0 && plural(count, '{count} marked', '{count} marked'),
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

function describeHeld({ held }: State): string {
  if (!held || held.walking) return '';
  const count = countOf(held.sources);
  return held.kind === 'move'
    ? plural(count, '{count} cut', '{count} cut')
    : plural(count, '{count} copied', '{count} copied');
}

function walkingNotice({ held }: State): string | undefined {
  if (!held?.walking) return undefined;
  const what = describeSelection(held.sources);
  return held.kind === 'move'
    ? message('Walk to a folder: p moves {what} there, Esc gives up', { what })
    : message('Walk to a folder: p puts {what} there, Esc gives up', { what });
}

/** Each query with its count, the shown one in brackets. */
function describeSearch(state: State): string {
  const search = shownSearch(state);
  if (!search) return '';
  const { titles, counts, list, running, unreadable } = search;
  const lists = titles.map((title, index) => {
    const text = `${truncate(title, 12)}: ${formatCount(counts[index] ?? 0)}`;
    return index === list ? `[${text}]` : text;
  });
  const parts = [
    running && message('Searching, Esc stops'),
    titles.length > 1 && lists.join(' '),
    unreadable.length > 0 &&
      message('{count} unreadable', { count: formatCount(unreadable.length) }),
  ];
  return parts.filter(Boolean).join('  ');
}

const popupHint = memoizeLast((keymap: State['keymap']): string => {
  const [type, change] = (['shell-type', 'shell-cd'] as const).map((line) =>
    keysFor({ keymap }, line),
  );
  const hints = [type && message('{keys} types it', { keys: type }), change && `${change} cd`];
  return hints.filter(Boolean).join(', ');
});

function hintFor(state: State): string {
  const { address } = activeTab(state).pane;
  if (address === trashAddress) return message('r restores, E empties');
  const view = describeView(state);
  if (view) return view;
  if (groupHere(state)) return message('a adds, e edits, o for more');
  return state.resident ? popupHint(state.keymap) : '';
}

function select(state: State) {
  const entry = cursorEntry(state);
  const jobs = unfinishedJobs(state);
  return {
    notice: state.notice,
    walking: walkingNotice(state),
    entry: entry ? describeEntry(entry, textWidth(entry.name) > nameRoom(state)) : '',
    marks: [describeMarks(state), describeSearch(state)].filter(Boolean).join('  '),
    view: [describeHeld(state), hintFor(state)].filter(Boolean).join(', '),
    // One that asks matters most, then one that is at work.
    job:
      jobs.findLast(({ question }) => question) ??
      jobs.findLast(({ stage, paused }) => stage !== 'queued' && !paused) ??
      jobs.at(-1),
    otherJobs: jobs.length - 1,
  };
}

type Slice = ReturnType<typeof select>;

/** Draws the job at the right edge, and returns the width that is left. */
function paintJob(brush: Brush, { job, otherJobs, marks, notice, walking }: Slice): number {
  const { canvas, run } = brush;
  // A job that ends at once would only flicker.
  if (!job || (job.stage === 'running' && !job.progress && !job.question && !job.paused))
    return canvas.width;
  const wanted = textWidth(notice?.text ?? walking ?? marks);
  const line = jobLine(
    job,
    canvas.width - 2 - (wanted && wanted + 3),
    otherJobs > 0 ? ` (+${otherJobs})` : '',
  );
  const x = canvas.width - 1 - line.width;
  line.paint(brush, x);
  canvas.onClick(() => run(['jobs']), { x, width: line.width });
  return x - 1;
}

function paint(brush: Brush, slice: Slice): void {
  const { canvas, theme } = brush;
  const { walking, entry, marks, view } = slice;
  const width = paintJob(brush, slice);
  const notice = slice.notice ?? (walking && { text: walking, level: 'information' as const });
  if (notice) {
    paintNotice(brush, notice, 1, width);
    return;
  }
  const room = width - 2 - (marks ? textWidth(marks) + 3 : 0);
  let x = room >= 10 ? canvas.text(1, 0, truncate(entry, room)) + 3 : 1;
  if (marks) x = canvas.text(x, 0, marks, theme.styles.mark) + 2;
  const viewStart = width - 1 - textWidth(view);
  if (viewStart >= x) canvas.text(viewStart, 0, view, theme.styles.muted);
}

export function StatusBar(): ReactElement {
  return <Surface height={1} select={select} paint={paint} />;
}
