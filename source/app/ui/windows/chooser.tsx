import type { ReactElement } from 'react';
import { scrollTop } from '../../../base/geometry.ts';
import { message } from '../../../base/messages.ts';
import { widestOf } from '../../../base/text-width.ts';
import { jobLine } from '../../../features/jobs/job-line.ts';
import type { Job } from '../../../jobs/queue.ts';
import { describeProblem, findingsOf } from '../../../jobs/words.ts';
import { hasChecks } from '../../state/menu-layout.ts';
import type { State } from '../../state/state.ts';
import { hasNoField, listHeight, type Picker, type Prompt } from '../../state/windows.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { paintField } from '../widgets/field.ts';
import { Frame, type FrameModel } from '../widgets/frame.tsx';
import { type ItemColumns, paintItem } from '../widgets/item-row.ts';
import { onWheel, paintList, paintRemark } from '../widgets/list.ts';
import { paintNotice } from '../widgets/notice.ts';

const mostCompletionRows = 10;

/** Rows for the list under the field. A picker keeps its height while it is narrowed. */
export function listRows(state: State, window: Picker | Prompt): number {
  const wanted =
    window.kind === 'picker'
      ? window.all.length
      : Math.min(mostCompletionRows, window.completions.length);
  return Math.min(Math.max(wanted, window.purpose === 'jobs' ? 1 : 0), listHeight(state));
}

function scrollOf(
  window: Picker | Prompt,
  rows: number,
): { top: number; cursor: number; length: number } {
  const list =
    window.kind === 'picker'
      ? { top: window.top, cursor: window.cursor, length: window.items.length }
      : { top: 0, cursor: window.offered, length: window.completions.length };
  return { ...list, top: scrollTop(list, rows) };
}

function columnsFor({ all }: Picker, width: number): ItemColumns {
  const keys = Math.min(widestOf(all.map((item) => item.keys ?? '')), Math.floor(width * 0.4));
  const detail =
    Math.min(widestOf(all.map(({ label }) => label)), Math.max(48, width - keys - 24)) + 3;
  const fits = all.some((item) => item.detail) && detail + keys + 14 < width;
  return { keys, detail: fits ? detail : undefined, checks: hasChecks(all) };
}

function paintPicker(brush: Brush, window: Picker): void {
  const columns = columnsFor(window, brush.canvas.width);
  onWheel(brush, 'list-move');
  if (window.items.length === 0)
    paintRemark(
      brush,
      message(window.purpose === 'jobs' ? 'No jobs since Topaz started' : 'Nothing matches'),
    );
  paintList(brush, {
    ...scrollOf(window, brush.canvas.height),
    focused: true,
    paintRow: (row, y) => paintItem(brush, y, window.items[row] ?? { label: '' }, columns),
    // Where keys act on a row, a click only picks it out.
    onPress: (row, { double }) =>
      double === hasNoField(window)
        ? brush.run(['list-accept', String(row + 1)])
        : double || brush.run(['list-row', String(row + 1)]),
  });
}

function paintCompletions(brush: Brush, window: Prompt): void {
  const { completions } = window;
  onWheel(brush, 'offer');
  paintList(brush, {
    ...scrollOf(window, brush.canvas.height),
    focused: true,
    paintRow(row, y) {
      const label = /[^/]*\/?$/.exec(completions[row] ?? '')?.[0] ?? '';
      brush.canvas.text(3, y, label, label.endsWith('/') ? brush.theme.styles.folder : {});
    },
    onPress: (row, { double }) =>
      double ||
      brush.run(['caret', 'end'], ['erase', 'start'], ['type', completions[row] ?? ''], ['accept']),
  });
}

/** In place of a field, the list of jobs has the figures or the first problem of the chosen one. */
function paintJob(brush: Brush, job: Job | undefined): void {
  const [problem] = job?.outcome ? findingsOf(job.outcome) : [];
  if (problem) paintNotice(brush, { text: describeProblem(problem), level: 'error' });
  else if (job?.stage === 'cancelling')
    paintRemark(brush, message('If it is stuck, cancel again to leave it behind'));
  else if (job && !job.outcome) jobLine(job, brush.canvas.width - 2).paint(brush, 1);
}

function paintQuery(brush: Brush, window: Picker | Prompt): void {
  brush.canvas.text(1, 0, '›', brush.theme.styles.accent);
  const { field, purpose } = window;
  paintField(
    brush,
    3,
    purpose === 'secret' ? { ...field, text: '•'.repeat(field.text.length) } : field,
  );
}

/** A text field above a list: help, the palette, bookmarks, and prompts with their completions. */
export function ChooserView({
  index,
  hint,
  listsJobs,
  hasField,
}: {
  index: number;
  hint: string | undefined;
  listsJobs: boolean;
  hasField: boolean;
}): ReactElement {
  const select = (state: State): Picker | Prompt => state.windows[index] as Picker | Prompt;
  const frameOf = (state: State): FrameModel => {
    const window = select(state);
    const shown = listRows(state, window);
    const { top, length } = scrollOf(window, shown);
    const active = index === state.windows.length - 1;
    return {
      title: window.title,
      active,
      footer: length > shown ? String(length) : '',
      top,
      shown,
      length,
    };
  };
  const paintRows = (brush: Brush, window: Picker | Prompt): void =>
    window.kind === 'picker' ? paintPicker(brush, window) : paintCompletions(brush, window);
  return (
    <Frame select={frameOf} scrollCommand="list-row">
      {hasField && <Surface height={1} select={select} paint={paintQuery} />}
      <Surface flexGrow={1} select={select} paint={paintRows} />
      {listsJobs && (
        <Surface
          height={1}
          marginTop={1}
          select={(state) => state.jobs[(select(state) as Picker).cursor]}
          paint={paintJob}
        />
      )}
      {hint && <Surface height={1} select={() => hint} paint={paintRemark} />}
    </Frame>
  );
}
