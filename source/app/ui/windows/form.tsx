import { Box } from 'ink';
import type { ReactElement } from 'react';
import { message } from '../../../base/messages.ts';
import { truncate, widestOf } from '../../../base/text-width.ts';
import { type Form, type Region, takesFocus } from '../../state/form.ts';
import { type FormLayout, formLayout, formScroll } from '../../state/form-layout.ts';
import type { Notice, State } from '../../state/state.ts';
import { type Brush, Surface } from '../ink/surface.tsx';
import { Frame, type FrameModel } from '../widgets/frame.tsx';
import { paintItem } from '../widgets/item-row.ts';
import { onWheel, paintList, paintRemark } from '../widgets/list.ts';
import { paintFigure } from './figure.ts';
import { paintRow } from './form-row.ts';

interface Shown {
  readonly form: Form;
  readonly layout: FormLayout;
  readonly top: number;
  readonly listTop: number;
}

const shownForms = new WeakMap<Form, Shown & Pick<State, 'size'>>();

/** Every part of the window asks at every frame. */
export function shownForm(form: Form, { size }: Pick<State, 'size'>): Shown {
  const known = shownForms.get(form);
  if (known?.size === size) return known;
  const layout = formLayout(form, size);
  const shown = { form, size, layout, ...formScroll(form, layout) };
  shownForms.set(form, shown);
  return shown;
}

function paintLines(
  brush: Brush,
  { form, layout }: Shown,
  region: Region,
  from = 0,
  count = brush.canvas.height,
): void {
  const lines = layout.lines[region];
  const rows = lines.flat().flatMap(({ index }) => form.rows[index] ?? []);
  const labels = widestOf(
    rows.flatMap((row) =>
      'field' in row ||
      row.kind === 'choice' ||
      row.kind === 'fact' ||
      ('aligned' in row && row.aligned)
        ? row.label
        : [],
    ),
  );
  for (const [y, cells] of lines.slice(from, from + count).entries()) {
    for (const cell of cells) {
      const row = form.rows[cell.index];
      if (row) paintRow(brush, row, { ...cell, y, labels, focused: cell.index === form.focus });
    }
  }
}

function paintBody(brush: Brush, shown: Shown): void {
  const { canvas } = brush;
  const { form, layout, top } = shown;
  const stops = layout.lines.body
    .slice(top)
    .flat()
    .filter(({ index }) => takesFocus(form.rows[index]));
  const entering = stops.some(({ index }) => index === form.focus) ? undefined : stops[0];
  onWheel(brush, 'form-scroll', entering && [['form-field', String(entering.index + 1)]]);
  paintLines(brush, shown, 'body', top, layout.bodyHeight);
  for (const [y, line] of form.lines
    .slice(0, Math.max(0, canvas.height - layout.bodyHeight - 1))
    .entries())
    canvas.text(1, layout.bodyHeight + 1 + y, truncate(line, canvas.width - 2, canvas.width >> 1));
}

function paintItems(brush: Brush, { form, listTop }: Shown): void {
  const index = form.rows.findIndex(({ kind }) => kind === 'list');
  const list = form.rows[index];
  if (list?.kind !== 'list') return;
  const { items, cursor } = list;
  const keys = widestOf(
    items.slice(listTop, listTop + brush.canvas.height).map((item) => item.keys ?? ''),
  );
  onWheel(brush, 'form-scroll', [['form-field', String(index + 1)]]);
  if (items.length === 0) paintRemark(brush, message('Nothing matches'));
  paintList(brush, {
    top: listTop,
    cursor,
    length: items.length,
    focused: form.focus === index,
    paintRow(row, y) {
      const item = items[row] ?? { label: '' };
      paintItem(brush, y, item, { keys: Math.min(item.keys ? keys : 0, brush.canvas.width >> 2) });
    },
    onPress: (row, { double }) =>
      brush.run(double ? ['form-accept'] : ['form-field', String(index + 1), String(row + 1)]),
  });
}

function paintHelp(
  brush: Brush,
  { form, notice }: { form: Form; notice: Notice | undefined },
): void {
  const row = form.rows[form.focus];
  const complaint = form.complaint ?? row?.fault;
  if (notice) paintRemark(brush, notice.text, notice.level === 'error' ? 'error' : 'accent');
  else paintRemark(brush, complaint ?? row?.help ?? '', complaint ? 'error' : 'muted');
}

function paintRule({ canvas, theme }: Brush): void {
  const area = { x: 0, y: 0, width: canvas.width, height: canvas.height };
  canvas.fill(area, canvas.height > 1 ? '│' : '─', theme.styles.border);
}

function frameOf({ form, layout, top }: Shown, active: boolean): FrameModel {
  const { title, subtitle, footer } = form;
  return {
    title,
    subtitle,
    footer,
    active,
    top,
    shown: layout.bodyHeight,
    length: layout.lines.body.length,
  };
}

/** The numbers that Ink's layout depends on. */
export function formShape({ form, layout: { lines, sideWidth, figureWidth, helpHeight } }: Shown) {
  const [head, foot, side] = [lines.head.length, lines.foot.length, lines.side.length];
  return {
    head,
    foot,
    side,
    sideWidth,
    figureWidth,
    helpHeight,
    coversNotices: form.extent !== undefined,
  };
}

export function FormView({
  index,
  ...shape
}: { index: number } & ReturnType<typeof formShape>): ReactElement {
  const select = (state: State): Shown => shownForm(state.windows[index] as Form, state);
  const part = (region: Region, height: number, from = 0): ReactElement => (
    <Surface
      height={height}
      select={select}
      paint={(brush, shown) => paintLines(brush, shown, region, from)}
    />
  );
  const rule = <Surface height={1} select={() => 0} paint={paintRule} />;
  return (
    <Frame
      select={(state) => frameOf(select(state), index === state.windows.length - 1)}
      scrollCommand="form-line"
    >
      {part('head', shape.head)}
      {shape.head > 0 && rule}
      <Box flexGrow={1} flexBasis={0}>
        {shape.side > 0 && (
          <>
            <Box width={shape.sideWidth} flexDirection="column" flexShrink={0}>
              {part('side', 1)}
              <Surface flexGrow={1} select={select} paint={paintItems} />
              {part('side', shape.side - 1, 1)}
            </Box>
            <Surface width={1} select={() => 0} paint={paintRule} />
          </>
        )}
        <Surface flexGrow={1} select={select} paint={paintBody} />
        {shape.figureWidth > 0 && (
          <Surface
            width={shape.figureWidth}
            select={(state) => select(state).form.figure}
            paint={paintFigure}
          />
        )}
      </Box>
      {shape.foot > 0 ? rule : <Box height={1} flexShrink={0} />}
      {part('foot', shape.foot)}
      <Surface
        height={shape.helpHeight}
        select={(state) => ({
          form: select(state).form,
          notice: shape.coversNotices ? state.notice : undefined,
        })}
        paint={paintHelp}
      />
    </Frame>
  );
}
