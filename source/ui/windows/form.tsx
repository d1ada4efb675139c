import type { ReactElement } from 'react';
import { scrollTop } from '../../base/geometry.ts';
import {
  textWidth,
  truncate,
  truncateName,
  truncateStart,
  widestOf,
} from '../../base/text-width.ts';
import { type Cell, type Form, type FormRow, formLines, formWidth } from '../../state/form.ts';
import type { State } from '../../state/state.ts';
import { attributes } from '../../terminal/style.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { paintField } from '../widgets/field.ts';
import { Frame } from '../widgets/frame.tsx';
import { onWheel, paintSelection } from '../widgets/list.ts';

/** With the frame, a blank line and the line of help. */
export function formHeight(state: State, form: Form): number {
  return formLines(form, formWidth(state)).length + (form.room > 0 ? form.room + 1 : 0) + 4;
}

function paintRow(
  brush: Brush,
  row: FormRow,
  { x, width }: Cell,
  y: number,
  labels: number,
  focused: boolean,
): void {
  const { canvas, theme } = brush;
  const { styles } = theme;
  if (row.kind === 'heading') {
    canvas.text(
      x + 1,
      y,
      `─ ${row.label} ${'─'.repeat(Math.max(0, width - textWidth(row.label) - 5))}`,
      styles.muted,
    );
    return;
  }
  if (row.kind === 'button') {
    const end = canvas.text(x + 1, y, `[${truncateName(row.label, width - 3)}]`, styles.accent);
    if (focused) paintSelection(brush, y, x + 1, end - x - 1);
    return;
  }
  const note = truncate(row.note ?? '', width >> 1);
  const end = x + width - 1 - (note ? textWidth(note) + 2 : 0);
  if (note) canvas.text(end + 2, y, note, styles.accent);
  if (row.kind === 'switch') {
    const stop = canvas.text(
      x + 1,
      y,
      truncateName(`[${row.on ? '✓' : ' '}] ${row.label}`, end - x - 1),
    );
    if (focused) paintSelection(brush, y, x, stop + 1 - x);
    return;
  }
  const start = x + Math.min(labels, width >> 1) + 3;
  canvas.text(x + 1, y, truncate(row.label, start - x - 2));
  if (focused) paintSelection(brush, y, x, start - x - 1);
  if (row.kind === 'choice') {
    canvas.text(start, y, truncate(`‹ ${row.labels[row.chosen]} ›`, end - start));
    return;
  }
  if (focused) paintField(brush, start, row.field, y, end);
  else canvas.text(start, y, truncateStart(row.field.text, end - start));
  canvas.tint(start, y, end - start, { attributes: attributes.underline });
}

function paint(brush: Brush, form: Form): void {
  const { canvas, theme, run } = brush;
  const lines = formLines(form, canvas.width);
  const shown = Math.min(lines.length, Math.max(1, canvas.height - 2));
  const cursor = lines.findIndex((cells) => cells.some(({ index }) => index === form.focus));
  const top = scrollTop({ top: 0, cursor, length: lines.length }, shown, 1);
  const labels = widestOf(
    form.rows.flatMap(({ kind, label }) => (kind === 'text' || kind === 'choice' ? label : [])),
  );
  onWheel(brush, 'form-move');
  for (const [y, cells] of lines.slice(top, top + shown).entries()) {
    for (const cell of cells) {
      const row = form.rows[cell.index];
      if (!row) continue;
      paintRow(brush, row, cell, y, labels, cell.index === form.focus);
      if (row.kind === 'heading') continue;
      const press = row.kind === 'text' ? [] : [['form-change', 'press'] as const];
      canvas.onClick(() => run(['form-field', String(cell.index + 1)], ...press), {
        x: cell.x,
        y,
        width: cell.width,
        height: 1,
      });
    }
  }
  for (const [y, line] of form.lines.slice(0, Math.max(0, canvas.height - shown - 3)).entries()) {
    canvas.text(1, shown + 1 + y, truncate(line, canvas.width - 2, canvas.width >> 1));
  }
  const help = form.complaint ?? form.rows[form.focus]?.help ?? '';
  canvas.text(
    1,
    canvas.height - 1,
    truncate(help, canvas.width - 2),
    theme.styles[form.complaint ? 'error' : 'muted'],
  );
}

export function FormView({ index }: { index: number }): ReactElement {
  const select = (state: State): Form => state.windows[index] as Form;
  return (
    <Frame
      select={(state) => ({
        title: select(state).title,
        active: index === state.windows.length - 1,
      })}
    >
      <Surface flexGrow={1} select={select} paint={paint} />
    </Frame>
  );
}
