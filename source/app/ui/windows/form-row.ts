import { textWidth, truncate, truncateName, truncateStart } from '../../../base/text-width.ts';
import { attributes } from '../../../terminal/style.ts';
import type { FormRow } from '../../state/form.ts';
import type { Cell } from '../../state/form-layout.ts';
import type { Brush } from '../ink/surface.tsx';
import { paintField } from '../widgets/field.ts';
import { paintGauge } from '../widgets/gauge.ts';
import { paintSelection } from '../widgets/list.ts';

export interface Placed extends Cell {
  readonly y: number;
  /** Cells for the label of a field. */
  readonly labels: number;
  readonly focused: boolean;
}

type RowOf<Kind> = Extract<FormRow, { kind: Kind }>;

function paintTabs(brush: Brush, row: RowOf<'choice'>, { index, x, y, focused }: Placed): void {
  const { canvas, theme, run } = brush;
  let start = x + 1;
  for (const [number, [value, label]] of Object.entries(row.labels).entries()) {
    const chosen = value === row.chosen;
    const width =
      canvas.text(
        start,
        y,
        chosen ? `[${label}]` : ` ${label} `,
        theme.styles[chosen ? 'active_title' : 'muted'],
      ) - start;
    if (chosen && focused) paintSelection(brush, y, start, width);
    canvas.onClick(() => run(['form-field', String(index + 1), String(number + 1)]), {
      x: start,
      y,
      width,
      height: 1,
    });
    start += width + 1;
  }
}

function paintText(
  brush: Brush,
  row: RowOf<'text' | 'list'>,
  start: number,
  end: number,
  { y, focused }: Placed,
): void {
  const { canvas, theme } = brush;
  if (row.field.text === '' && row.placeholder)
    canvas.text(start, y, truncate(row.placeholder, end - start), theme.styles.muted);
  if (focused) paintField(brush, start, row.field, y, end);
  else
    canvas.text(
      start,
      y,
      (row.kind === 'text' && row.completes ? truncateStart : truncate)(
        row.field.text,
        end - start,
      ),
    );
  canvas.tint(start, y, end - start, { attributes: attributes.underline });
}

function paintValue(
  brush: Brush,
  row: RowOf<'text' | 'list' | 'choice' | 'switch'>,
  placed: Placed,
): void {
  const { canvas, theme } = brush;
  const { x, y, width, labels, focused } = placed;
  const note = truncate(row.note ?? '', width >> 1);
  const end = x + width - 1 - (note ? textWidth(note) + 2 : 0);
  if (note) canvas.text(end + 2, y, note, theme.styles.accent);
  if (row.kind === 'switch' && !row.aligned) {
    const stop = canvas.text(
      x + 1,
      y,
      truncateName(`[${row.on ? '✓' : row.mixed ? '~' : ' '}] ${row.label}`, end - x - 1),
    );
    if (focused) paintSelection(brush, y, x, stop + 1 - x);
    return;
  }
  const start = x + Math.min(labels, width >> 1) + 3;
  canvas.text(x + 1, y, truncate(row.label, start - x - 2), row.fault ? theme.styles.error : {});
  if (focused && row.kind !== 'list') paintSelection(brush, y, x, start - x - 1);
  if (row.kind === 'choice')
    canvas.text(start, y, truncate(`‹ ${row.labels[row.chosen]} ›`, end - start));
  else if (row.kind === 'switch') canvas.text(start, y, row.on ? '[✓]' : '[ ]');
  else paintText(brush, row, start, end, placed);
  if (row.fault) canvas.text(start - 1, y, '!', theme.styles.error);
}

function paintFact(brush: Brush, row: RowOf<'fact'>, { x, y, width, labels }: Placed): void {
  const { canvas } = brush;
  canvas.text(x + 1, y, truncate(row.label, width - 1));
  const start = x + Math.min(labels, width >> 1) + 3;
  const spare = Math.min(24, x + width - start - textWidth(row.value) - 2);
  const gauged = row.fraction !== undefined && spare > 0;
  const after = gauged ? paintGauge(brush, start, spare, row.fraction ?? 0, y) + 1 : start;
  canvas.text(after, y, truncate(row.value, Math.max(0, x + width - 1 - after)));
}

/** Draws a row of a form, and makes it answer the mouse. */
export function paintRow(brush: Brush, row: FormRow, placed: Placed): void {
  const { canvas, theme, run } = brush;
  const { index, x, y, width, focused } = placed;
  if (row.kind === 'heading') {
    const line = `─ ${truncate(row.label, width - 6)} `;
    canvas.text(
      x + 1,
      y,
      line + '─'.repeat(Math.max(0, width - textWidth(line) - 2)),
      theme.styles.muted,
    );
  } else if (row.kind === 'fact') {
    paintFact(brush, row, placed);
  } else if (row.kind === 'remark') {
    canvas.text(x + 1, y, truncate(row.label, width - 2), row.look && theme.styles[row.look]);
  } else if (row.kind === 'choice' && row.spread) {
    paintTabs(brush, row, placed);
  } else {
    if (row.kind === 'button') {
      const end = canvas.text(
        x + 1,
        y,
        `[${truncateName(row.label, width - 3)}]`,
        theme.styles.accent,
      );
      if (focused) paintSelection(brush, y, x + 1, end - x - 1);
    } else paintValue(brush, row, placed);
    if (row.disabled) {
      canvas.tint(x, y, width, { attributes: attributes.dim, ...theme.styles.muted });
      return;
    }
    const press = 'field' in row ? [] : [['form-change', 'press'] as const];
    canvas.onClick(() => run(['form-field', String(index + 1)], ...press), {
      x,
      y,
      width,
      height: 1,
    });
  }
}
